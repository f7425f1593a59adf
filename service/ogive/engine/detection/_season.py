"""What each period's time of year brought in earlier years, as a multiple of their mean."""

import math
from typing import NamedTuple

import numpy as np

from ogive.engine.kernels.compiler import Kernel, Matrix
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
    season = Season(np.ones((3, size)), np.zeros(size), np.full(size, np.inf))
    if 1 < year < size:
        half = round(year) // 2
        means = _mean_around(counts, np.ones(2 * half))
        # The first half year takes the mean of the first whole one.
        means[: half - 1] = means[half - 1]
        smooth = _mean_around(counts, _OVER_WEEKS if year > 12 else _OVER_MONTHS)
        _compare_years(counts, means, smooth, year, season)
    return season


@Kernel
def _compare_years(counts: Array, means: Array, smooth: Array, year: float, found: Season) -> None:
    for t in range(counts.size):
        whole = smoothed = sharp = _SHRINK
        crest, trough, years = math.inf, 0.0, 0
        for back in range(1, _YEARS + 1):
            at = t - round(back * year)
            if at < 0 or math.isnan(counts[at]):
                continue
            weight = 1 / (means[at] + _FEW)
            whole += weight * means[at]
            smoothed += weight * smooth[at]
            sharp += weight * counts[at]
            highest = lowest = counts[at]
            for near in (counts[max(at - 1, 0)], counts[at + 1]):
                if not math.isnan(near):
                    highest, lowest = max(highest, near), min(lowest, near)
            crest = min(crest, highest / (means[at] + _SHRINK))
            trough = max(trough, lowest / (means[at] + _SHRINK))
            years += 1
        found.factors[1, t], found.factors[2, t] = smoothed / whole, sharp / whole
        if years >= _FEWEST_REPEATS:
            found.crest[t], found.trough[t] = crest, trough


def _mean_around(counts: Array, weights: Array) -> Array:
    is_known = np.isfinite(counts)
    middle = slice(weights.size // 2, weights.size // 2 + counts.size)
    sums = np.convolve(np.where(is_known, counts, 0), weights)[middle]
    return np.asarray(sums / np.maximum(np.convolve(is_known, weights)[middle], 1))
