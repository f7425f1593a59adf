"""The flat baseline: nothing changes, give or take the changes seen so far, with either sign."""

import numpy as np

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
    changes = np.diff(counts)
    changes = changes[np.isfinite(changes)]
    quantiles = np.full((weeks, HUB_LEVELS.size), np.nan)
    if not changes.size:
        return quantiles
    sums = changes = np.concatenate([changes, -changes])
    for week in range(weeks):
        if week:
            earlier = sums if week == 1 else sample_quantiles(sums, _THINNED)
            sums = np.add.outer(earlier, changes).ravel()
        quantiles[week] = sample_quantiles(sums, HUB_LEVELS)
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
