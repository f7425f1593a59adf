"""Look-ups along the rows of a matrix that has a row for each origin and a column for each step."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ogive.engine.forecasting.counts import Days, Mask
from ogive.engine.types import Array

_Cell = TypeVar("_Cell", bound=np.generic)


def aligned(rows: Sequence[NDArray[_Cell]], fill: float, width: int) -> NDArray[_Cell]:
    """The ends of the `rows` as a matrix, with `fill` before the shorter ones."""
    matrix = np.full((len(rows), width), fill, dtype=rows[0].dtype)
    for line, row in zip(matrix, rows, strict=True):
        line[-row.size :] = row[-width:]
    return matrix


def at(rows: NDArray[_Cell], columns: Days) -> NDArray[_Cell]:
    if len(rows) > 1:
        columns = columns + np.arange(0, rows.size, rows.shape[1])[:, None]
    picked: NDArray[_Cell] = rows.take(columns)
    return picked


def columns_of(rows: Array | Mask) -> Days:
    return np.arange(rows.shape[1])


def sums_before(rows: Array | Mask) -> Array:
    """Column j of the result is the sum of the columns before j."""
    sums = np.zeros((rows.shape[0], rows.shape[1] + 1))
    np.cumsum(rows, axis=1, out=sums[:, 1:])
    return sums


def previous_mark(marks: Mask) -> Days:
    """The nearest marked column strictly before each, or -1."""
    found = np.full(marks.shape, -1)
    found[:, 1:] = np.maximum.accumulate(np.where(marks, columns_of(marks), -1), axis=1)[:, :-1]
    return found


def next_mark(marks: Mask) -> Days:
    """The nearest marked column at or after each, or the last column."""
    columns = np.where(marks, columns_of(marks), marks.shape[1] - 1)
    return np.asarray(np.minimum.accumulate(columns[:, ::-1], axis=1)[:, ::-1])


def runs(ends: Mask, inside: Mask) -> tuple[Days, Days]:
    """The first and last column of the run of days that each day's report covers."""
    return previous_mark(ends | ~inside) + 1, next_mark(ends)


def running_max(values: Array, width: int) -> Array:
    """Column j of the result is the largest of the `width` columns before j."""
    largest = np.zeros((values.shape[0], values.shape[1] + width + 1))
    largest[:, 1 : values.shape[1] + 1] = values
    reach = 1
    while reach < width:
        shift = min(reach, width - reach)
        largest[:, shift:] = np.maximum(largest[:, shift:], largest[:, :-shift])
        reach += shift
    return largest
