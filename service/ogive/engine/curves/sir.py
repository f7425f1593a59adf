"""The SIR epidemic, as one equation.

With v the integral of I, S = S0 e^(-r v/N) and the removed number gamma v, so
v' = I = N - S0 e^(-r v/N) - gamma v.
"""

import math
from dataclasses import replace

import numpy as np

from ogive.engine.curves.curve import RATE_TURNS, Coordinate, Curve, Quantity
from ogive.engine.kernels.compiler import Kernel, Matrix, inner
from ogive.engine.kernels.elementary import decay, put, size_link, time_link
from ogive.engine.kernels.ode import WORK_ROWS, equation
from ogive.engine.kernels.sketch import Sketch
from ogive.engine.types import Array


@inner
def _active(v: float, constants: Array, out: Array) -> float:
    population, r, gamma, seeded, n_stretch, i_stretch = constants
    z = r * v / population
    escaped, less_one, by_z = decay(-z)
    susceptible = (population - seeded) * escaped
    out[0] = seeded - (population - seeded) * less_one - gamma * v
    out[1] = (seeded * escaped * z - population * by_z) * n_stretch
    out[2] = susceptible * z
    out[3] = -gamma * v
    out[4] = seeded * escaped * i_stretch
    return float(susceptible * r / population - gamma)


_integrate, _time_to = equation(_active)


@inner
def _fill_constants(theta: Array, out: Array) -> None:
    population, seeded = math.exp(math.sinh(theta[0])), math.exp(math.sinh(theta[3]))
    put(out, (population, math.exp(theta[1]), math.exp(theta[2])))
    put(out[3:], (seeded, math.cosh(theta[0]), math.cosh(theta[3])))
    if seeded >= population:
        out[0] = math.nan


@Kernel
def _trace(t: Array, theta: Array, removed: float, out: Matrix) -> None:
    """I, plus `removed` times the number removed."""
    constants, partials = np.empty(6), np.empty(5)
    _fill_constants(theta, constants)
    _integrate(t, constants, np.empty((WORK_ROWS, 5)), out)
    gamma = removed * constants[2]
    for i in range(t.size):
        v = out[0, i]
        by_v = _active(v, constants, partials) + gamma
        out[0, i] = max(partials[0], 0.0) + gamma * v if math.isfinite(v) else math.nan
        partials[3] += gamma * v
        for j in range(1, 5):
            out[j, i] = partials[j] + by_v * out[j, i]


@Kernel
def _trace_totals(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    _trace(t, theta, 1.0, out)


@Kernel
def _trace_active(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    _trace(t, theta, 0.0, out)


@inner
def _falling_to(active: float, constants: Array, scratch: Array) -> float:
    """The v at which I comes down to that number. I is concave in v, so Newton converges."""
    v = constants[0] / constants[2]
    for _ in range(100):
        slope = _active(v, constants, scratch)
        move = (scratch[0] - active) / slope
        v -= move
        if not move > 1e-14 * v:
            break
    return float(v)


@inner
def _rate_turn(low: float, high: float, sign: float, constants: Array, scratch: Array) -> float:
    """Bisect for the v at which the third derivative of N - S loses that sign."""
    spread = constants[1] / constants[0]
    for _ in range(60):
        middle = (low + high) / 2
        net = _active(middle, constants, scratch)
        force = spread * scratch[0]
        if sign * ((net - force) ** 2 - force * (2 * net + constants[2])) > 0:
            low = middle
        else:
            high = middle
    return low if low > 0 else math.nan


@Kernel
def _report(theta: Array, sketch: Sketch, out: Array) -> None:
    constants, scratch = np.empty(6), np.empty(5)
    _fill_constants(theta, constants)
    population, r, gamma, seeded = constants[:4]
    last = _falling_to(0.0, constants, scratch)
    peak = population / r * math.log(r / gamma * (1 - seeded / population))
    peak = peak if peak > 0 else math.nan
    ti = time_link(_time_to(peak, constants, scratch)) if out.size > 1 else math.nan
    put(out, (size_link(math.log(gamma * last)), ti, theta[1], theta[2], theta[0], theta[3]))
    put(out[6:], (theta[1] - theta[2],))
    if out.size <= 7:
        return
    _active(peak, constants, scratch)
    highest, one = scratch[0], math.exp(-sketch.log_size)
    end = _falling_to(one, constants, scratch) if highest > one else math.nan
    # The rate peaks where S - I = gamma N / r, which separates its two turns.
    low, high = 0.0, peak
    for _ in range(40):
        middle = (low + high) / 2
        rising = _active(middle, constants, scratch) > r / population * scratch[0]
        low, high = (middle, high) if rising else (low, middle)
    early = _rate_turn(0.0, low, 1.0, constants, scratch)
    late = _rate_turn(low, last, -1.0, constants, scratch) if peak > 0 else math.nan
    out[7] = size_link(math.log(highest))
    for k, v in enumerate((end, early, late)):
        if 8 + k < out.size:
            out[8 + k] = time_link(_time_to(v, constants, scratch))


@Kernel
def _seed(sketch: Sketch, out: Matrix) -> None:
    """Growth from one case to the sketch's level, for several populations and values of R0."""
    log_one = min(-sketch.log_size, math.log(sketch.level) - 1)
    growth = (math.log(sketch.level) - log_one) / max(sketch.anchor, 0.02)
    for row in range(out.shape[0]):
        room, r0 = (1.3, 3.0, 2.5, 15.0, 100.0)[row], (3.0, 3.0, 1.3, 1.5, 1.1)[row]
        log_gamma = math.log(growth / (r0 - 1))
        population = size_link(math.log(room * sketch.top))
        put(out[row], (population, log_gamma + math.log(r0), log_gamma, size_link(log_one)))


_TOTALS = Curve(
    name="sir",
    formula="S' = -r S I / N, I' = r S I / N - gamma I; N - S for totals, I for a level series",
    use="One wave in a closed population, when R0, Re(t) and the active cases are wanted.",
    quantities=(
        Quantity("K", "size", "Final size: all who are ever infected"),
        Quantity("ti", "time", "Time of the peak of active cases"),
        Quantity("r", "rate", "Transmission rate"),
        Quantity("gamma", "rate", "Removal rate: 1 / infectious period"),
        Quantity("N", "size", "Population at risk"),
        Quantity("I0", "size", "Active cases at t = 0: 1 unless fixed or bounded"),
        Quantity("R0", "positive", "Basic reproduction number, r / gamma"),
        Quantity("peak_active", "size", "Most cases active at once", "course"),
        Quantity("end_active", "time", "Active cases fall below one", "course"),
        *RATE_TURNS,
    ),
    coordinates=(
        Coordinate("N", -2.0, 3.8),
        Coordinate("r", -8.0, 8.0),
        Coordinate("gamma", -8.0, 8.0),
        Coordinate("I0", -4.5, 2.0),
    ),
    trace=_trace_totals,
    report=_report,
    seed=_seed,
    starts=5,
    begins_at_origin=True,
    presets={"I0": 1.0},
)

SIR = replace(
    _TOTALS, for_levels=replace(_TOTALS, trace=_trace_active, quantities=_TOTALS.quantities[:-2])
)
