"""Bounded Levenberg-Marquardt, for any curve and any whitening."""

import math
from typing import NamedTuple

import numpy as np

from ogive.engine.kernels._counts import to_deviance
from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, call, inner
from ogive.engine.kernels.elementary import copy, dot
from ogive.engine.kernels.sketch import Sketch, sketch_of
from ogive.engine.kernels.whitening import Whitening, whiten_row
from ogive.engine.types import Array

CONVERGED, OUT_OF_STEPS, UNDEFINED = 0, 1, 2
AS_SORTED = np.empty(0, np.int64)
NOT_COUNTS = -1.0

_MOST_TRIALS = 500
# The search ends if the cost falls by less than this share in so many trials.
_CREEP, _PATIENCE = 1e-7, 50
_LONGEST_MOVE = 1.5
_SCOUTING_TOLERANCE = 1e-4


class Objective(NamedTuple):
    """|W (curve - y)|^2 over a box, plus a penalty for each row of `springs`.

    `trace` and `report` are the addresses of the curve's kernels. A spring is (index, low, high,
    stiffness): it adds the square of stiffness times the distance of that reported quantity from
    [low, high].

    `t` is sorted. Replicates come one after another in `y`, and `order` then gives the place of
    each value in `t`. With a `dispersion` of 0 or more, the cost is the deviance of the new counts.
    """

    trace: int
    report: int
    sketch: Sketch
    t: Array
    y: Array
    lower: Array
    upper: Array
    whitening: Whitening
    springs: Matrix
    order: Integers = AS_SORTED
    dispersion: float = NOT_COUNTS


@inner
def _differentiate(report: int, theta: Array, sketch: Sketch, out: Matrix) -> None:
    values, below = out[0], out[theta.size + 1]
    call(report, (theta, sketch, values))
    for j in range(theta.size):
        centre, above = theta[j], out[j + 1]
        theta[j] = centre + 1e-6
        call(report, (theta, sketch, above))
        theta[j] = centre - 1e-6
        call(report, (theta, sketch, below))
        theta[j] = centre
        for k in range(values.size):
            above[k] = (above[k] - below[k]) / 2e-6


@Kernel
def reported(report: int, theta: Array, sketch: Sketch, count: int) -> Matrix:
    """The first `count` quantities in row 0, and their derivative in coordinate j in row j + 1."""
    out = np.empty((theta.size + 2, count))
    _differentiate(report, theta, sketch, out)
    return out[: theta.size + 1]


@inner
def _evaluate(
    objective: Objective, theta: Array, rows: Matrix, scratch: Array, pulls: Matrix, gram: Matrix
) -> float:
    """The cost. `gram` becomes the inner products of the residuals and the Jacobian's columns."""
    call(objective.trace, (objective.t, theta, objective.sketch, rows))
    residuals, y, size = rows[0], objective.y, theta.size + 1
    if objective.order.size:
        for j in range(size):
            copy(rows[j], scratch)
            for i in range(y.size):
                rows[j, i] = scratch[objective.order[i]]
    if objective.dispersion >= 0:
        to_deviance(y, math.exp(objective.sketch.log_size), objective.dispersion, rows)
    else:
        for i in range(y.size):
            residuals[i] -= y[i]
    for j in range(size):
        if j and objective.lower[j - 1] == objective.upper[j - 1]:
            for i in range(y.size):
                rows[j, i] = 0.0
        elif objective.whitening.scales.size:
            whiten_row(objective.whitening, rows[j], scratch)
        for k in range(j + 1):
            gram[j, k] = gram[k, j] = dot(rows[j], rows[k])
    springs = objective.springs
    if springs.shape[0]:
        _differentiate(objective.report, theta, objective.sketch, pulls)
    for s in range(springs.shape[0]):
        index, low, high = int(springs[s, 0]), springs[s, 1], springs[s, 2]
        value = pulls[0, index]
        if low < value < high:
            continue
        pulls[0, index] = value - (low if value <= low else high)
        for j in range(size):
            for k in range(size):
                gram[j, k] += springs[s, 3] ** 2 * pulls[j, index] * pulls[k, index]
        pulls[0, index] = value
    total = 0.0
    for j in range(size):
        total += gram[j, j]
    return float(gram[0, 0]) if math.isfinite(total) else math.inf


@inner
def _newton(gram: Matrix, damping: float, held: Array, move: Array, system: Matrix) -> None:
    """Solve the damped normal equations, into the last column, with the held moves as they are."""
    size = move.size
    for j in range(size):
        for k in range(size):
            system[j, k] = 0.0 if held[j] else gram[j + 1, k + 1]
        system[j, j] = 1.0 if held[j] else system[j, j] * (1 + 1e-14) + damping
        system[j, size] = move[j] if held[j] else -gram[0, j + 1]
    for j in range(size):
        for i in range(j + 1, size):
            factor = system[i, j] / system[j, j]
            for k in range(j + 1, size + 1):
                system[i, k] -= factor * system[j, k]
    for j in range(size - 1, -1, -1):
        for k in range(j + 1, size):
            system[j, size] -= system[j, k] * system[k, size]
        system[j, size] /= system[j, j]


@inner
def _propose(
    lower: Array, upper: Array, theta: Array, gram: Matrix, damping: float, work: Matrix
) -> float:
    """The move, in `work[0]`, and the fall in cost that the linearised curve promises for it.

    It heads for the damped Gauss-Newton point; a coordinate that meets its bound, or has moved
    far enough for one step, stays there while the others are solved for again.
    """
    size = theta.size
    move, held, system = work[0][:size], work[1], work[2:]
    for j in range(size):
        slope = gram[0, j + 1]
        move[j] = 0.0
        held[j] = (theta[j] <= lower[j] and slope >= 0) or (theta[j] >= upper[j] and slope <= 0)
    for _ in range(size):
        _newton(gram, damping, held, move, system)
        share, blocked = 1.0, -1
        for j in range(size):
            low = max(lower[j] - theta[j], -_LONGEST_MOVE)
            high = min(upper[j] - theta[j], _LONGEST_MOVE)
            goal = system[j, size]
            if not held[j] and not low <= goal <= high:
                allowed = ((low if goal < low else high) - move[j]) / (goal - move[j])
                if allowed < share:
                    share, blocked = allowed, j
        for j in range(size):
            if not held[j]:
                move[j] += share * (system[j, size] - move[j])
        if blocked < 0:
            break
        held[blocked] = 1.0
    return -2 * dot(move, gram[0][1:]) - _curvature(gram, move)


@inner
def _curvature(gram: Matrix, move: Array) -> float:
    total = 0.0
    for j in range(move.size):
        total += move[j] * dot(move, gram[j + 1][1:])
    return total


@inner
def _clip(value: float, low: float, high: float) -> float:
    """Rounding must not leave a coordinate a hair inside the bound that it was sent to."""
    return low if value < low + 1e-14 else high if value > high - 1e-14 else value


@Kernel
def descend(objective: Objective, theta: Array, tolerance: float) -> tuple[float, int]:
    """Move `theta` downhill until no step promises a relative gain of `tolerance`.

    Returns the cost and the outcome. The coordinates are all of order one, so the damping is a
    multiple of the identity, which keeps a weakly determined one from jumping to its limit.
    """
    size, n, lower, upper = theta.size, objective.y.size, objective.lower, objective.upper
    count = 0
    for s in range(objective.springs.shape[0]):
        count = max(count, int(objective.springs[s, 0]) + 1)
    rows, pulls = np.empty((size + 1, n)), np.empty((size + 2, count))
    gram, trial_gram = np.empty((size + 1, size + 1)), np.empty((size + 1, size + 1))
    work, trial = np.empty((size + 2, size + 1)), np.empty(size)
    scratch = np.empty(n + objective.whitening.ar.size)
    for j in range(size):
        theta[j] = _clip(theta[j], lower[j], upper[j])
    cost = _evaluate(objective, theta, rows, scratch, pulls, gram)
    if cost == math.inf:
        return cost, UNDEFINED
    # The damping is relative to the cost, so it fades as a perfect fit is approached.
    damping, growth, earlier = 0.1, 4.0, math.inf
    for tried in range(_MOST_TRIALS):
        if tried % _PATIENCE == 0:
            if cost > earlier * (1 - _CREEP):
                return cost, CONVERGED
            earlier = cost
        promised = _propose(lower, upper, theta, gram, damping * cost + 1e-300, work)
        if not promised > tolerance * cost + 1e-30 * n:
            if growth > 4 or damping < tolerance:
                return cost, CONVERGED
            damping /= 1e3
            continue
        for j in range(size):
            trial[j] = _clip(theta[j] + work[0, j], lower[j], upper[j])
        reached = _evaluate(objective, trial, rows, scratch, pulls, trial_gram)
        gain = (cost - reached) / promised
        if gain > 0.75:
            damping /= 5
        elif gain < 0.25:
            # Raise the damping at least enough to shorten this move.
            move = work[0][:size]
            damping = max(damping * growth / 2, 0.05 * promised / (cost * dot(move, move)))
        if gain > 0:
            copy(trial, theta)
            cost, gram, trial_gram, growth = reached, trial_gram, gram, 4.0
        else:
            growth *= 2
    return cost, OUT_OF_STEPS


@Kernel
def search(objective: Objective, starts: Matrix, tolerance: float) -> tuple[Array, float, int]:
    """Descend roughly from every start, then fully from the best: its point, cost and outcome."""
    best, lowest = 0, math.inf
    if starts.shape[0] > 1:
        for s in range(starts.shape[0]):
            cost, _ = descend(objective, starts[s], _SCOUTING_TOLERANCE)
            if cost < lowest:
                best, lowest = s, cost
    cost, outcome = descend(objective, starts[best], tolerance)
    return starts[best], cost, outcome


@Kernel
def search_rows(
    template: Objective, seed: int, values: Matrix, starts: Matrix, tolerance: float, out: Matrix
) -> None:
    """`search` on each row of scaled values; `starts` is room for as many starts as are wanted.

    A row of `out` holds the log of the row's size on entry. It receives the reported quantities,
    and in its last two places the cost and the outcome.
    """
    trace, report, _, t, _, lower, upper, whitening, springs, order, dispersion = template
    for k in range(values.shape[0]):
        y, row = values[k], out[k]
        sketch = sketch_of(t, y, row[0])
        call(seed, (sketch, starts))
        objective = Objective(
            trace, report, sketch, t, y, lower, upper, whitening, springs, order, dispersion
        )
        theta, row[-2], row[-1] = search(objective, starts, tolerance)
        call(report, (theta, sketch, row[:-2]))
