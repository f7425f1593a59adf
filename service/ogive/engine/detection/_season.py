"""What each period's time of year brought in earlier years, as a multiple of their mean."""

from typing import NamedTuple

import numpy as np

from ogive.engine.kernels.compiler import Matrix
from ogive.engine.types import Array

_YEARS = 5
# A year gets the weight 1/(its mean + this), so an epidemic year counts no more than another.
_FEW = 3.0
# Added above and below, so that years with hardly a case give a factor near 1.
_SHRINK = 0.15
# One year cannot show that a peak or a dip comes back.
_FEWEST_REPEATS = 2
_OVER_WEEKS, _OVER_MONTHS = np.array([1.0, 2, 3, 2, 1]), np.array([1.0, 2, 1])


class Season(NamedTuple):
    """`factors` has a row each for no season, a smooth one and a sharp one.

    Within a period of this time, every earlier year rose to `crest` and sank to `trough`.
    """

    factors: Matrix
    crest: Array
    trough: Array


def season_of(counts: Array, year: float) -> Season:
    """`year` is in periods, and 0 where there is no calendar. NaN counts are left out."""
    size = counts.size
    factors, crest, trough = np.ones((3, size)), np.zeros(size), np.full(size, np.inf)
    if not 1 < year < size:
        return Season(factors, crest, trough)
    half = round(year) // 2
    # The first half year takes the mean of the first whole one.
    means = _mean_around(counts, np.ones(2 * half))[np.arange(size).clip(half - 1)]
    smooth = _mean_around(counts, _OVER_WEEKS if year > 12 else _OVER_MONTHS)
    padded = np.concatenate([[np.nan], counts, [np.nan]])
    near = np.stack([padded[:-2], counts, padded[2:]])
    own = np.stack([means, smooth, counts, np.fmax.reduce(near), np.fmin.reduce(near)])

    earlier = np.full((own.shape[0], _YEARS, size), np.nan)
    for index in range(_YEARS):
        if (back := round((index + 1) * year)) < size:
            earlier[:, index, back:] = own[:, :-back]
    is_known = np.isfinite(earlier[2])
    weighted = np.where(is_known, earlier[:3] / (earlier[0] + _FEW), 0).sum(axis=1) + _SHRINK
    factors[1:] = weighted[1:] / weighted[0]
    highest, lowest = earlier[3:] / (earlier[0] + _SHRINK)
    repeats = is_known.sum(axis=0) >= _FEWEST_REPEATS
    crest[repeats] = np.fmin.reduce(highest)[repeats]
    trough[repeats] = np.fmax.reduce(lowest)[repeats]
    return Season(factors, crest, trough)


def _mean_around(counts: Array, weights: Array) -> Array:
    is_known = np.isfinite(counts)
    middle = slice(weights.size // 2, weights.size // 2 + counts.size)
    sums = np.convolve(np.where(is_known, counts, 0), weights)[middle]
    return np.asarray(sums / np.maximum(np.convolve(is_known, weights)[middle], 1))
