"""What one text says about a date or period, before its column settles what is left open."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from ogive.ingest.words import DATE_FILLERS, MONTHS, fold

LONGEST_DATE = 64

Form = Literal[
    "day",  # year, month, day
    "unordered",  # three numbers as written: 03/04/20
    "week",  # year, week
    "weeks",  # year, number, the weekday it starts on (Monday is 0), its length in weeks
    "months",  # year, the last month (it may lie outside 1 to 12), the length in months
    "pair",  # year, and a month or a week
    "short_month",  # Mar-20: month, and a year or a day
    "year_from",  # 2020Sep: a year, and a month or the first month of a financial year
    "number",  # a spreadsheet's day or Unix time, rounded down
]


class Stamp(NamedTuple):
    form: Form
    numbers: tuple[int, ...]
    pattern: str


CLOCK = (
    r"(?:t|,? (?:at |a las |- )?|[_:])\d{1,2}[:h]\d\d(?P<seconds>:\d\d(?:[.,]\d+)?)?"
    r"(?: ?[ap]\.? ?m\.?)?(?: ?[a-z]{1,4})?(?: ?[+-]\d\d?(?::?\d\d)?)?"
)
_CLOCK = re.compile(rf"(?:{CLOCK}|t\d{{6}}z?|(?<=-\d\d)z)$")
# R and the World Bank dress up the dates in a header: X1.22.20, 2020 [YR2020].
_DRESSING = re.compile(r"^(?:x|yr|\*+)(?=\d)| \[yr\d{4}\w*\]$|(?<=^\d{4})\.0$|(?<=^\d{8})\.0$|\*+$")
_Y = r"(1[5-9]\d\d|2[01]\d\d)"
_WEEK = r"(?:w|wk|week|ew|epi ?week|se|sem|semana(?: epidemiologica)?|kw|s(?=\d\d))\.? ?"
_QUARTER = r"(?:q|t|qtr|quarter|trim|trimestre)\.? ?"
_GAP = r"(?:[-/_., ]{0,2}| del? | of )"

_YEAR_FIRST = re.compile(r"(\d{4})([-/._ ]|m|年|\. )(\d\d?)(?:\2|d|月)(\d\d?)[日.]?")
_COMPACT = re.compile(rf"{_Y}(\d\d)(\d\d)")
_UNORDERED = re.compile(r"(\d\d?)([-/._ ]|\. )(\d\d?)\2(\d{4}|\d\d)\.?")
_WEEK_DAY = re.compile(rf"{_Y}-?w(\d\d)-?([1-7])")
_DHIS2_WEEK = re.compile(rf"{_Y}(wed|thu|fri|sat|sun|bi)w(\d\d?)")
_DHIS2_STARTS = {"bi": 0, "wed": 2, "thu": 3, "fri": 4, "sat": 5, "sun": 6}
_DHIS2_YEAR = re.compile(rf"{_Y}(Feb|April|July|Aug|Sep|Oct|Nov)")
_DHIS2_PART = re.compile(rf"{_Y}(april|nov)(s[12]|q[1-4])")
_ISO_SPAN = re.compile(r"(?:[a-z -]+\d\d? )?\d{4}-\d\d-\d\d ?[-_] ?(\d{4}-\d\d-\d\d)")
_PAIR = re.compile(rf"{_Y}([-/_ ])(\d\d?)|{_Y}(\.?)(\d\d)|(\d\d?)([-/.]){_Y}")
_NUMBER = re.compile(r"(\d{5}|\d{9,10}|\d{12,13})(?:[.,]\d+)?")
_UNTIL = re.compile(r" (?:-|to|al?) |(?<=-\d\d)/(?=\d{4}-)")
_TOKEN = re.compile(r"[a-z]+|\d+")
_PERIODS = [
    (re.compile(pattern), months, name)
    for pattern, months, name in (
        (rf"(?P<y>{_Y})[-_ ]?w(?P<n>\d\d?)", 0, "%G-W%V"),
        (rf"(?P<y>{_Y}){_GAP}{_WEEK}(?P<n>\d\d?)", 0, "%Y week %V"),
        (rf"{_WEEK}(?P<n>\d\d?){_GAP}(?P<y>{_Y})", 0, "week %V %Y"),
        (rf"(?P<y>{_Y})-?m(?P<n>\d\d?)", 1, "%YM%m"),
        (rf"(?P<y>{_Y})(?P<n>0[1-6])b", 2, "two months"),
        (rf"(?P<y>{_Y}){_GAP}{_QUARTER}(?P<n>\d)", 3, "%Y-Q%q"),
        (rf"{_QUARTER}(?P<n>\d){_GAP}(?P<y>{_Y})", 3, "Q%q %Y"),
        (rf"(?P<n>\d)(?:st|nd|rd|th|er|o|do|to)? ?{_QUARTER}{_GAP}(?P<y>{_Y})", 3, "%qQ %Y"),
        (rf"(?P<y>{_Y})-?[sh](?P<n>[12])", 6, "half-year"),
    )
]
_YEAR = re.compile(_Y)
_WEEK_ALONE = re.compile(rf"{_WEEK}[-_]?(\d\d?)")
_QUARTER_ALONE = re.compile(r"(?:q|qtr|quarter|trim|trimestre)\.? ?([1-4])")


def normal(text: str) -> str:
    return " ".join(fold(text).replace("\N{EN DASH}", "-").split())


def full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 69 else 1900)


def recognise(text: str) -> Stamp | None:
    return _recognise(text) if 4 <= len(text) <= LONGEST_DATE else None


def is_year(text: str) -> bool:
    return (stamp := recognise(text)) is not None and stamp.pattern == "%Y"


@lru_cache(maxsize=2**14)
def _recognise(written: str) -> Stamp | None:
    if found := _DHIS2_YEAR.fullmatch(written):
        return Stamp("year_from", (int(found[1]), MONTHS[found[2].lower()]), "%Y %b")
    text = _DRESSING.sub("", normal(written))
    if clock := _CLOCK.search(text):
        stamp = _day(text[: clock.start()]) or _named(text[: clock.start()])
        time = ("T" if clock[0][0] == "t" else " ") + ("%H:%M:%S" if clock["seconds"] else "%H:%M")
        return stamp and stamp._replace(pattern=stamp.pattern + time)
    return _day(text) or _period(text) or _named(text) or _span(text)


def _day(text: str) -> Stamp | None:
    if found := _YEAR_FIRST.fullmatch(text):
        year, mark, month, day = found.groups()
        return Stamp("day", (int(year), int(month), int(day)), mark.join(("%Y", "%m", "%d")))
    if found := _UNORDERED.fullmatch(text):
        first, mark, second, third = found.groups()
        pattern = mark.join(("{0}", "{1}", "%Y" if len(third) == 4 else "{2}"))
        return Stamp("unordered", (int(first), int(second), int(third)), pattern)
    if found := _COMPACT.fullmatch(text):
        return Stamp("day", tuple(map(int, found.groups())), "%Y%m%d")
    return None


def _span(text: str) -> Stamp | None:
    """From one day to another: dated by the last."""
    if found := _ISO_SPAN.fullmatch(text):
        return _day(found[1])
    ends = [_day(end) or _named(end) for end in _UNTIL.split(text)]
    return ends[1] if len(ends) == 2 and all(ends) else None


def _period(text: str) -> Stamp | None:
    if _YEAR.fullmatch(text):
        return Stamp("months", (int(text), 12, 12), "%Y")
    if found := _PAIR.fullmatch(text):
        first, mark, second = (part for part in found.groups() if part is not None)
        if len(first) == 4:
            return Stamp("pair", (int(first), int(second)), f"%Y{mark}%m")
        return Stamp("pair", (int(second), int(first)), f"%m{mark}%Y")
    if found := _NUMBER.fullmatch(text):
        return Stamp("number", (int(found[1]),), "excel" if len(found[1]) == 5 else "unix")
    if found := _WEEK_DAY.fullmatch(text):
        return Stamp("week", tuple(map(int, found.groups())), "%G-W%V-%u")
    if found := _DHIS2_WEEK.fullmatch(text):
        numbers = int(found[1]), int(found[3]), _DHIS2_STARTS[found[2]], 1 + (found[2] == "bi")
        return Stamp("weeks", numbers, f"%G{found[2].title()}W%V")
    if found := _DHIS2_PART.fullmatch(text):
        months = 6 if found[3][0] == "s" else 3
        last = months_before(MONTHS[found[2]]) + months * int(found[3][1])
        return Stamp("months", (int(found[1]), last, months), "part of a financial year")
    for pattern, months, name in _PERIODS:
        if found := pattern.fullmatch(text):
            year, number = int(found["y"]), int(found["n"])
            if not months:
                return Stamp("week", (year, number), name)
            return months_stamp(year, number, months, name)
    return None


def months_before(first_month: int) -> int:
    """From January to the start of DHIS2's financial year. November's is named for its end."""
    return first_month - (13 if first_month == MONTHS["nov"] else 1)


def months_stamp(year: int, number: int, months: int, pattern: str) -> Stamp | None:
    """Period `number` of a year that is cut into periods of `months` months, if there is one."""
    valid = 1 <= number * months <= 12
    return Stamp("months", (year, number * months, months), pattern) if valid else None


def _named(text: str) -> Stamp | None:
    tokens = [token for token in _TOKEN.findall(text) if token not in DATE_FILLERS]
    # `mar` is also short for martes.
    if len(tokens) == 4 and tokens[0] == "mar":
        del tokens[0]
    shape = "".join(
        "b" if token in MONTHS else {1: "d", 2: "d", 4: "Y"}.get(len(token) * token.isdigit(), "?")
        for token in tokens
    )
    if shape not in ("dbY", "bdY", "Ybd", "dbd", "bdd", "bY", "Yb", "bd"):
        return None
    month = MONTHS[tokens[shape.index("b")]]
    numbers = [int(token) for token in tokens if token.isdigit()]
    if shape == "bd":
        return Stamp("short_month", (month, numbers[0]), "%b-%y")
    pattern = " ".join(f"%{part}" for part in (shape if "Y" in shape else shape[:2] + "y"))
    if len(numbers) == 1:
        return Stamp("months", (numbers[0], month, 1), pattern)
    year, day = numbers if shape == "Ybd" else reversed(numbers)
    return Stamp("day", (full_year(year), month, day), pattern)


def part_of_year(text: str) -> str | None:
    """`wk5`, `Q1` or `M3` for a week, quarter or month that is written without its year."""
    if len(text) > LONGEST_DATE:
        return None
    text = normal(text).rstrip(".")
    if text in MONTHS:
        return f"M{MONTHS[text]}"
    if found := _WEEK_ALONE.fullmatch(text):
        return f"wk{found[1]}"
    return f"Q{found[1]}" if (found := _QUARTER_ALONE.fullmatch(text)) else None
