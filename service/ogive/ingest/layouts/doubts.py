"""Layouts that can be read, but may not mean what they would be read as."""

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
from ogive.wording.message import quote


def warn_of_ragged_rows(table: Table) -> None:
    lengths = table.grid.lengths[table.rows]
    odd = lengths != np.argmax(np.bincount(lengths))
    if odd.any() and table.attempt.report.format == "csv":
        row = table.rows[odd][0] + table.grid.first_row
        message = (
            f"{odd.sum()} of the rows, from row {row}, have more or fewer cells than the rest. "
            "Check that their cells lie under the right columns."
        )
        table.attempt.warn("ragged_rows", message)


def warn_of_groups(table: Table) -> None:
    """Warns if a place seems to be named only once, in a heading row or in its first row."""
    between = table.notes[(table.notes > table.rows[0]) & (table.notes < table.rows[-1])]
    if between.size:
        message = (
            f"The text in row {between[0] + table.grid.first_row} was passed over. If it heads "
            "another series, put the series' name in a column."
        )
        table.attempt.warn("grouped_rows", message)
    for index in table.filtered:
        column = table.column(index, table.body)
        named = column.test(bool)
        if named[0] and len(column.cells) - 1 == named.sum() <= named.size / 2:
            message = (
                f"Column {quote(table.names[index])} gives each name once, and `where` does not "
                "take the empty cells below it for that name. Fill them in if they are."
            )
            table.attempt.warn("grouped_rows", message)


def warn_of_counts_beside_cases(table: Table, others: list[int]) -> None:
    """Rows with a count of their own are groups of cases, and counting them would be too low."""
    for index in set(table.called(words.COUNTED | words.VALUE | {"n"})).intersection(others):
        if table.content(index) == "numbers" and set(table.sample(index)) != {"1"}:
            message = (
                f"Each row was counted as one case, but column {quote(table.names[index])} seems "
                "to hold counts. To add those up, give `aggregate=sum`."
            )
            table.attempt.warn("column_passed_over", message)


def check_no_finer_period(table: Table, others: list[int], frequency: Frequency | None) -> None:
    """Each week's file would overwrite the last, if its rows were dated by their year alone."""
    order = list(PART_WORDS)
    if frequency not in ("year", "quarter", "month"):
        return
    finer = order[order.index(frequency) + 1 :]
    for index in others:
        is_parts = part_in(table, index) in finer and table.content(index) != "blank"
        is_days = holds_dates(table, index) and holds_days(table, index) and frequency == "year"
        is_days = is_days and not words.mentions(table.headings[index], words.PUBLICATION)
        if not (is_parts or is_days):
            continue
        name = table.names[index]
        message = (
            f"The rows are dated by {frequency}, but column {quote(name)} seems to hold a finer "
            "period. To use it, name it in `date_column`, after any column of years."
        )
        if is_parts and not table.options.date_column:
            raise InvalidInput("ambiguous_column", message, column=name, option="date_column")
        table.attempt.warn("column_passed_over", message)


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
        detail = (
            f"In row {row} the dates start the year again, so they seem to span two years under "
            "one name. Write the year as a season, such as 2023-24, in the file or as `year`."
        )
        raise InvalidInput("ambiguous_date", detail, row=row, option="year")
