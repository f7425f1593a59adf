"""The flat baseline: nothing changes, give or take the changes seen so far, with either sign."""

import numpy as np

from ogive.engine.kernels.compiler import Kernel, inner
from ogive.engine.predictive import sample_quantiles
from ogive.engine.types import HUB_LEVELS, Array

# Older changes are left out, and longer sums thinned, so that the cost does not grow with history.
_LONGEST_MEMORY = 104
_THINNED = (np.arange(200) + 0.5) / 200


def flat_weeks(weekly: Array, weeks: int) -> Array:
    """Hub quantiles for each of the next `weeks`: the last count plus h past weekly changes.

    NaN in `weekly` marks an unknown count. Without one known change, all of the result is NaN.
    """
    counts = np.maximum(weekly[-_LONGEST_MEMORY:], 0)
    changes = counts[1:] - counts[:-1]
    changes = changes[np.isfinite(changes)]
    quantiles = np.full((weeks, HUB_LEVELS.size), np.nan)
    if not changes.size:
        return quantiles
    sums, changes = np.zeros(1), np.sort(np.concatenate([changes, -changes]))
    for week in range(weeks):
        _quantiles_of_sums(sums, changes, HUB_LEVELS, quantiles[week])
        if not week:
            sums = changes
        elif week + 1 < weeks:
            sums = sample_quantiles(np.add.outer(sums, changes).ravel(), _THINNED)
    return np.asarray(np.maximum(counts[np.isfinite(counts)][-1] + quantiles, 0))


def flat_steps(values: Array, steps: int, *, period: int = 1, summed: bool = False) -> Array:
    """Hub quantiles for each of the next `steps`, or if `summed` for their running sum.

    The last `period` of the `values` repeats. The spread at step h is that of this rule's own
    h-step errors, and NaN where it has none.
    """
    recent = values[-_LONGEST_MEMORY * period :]
    quantiles = np.full((steps, HUB_LEVELS.size), np.nan)
    origins = np.arange(period - 1, recent.size)[:, None]
    if not origins.size:
        return quantiles
    ahead = np.arange(steps)
    predicted = recent[origins - period + 1 + ahead % period]
    errors = np.concatenate([recent, np.full(steps, np.nan)])[origins + 1 + ahead] - predicted
    if summed:
        predicted, errors = predicted.cumsum(axis=1), errors.cumsum(axis=1)
    for step, column in enumerate(errors.T):
        known = column[np.isfinite(column)]
        if known.size:
            spread = sample_quantiles(np.concatenate([known, -known]), HUB_LEVELS)
            quantiles[step] = predicted[-1, step] + spread
    return quantiles


@inner
def _around(first: Array, second: Array, limit: float) -> tuple[int, float, float]:
    """Of all sums of two sorted lists: how many are at most `limit`, the largest such, the next."""
    count, below, above, taken = 0, -np.inf, np.inf, second.size
    for value in first:
        while taken and value + second[taken - 1] > limit:
            taken -= 1
        count += taken
        if taken:
            below = max(below, value + second[taken - 1])
        if taken < second.size:
            above = min(above, value + second[taken])
    return count, below, above


@Kernel
def _quantiles_of_sums(first: Array, second: Array, levels: Array, out: Array) -> None:
    """The sample quantiles of all sums of two sorted lists, found by halving instead of sorting.

    The lists and the `levels` are symmetric, so the upper half mirrors the lower.
    """
    low = first[0] + second[0]
    for k in range((levels.size + 1) // 2):
        position = levels[k] * (first.size * second.size - 1)
        rank, high = int(position), first[-1] + second[-1]
        while low < high:
            middle = (low + high) / 2
            count, below, above = _around(first, second, middle if middle < high else low)
            low, high = (low, below) if count > rank else (above, high)
        count, _, above = _around(first, second, low)
        out[k] = low if count > rank + 1 else low + (position - rank) * (above - low)
        out[-1 - k] = -out[k]
