"""From values with their times and labels to ordered series, with each date once."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.grid import Indices
from ogive.ingest.layouts.labels import Labels, several_series
from ogive.ingest.reading import FoundSeries
from ogive.ingest.table import Table
from ogive.ingest.words import listing, quote
from ogive.series import Frequency, Points
from ogive.series.points import position_cell

_COLUMNS_COMPARED = 60


@dataclass(frozen=True)
class Values:
    """A value for each selected row and each of `columns`; `positions` broadcasts to them.

    `others` are the columns that nothing was read from. If `column_is_series`, each column is a
    series of its own, and its name ends the key.
    """

    columns: list[int]
    numbers: Array
    positions: Array
    labels: Labels
    others: list[int]
    dated: bool
    frequency: Frequency | None
    column_is_series: bool = False


def assemble(table: Table, values: Values) -> list[FoundSeries]:
    labels, shape, attempt = values.labels, values.numbers.shape, table.attempt
    keys, key_codes = labels.keys, labels.key_codes[:, None]
    if values.column_is_series:
        attempt.limits.check_series(len(keys) * shape[1])
        keys = [(*key, table.names[index]) for key in keys for index in values.columns]
        key_codes = key_codes * shape[1] + np.arange(shape[1], dtype=np.int32)
    paths = len(labels.paths)
    tracks = key_codes.astype(np.int64) * paths + labels.path_codes[:, None]
    tracks = np.broadcast_to(tracks.astype(np.min_scalar_type(len(keys) * paths)), shape).ravel()
    positions, numbers = np.broadcast_to(values.positions, shape).ravel(), values.numbers.ravel()

    same_track = tracks[1:] == tracks[:-1]
    if not ((tracks[1:] > tracks[:-1]) | (same_track & (positions[1:] > positions[:-1]))).all():
        order = _first_of_each(table, values, tracks, positions)
        tracks, positions, numbers = tracks[order], positions[order], numbers[order]
    blank = np.isnan(numbers)
    blanks = np.bincount(tracks[blank] // paths, minlength=len(keys))
    if blank.any():
        tracks, positions, numbers = tracks[~blank], positions[~blank], numbers[~blank]
    attempt.limits.check_points(numbers.size)
    attempt.report.blank_values = int(blanks.sum())

    bounds = np.searchsorted(tracks, (np.arange(len(keys) + 1) * paths).astype(tracks.dtype))
    names = np.array(labels.paths, dtype=object)
    # Series of one trajectory share their column of path names.
    lone = np.repeat(names[:1], np.diff(bounds).max())
    found = []
    for key, missing, (start, end) in zip(keys, blanks.tolist(), pairwise(bounds), strict=True):
        path = names[tracks[start:end] % paths] if paths > 1 else lone[: end - start]
        points = Points(positions[start:end], numbers[start:end], path, values.dated)
        found.append(FoundSeries(key, points, values.frequency, missing))
    return _without_empty(table, values, found)


def _first_of_each(table: Table, values: Values, tracks: Indices, positions: Array) -> Indices:
    """Sorts the cells and keeps one for each date. Refuses a date with two different values."""
    numbers = values.numbers.ravel()
    order = np.lexsort((np.isnan(numbers), positions, tracks))
    again = (np.diff(tracks[order]) == 0) & (np.diff(positions[order]) == 0)
    earlier, later = order[:-1][again], order[1:][again]
    given = ~np.isnan(numbers[later])
    unequal = (numbers[earlier] != numbers[later]) & ~np.isnan(numbers[earlier])
    for suspects in (unequal & given, unequal):
        if suspects.any():
            at = np.flatnonzero(suspects)[np.argmin(later[suspects])]
            first, second = sorted((int(earlier[at]), int(later[at])))
            width = len(values.columns)
            widespread = again.sum() >= order.size / 4
            _check_same_series(table, values, first // width, second // width, widespread)
            if given[at]:
                raise _conflict(table, values, first, second, float(positions[first]))
    table.attempt.report.repeated_values = int(given.sum())
    return order[np.r_[True, ~again]]


def _check_same_series(
    table: Table, values: Values, first: int, second: int, widespread: bool
) -> None:
    """Two rows disagree: looks for the column that tells them apart."""
    ranked = []
    for index in values.others[:_COLUMNS_COMPARED]:
        pair = table.column(index, table.rows[[first, second]])
        if len(pair.cells) > 1:
            named = words.mentions(table.names[index], words.DIMENSION | words.PLACE)
            is_text = table.content(index) in ("text", "blank")
            distinct = len(table.column(index).cells)
            is_code = distinct <= table.rows.size / 2 or table.attempt.report.layout == "wide"
            if (named and is_text) or (widespread and (is_text or is_code)):
                ranked.append((not is_text, not named, not pair.text(1), index))
    if ranked:
        raise several_series(table, min(ranked)[-1], second)


def _conflict(table: Table, values: Values, first: int, second: int, at: float) -> InvalidInput:
    places, rows, column = [], [], ""
    for cell in (first, second):
        down, across = divmod(cell, len(values.columns))
        rows.append(int(table.rows[down]) + table.grid.first_row)
        column = table.names[values.columns[across]]
        number = values.numbers[down, across]
        places.append(f"{number:.15g} in row {rows[-1]}, column {quote(column)}")
    detail = (
        f"The time {position_cell(at, dated=values.dated)} has two values: {' and '.join(places)}. "
        "Keep one, or pick the rows of one series with `where`."
    )
    return InvalidInput("duplicate_date", detail, row=rows[1], rows=rows, column=column)


def _without_empty(table: Table, values: Values, found: list[FoundSeries]) -> list[FoundSeries]:
    empty = [" / ".join(series.key) for series in found if not len(series.points)]
    if len(empty) == len(found):
        detail = f"The rows selected have no values under {table.named(values.columns)}."
        raise InvalidInput("no_observations", detail, column=table.names[values.columns[0]])
    if empty:
        table.attempt.warn("empty_series", f"Left out for having no values: {listing(empty)}.")
    return [series for series in found if len(series.points)]
