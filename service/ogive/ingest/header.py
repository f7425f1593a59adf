"""Finds the row of column names among titles and notes, and the dates that run across it."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ogive.ingest import words
from ogive.ingest.dates.notations import is_year, part_of_year, recognise
from ogive.ingest.dates.patterns import recogniser
from ogive.ingest.grid import Grid, Indices
from ogive.ingest.numbers import is_number
from ogive.ingest.options import ReadOptions

_ROWS_SEARCHED = 60
_CELLS_SEARCHED = 60
_ROWS_BELOW = 5


class _Merit(NamedTuple):
    """The evidence that a row is the header. Rows are compared field by field, in this order."""

    named: int
    above_data: bool
    as_long_as_data: bool
    names_time: bool
    width: int
    right_above_like_rows: bool


def is_datum(text: str) -> bool:
    return is_number(text) or recognise(text) is not None


def holds_cells(text: str) -> bool:
    """Whether one cell is a whole row of data, written with another delimiter."""
    splits = ([cell.strip(' "') for cell in text.split(mark, 20)] for mark in ",;\t|")
    if any(sum(map(is_datum, cells)) > 1 for cells in splits):
        return not is_datum(text) and not words.is_note(text)
    cells = text.split(maxsplit=2)
    return len(cells) == 2 and all(map(is_datum, cells)) and not is_datum(text)


def find_header(grid: Grid, filled: Indices, options: ReadOptions) -> int | None:
    """The index of the row most like a header, or None where data come first."""
    indices = np.flatnonzero(filled > 1)[: _ROWS_SEARCHED + _ROWS_BELOW].tolist()
    rows = [grid.row(index)[:_CELLS_SEARCHED] for index in indices]
    shapes = ["".join(map(_kind, row)) for row in rows]
    has_data = ["d" in shape or "n" in shape for shape in shapes]
    wanted = {words.squeeze(name) for name in options.columns_named if not name.isdecimal()} - {""}
    merits: dict[int, _Merit] = {}
    for at, row in enumerate(rows[:_ROWS_SEARCHED]):
        across = dates_across(row, rows[at + 1 : at + 1 + _ROWS_BELOW], options)
        is_plain, size = "d" in shapes[at], len(shapes[at].replace(" ", ""))
        # Under a header as wide as itself, a run of dates or years is data.
        wider = [above for above, merit in merits.items() if merit.width >= size]
        if across and wider and (not is_plain or any(has_data[wider[-1] + 1 : at])):
            continue
        named = len(wanted.intersection(map(words.squeeze, row)))
        timed = any(words.mentions(text, words.TIME) for text in row if len(text) < 40)
        # A column for each district or year may have a number for its name.
        coded = shapes[at].count("n") > 1 and words.squeeze(row[0]) in words.DATE
        is_header = across or not has_data[at] or (not is_plain and (coded or (timed and named)))
        is_setting = row[0].endswith(":") and size == 2
        if is_header and not is_setting and row not in rows[:at]:
            later = range(at + 1, min(at + 1 + _ROWS_BELOW, len(rows)))
            below = {shape.replace(" ", "n").rstrip("n") for shape in shapes[at + 1 : at + 3]}
            merits[at] = _Merit(
                named,
                any(has_data[at + 1 : at + 4]),
                any(has_data[each] and len(rows[each]) == len(row) for each in later),
                len(across) > 1 if across else timed,
                size if across else len(set(row) - {""}),
                len(below) == 1 and has_data[at + 1],
            )
            if options.aggregate == "count":
                # A case may have no number and no date, so what lies below a row tells nothing.
                merits[at] = _Merit(named, not any(has_data[:at]), True, False, size, False)
    best = max(merits, key=merits.__getitem__, default=None)
    if best is None or (best and has_data[0] and not any(merits[best][:2])):
        return None
    return int(indices[best])


def _kind(text: str) -> str:
    """Number, date, other text or blank, as one letter."""
    return "n" if is_number(text) else "d" if recognise(text) else "t" if text else " "


def _is_plain_date(text: str) -> bool:
    return recognise(text) is not None and not is_number(text)


def dates_across(names: list[str], below: list[list[str]], options: ReadOptions) -> list[int]:
    """The columns that are headed by a date, or by a month or week without its year."""
    recognise_date = recogniser(options)
    written = [at for at, name in enumerate(names) if recognise_date(name)]
    plain = [at for at in written if not is_number(names[at])]
    if plain:
        return [] if _is_data_row(names, plain, below) else plain
    if written and _counts_time([names[at] for at in written], names, options):
        others = [name for at, name in enumerate(names) if at not in written]
        dated_below = any(_is_plain_date(text) for row in below for text in row)
        is_long = dated_below and (len(written) < 3 or words.squeeze(names[0]) in words.DATE)
        if not is_long and not any(map(is_number, others)):
            return written
    parts = [at for at, name in enumerate(names) if part_of_year(name)]
    return parts if len(parts) >= 3 else []


def _is_data_row(row: list[str], dates: list[int], below: list[list[str]]) -> bool:
    if 3 * sum(map(is_number, row)) > len(dates):
        return True
    under = [cells[at] for cells in below for at in dates[:_CELLS_SEARCHED] if at < len(cells)]
    if not below or dates == [0]:
        return True
    return sum(map(_is_plain_date, under)) > sum(map(is_number, under)) / 2


def _counts_time(numbers: list[str], names: list[str], options: ReadOptions) -> bool:
    """Whether numbers such as 2019, 202003 or 43891 step along like dates."""
    if len(numbers) < 2 or not all(number.isdecimal() for number in numbers):
        return False
    if options.date_format:
        return True
    steps = [int(later) - int(earlier) for earlier, later in pairwise(numbers)]
    usual, times = Counter(map(abs, steps)).most_common(1)[0]
    if not (min(steps) > 0 or max(steps) < 0):
        return False
    if all(map(is_year, numbers)):
        return usual <= 10 and (len(numbers) > 2 or usual == 1)
    by_code = len(numbers[0]) == 5 and words.squeeze(names[0]) in words.DATE
    return usual in (1, 7, 30, 31, 100) and times >= len(steps) / 2 and not by_code
