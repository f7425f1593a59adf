"""Whether a running total holds more than the one wave that a curve can follow."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.fitting._counts import settled
from ogive.engine.fitting.frame import framed, usual_step

_MOST_BLOCKS, _FEWEST_BLOCKS = 26, 6
_LULL = 1.3
_FEWEST_CASES = 4
# As shares of the largest count: a small first wave matters, a small late cluster does not.
_SMALLEST_PEAK, _SMALLEST_LAST_PEAK = 0.05, 0.2


def second_wave(t: ArrayLike, totals: ArrayLike) -> float | None:
    """The time of the deepest lull in running `totals` at times `t`, if growth picked up again.

    In one wave the logarithm of the new counts is concave. So a lull is two blocks of time running
    whose counts lie well below a chord between an earlier and a later block, by more than chance
    allows. Blocks are whole multiples of seven steps where there is room, to cancel weekly cycles.
    """
    t, totals, _ = framed(t, totals, None)
    step = usual_step(t)
    periods = (t[-1] - t[0]) / step
    length = min(7 * math.ceil(periods / (7 * _MOST_BLOCKS)), int(periods / _FEWEST_BLOCKS))
    if length < 2:
        return None
    edges = t[-1] - step * length * np.arange(int(periods / length), -1, -1)
    # A wrong high total is undone by the next one, so it must not count as a burst.
    lowered = settled(totals)
    reached = np.interp(edges, t, lowered)
    counts = reached[2:] - reached[:-2]
    if not counts.max() > 0:
        return None
    # The unit of noise is one case or, where totals often fall, the error of measurement.
    case, error = np.diff(np.unique(lowered)).min(), -np.sort(np.diff(totals))[totals.size // 20]
    counts = counts / max(case, error, 1e-6 * counts.max())
    # The ends of a chord are taken low, and the lull high, by 1.5 Poisson standard deviations.
    low = np.maximum(np.sqrt(counts) - 0.75, 1e-3) ** 2
    if counts.max() < _FEWEST_CASES:
        return None
    peaks, last_peaks = (
        np.flatnonzero(counts >= max(share * counts.max(), _FEWEST_CASES))
        for share in (_SMALLEST_PEAK, _SMALLEST_LAST_PEAK)
    )
    peaks = peaks[peaks <= last_peaks[-1]]
    blocks, logs = np.arange(counts.size), np.log(low)
    hull: list[int] = []
    for k in peaks.tolist():
        while len(hull) > 1 and (logs[hull[-1]] - logs[hull[-2]]) * (k - hull[-2]) <= (
            logs[k] - logs[hull[-2]]
        ) * (hull[-1] - hull[-2]):
            hull.pop()
        hull.append(k)
    envelope = np.interp(blocks, hull, logs[hull], left=-np.inf, right=-np.inf)
    depth = envelope - 2 * np.log(np.sqrt(counts) + 0.75)
    deepest = int(np.argmax(depth))
    return float(edges[deepest + 1]) if depth[deepest] > math.log(_LULL) else None
