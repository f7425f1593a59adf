"""Quantiles of samples, and between the levels that a forecast holds."""

from functools import lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from ogive.engine.types import Array


def sample_quantiles(samples: Array, levels: Array) -> Array:
    """As `np.quantile` over the last axis of `samples`, several times faster for many `levels`."""
    return _between_ranks(np.sort(samples, axis=-1), levels)


def draw_quantiles(ordered: Array, levels: Array) -> Array:
    """At `levels`, from `ordered` draws of which the k-th of n stands for (k - 1/2) / n."""
    size = ordered.shape[-1]
    return _between_ranks(ordered, ((levels * size - 0.5) / (size - 1)).clip(0, 1))


def interpolate(quantiles: Array, levels: Array, wanted: Array) -> Array:
    """From `quantiles` whose last axis is at `levels`, to the `wanted` levels within their range.

    It is linear in the normal score, so it is exact for a normal distribution and keeps order.
    """
    lower, upper, share = _neighbours(
        *(np.asarray(x, np.float64).tobytes() for x in (levels, wanted))
    )
    low, high = quantiles.take(lower, axis=-1), quantiles.take(upper, axis=-1)
    with np.errstate(invalid="ignore"):
        return np.asarray(np.minimum(np.maximum((1 - share) * low + share * high, low), high))


@lru_cache(maxsize=32)
def _neighbours(held: bytes, asked: bytes) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """The held levels on either side of each one asked for, and the upper one's share."""
    levels, wanted = np.frombuffer(held), np.frombuffer(asked)
    upper = np.searchsorted(levels, wanted)
    lower = np.where(levels[upper] == wanted, upper, upper - 1)
    known, scores = (np.array([*map(NormalDist().inv_cdf, x.tolist())]) for x in (levels, wanted))
    gaps = np.where(lower < upper, known[upper] - known[lower], 1.0)
    return lower, upper, (scores - known[lower]) / gaps


def _between_ranks(ordered: Array, levels: Array) -> Array:
    position = levels * (ordered.shape[-1] - 1)
    below = position.astype(np.int64)
    lower, upper = ordered.take(below, axis=-1), ordered.take(below + 1, axis=-1, mode="clip")
    return np.asarray(lower + (position - below) * (upper - lower))
