"""Quantiles of samples, and between the levels that a forecast holds."""

from functools import cache
from statistics import NormalDist

import numpy as np

from ogive.engine.types import Array

_normal_score = cache(NormalDist().inv_cdf)


def sample_quantiles(samples: Array, levels: Array) -> Array:
    """As `np.quantile` over the last axis of `samples`, several times faster for many `levels`."""
    return _between_ranks(np.sort(samples, axis=-1), levels)


def draw_quantiles(ordered: Array, levels: Array) -> Array:
    """At `levels`, from `ordered` draws of which the k-th of n stands for (k - 1/2) / n."""
    size = ordered.shape[-1]
    return _between_ranks(ordered, np.clip((levels * size - 0.5) / (size - 1), 0, 1))


def interpolate(quantiles: Array, levels: Array, wanted: Array) -> Array:
    """From `quantiles` whose last axis is at `levels`, to the `wanted` levels within their range.

    It is linear in the normal score, so it is exact for a normal distribution and keeps order.
    """
    upper = np.searchsorted(levels, wanted)
    lower = np.where(levels[upper] == wanted, upper, upper - 1)
    held = np.array([_normal_score(level) for level in levels.tolist()])
    scores = np.array([NormalDist().inv_cdf(level) for level in wanted.tolist()])
    share = (scores - held[lower]) / np.where(lower < upper, held[upper] - held[lower], 1.0)
    low, high = quantiles[..., lower], quantiles[..., upper]
    with np.errstate(invalid="ignore"):
        return np.asarray(np.clip((1 - share) * low + share * high, low, high))


def _between_ranks(ordered: Array, levels: Array) -> Array:
    position = levels * (ordered.shape[-1] - 1)
    below = position.astype(np.int64)
    lower, upper = ordered[..., below], ordered[..., np.minimum(below + 1, ordered.shape[-1] - 1)]
    return np.asarray(lower + (position - below) * (upper - lower))
