"""Dates in the pattern that the caller gives as `date_format`.

`strptime` cannot serve: it knows one language's month names, and no weeks without a weekday.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from ogive.errors import InvalidInput
from ogive.ingest.dates import notations
from ogive.ingest.dates.notations import (
    Stamp,
    full_year,
    months_stamp,
    normal,
    part_of_year,
    recognise,
)
from ogive.ingest.options import ReadOptions
from ogive.ingest.words import MONTHS
from ogive.wording.message import quote

Recogniser = Callable[[str], Stamp | None]

BUDDHIST_LEAD = 543
BUDDHIST_YEAR = re.compile(r"(?<!\d)2[4-6]\d\d(?=(?:\d\d){0,2}(?!\d))")
DAY_ALONE = re.compile(
    r"\d\d?(?P<mark>[-/])\d\d?|\d\d?(?P<dot>\.)\d\d?\.|\d\d?[- ](?:de )?[^\W\d]{3,}\.?"
    r"|[^\W\d]{3,}\.?[- ]\d\d?"
)
KEYWORDS = ("dmy", "mdy", "ymd", "week", "month", "excel", "unix")

_DIRECTIVES = {
    **dict.fromkeys("YG", r"(?P<year>\d{4})"),
    "y": r"(?P<year>\d\d)",
    "m": r"(?P<month>\d\d?)",
    **dict.fromkeys("bB", r"(?P<month>[a-z]+)\.?"),
    **dict.fromkeys("de", r"(?P<day>\d\d?)"),
    **dict.fromkeys("VWU", r"(?P<week>\d\d?)"),
    "u": r"(?P<weekday>[1-7])",
    "q": r"(?P<quarter>[1-4])",
    **dict.fromkeys("HIMS", r"\d\d?"),
    **dict.fromkeys("aApZ", r"[a-z.]+"),
    "f": r"\d+",
    "z": r"(?:z|[+-][\d:]+)",
}
_SPELLED = {"yyyy": "%Y", "aaaa": "%Y", "yy": "%y", "aa": "%y", "mmmm": "%B", "mmm": "%b"}
_SPELLED |= {"mm": "%m", "m": "%m", "dd": "%d", "d": "%d", "ww": "%V"}
_SPELLED_PART = re.compile("|".join(_SPELLED) + r"|[ t]hh?:.*")
_WHOLE_DATES = [
    {"year", *parts.split()}
    for parts in ("", "month", "month day", "week", "week weekday", "quarter")
]


def recogniser(options: ReadOptions) -> Recogniser:
    """Reads a text by `date_format` and `calendar`, and gives `year` to a day that has none."""
    by_format = _of_format(options.date_format)
    if not options.year and options.calendar != "buddhist":
        return by_format
    year = (options.year or "")[:4]

    def completing(text: str) -> Stamp | None:
        if year and (found := DAY_ALONE.fullmatch(text)) and not part_of_year(text):
            dated = completing(f"{text.rstrip('.')}{found['mark'] or found['dot'] or ' '}{year}")
            if dated and dated.form in ("day", "unordered"):
                return dated
        if options.calendar == "buddhist":
            text = BUDDHIST_YEAR.sub(lambda written: str(int(written[0]) - BUDDHIST_LEAD), text, 1)
        return by_format(text)

    return completing


@lru_cache(maxsize=64)
def _of_format(date_format: str | None) -> Recogniser:
    if not date_format or date_format.lower() in KEYWORDS:
        return recognise
    pattern = _compile(date_format)

    def matching(text: str) -> Stamp | None:
        if len(text) <= notations.LONGEST_DATE and (found := pattern.fullmatch(normal(text))):
            return _stamp(found, date_format)
        # A workbook's own date cells arrive in ISO form, whatever pattern they are shown in.
        stamp = recognise(text)
        return stamp if stamp and stamp.pattern.startswith("%Y-%m-%d") else None

    return matching


def _compile(date_format: str) -> re.Pattern[str]:
    spelled = date_format.strip().replace("%F", "%Y-%m-%d").replace("%-", "%")
    if "%" not in spelled:
        spelled = _SPELLED_PART.sub(lambda part: _SPELLED.get(part[0], ""), spelled.lower())
    pieces = re.split(r"%(.)", spelled)
    letters, gaps = pieces[1::2], pieces[::2]
    if len(set(letters)) == len(letters) <= 10 and set(letters) <= _DIRECTIVES.keys():
        parts = [*(_DIRECTIVES[letter] for letter in letters), f"(?:{notations.CLOCK})?"]
        fields = re.findall(r"<(\w+)>", "".join(parts[:-1]))
        if len(set(fields)) == len(fields) and set(fields) in _WHOLE_DATES:
            literals = (re.escape(normal(f"|{gap}|")[1:-1]) for gap in gaps)
            return re.compile("".join(map(str.__add__, literals, parts)))
    raise InvalidInput(
        "bad_option.date_format", text=quote(date_format), keywords=KEYWORDS, option="date_format"
    )


def _stamp(found: re.Match[str], pattern: str) -> Stamp | None:
    fields = {
        name: int(text) if text.isdecimal() else MONTHS.get(text, 0)
        for name, text in found.groupdict().items()
        if name != "seconds"
    }
    year = full_year(fields["year"])
    if "day" in fields:
        return Stamp("day", (year, fields["month"], fields["day"]), pattern)
    if "week" in fields:
        numbers = (fields[name] for name in ("week", "weekday") if name in fields)
        return Stamp("week", (year, *numbers), pattern)
    if "quarter" in fields:
        return months_stamp(year, fields["quarter"], 3, pattern)
    if "month" in fields:
        return months_stamp(year, fields["month"], 1, pattern)
    return months_stamp(year, 1, 12, pattern)
