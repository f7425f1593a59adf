"""Tables with the dates across the header."""

import re
from collections import Counter

import numpy as np

from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.dates.column import Times, read_dates
from ogive.ingest.dates.notations import is_year, part_of_year
from ogive.ingest.dates.parts import Part, compose_all
from ogive.ingest.dates.refusals import bad_date
from ogive.ingest.errors import NotTheData
from ogive.ingest.grid import Block, check_size
from ogive.ingest.layouts import labels
from ogive.ingest.layouts.cells import Values
from ogive.ingest.layouts.doubts import check_year_does_not_turn, warn_of_ragged_rows
from ogive.ingest.layouts.time_columns import as_season, part_in, usual_mark
from ogive.ingest.numbers import is_missing, is_number, read_numbers, zero_texts
from ogive.ingest.options import EVERY_COLUMN
from ogive.ingest.table import Table
from ogive.series import Frequency
from ogive.wording.message import quote

_SUPPRESSED = re.compile(r"[<>≤≥]=? ?\d")


def read_wide(table: Table) -> Values:
    attempt, columns = table.attempt, _date_columns(table)
    attempt.report.layout = "wide"
    _check_options(table, columns)
    check_size(attempt.limits, cells=table.body.size * len(columns))
    _check_no_date_unread(table, columns)
    half = _other_half(table, columns)
    if half is not None:
        table.pass_over(table.column(half).test(words.is_total), "a total")
    cells = _without_notes(table, columns)
    warn_of_ragged_rows(table)
    if half is None and not part_of_year(table.headings[columns[0]]):
        positions, frequency = _header_dates(table, columns)
    else:
        positions, frequency = _crossed_dates(table, columns, half, cells)
    numbers = read_numbers(
        cells,
        attempt,
        whole=lambda: table.block(columns, table.body),
        usual_mark=usual_mark(table, dated=True),
        zero=zero_texts(table.options),
    )
    path = labels.path_column(table)
    others = sorted(set(range(len(table.names))) - {*table.across, half, path})
    series = labels.given_series_columns(table)
    if attempt.many and not series:
        series = _label_columns(table, others)
    others = [index for index in others if index not in series]
    found = labels.read_labels(table, series, path)
    labels.check_one_series_each(table, found, others)
    numbers = np.where(positions < 0, np.nan, numbers.reshape(-1, len(columns)))
    return Values(columns, numbers, positions, found, others, True, frequency)


def _date_columns(table: Table) -> list[int]:
    options = table.options
    if options.value_column not in (None, "", EVERY_COLUMN):
        table.attempt.warn("option_unused.wide")
    first = table.matches(options.date_column)
    return [index for index in table.across if not first or index >= first[0]]


def _check_options(table: Table, columns: list[int]) -> None:
    options = table.options
    if options.report_date_column or options.aggregate == "count":
        option = "report_date_column" if options.report_date_column else "aggregate"
        raise InvalidInput("bad_option.wide", option=option)
    headings = [table.headings[index] for index in columns]
    if options.aggregate and len(set(headings)) < len(headings):
        ((heading, _),) = Counter(headings).most_common(1)
        raise InvalidInput("duplicate_date.heading", name=quote(heading), column=heading)


def _check_no_date_unread(table: Table, columns: list[int]) -> None:
    """A mistyped date in the header would lose its whole column."""
    for index in sorted(set(range(columns[0], len(table.names))) - set(columns)):
        heading = table.headings[index]
        inside = index < columns[-1] and not words.is_total(heading)
        datelike = heading[:1].isdigit() and sum(map(str.isalpha, heading)) <= 3
        if is_year(heading):
            table.attempt.warn("column_passed_over.year", name=quote(heading))
        elif (datelike or inside) and table.content(index) == "numbers":
            raise _header_cells(table, [index]).refusal("bad_date.in_header", 0, "date_format")


def _header_cells(table: Table, columns: list[int]) -> Block:
    names = [table.names[index] for index in columns]
    row = np.array([table.header + table.grid.first_row])
    return Block(names, row, [table.headings[at] for at in columns], np.arange(len(columns)))


def _without_notes(table: Table, columns: list[int]) -> Block:
    """Passes over rows without numbers before the first row with some, and after the last."""
    cells = table.block(columns)
    valued = cells.test(is_number)
    if not table.options.aggregate:
        table.attempt.limits.check_points(int(valued.sum()))
    # A row of suppressed counts is data, to be refused or declared missing.
    if not valued.all():
        valued |= cells.test(_SUPPRESSED.match) | cells.test(zero_texts(table.options).__contains__)
    with_numbers = np.flatnonzero(valued.reshape(-1, len(columns)).any(axis=1))
    if not with_numbers.size:
        raise NotTheData("no_observations.under_dates")
    notes = table.grid.leading(table.rows).test(lambda text: text.startswith("# "))
    notes[: with_numbers[0]] = notes[with_numbers[-1] + 1 :] = True
    if not notes.any() or notes.all():
        return cells
    table.pass_over(notes, "no values")
    return table.block(columns)


def _header_dates(table: Table, columns: list[int]) -> tuple[Array, Frequency | None]:
    times = read_dates(_header_cells(table, columns), table.attempt, heading="")
    _check_dated(table, times)
    table.attempt.report.date_column = table.names[columns[0]]
    if "year" in table.attempt.used:
        header = np.full(len(columns), table.header)
        check_year_does_not_turn(table, times.positions, header, header)
    return times.positions[None, :], times.frequency


def _check_dated(table: Table, times: Times) -> None:
    if (undated := np.isnan(times.positions)).any():
        raise bad_date(times.block, int(np.argmax(undated)), table.attempt)


def _other_half(table: Table, columns: list[int]) -> int | None:
    """The column of years under a header of months or weeks, or the other way round."""
    before = range(table.across[0])
    if _heads_years(table, columns):
        return next((index for index in before if _part_in(table, index)), None)
    if not part_of_year(table.headings[columns[0]]):
        return None
    for index in before:
        heading, texts = table.headings[index], table.sample(index)
        if part_in(table, index) == "year" or (not heading and any(map(is_year, texts))):
            return index
    if table.options.year:
        return None
    names, row = table.named(table.across), table.header + table.grid.first_row
    raise InvalidInput("bad_date.header_without_year", names=names, row=row, option="year")


def _heads_years(table: Table, columns: list[int]) -> bool:
    return all(is_year(table.headings[index]) for index in columns)


def _part_in(table: Table, index: int) -> Part | None:
    texts = table.sample(index)
    if 2 * sum(part_of_year(text) is not None for text in texts) > len(texts):
        return "month"
    return part_in(table, index)


def _crossed_dates(
    table: Table, columns: list[int], half: int | None, cells: Block
) -> tuple[Array, Frequency | None]:
    """Each cell's date is half in the header and half in its row, or in the option `year`."""
    down, across = _row_halves(table, half), [table.headings[index] for index in columns]
    table.attempt.report.date_column = table.names[columns[0] if half is None else half]
    codes = (down.codes[:, None] * len(across) + np.arange(len(across))).ravel()
    zero = zero_texts(table.options)
    given = ~cells.test(lambda text: text in zero or is_missing(text))
    if zero:
        # Week 53 has a cell even in years without it, where it is not a zero.
        is_53 = down.test(_is_53)[:, None] | np.array([*map(_is_53, across)])
        given |= cells.test(zero.__contains__) & (~is_53.ravel() | np.isin(codes, codes[given]))
    used, local = np.unique(codes[given], return_inverse=True)
    check_size(table.attempt.limits, columns=used.size)
    pairs = [[down.texts[code // len(across)], across[code % len(across)]] for code in used]
    parts: list[Part | None]
    if half is not None and _heads_years(table, columns):
        heading, parts = table.headings[half], [_part_in(table, half), "year"]
    else:
        heading, parts = across[0], ["year", "month"]
    placed = np.full(codes.size, local[0])
    placed[given] = local
    block = Block(cells.names, cells.row_numbers, [*compose_all(pairs, parts)], placed)
    times = read_dates(block, table.attempt, heading=heading)
    _check_dated(table, times)
    # A year is a row, or else a column.
    row, column = np.divmod(np.flatnonzero(given), len(across))
    years = down.codes[row] if parts[0] == "year" else column
    check_year_does_not_turn(table, times.positions[given], years, table.rows[row])
    # Blanks may have no date, so each gets a negative position of its own.
    return np.where(given, times.positions, -1 - codes).reshape(-1, len(across)), times.frequency


def _is_53(text: str) -> bool:
    return text.endswith("53") and not is_year(text)


def _row_halves(table: Table, half: int | None) -> Block:
    if half is not None:
        return as_season(table, table.column(half))
    table.attempt.used.add("year")
    codes = np.zeros(table.rows.size, dtype=np.int32)
    return Block(["year"], table.rows, [table.options.year or ""], codes)


def _label_columns(table: Table, others: list[int]) -> list[int]:
    """The columns of text before the dates; failing those, the one column of codes."""
    before = [
        index
        for index in others
        if index < table.across[0] and not words.mentions(table.headings[index], words.REMARKS)
    ]
    texts = [
        index
        for index in before
        if table.content(index) == "text"
        or (table.content(index) == "blank" and words.mentions(table.headings[index], words.PLACE))
    ]
    if texts or len(before) == 1:
        return texts or before
    raise labels.missing_series_column(table, others)
