"""The solver under springs that only guide it, and ranges that must hold."""

import math

import numpy as np

from ogive.engine.kernels.compiler import Kernel, Matrix, call, inner
from ogive.engine.kernels.elementary import copy
from ogive.engine.kernels.solver import UNDEFINED, Objective, search
from ogive.engine.types import Array

_MOST_ROUNDS = 12


@inner
def _excess(value: float, low: float, high: float) -> float:
    return value - min(max(value, low), high)


@Kernel
def constrained_search(
    objective: Objective, starts: Matrix, tolerance: float, springs: Matrix, ranges: int
) -> tuple[Array, float, int, Array]:
    """As `search`, with a cost that leaves the `springs` out, and the links up to their last.

    The first so many springs are `ranges`. By the augmented Lagrangian, each is shifted and
    stiffened until its quantity lies within it.
    """
    trace, report, sketch, t, y, lower, upper, whitening, _, order, dispersion = objective
    acting, count = springs.copy(), 0
    for s in range(springs.shape[0]):
        count = max(count, int(springs[s, 0]) + 1)
    links, shifts, error = np.empty(count), np.zeros(ranges), 0.0
    pulled = Objective(
        trace, report, sketch, t, y, lower, upper, whitening, acting, order, dispersion
    )
    for _round in range(_MOST_ROUNDS):
        theta, cost, outcome = search(pulled, starts, tolerance)
        if outcome == UNDEFINED:
            break
        if count:
            call(report, (theta, sketch, links))
        for s in range(acting.shape[0]):
            link = links[int(acting[s, 0])]
            cost -= (acting[s, 3] * _excess(link, acting[s, 1], acting[s, 2])) ** 2
        error = 0.0
        for s in range(ranges):
            low, high = springs[s, 1], springs[s, 2]
            needed = _excess(links[int(springs[s, 0])] + shifts[s], low, high)
            error = math.inf if math.isnan(needed) else max(error, abs(needed - shifts[s]))
            shifts[s] = needed / 16
            acting[s, 1], acting[s, 2] = low - shifts[s], high - shifts[s]
            acting[s, 3] *= 4
        if not ranges or error < min(10 * tolerance, 1e-7):
            break
        starts = np.empty((1, theta.size))
        copy(theta, starts[0])
    return theta, max(cost, 0.0), outcome if error < 1e-6 else UNDEFINED, links
