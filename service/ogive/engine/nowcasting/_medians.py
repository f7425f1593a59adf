"""Medians of a few numbers, for compiled code."""

import math

from ogive.engine.kernels.compiler import inner
from ogive.engine.types import Array


@inner
def sort_known(values: Array, ordered: Array) -> int:
    """Put the values that are not NaN in order at the front of `ordered`, and count them."""
    count = 0
    for value in values:
        if not math.isnan(value):
            place = count
            while place and ordered[place - 1] > value:
                ordered[place] = ordered[place - 1]
                place -= 1
            ordered[place] = value
            count += 1
    return count


@inner
def middle(ordered: Array, count: int) -> float:
    """The median of the first `count`; 0 if there are none."""
    return float(ordered[(count - 1) // 2] + ordered[count // 2]) / 2 if count else 0.0


@inner
def weighted_median(values: Array, weights: Array) -> float:
    """The least value at which half the weight is reached. The weights add up to 1."""
    least = math.inf
    for value in values:
        reached = 0.0
        for other in range(values.size):
            reached += weights[other] * (values[other] <= value)
        if reached >= 0.5 and value < least:
            least = value
    return least
