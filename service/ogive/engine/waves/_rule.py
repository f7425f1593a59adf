"""What a wave is. Finding waves and learning from past ones both follow this rule.

Weekly counts are smoothed with the weights 1 2 3 2 1. A peak counts if one plus the smoothed count
falls to a third on both sides before it rises higher, there being no cases outside the data. A wave
ends at the lowest point before the next such peak. The last is over once below a tenth of its peak.
"""

import numpy as np

from ogive.engine.kernels._swings import find_swings
from ogive.engine.types import Array

SWING = 3.0
WEIGHTS: Array = np.array([1, 2, 3, 2, 1]) / 9
_OVER = 0.1


def filled(counts: Array) -> Array:
    """The counts with each NaN interpolated, and none below 0."""
    known = np.flatnonzero(~np.isnan(counts))
    return np.maximum(np.interp(np.arange(counts.size), known, counts[known]), 0)


def smoothed(weekly: Array, steps_in_week: int = 1) -> Array:
    """The weighted mean of five weeks around each step. The first and last values are held."""
    kernel = np.zeros(4 * steps_in_week + 1)
    kernel[::steps_in_week] = WEIGHTS
    return np.convolve(held(weekly, 2 * steps_in_week, 2 * steps_in_week), kernel, "valid")


def held(values: Array, before: int, after: int) -> Array:
    """The values, with the first and the last repeated that many times."""
    return np.concatenate([np.full(before, values[0]), values, np.full(after, values[-1])])


def peaks_and_ends(level: Array) -> tuple[list[int], list[int]]:
    """Where each wave of a smoothed weekly count peaks, and where each that is over ends."""
    tops, troughs = np.zeros((2, level.size + 1), dtype=np.int64)
    found = find_swings(level, SWING, tops, troughs)
    peaks, ends = tops[:found].tolist(), troughs[1:found].tolist()
    if peaks and level[-1] < _OVER * level[peaks[-1]]:
        ends.append(level.size - 1)
    return peaks, ends
