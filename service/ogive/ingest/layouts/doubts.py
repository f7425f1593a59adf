"""Warnings of layouts that can be read, but may not mean what they are read as."""

import numpy as np

from ogive.ingest.table import Table
from ogive.ingest.words import quote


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
