"""Dates that come in parts: a year or a season, and a quarter, month, week or day."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from ogive.ingest import words
from ogive.ingest.dates.notations import normal, part_of_year
from ogive.ingest.numbers import is_missing

Part = Literal["year", "quarter", "month", "week", "day"]

# From the coarsest part to the finest.
PART_WORDS: dict[Part, frozenset[str]] = {
    "year": words.YEAR,
    "quarter": words.QUARTER,
    "month": words.MONTH,
    "week": words.WEEK,
    "day": words.DAY,
}
COMPOSITIONS: tuple[tuple[Part, ...], ...] = (
    ("year", "month", "day"),
    ("year", "week"),
    ("year", "month"),
    ("year", "quarter"),
    ("year",),
)

_PREFIXES: dict[Part, str] = {"quarter": "Q", "month": "M", "week": "wk"}
_HIGHEST: dict[Part, int] = {"quarter": 4, "month": 12, "week": 53, "day": 31}
_BLANK = "(blank)"
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_SEASON = re.compile(r"(\d{4}) ?[-/\N{EN DASH}] ?(\d{4}|\d\d)")
_NUMBER = re.compile(r"(\d\d?)(?:\.0)?")
# Whichever week a season starts in, these belong to its first year and to its second.
_AUTUMN_WEEKS, _SPRING_WEEKS = range(40, 54), range(1, 21)


def part_named(heading: str) -> Part | None:
    """The part that a heading names, and nothing besides."""
    name = "".join(word for word in words.words_of(heading) if word not in words.PART_QUALIFIERS)
    return next((part for part, names in PART_WORDS.items() if name in names), None)


def part_held(heading: str, texts: Sequence[str]) -> Part | None:
    """As `part_named`, or the part that a heading mentions and that the column's `texts` fit."""
    if (part := part_named(heading)) or not texts:
        return part
    written = {(part_of_year(text) or "").rstrip("0123456789") for text in texts}
    for part, prefix in _PREFIXES.items():
        if written == {prefix}:
            return part
    if words.mentions(heading, words.COUNTED) or words.is_personal(heading):
        return None
    numbers = [int(found[1]) if (found := _NUMBER.fullmatch(text)) else 0 for text in texts]
    for part, highest in _HIGHEST.items():
        if (
            words.mentions(heading, PART_WORDS[part])
            and min(numbers) > 0
            and max(numbers) <= highest
        ):
            return part
    return None


def compose(cells: list[str], parts: list[Part | None]) -> str:
    """Joins the parts of a date into one text. A cell like `Q1` or `May` overrules its heading."""
    plain = [normal(cell).removesuffix(".0").rstrip("*") for cell in cells]
    texts = dict(zip(parts, plain, strict=True))
    if any(is_missing(cell) or words.is_total(cell) for cell in cells):
        return " ".join(cell or _BLANK for cell in cells) if any(cells) else ""
    if not any(set(each) == set(parts) for each in COMPOSITIONS):
        return " ".join(cell.removesuffix(".0") for cell in cells)
    year = texts["year"]
    if "day" in texts:
        month = words.MONTHS.get(texts["month"].rstrip("."), texts["month"])
        return f"{year}-{month}-{texts['day']}"
    part: Part = next((each for each in parts if each and each != "year"), "year")
    number = _ROMAN.get(texts[part], texts[part].lstrip("mt"))
    return f"{year}-{part_of_year(texts[part]) or _PREFIXES.get(part, '') + number}"


def parts_of(text: str, name: str) -> list[str]:
    """The text of a date from the columns in `name`, and if there are several, of each part."""
    return [text, *(part.replace(_BLANK, "") for part in text.split() if "," in name)]


def season_start(text: str) -> int | None:
    """2023 for `2023-24` or `2023/2024`."""
    found = _SEASON.fullmatch(text)
    return int(found[1]) if found and str(int(found[1]) + 1).endswith(found[2]) else None


def compose_all(rows: list[list[str]], parts: list[Part | None]) -> list[str]:
    """`compose` for each of `rows`, which are in the order of the file.

    A season's months or weeks get the year that they fall in, if the order or the week tells it.
    """
    if len(parts) == 2 and parts.count("year") == 1:
        at = parts.index("year")
        seasons: dict[str, list[list[str]]] = {}
        for row in rows:
            if season_start(row[at]):
                seasons.setdefault(row[at], []).append(row)
        for season, members in seasons.items():
            dated = (compose(["2000", row[1 - at]], ["year", parts[1 - at]]) for row in members)
            marks = [text.removeprefix("2000-") for text in dated]
            for row, later in zip(members, in_second_year(marks), strict=True):
                row[at] = season if later is None else str((season_start(season) or 0) + later)
    return [compose(row, parts) for row in rows]


def in_second_year(marks: list[str]) -> list[bool | None]:
    """For parts of one season such as `wk5` or `M3`, in the order of the file. None if unclear."""
    found = [re.fullmatch(r"(wk|M|Q)(\d+)", mark) for mark in marks]
    numbers = list(dict.fromkeys(int(one[2]) for one in found if one))
    turns = [at for at, pair in enumerate(pairwise(numbers), 1) if pair[1] < pair[0]]
    turns_once = len(turns) == 1 and numbers[-1] < numbers[0]
    # Two numbers that fall a little are a file in reverse order.
    turns_once = turns_once and (len(numbers) > 2 or numbers[0] - numbers[1] > 6)

    def is_later(unit: str, number: int) -> bool | None:
        if turns_once:
            return number < numbers[0]
        is_plain = unit == "wk" and (number in _AUTUMN_WEEKS or number in _SPRING_WEEKS)
        return number in _SPRING_WEEKS if is_plain else None

    return [is_later(one[1], int(one[2])) if one else None for one in found]
