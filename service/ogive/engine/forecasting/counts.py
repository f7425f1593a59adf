"""New counts on a daily grid, whatever the rhythm in which they were reported."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ogive.engine.forecasting.constants import LARGEST_COUNT
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

Days = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class DailyCounts:
    """`values[d]` is the count reported on day d, and the last day is a report.

    A day that is not `reported` holds 0, and the next report covers it. NaN is a report whose
    count is lost: nothing later makes up for it.
    """

    values: Array
    reported: Mask

    @classmethod
    def from_totals(cls, days: ArrayLike, totals: ArrayLike) -> Self:
        """From running `totals` on these `days`. Day 0 is the day after the first total."""
        at, values = _checked(days, totals)
        return cls._on_grid(at[1:] - at[0] - 1, np.diff(values))

    @classmethod
    def from_counts(cls, days: ArrayLike, counts: ArrayLike, *, period: int = 1) -> Self:
        """From `counts` of the `period` days up to each of the `days`. Absent periods are lost."""
        at, values = _checked(days, counts)
        slots, remainders = np.divmod(at - at[0], period)
        if remainders.any():
            raise EstimationError(Message("cannot_estimate.days_apart", period=period))
        filled = np.full(slots[-1] + 1, np.nan)
        filled[slots] = values
        return cls._on_grid(period * np.arange(1, filled.size + 1) - 1, filled)

    @classmethod
    def _on_grid(cls, days: Days, counts: Array) -> Self:
        size = int(days[-1]) + 1 if days.size else 0
        values, reported = np.zeros(size), np.zeros(size, dtype=np.bool_)
        values[days], reported[days] = counts, True
        return cls(values, reported)

    def __len__(self) -> int:
        return self.values.size

    def reports_through(self, day: int) -> int:
        """How many counts were known on that `day`."""
        return int((self.reported & np.isfinite(self.values))[: max(day + 1, 0)].sum())

    def spans(self) -> Days:
        """For each day, the number of days that its report covers."""
        if self.reported.all():
            return np.ones(len(self), dtype=np.int64)
        spans = np.diff(np.flatnonzero(self.reported), prepend=-1)
        return np.repeat(spans, spans)

    def evenly(self) -> Array:
        """Each report divided equally among the days that it covers."""
        if self.reported.all():
            return self.values.astype(np.float64)
        spans = self.spans()
        return np.repeat(self.values[self.reported], spans[self.reported]) / spans


def _checked(days: ArrayLike, values: ArrayLike) -> tuple[Days, Array]:
    at, given = np.asarray(days, dtype=np.float64), np.asarray(values, dtype=np.float64)
    if at.ndim != 1 or at.shape != given.shape or not at.size:
        raise EstimationError(Message("cannot_estimate.days_shape"))
    if not (np.isfinite(at).all() and np.isfinite(given).all()):
        raise EstimationError(Message("cannot_estimate.missing_day"))
    if np.abs(given).max() > LARGEST_COUNT:
        raise EstimationError(Message("cannot_estimate.too_large_to_count", most=LARGEST_COUNT))
    if (at != np.round(at)).any() or (np.diff(at) <= 0).any():
        raise EstimationError(Message("cannot_estimate.days_order"))
    return at.astype(np.int64), given
