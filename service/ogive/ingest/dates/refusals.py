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
    text, options = block.text(at), attempt.options
    if any(map(is_missing, parts_of(text, block.names[0]))):
        return block.refusal("bad_date.missing", at, "missing")
    if (found := _IN_SEASON.fullmatch(text)) and season_start(found[1]):
        return block.refusal("bad_date.in_season", at, "date_column")
    year = found[0] if (found := _FOUR_DIGITS.search(text)) else None
    if year and int(year) not in YEARS and recogniser(options)(text.replace(year, "2000")):
        years = {"year": year, "first": YEARS[0], "last": YEARS[-1]}
        if BUDDHIST_YEAR.fullmatch(year):
            return block.refusal("bad_date.buddhist_year", at, "calendar", **years)
        return block.refusal("bad_date.distant_year", at, "where_not", **years)
    if not options.year and (DAY_ALONE.fullmatch(text) or part_of_year(text)):
        return block.refusal("bad_date.no_year", at, "year")
    if pattern := options.date_format or attempt.report.date_format:
        return block.refusal("bad_date.other_form", at, "date_format", pattern=quote(pattern))
    return block.refusal("bad_date.no_form", at, "date_format")
