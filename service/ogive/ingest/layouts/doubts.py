"""Checks for layouts that are easy to misread."""

import numpy as np

from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.dates.parts import PART_WORDS
from ogive.ingest.grid import Indices
from ogive.ingest.layouts.time_columns import holds_dates, holds_days, part_in
from ogive.ingest.table import Table
from ogive.series import Frequency
from ogive.series.calendar import period_numbers
from ogive.wording import Message
from ogive.wording.message import quote


def warn_of_ragged_rows(table: Table) -> None:
    lengths = table.grid.lengths[table.rows]
    odd = lengths != np.argmax(np.bincount(lengths))
    if odd.any() and table.attempt.report.format == "csv":
        row = table.rows[odd][0] + table.grid.first_row
        table.attempt.warn("ragged_rows", count=odd.sum(), row=row)


def warn_of_groups(table: Table) -> None:
    """Warns if a place seems to be named only once, in a heading row or in its first row."""
    between = table.notes[(table.notes > table.rows[0]) & (table.notes < table.rows[-1])]
    if between.size:
        table.attempt.warn("grouped_rows.heading", row=between[0] + table.grid.first_row)
    for index in table.filtered:
        column = table.column(index, table.body)
        named = column.test(bool)
        if named[0] and len(column.cells) - 1 == named.sum() <= named.size / 2:
            table.attempt.warn("grouped_rows.named_once", name=quote(table.names[index]))


def warn_of_counts_beside_cases(table: Table, others: list[int]) -> None:
    """Rows with a count of their own are groups of cases, and counting them would be too low."""
    for index in set(table.called(words.COUNTED | words.VALUE | {"n"})).intersection(others):
        if table.content(index) == "numbers" and set(table.sample(index)) != {"1"}:
            table.attempt.warn("column_passed_over.counts", name=quote(table.names[index]))


def check_no_finer_period(table: Table, others: list[int], frequency: Frequency | None) -> None:
    """Looks for an unused column of finer periods, such as weeks in rows dated by year."""
    order = list(PART_WORDS)
    if frequency not in ("year", "quarter", "month"):
        return
    finer, period = order[order.index(frequency) + 1 :], Message(f"period.{frequency}")
    for index in others:
        is_parts = part_in(table, index) in finer and table.content(index) != "blank"
        is_days = holds_dates(table, index) and holds_days(table, index) and frequency == "year"
        is_days = is_days and not words.mentions(table.headings[index], words.PUBLICATION)
        if not (is_parts or is_days):
            continue
        name = table.names[index]
        doubt = Message("doubt.finer_period", period=period, name=quote(name))
        if is_parts and not table.options.date_column:
            raise InvalidInput(
                "ambiguous_column.finer", doubt=doubt, column=name, option="date_column"
            )
        table.attempt.warn("column_passed_over.finer", doubt=doubt)


def check_year_does_not_turn(table: Table, days: Array, series: Indices, rows: Indices) -> None:
    """Refuses a series that runs on from December into January under one year."""
    _, firsts = np.unique(
        series.astype(np.int64) * 2**22 + days.astype(np.int64), return_index=True
    )
    firsts = firsts[np.lexsort((firsts, series[firsts]))]
    steps, same = np.diff(days[firsts]), np.diff(series[firsts]) == 0
    months = period_numbers(days[firsts], "month")
    # A year's last week may end in the next January, and its last quarter is far from its first.
    turns = same & (steps < -250) & (steps > -372) & np.isin(months[:-1] % 12, (11, 0))
    turns &= months[1:] % 12 <= 2
    if turns.any() and (same & (steps < 0)).sum() == turns.sum() < same.sum():
        row = int(rows[firsts[np.argmax(turns) + 1]]) + table.grid.first_row
        raise InvalidInput("ambiguous_date.year_turns", row=row, option="year")
