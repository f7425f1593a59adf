"""Why a cell is not a date, and which option settles it."""

import re

from ogive.errors import InvalidInput
from ogive.ingest.dates.notations import part_of_year
from ogive.ingest.dates.parts import parts_of, season_start
from ogive.ingest.dates.patterns import BUDDHIST_YEAR, DAY_ALONE, recogniser
from ogive.ingest.dates.periods import YEARS
from ogive.ingest.grid import Block
from ogive.ingest.numbers import is_missing
from ogive.ingest.reading import Attempt
from ogive.wording.message import quote

_FOUR_DIGITS = re.compile(r"(?<!\d)\d{4}(?!\d)")
_IN_SEASON = re.compile(r"(.+)-(?:wk|M|Q)\d+")


def bad_date(block: Block, at: int, attempt: Attempt) -> InvalidInput:
    cause, option = _cause(block.text(at), block.names[0], attempt)
    return block.refusal(at, "bad_date", cause, option)


def _cause(text: str, name: str, attempt: Attempt) -> tuple[str, str]:
    if any(map(is_missing, parts_of(text, name))):
        return (
            "leaves a value without a date. To pass over such rows, give it as `missing`.",
            "missing",
        )
    if (found := _IN_SEASON.fullmatch(text)) and season_start(found[1]):
        cause = (
            "is in a season, and neither its number nor the order of the rows tells which of the "
            "two years it falls in. Name a column of calendar years in `date_column`."
        )
        return cause, "date_column"
    year = _FOUR_DIGITS.search(text)
    if (
        year
        and int(year[0]) not in YEARS
        and recogniser(attempt.options)(text.replace(year[0], "2000"))
    ):
        cause = f"has the year {year[0]}, which is out of range ({YEARS[0]} to {YEARS[-1]})."
        if BUDDHIST_YEAR.fullmatch(year[0]):
            return f"{cause} If it is a Buddhist year, give `calendar=buddhist`.", "calendar"
        return f"{cause} Correct it, or leave the row out with `where_not`.", "where_not"
    if not attempt.options.year and (DAY_ALONE.fullmatch(text) or part_of_year(text)):
        return "has no year. Give `year`.", "year"
    pattern = attempt.options.date_format or attempt.report.date_format
    like = f" of the form {quote(pattern)}" if pattern else " with a year"
    cause = (
        f"is not a date{like}. Correct it, give `date_format`, or leave it out with `where_not`."
    )
    return cause, "date_format"
