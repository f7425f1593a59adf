"""New counts on an even grid, free of the artefacts of reporting that would pass for waves."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ogive.engine.forecasting.cleaning import cut_backlogs
from ogive.engine.forecasting.counts import DailyCounts
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

# Where a step brings this many cases, a zero does not come by chance.
_BUSY_COUNT = 8.0
_LONGEST_WAIT_DAYS, _LONGEST_SILENCE = 56, 13
_MOST_STEPS = 1_000_000
_TOLERANCE = 1e-3


def is_on_steps(t: Array) -> bool:
    """Whether each time is a whole number of steps after the one before."""
    gaps = t[1:] - t[:-1]
    return bool((np.abs(gaps - np.maximum(gaps.round(), 1)) < _TOLERANCE).all())


def checked(t: ArrayLike, values: ArrayLike, days_per_step: float) -> tuple[Array, Array]:
    times, given = np.asarray(t, dtype=np.float64), np.asarray(values, dtype=np.float64)
    if times.ndim != 1 or times.shape != given.shape:
        raise EstimationError(Message("cannot_estimate.times_shape"))
    if not (np.isfinite(times).all() and np.isfinite(given).all()):
        raise EstimationError(Message("cannot_estimate.missing_step"))
    if not is_on_steps(times):
        raise EstimationError(Message("cannot_estimate.times_order"))
    if times.size and times[-1] - times[0] > _MOST_STEPS:
        raise EstimationError(Message("cannot_estimate.times_span", most=_MOST_STEPS))
    if not 1 <= days_per_step < math.inf:
        raise EstimationError(Message("cannot_estimate.short_step", days=days_per_step))
    return times, given


def even_rates(
    t: Array, values: Array, days_per_step: float, *, cumulative: bool, spread: bool = True
) -> tuple[float, Array]:
    """The time of the first step that a report covers, and the count of each step from there.

    Steps that no report covers are interpolated. So are corrections, which say nothing about the
    rate at the time. With `spread`, a batch is shared among the zeros before it.
    """
    counts = np.diff(values) if cumulative else values
    spans = np.diff(t).round() if cumulative else np.ones(t.size)
    origin = float(t[-counts.size] - spans[0] + 1)
    steps = np.round(t[-counts.size :] - origin)
    grid = np.arange(steps[-1] + 1)
    kept = _free_of_corrections(counts)
    if not kept.any():
        return origin, np.zeros(grid.size)
    at, counts, spans = steps[kept], counts[kept], spans[kept]
    if spread:
        at, counts, spans = _with_batches_spread(at, counts, spans, days_per_step)
    # A whole wave can fit in one month, so months are never cut.
    if days_per_step <= 7:
        counts = _without_backlogs(at, counts, spans, daily=days_per_step == 1)
    rates = counts / spans
    if spans.max() > 1:
        at, rates = np.column_stack([at - spans + 1, at]).ravel(), np.repeat(rates, 2)
    return origin, np.interp(grid, at, rates)


def _free_of_corrections(counts: Array) -> NDArray[np.bool_]:
    """Marks the reports to keep: neither a fall, nor the rise beside it that it mostly cancels."""
    kept = counts >= 0
    for fall in np.flatnonzero(~kept).tolist():
        for beside in (fall - 1, fall + 1):
            if 0 <= beside < counts.size and counts[beside] / 2 < -counts[fall]:
                kept[beside] = False
    return kept


def _with_batches_spread(
    at: Array, counts: Array, spans: Array, days_per_step: float
) -> tuple[Array, Array, Array]:
    """A report after a run of zeros covers that run, if the reports on both sides are large.

    A few final zeros after a large report are taken as not yet reported, and are left out.
    """
    filled = np.flatnonzero(counts)
    if filled.size in (0, counts.size):
        return at, counts, spans
    before, after = filled[:-1], filled[1:]
    is_batch = (
        (after - before > 1)
        & (np.minimum(counts[before], counts[after] / (after - before)) >= _BUSY_COUNT)
        & (at[after] - at[before] <= max(_LONGEST_WAIT_DAYS / days_per_step, 2))
    )
    before, after = before[is_batch], after[is_batch]
    waiting = np.zeros(counts.size)
    waiting[before + 1], waiting[after] = 1, -1
    last = filled[-1]
    if counts[last] >= 2 * _BUSY_COUNT and (at[-1] - at[last]) * days_per_step <= _LONGEST_SILENCE:
        waiting[last + 1 :] = 1
    kept, spans = waiting.cumsum() == 0, spans.copy()
    spans[after] = at[after] - at[before]
    return at[kept], counts[kept], spans[kept]


def _without_backlogs(at: Array, counts: Array, spans: Array, *, daily: bool) -> Array:
    """The counts, with those that the forecaster takes for backlogs cut as it cuts them."""
    ends = (at - at[0] + spans[0] - 1).astype(np.int64)
    steps = np.arange(ends[-1] + 1)
    is_covered = steps > (ends - spans)[np.searchsorted(ends, steps)]
    values, reported = np.where(is_covered, 0.0, np.nan), ~is_covered
    values[ends], reported[ends] = counts, True
    cuts = cut_backlogs(DailyCounts(values, reported), daily=daily)[ends]
    return np.where(np.isnan(cuts), counts, cuts)
