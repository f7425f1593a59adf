"""Tables with a row for each date."""

import re

import numpy as np

from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.dates.column import Times
from ogive.ingest.dates.notations import part_of_year
from ogive.ingest.dates.parts import parts_of
from ogive.ingest.dates.refusals import bad_date
from ogive.ingest.grid import Block, Mask, check_notes
from ogive.ingest.header import holds_cells, is_datum
from ogive.ingest.layouts import doubts, labels
from ogive.ingest.layouts.cells import Values
from ogive.ingest.layouts.time_columns import TimeColumns, read_report_days, read_times, usual_mark
from ogive.ingest.layouts.value_columns import value_columns
from ogive.ingest.numbers import is_missing, is_number, read_numbers, zero_texts
from ogive.ingest.options import EVERY_COLUMN
from ogive.ingest.table import Table
from ogive.series.timing import ZONE_DAYS, today
from ogive.wording import Message
from ogive.wording.message import quote

_DIGIT = re.compile(r"\d")
_FOOT_ROWS = 5


def read_long(table: Table, time: TimeColumns) -> Values:
    attempt, options = table.attempt, table.options
    path, series = labels.path_column(table), labels.given_series_columns(table)
    if attempt.many and not series:
        series = table.called(words.SERIES)[:1]
    report = _report_column(table, time)
    taken = {*time.indices, *series, path, report}
    free = [index for index in range(len(table.names)) if index not in taken]
    each = options.value_column == EVERY_COLUMN and not table.matches(EVERY_COLUMN)
    if attempt.many and not series and not each:
        texts = [index for index in free if table.content(index) == "text"]
        raise labels.missing_series_column(table, texts, Message("advice.every_column"))
    if options.aggregate == "count":
        # No value is read. This column is only named in refusals.
        columns = time.indices[:1] or [0]
        doubts.warn_of_counts_beside_cases(table, free)
    else:
        columns = value_columns(table, time, free, each=each)
        if set(columns) & {*time.indices, report}:
            raise InvalidInput("bad_option.time_as_values", option="value_column")
        attempt.report.value_column = EVERY_COLUMN if each else table.names[columns[0]]
    others = sorted(set(free) - set(columns))

    times = read_times(table, time)
    doubts.check_no_finer_period(table, others, times.frequency)
    _check_nothing_above_header(table, time, columns)
    positions = times.positions[~_pass_over_undated(table, times, columns)]
    reported = None
    if report is not None:
        days = read_report_days(table, report)
        _check_reported_by_now(days)
        dated = ~_pass_over_undated(table, days, columns)
        positions, reported = positions[dated], days.positions[dated]
    doubts.warn_of_ragged_rows(table)
    doubts.warn_of_groups(table)
    numbers = _numbers(table, columns, dated=time.dated)
    found = labels.read_labels(table, series, path)
    labels.check_one_series_each(table, found, others)
    if (len(time.indices) > 1 or "year" in attempt.used) and options.aggregate != "count":
        doubts.check_year_does_not_turn(table, positions, found.key_codes, table.rows)
    return Values(
        columns,
        numbers.reshape(-1, len(columns)),
        positions[:, None],
        found,
        others,
        times.dated,
        times.frequency,
        time.indices,
        column_is_series=each and attempt.many,
        reported=reported,
    )


def _numbers(table: Table, columns: list[int], *, dated: bool) -> Array:
    if table.options.aggregate == "count":
        return np.ones(table.rows.size)
    return read_numbers(
        table.block(columns),
        table.attempt,
        whole=lambda: table.block(columns, table.body),
        usual_mark=usual_mark(table, dated=dated),
        zero=zero_texts(table.options),
    )


def _report_column(table: Table, time: TimeColumns) -> int | None:
    if not table.options.report_date_column:
        return None
    if not time.dated:
        raise InvalidInput("bad_option.reports_of_t", option="report_date_column")
    return table.find(table.options.report_date_column, "report_date_column")


def _check_reported_by_now(days: Times) -> None:
    if (ahead := days.positions > today() + ZONE_DAYS).any():
        raise days.block.refusal("future_date.report", int(np.argmax(ahead)), "where_not")


def _check_nothing_above_header(table: Table, time: TimeColumns, columns: list[int]) -> None:
    if table.options.header_row is not None or table.header <= 0 or not time.indices:
        return
    above = np.arange(table.header)
    lost = table.column(time.indices[0], above).test(is_datum)
    lost &= table.column(columns[0], above).test(is_number)
    if lost.any():
        row = int(np.argmax(lost)) + table.grid.first_row
        header = table.header + table.grid.first_row
        raise InvalidInput("ambiguous_header", header=header, row=row, option="header_row")


def _pass_over_undated(table: Table, times: Times, columns: list[int]) -> Mask:
    """Totals and notes have no date. Any other row with a value but no date is refused.

    The exceptions are passed over with a warning: dates declared `missing`, blank dates in a list
    of cases, and a few last rows such as `Unknown`.
    """
    undated, counts_rows = np.isnan(times.positions), table.options.aggregate == "count"
    if undated.all():
        raise _bad_time(table, times, 0)
    if not undated.any():
        return undated
    places = np.flatnonzero(undated)
    rows = table.rows[places]
    dates, leading = times.block.part(places), table.grid.leading(rows)
    check_notes(len(dates.cells))
    cells = table.block(columns, rows)
    valued = cells.test(is_number).reshape(rows.size, -1).any(axis=1) | counts_rows
    # A row written with another delimiter has its value inside its first cell.
    valued |= leading.test(holds_cells)
    attempted = dates.test(is_datum)
    total = dates.test(words.is_total) | (leading.test(words.is_total) & ~attempted)
    note = ~total & (~valued | (leading.test(words.is_note) & ~attempted))
    at_foot = places > np.flatnonzero(~undated)[-1]
    partial = dates.test(lambda text: any(map(part_of_year, parts_of(text, dates.names[0]))))
    wordy = ~dates.test(_DIGIT.search) & ~partial
    unknown = _declared_missing(table, dates) | (wordy & at_foot & (at_foot.sum() <= _FOOT_ROWS))
    loose = ~total & ~note & unknown
    if not (total | note | loose).all():
        raise _bad_time(table, times, int(places[np.argmin(total | note | loose)]))
    if loose.any():
        _warn_of_undated(table, table.block(columns, rows[loose]), times.block.names[0])
    table.pass_over(np.isin(table.rows, rows[total]), "a total")
    table.pass_over(np.isin(table.rows, rows[note]), "a note")
    table.pass_over(np.isin(table.rows, rows[loose]), "no date")
    return undated


def _declared_missing(table: Table, dates: Block) -> Mask:
    """A date in parts is missing if one of them is."""
    declared = {text.strip() for text in table.options.missing}
    counts_rows = table.options.aggregate == "count"

    def is_unknown(text: str) -> bool:
        texts = parts_of(text, dates.names[0])
        return any(each in declared or (counts_rows and is_missing(each)) for each in texts)

    return dates.test(is_unknown)


def _warn_of_undated(table: Table, cells: Block, name: str) -> None:
    rows, texts = cells.row_numbers, map(cells.text, range(cells.codes.size))
    if table.options.aggregate == "count":
        loss = Message("undated.cases", count=rows.size)
    elif all(text.isdecimal() and len(text) < 16 for text in cells.texts):
        loss = Message("undated.count", count=sum(map(int, texts)))
    else:
        loss = Message("undated.values")
    key = "undated.row" if rows.size == 1 else "undated.rows"
    which = Message(key, count=rows.size, row=rows[0])
    table.attempt.warn("undated_value", which=which, name=quote(name), loss=loss)


def _bad_time(table: Table, times: Times, at: int) -> InvalidInput:
    if not times.dated:
        return times.block.refusal("bad_number.t", at, "t_column")
    if is_number(times.block.text(at)) and np.isnan(times.positions).all():
        if words.mentions(times.block.names[0], words.WEEK | words.MONTH):
            return times.block.refusal("bad_date.number_without_year", at, "year")
        return times.block.refusal("bad_date.number", at, "t_column")
    return bad_date(times.block, at, table.attempt)
