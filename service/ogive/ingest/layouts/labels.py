"""The columns that say which series, and which trajectory of it, a row belongs to."""

from dataclasses import dataclass

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.grid import Block, Indices, combine
from ogive.ingest.options import LONGEST_NAME
from ogive.ingest.table import Table
from ogive.wording import Message
from ogive.wording.message import listing, quote


@dataclass(frozen=True)
class Labels:
    """For each selected row, its place in `keys` and in `paths`, which are in sorted order."""

    keys: list[tuple[str, ...]]
    key_codes: Indices
    paths: list[str]
    path_codes: Indices


def path_column(table: Table) -> int | None:
    if table.options.path_column:
        return table.find(table.options.path_column, "path_column")
    named = table.called(frozenset({"path"}))
    return named[0] if named and named[0] not in given_series_columns(table) else None


def given_series_columns(table: Table) -> list[int]:
    return [table.find(name, "series_column") for name in table.options.series_column]


def missing_series_column(table: Table, candidates: list[int], *advice: Message) -> InvalidInput:
    names = table.named(candidates)
    first = Message("advice.series_from" if candidates else "advice.series_column", names=names)
    return InvalidInput("missing_series_column", advice=[first, *advice], option="series_column")


def read_labels(table: Table, series: list[int], path: int | None) -> Labels:
    report, size = table.attempt.report, table.rows.size
    columns = [_names(table, index) for index in series]
    key_codes, firsts = combine(columns, size)
    if table.attempt.many:
        table.attempt.limits.check_series(firsts.size)
        report.series_columns = [table.names[index] for index in series]
    keys = [tuple(column.text(at) for column in columns) for at in firsts]
    if columns and (blank := ("",) * len(columns)) in keys:
        at = int(firsts[keys.index(blank)])
        raise columns[0].refusal("unnamed_series", at, "series_column")
    if path is None:
        return Labels(keys, key_codes, [""], np.zeros(size, dtype=np.int32))
    report.path_column = table.names[path]
    column = _names(table, path)
    paths, ranks = np.unique(np.array(column.texts, dtype=object), return_inverse=True)
    return Labels(keys, key_codes, paths.tolist(), ranks[column.codes])


def _names(table: Table, index: int) -> Block:
    column = table.column(index)
    if (long := column.test(lambda text: len(text) > LONGEST_NAME)).any():
        raise column.refusal("name_too_long", int(np.argmax(long)), None, most=LONGEST_NAME)
    return column


def check_one_series_each(table: Table, labels: Labels, others: list[int]) -> None:
    """Rows of two places or indicators are two series, even where their dates never meet."""
    naming = words.DIMENSION if table.attempt.many else words.DIMENSION | words.PLACE
    if table.options.aggregate:
        naming = words.INDICATOR
    for index in sorted(set(table.called(naming)).intersection(others) - table.filtered):
        column = table.column(index)
        groups = labels.key_codes * len(labels.paths) + labels.path_codes
        _, first, group = np.unique(groups, return_index=True, return_inverse=True)
        differs = column.codes != column.codes[first][group]
        if differs.any():
            raise several_series(table, index, int(np.argmax(differs)))


def several_series(table: Table, index: int, at: int) -> InvalidInput:
    column, name = table.column(index), table.names[index]
    example, many = quote(f"{name}:{column.text(at)}"), table.attempt.many
    advice = [Message("advice.pick_or_name" if many else "advice.pick_or_import", example=example)]
    if table.content(index) == "dates":
        advice.append(Message("advice.report_dates"))
    elif words.squeeze(name) not in words.INDICATOR:
        advice.append(Message("advice.add_or_count"))
    row, option = int(column.row_numbers[at]), "series_column" if many else "where"
    fields = {"name": quote(name), "held": listing(column.texts), "advice": advice}
    return InvalidInput("several_series.in_column", row=row, column=name, option=option, **fields)
