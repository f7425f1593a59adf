"""What the wave model reads from a weekly history. Each origin sees only its own past.

Beside the forecasters' features there are the recent highs and lows, the course of this wave and
of earlier ones, and what followed this week in earlier years. A count is given as ln(1 + count),
less that of the smoothed count at the origin. What the history cannot give is 0.
"""

import math

import numpy as np

from ogive.engine.forecasting import features as forecasting
from ogive.engine.kernels._swings import swings
from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.kernels.lookback import YEARS_READ, years_back
from ogive.engine.types import Array
from ogive.engine.waves import _rule as rule

_YEAR = 52
# Each earlier wave or year counts this much of the one after it.
_DECAY = 0.85
_WEEKS_READ = (YEARS_READ + 1) * _YEAR
_SPANS = (6, 13, 26, 52, 104)
_USUAL_STEPS = (4, 8, 13, 20, 30, 40)
_UNUSED = (
    "monthly",
    *(f"usual_change_{step}" for step in (1, 3, 5, 6, 7, 9, 10, 11, 12)),
    *(f"usual_spread_{step}" for step in (1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12)),
)
_BORROWED = [at for at, name in enumerate(forecasting.NAMES) if name not in _UNUSED]
_EXTREMES, _THIS_WAVE, _EARLIER_WAVES, _EARLIER_YEARS = 4 * len(_SPANS), 14, 9, 19


def describe(counts: Array, origins: Integers) -> Array:
    """A row of features for each of the `origins`, which are weeks with a known count.

    `counts` are those of consecutive weeks, NaN where unknown.
    """
    filled = rule.filled(counts)
    own = np.zeros((origins.size, _EXTREMES + _THIS_WAVE + _EARLIER_WAVES + _EARLIER_YEARS))
    _describe(filled, rule.smoothed(filled), origins, rule.WEIGHTS, rule.SWING, own)
    return np.hstack([forecasting.features(counts, origins)[:, _BORROWED], own])


@inner
def _extremes(z: Array, out: Array) -> None:
    """The height and age of the highest and lowest weeks in each span."""
    now = z.size - 1
    top = low = at = now
    column = 0
    for span in _SPANS:
        while at >= max(z.size - span, 0):
            top, low = at if z[at] > z[top] else top, at if z[at] < z[low] else low
            at -= 1
        out[column], out[column + 1] = z[top] - z[now], math.log1p(now - top)
        out[column + 2], out[column + 3] = z[low] - z[now], math.log1p(now - low)
        column += 4


@inner
def _this_wave(z: Array, total: Array, start: int, peak: int, low: int, out: Array) -> None:
    """The height and age of its peak, its start and its low since the peak; its size and pace."""
    now = z.size - 1
    out[0], out[1] = z[peak] - z[now], math.log1p(now - peak)
    out[2], out[3] = z[start] - z[now], math.log1p(now - start)
    out[4], out[5] = z[low] - z[now], math.log1p(now - low)
    out[6] = math.log1p(total[now] - total[start]) - z[now]
    out[7] = start == 0
    # How long the last threefold and tenfold rises took, and the fastest growth on the way.
    steepest, third, tenth = 0.0, 0, 0
    for at in range(start + 1, peak + 1):
        steepest = max(steepest, z[at] - z[at - 1])
        third, tenth = third + (z[at] > z[peak] - 1.1), tenth + (z[at] > z[peak] - 2.3)
    out[8], out[9], out[10] = steepest, math.log1p(third), math.log1p(tenth)
    out[11] = (z[peak] - z[now]) / (now - peak + 1)
    out[12] = z[max(now - 2, 0)] - z[now]
    out[13] = z[max(now - 4, 0)] - z[max(now - 2, 0)]


@inner
def _earlier_waves(
    z: Array, total: Array, peaks: Integers, troughs: Integers, latest: int, out: Array
) -> None:
    """The last finished wave, and weighted means over all of them."""
    now = z.size - 1
    weight, weights = 1.0, 0.0
    for wave in range(latest - 1, -1, -1):
        start, peak, end = troughs[wave], peaks[wave], troughs[wave + 1]
        height, size = z[peak] - z[now], math.log1p(total[end] - total[start]) - z[now]
        if wave == latest - 1:
            out[0], out[1], out[2] = height, math.log1p(now - peak), math.log1p(latest)
        out[3] += weight * height
        out[4] += weight * size
        out[5] += weight * (z[end] - z[now])
        out[6] += weight * math.log1p(end - start)
        out[7] += weight * math.log1p(end - peak)
        out[8] += weight * (math.log1p(total[end] - total[peak]) - z[peak])
        weights, weight = weights + weight, weight * _DECAY
    for column in range(3, _EARLIER_WAVES):
        out[column] /= max(weights, 1.0)


@inner
def _earlier_years(
    z: Array, total: Array, peaks: Integers, troughs: Integers, found: int, out: Array
) -> None:
    """What came after this week in earlier years: the level, the wave's rest and its peak."""
    now = z.size - 1
    weight, weights, wave = 1.0, 0.0, max(found - 1, 0)
    for year in range(1, YEARS_READ + 1):
        then = now - years_back(year, 0)
        if then < 0:
            break
        while wave > 0 and troughs[wave] >= then:
            wave -= 1
        end = min(troughs[wave + 1] if wave < found - 1 else now, then + _YEAR)
        rest = math.log1p(total[end] - total[then])
        wait = math.asinh(max(min(peaks[wave] - then, _YEAR), -_YEAR) / 4) if found else 0.0
        if year <= 2:
            out[2 * year - 2] = math.log1p(total[then + 26] - total[then]) - z[now]
            out[2 * year - 1] = z[then] - z[now]
        out[4] += weight * (rest - z[now])
        out[5] += weight * (rest - z[then])
        out[6] += weight * (rest - z[then]) ** 2
        out[7] += weight * wait
        out[8] += weight * wait**2
        out[9] += weight * (wait <= 0)
        out[10] += weight * math.log1p(end - then)
        out[11] += weight * (math.log1p(total[then + 26] - total[then]) - z[then])
        out[12] += weight * (z[max(then - 13, 0)] - z[then])
        column = 13
        for step in _USUAL_STEPS:
            out[column] += weight * (z[then + step] - z[then])
            column += 1
        weights, weight = weights + weight, weight * _DECAY
    for column in range(4, _EARLIER_YEARS):
        out[column] /= max(weights, 1.0)
    out[6] = math.sqrt(max(out[6] - out[5] ** 2, 0.0))
    out[8] = math.sqrt(max(out[8] - out[7] ** 2, 0.0))


@Kernel
def _describe(
    counts: Array, smooth: Array, origins: Integers, weights: Array, swing: float, out: Matrix
) -> None:
    totals, logs = np.cumsum(counts), np.log1p(smooth)
    peaks, troughs = np.zeros(_WEEKS_READ + 1, np.int64), np.zeros(_WEEKS_READ + 1, np.int64)
    for row in range(origins.size):
        now = origins[row]
        first = max(now + 1 - _WEEKS_READ, 0)
        level, z = smooth[first : now + 1].copy(), logs[first : now + 1].copy()
        # The last two weeks are smoothed anew, without the weeks after the origin.
        for at in range(max(now - 1, 0), now + 1):
            mean = 0.0
            for k in range(weights.size):
                mean += weights[k] * counts[min(max(at + k - 2, 0), now)]
            level[at - first], z[at - first] = mean, math.log1p(mean)
        total, found = totals[first : now + 1], swings(level, swing, peaks, troughs)
        this = out[row, _EXTREMES:]
        _extremes(z, out[row])
        if found:
            _this_wave(z, total, troughs[found - 1], peaks[found - 1], troughs[found], this)
            _earlier_waves(z, total, peaks, troughs, found - 1, this[_THIS_WAVE:])
        _earlier_years(z, total, peaks, troughs, found, this[_THIS_WAVE + _EARLIER_WAVES :])
