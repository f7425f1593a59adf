"""Autonomous equations v' = f(v), v(0) = 0, integrated together with their sensitivities."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ogive.engine.kernels.compiler import Matrix, inner
from ogive.engine.types import Array

# slope(v, constants, out) puts f in out[0] and df/dtheta_j in out[j + 1], and returns df/dv.
Slope = Callable[[float, Array, Array], float]

WORK_ROWS = 10
_TOLERANCE = 1e-9
_MOST_STEPS = 3000

# Dormand and Prince's 5(4) pair: the stages, the error weights and those of the dense output.
_STAGES = np.array(
    [
        [0, 0, 0, 0, 0, 0],
        [1 / 5, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ]
)
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
_DENSE = np.array(
    [
        -12715105075 / 11282082432,
        0,
        87487479700 / 32700410799,
        -10690763975 / 1880347072,
        701980252875 / 199316789632,
        -1453857185 / 822651844,
        69997945 / 29380423,
    ]
)

# Tanh-sinh quadrature on (0, 1), which copes with an integrand that is steep at either end.
_GRID = np.arange(-54, 55) / 16
_NODES = 1 / (1 + np.exp(-np.pi * np.sinh(_GRID)))
_WEIGHTS = np.pi / 16 * np.cosh(_GRID) * _NODES * _NODES[::-1]


class Equation(NamedTuple):
    """`integrate(t, constants, work, out)` puts v at the sorted times in `out[0]` and
    dv/dtheta_j in `out[j + 1]`; `work` has WORK_ROWS rows of one entry for each row of `out`.
    `time_to(level, constants, scratch)` is the integral of 1/f from 0 to that level of v.
    """

    integrate: Callable[[Array, Array, Matrix, Matrix], None]
    time_to: Callable[[float, Array, Array], float]


@inner
def _combine(weights: Array, count: int, work: Matrix, column: int) -> float:
    total = 0.0
    for stage in range(count):
        total += weights[stage] * work[stage, column]
    return total


@inner
def _interpolate(work: Matrix, h: float, share: float, out: Matrix, i: int) -> None:
    for j in range(out.shape[0]):
        rise = work[8, j] - work[7, j]
        bend = h * work[0, j] - rise
        twist = rise - h * work[6, j] - bend + (1 - share) * work[9, j]
        out[j, i] = work[7, j] + share * (rise + (1 - share) * (bend + share * twist))


def equation(slope: Slope) -> Equation:
    def integrate(t: Array, constants: Array, work: Matrix, out: Matrix) -> None:
        state, ahead, size = work[7], work[8], out.shape[0]
        for j in range(size):
            state[j] = 0.0
        slope(0.0, constants, work[0])
        now, h, i, floor, settled = 0.0, 1e-3, 0, 1e-3 * abs(work[0, 0]) + 1e-300, False
        for _ in range(_MOST_STEPS):
            for stage in range(1, 7):
                for j in range(size):
                    ahead[j] = state[j] + h * _combine(_STAGES[stage], stage, work, j)
                stiffness = slope(ahead[0], constants, work[stage])
                for j in range(1, size):
                    work[stage, j] += stiffness * ahead[j]
            error = abs(h * _combine(_ERROR, 7, work, 0)) / (_TOLERANCE * (abs(ahead[0]) + floor))
            if not error <= 1:
                h *= max(0.9 * error**-0.2, 0.1) if error < math.inf else 0.1
                continue
            for j in range(size):
                work[9, j] = h * _combine(_DENSE, 7, work, j)
            while i < t.size and t[i] <= now + h:
                _interpolate(work, h, (t[i] - now) / h, out, i)
                i += 1
            for j in range(size):
                state[j], work[0, j] = ahead[j], work[6, j]
            # Close to its equilibrium the equation is stiff and v no longer changes, so stop.
            distance = abs(work[0, 0] / (stiffness * state[0]))
            settled = stiffness < 0 and distance < 1e-12
            if settled or i == t.size:
                break
            now += h
            h *= min(0.9 * error**-0.2, 5.0)
            if stiffness < 0 and distance < 1e-3:
                h = min(h, -2 / stiffness)
        for rest in range(i, t.size):
            for j in range(size):
                out[j, rest] = state[j] if settled else math.nan

    def time_to(level: float, constants: Array, scratch: Array) -> float:
        total = 0.0
        for k in range(_NODES.size):
            slope(level * _NODES[k], constants, scratch)
            total += _WEIGHTS[k] / scratch[0]
        return level * total

    # Compiled symbols are named after the function, and must differ from one equation to the next.
    for function in (integrate, time_to):
        function.__qualname__ = f"{slope.__name__}_{function.__name__}"
    return Equation(inner(integrate), inner(time_to))
