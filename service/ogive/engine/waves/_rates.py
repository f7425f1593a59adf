"""New counts on an even grid, free of the artefacts of reporting that would pass for waves."""

import numpy as np
from numpy.typing import NDArray

from ogive.engine.types import Array

_BACKLOG_FACTOR, _BACKLOG_MARGIN = 3.0, 10.0
_BACKLOG_DAYS = 14
# Where a step brings this many cases, a zero does not come by chance.
_BUSY_COUNT = 8.0
_LONGEST_WAIT_DAYS = 56


def even_rates(steps: Array, counts: Array, spans: Array, days_per_step: float) -> Array:
    """The count of each step from 0 to the last of `steps`.

    Each count covers the `spans` steps that end at its own. Steps that none covers are
    interpolated, and so are corrections, which say nothing about the rate at the time.
    """
    kept = _free_of_corrections(counts)
    if not kept.any():
        return np.zeros(int(steps[-1]) + 1)
    at, counts, spans = _with_batches_spread(steps[kept], counts[kept], spans[kept], days_per_step)
    rates = counts / spans
    if days_per_step <= 7:
        rates = _without_backlogs(rates, days_per_step * float(spans.mean()))
    grid = np.arange(steps[-1] + 1)
    if spans.max() == 1:
        return np.interp(grid, at, rates)
    edges = np.column_stack([at - spans + 1, at]).ravel()
    return np.interp(grid, edges, np.repeat(rates, 2))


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
    """A report after a run of zeros covers that run, if the reports on both sides are large."""
    filled = np.flatnonzero(counts)
    if filled.size == counts.size:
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
    kept, spans = waiting.cumsum() == 0, spans.copy()
    spans[after] = at[after] - at[before]
    return at[kept], counts[kept], spans[kept]


def _without_backlogs(rates: Array, days_per_report: float) -> Array:
    """A report far above all others within a fortnight is lowered to the highest of those."""
    reach = max(round(_BACKLOG_DAYS / days_per_report), 2)
    if rates.size <= reach:
        return rates
    padded = np.concatenate([np.zeros(reach), rates, np.zeros(reach)])
    shifts = np.delete(np.arange(2 * reach + 1), reach)
    ceiling = padded[shifts[:, None] + np.arange(rates.size)].max(axis=0)
    is_backlog = rates > _BACKLOG_FACTOR * ceiling + _BACKLOG_MARGIN
    # In a week an outbreak can grow that much, and nothing has yet come to say that it did not.
    is_backlog[-1] &= days_per_report < 3
    return np.where(is_backlog, ceiling, rates)
