"""What a wave is. Finding waves and learning from past ones both follow this rule.

Weekly counts are smoothed with the weights 1 2 3 2 1. A peak counts if one plus the smoothed count
falls to a third on both sides before it rises higher, there being no cases outside the data. A wave
ends at the lowest point before the next such peak. The last is over once below a tenth of its peak.
"""

from itertools import pairwise

import numpy as np

from ogive.engine.types import Array

SWING = 3.0
WEIGHTS: Array = np.array([1, 2, 3, 2, 1]) / 9
_OVER = 0.1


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
    heights = np.concatenate([[1.0], 1 + level, [1.0]])
    is_rising = heights[1:] > heights[:-1]
    turns = np.append(np.flatnonzero(is_rising[1:] != is_rising[:-1]) + 1, heights.size - 1)
    peaks: list[int] = []
    # `extreme` is the highest point of the wave in hand, or the lowest since the last one fell.
    extreme, top = 1.0, None
    for at, height in zip(turns.tolist(), heights[turns].tolist(), strict=True):
        if top is None:
            if height >= SWING * extreme:
                extreme, top = height, at
            else:
                extreme = min(extreme, height)
        elif height > extreme:
            extreme, top = height, at
        elif SWING * height <= extreme:
            peaks.append(top - 1)
            extreme, top = height, None
    ends = [a + int(np.argmin(level[a:b])) for a, b in pairwise(peaks)]
    if peaks and level[-1] < _OVER * level[peaks[-1]]:
        ends.append(level.size - 1)
    return peaks, ends
