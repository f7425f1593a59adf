"""Following a profile likelihood. A point is a row: the quantity's link, z, and the coordinates."""

import math
from typing import NamedTuple

import numpy as np

from ogive.engine.kernels._constrained import constrained_search
from ogive.engine.kernels.compiler import Kernel, Matrix, call
from ogive.engine.kernels.elementary import copy, put
from ogive.engine.kernels.solver import UNDEFINED, Objective
from ogive.engine.types import Array

LINK, Z, THETA = 0, 1, 2

_MOST_POINTS = 40
_PRECISION = 2e-3
# From a point this near in z, interpolation is good to a few thousandths.
_CLOSE_ENOUGH = 0.05


class Valley(NamedTuple):
    """The profile of the `quantity` with that index. `pull` is the address of that kernel.

    `springs` holds the ranges that must be kept, and then a spare row.
    """

    objective: Objective
    springs: Matrix
    quantity: int
    least: float
    unit: float
    pull: int


@Kernel
def pull(
    valley: Valley, theta: Array, change: Array, target: float, scale: float, out: Array
) -> None:
    """The point that a spring reaches from `theta` + `change`, or else from `theta`, or else NaN.

    Missing the `target` by `scale` costs as much as z = 12.
    """
    springs, unit = valley.springs, valley.unit
    put(springs[-1], (float(valley.quantity), target, target, 12 * unit / scale))
    tolerance = _PRECISION * unit**2 / (valley.least + 10 * unit**2)
    start = np.empty((1, theta.size))
    for is_moved in (True, False):
        for j in range(theta.size):
            start[0, j] = theta[j] + min(max(change[j], -1), 1) if is_moved else theta[j]
        reached, cost, outcome, links = constrained_search(
            valley.objective, start, tolerance, springs, springs.shape[0] - 1
        )
        if outcome != UNDEFINED:
            out[LINK], out[Z] = (
                links[valley.quantity],
                math.sqrt(max(cost - valley.least, 0)) / unit,
            )
            copy(reached, out[THETA:])
            return
    out[LINK] = out[Z] = math.nan


@Kernel
def walk(
    valley: Valley,
    centre: Array,
    direction: Array,
    stride: float,
    pace: float,
    reach: float,
    edge: float,
) -> Matrix:
    """As `Profile.walk`."""
    points, count = np.empty((_MOST_POINTS + 1, centre.size)), 1
    copy(centre, points[0])
    change, refusals = np.empty(direction.size), 0
    step = math.copysign(min(abs(stride) * pace, 0.5), stride)
    for _ in range(_MOST_POINTS):
        last, point = points[count - 1], points[count]
        if last[Z] >= reach or (edge - last[LINK]) * stride <= 0:
            break
        for j in range(change.size):
            heading = direction[j] / stride
            if count > 1:
                before = points[count - 2]
                heading = (last[THETA + j] - before[THETA + j]) / (last[LINK] - before[LINK])
            change[j] = heading * step
        call(valley.pull, (valley, last[THETA:], change, last[LINK] + step, abs(step), point))
        moved, rise = point[LINK] - last[LINK], point[Z] - last[Z]
        if not moved / step > 1e-3:
            # At a bound, or the cost rises steeply. A shorter step has a stronger penalty.
            refusals += 1
            if refusals == 3:
                break
            step /= 20
        elif rise > 2 * pace and abs(step) > 1e-3 * min(abs(stride), 1.0):
            step /= 3
        else:
            count += 1
            step = moved * min(pace / max(rise, 1e-9), 3.0)
            step = math.copysign(min(abs(step), 2.0), step)
    return points[:count]


@Kernel
def cross(valley: Valley, inner: Array, outer: Array, critical: float) -> float:
    """The link at which z is `critical`, by false position. It moves the two points around that."""
    point, change = np.empty(inner.size), np.empty(inner.size - THETA)
    for _ in range(12):
        share = (critical - inner[Z]) / (outer[Z] - inner[Z])
        width = outer[LINK] - inner[LINK]
        target = inner[LINK] + share * width
        if min(critical - inner[Z], outer[Z] - critical) < _CLOSE_ENOUGH:
            break
        for j in range(change.size):
            change[j] = share * (outer[THETA + j] - inner[THETA + j])
        call(valley.pull, (valley, inner[THETA:], change, target, abs(width) / 10, point))
        if not 0 < (point[LINK] - inner[LINK]) / width < 1:
            break
        copy(point, inner if point[Z] < critical else outer)
    return float(target)
