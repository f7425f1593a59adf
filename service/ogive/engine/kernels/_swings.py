"""The peaks and troughs between which a series swings by a given factor."""

from ogive.engine.kernels.compiler import Integers, Kernel, inner
from ogive.engine.types import Array


@inner
def swings(level: Array, factor: float, peaks: Integers, troughs: Integers) -> int:
    """Count the peaks of 1 + `level` that stand `factor` times above the lows on both sides.

    Outside the data the level is 0. Their positions go in `peaks`. `troughs` gets the lowest point
    before each, and last the lowest since the final peak; it needs one place more.
    """
    found, top, low = 0, -1, 0
    lowest = 1.0
    for at in range(level.size):
        height = 1 + level[at]
        if top < 0:
            if height < lowest:
                lowest, low = height, at
            elif height >= factor * lowest:
                troughs[found], top, low = low, at, at
        elif level[at] > level[top]:
            top, low = at, at
        elif level[at] < level[low]:
            low = at
            if factor * height <= 1 + level[top]:
                peaks[found], found, top, lowest = top, found + 1, -1, height
    if top >= 0:
        peaks[found], found = top, found + 1
    troughs[found] = low
    return found


@Kernel
def find_swings(level: Array, factor: float, peaks: Integers, troughs: Integers) -> int:
    return swings(level, factor, peaks, troughs)
