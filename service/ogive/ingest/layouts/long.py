"""Tables with a row for each date."""

import re

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.dates.column import Times
from ogive.ingest.dates.notations import part_of_year
from ogive.ingest.grid import Mask, check_notes
from ogive.ingest.header import holds_cells, is_datum
from ogive.ingest.layouts import labels
from ogive.ingest.layouts.assembly import Values
from ogive.ingest.layouts.doubts import warn_of_groups, warn_of_ragged_rows
from ogive.ingest.layouts.time_columns import (
    TimeColumns,
    holds_dates,
    part_named,
    read_times,
    usual_mark,
)
from ogive.ingest.numbers import is_number, read_numbers
from ogive.ingest.options import EVERY_COLUMN
from ogive.ingest.table import Table

_DIGIT = re.compile(r"\d")
_FOOT_ROWS = 5


def read_long(table: Table, time: TimeColumns) -> Values:
    attempt = table.attempt
    path, series = labels.path_column(table), labels.given_series_columns(table)
    if attempt.many and not series:
        series = table.called(words.SERIES)[:1]
    taken = {*time.indices, *series, path}
    free = [index for index in range(len(table.names)) if index not in taken]
    each = table.options.value_column == EVERY_COLUMN and not table.matches(EVERY_COLUMN)
    if attempt.many and not series and not each:
        texts = [index for index in free if table.content(index) == "text"]
        advice = " If each series has a column of its own, give `value_column=*`."
        raise labels.missing_series_column(table, texts, advice)
    columns = _value_columns(table, free, each=each)
    if set(columns) & set(time.indices):
        detail = "One column cannot hold both the time and the values."
        raise InvalidInput("bad_option", detail, option="value_column")
    attempt.report.value_column = EVERY_COLUMN if each else table.names[columns[0]]

    times = read_times(table, time)
    _check_nothing_above_header(table, time, columns)
    positions = times.positions[~_pass_over_undated(table, times, columns)]
    warn_of_ragged_rows(table)
    warn_of_groups(table)
    numbers = read_numbers(
        table.block(columns),
        attempt,
        whole=lambda: table.block(columns, table.body),
        usual_mark=usual_mark(table, dated=time.dated),
    )
    others = sorted(set(free) - set(columns))
    found = labels.read_labels(table, series, path)
    labels.check_one_series_each(table, found, others)
    return Values(
        columns,
        numbers.reshape(-1, len(columns)),
        positions[:, None],
        found,
        others,
        times.dated,
        times.frequency,
        column_is_series=each and attempt.many,
    )


def _value_columns(table: Table, free: list[int], *, each: bool) -> list[int]:
    if table.options.value_column and not each:
        return [table.find(table.options.value_column, "value_column")]
    named = [index for index in table.called(words.VALUE) if index in free]
    if len(named) == 1 and not each:
        return named
    possible = [index for index in free if index not in table.filtered]
    measures = [index for index in possible if _may_be_measure(table, index)]
    if not measures and len(possible) == 1:
        return possible
    if len(measures) == 1 or (measures and each and table.attempt.many):
        return measures
    if measures:
        detail = f"Several columns hold numbers: {table.named(measures)}."
    else:
        detail = f"No column plainly holds the values, of {table.named(possible) or 'none'}."
    code = "ambiguous_column" if measures else "no_value_column"
    raise InvalidInput(code, f"{detail} Name one as `value_column`.", option="value_column")


def _may_be_measure(table: Table, index: int) -> bool:
    heading, content = table.headings[index], table.content(index)
    if holds_dates(table, index) or words.mentions(heading, words.NOT_A_MEASURE):
        return False
    if not heading:
        # The unnamed first column of pandas and R numbers the rows.
        return content == "numbers" and (index > 0 or table.header < 0)
    if part_named(heading) or words.squeeze(heading) in words.DATE | {"t"}:
        return False
    return content != "text" or any(map(is_number, table.sample(index)))


def _check_nothing_above_header(table: Table, time: TimeColumns, columns: list[int]) -> None:
    if table.options.header_row is not None or table.header <= 0:
        return
    above = np.arange(table.header)
    lost = table.column(time.indices[0], above).test(is_datum)
    lost &= table.column(columns[0], above).test(is_number)
    if lost.any():
        row = int(np.argmax(lost)) + table.grid.first_row
        detail = (
            f"Row {row} looks like data but lies above the header in row "
            f"{table.header + table.grid.first_row}. Give `header_row`."
        )
        raise InvalidInput("ambiguous_header", detail, row=row, option="header_row")


def _pass_over_undated(table: Table, times: Times, columns: list[int]) -> Mask:
    """Totals and notes have no date; any other row with a value but no date is refused."""
    undated = np.isnan(times.positions)
    if undated.all():
        raise _bad_time(table, times, 0)
    if not undated.any():
        return undated
    places = np.flatnonzero(undated)
    rows = table.rows[places]
    dates, leading = times.block.part(places), table.grid.leading(rows)
    check_notes(len(dates.cells))
    valued = table.block(columns, rows).test(is_number).reshape(rows.size, -1).any(axis=1)
    # A row written with another delimiter has its value inside its first cell.
    valued |= leading.test(holds_cells)
    attempted = dates.test(is_datum)
    total = dates.test(words.is_total) | (leading.test(words.is_total) & ~attempted)
    note = ~total & (~valued | (leading.test(words.is_note) & ~attempted))
    at_foot = places > np.flatnonzero(~undated)[-1]
    wordy = ~dates.test(_DIGIT.search) & ~dates.test(part_of_year)
    loose = ~total & ~note & at_foot & wordy & (at_foot.sum() <= _FOOT_ROWS)
    if not (total | note | loose).all():
        raise _bad_time(table, times, int(places[np.argmin(total | note | loose)]))
    if loose.any():
        row = rows[loose][0] + table.grid.first_row
        message = f"Row {row} has a value but no date, and was passed over."
        table.attempt.warn("undated_value", message)
    for unwanted, reason in ((total, "a total"), (note, "a note"), (loose, "no date")):
        table.pass_over(np.isin(table.rows, rows[unwanted]), reason)
    return undated


def _bad_time(table: Table, times: Times, at: int) -> InvalidInput:
    if not times.dated:
        return times.block.refusal(at, "bad_number", "is not a number, as t must be.", "t_column")
    text, pattern = times.block.text(at), table.options.date_format
    if is_number(text) and np.isnan(times.positions).all():
        cause = "is not a date. To use these numbers as they are, name the column as `t_column`."
        return times.block.refusal(at, "bad_date", cause, "t_column")
    if not text:
        return times.block.refusal(at, "bad_date", "leaves a value without a date.")
    pattern = pattern or table.attempt.report.date_format
    like = f" of the form {words.quote(pattern)}" if pattern else " with a year"
    cause = f"is not a date{like}. Correct it, or give `date_format`."
    return times.block.refusal(at, "bad_date", cause, "date_format")
