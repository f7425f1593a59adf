"""Curves with C' proportional to C^mu, which start from C0 at the origin.

With nu = 1 - mu, each is C = (C0^nu + nu v)^(1/nu) for a clock v(t) that starts at 0. That form
passes smoothly to C0 e^v at mu = 1, and takes the singularity at C = 0 out of the equations.

The inflection is at the height K (mu/(a + mu))^(1/a), with a = 1 for the generalized logistic, and
at K mu^(1/nu) for the generalized Gompertz.
"""

import math

import numpy as np

from ogive.engine.curves.anchored import rate_turns
from ogive.engine.curves.curve import (
    DECELERATION,
    FINAL_SIZE,
    INFLECTION,
    INITIAL_SIZE,
    RATE_TURNS,
    Coordinate,
    Curve,
    Quantity,
)
from ogive.engine.kernels.compiler import Kernel, Matrix, inner
from ogive.engine.kernels.elementary import (
    decay,
    power_exp,
    power_exp_by_a,
    power_log,
    put,
    size_link,
    time_link,
)
from ogive.engine.kernels.ode import WORK_ROWS, equation
from ogive.engine.kernels.sketch import Sketch
from ogive.engine.types import Array

_SHARED = (
    Coordinate("C0", -6.3, 2.0),
    Coordinate("mu", 0.0, 1.0, "both"),
    Coordinate("log_speed", -15.0, 12.0),
)
_EARLIEST = 0.02
_CEILING = Coordinate("K", -3.0, 4.5)
_COEFFICIENT = Quantity("r", "rate", "Growth coefficient")


@inner
def _log_c0(theta: Array) -> float:
    """ln C0, floored so that C0^nu does not underflow. The floor does not change the curve."""
    return float(max(math.sinh(theta[0]), -300 / max(1 - theta[1], 1e-300)))


@inner
def _from_clock(theta: Array, out: Matrix) -> None:
    """Turn v and its derivatives into C and its derivatives, in place."""
    log_c0, nu, stretch = _log_c0(theta), 1 - theta[1], math.cosh(theta[0])
    unit = math.exp(-nu * log_c0)
    for i in range(out.shape[1]):
        z = out[0, i] * unit
        rise, rise_by_nu = power_log(nu, z)
        out[0, i] = value = math.exp(log_c0 + rise)
        weight = value / (1 + nu * z)
        for j in range(1, out.shape[0]):
            out[j, i] *= weight * unit
        out[1, i] += weight * stretch
        out[2, i] += weight * z * log_c0 - value * rise_by_nu


@inner
def _clock_at(log_value: float, log_c0: float, nu: float) -> float:
    return math.exp(nu * log_value) * power_exp(-nu, log_value - log_c0)


@inner
def _start(sketch: Sketch, mu: float, depth: float) -> tuple[float, float]:
    """C0 on its search scale, and the mean speed of the clock up to the anchor."""
    log_level = math.log(sketch.level)
    log_c0 = min(math.log(max(sketch.first, depth * sketch.level)), log_level - 0.05)
    return size_link(log_c0), _clock_at(log_level, log_c0, 1 - mu) / max(sketch.anchor, _EARLIEST)


@Kernel
def _trace_growth(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    speed = math.exp(theta[2])
    for i in range(t.size):
        out[0, i] = out[3, i] = speed * t[i]
        out[1, i] = out[2, i] = 0.0
    _from_clock(theta, out)


@Kernel
def _report_growth(theta: Array, sketch: Sketch, out: Array) -> None:
    put(out, (theta[0], theta[2] + (1 - theta[1]) * sketch.log_size, theta[1]))


@Kernel
def _seed_growth(sketch: Sketch, out: Matrix) -> None:
    for row in range(out.shape[0]):
        mu = (0.5, 0.1, 0.9)[row]
        c0, _ = _start(sketch, mu, 0.01)
        speed = _clock_at(math.log(sketch.top), math.sinh(c0), 1 - mu)
        put(out[row], (c0, mu, math.log(speed)))


GENERALIZED_GROWTH = Curve(
    name="generalized_growth",
    formula="C' = r C^mu; C = (r (1 - mu) t + C0^(1 - mu))^(1 / (1 - mu))",
    use="Early growth that is slower than exponential, with no peak in sight.",
    quantities=(INITIAL_SIZE, _COEFFICIENT, DECELERATION),
    coordinates=_SHARED,
    trace=_trace_growth,
    report=_report_growth,
    seed=_seed_growth,
    starts=3,
    begins_at_origin=True,
)


@inner
def _fading_reach(theta: Array, sketch: Sketch) -> tuple[float, float, float]:
    """The clock at the anchor and at the end of time, and the latter's log derivative in ln r.

    The search is in the curve's value at the anchor, which the data determine, rather than in b.
    """
    clock = _clock_at(theta[2], _log_c0(theta), 1 - theta[1])
    _, less_one, by_rate = decay(-math.exp(theta[3]) * max(sketch.anchor, _EARLIEST))
    return clock, -clock / less_one if clock > 0 else math.nan, by_rate / less_one - 1


@Kernel
def _trace_fading(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    log_c0, nu, rate = _log_c0(theta), 1 - theta[1], math.exp(theta[3])
    clock, reach, reach_by_rate = _fading_reach(theta, sketch)
    by_level = math.exp(nu * theta[2]) / clock
    by_c0 = -math.exp(nu * log_c0) * math.cosh(theta[0]) / clock
    by_mu = by_level * power_exp_by_a(-nu, theta[2] - log_c0) - theta[2]
    for i in range(t.size):
        _, less_one, by_rate = decay(-rate * t[i])
        out[0, i] = v = -reach * less_one
        out[1, i], out[2, i], out[3, i] = v * by_c0, v * by_mu, v * by_level
        out[4, i] = reach * by_rate + v * (1 + reach_by_rate)
    _from_clock(theta, out)


@Kernel
def _report_fading(theta: Array, sketch: Sketch, out: Array) -> None:
    """This is the Richards curve with a = -nu and rho = r."""
    log_c0, nu, rate = _log_c0(theta), 1 - theta[1], math.exp(theta[3])
    reach = _fading_reach(theta, sketch)[1]
    z = reach * math.exp(-nu * log_c0)
    ti = -math.log(nu + 1 / z) / rate
    early, late = rate_turns(-nu, rate, ti)
    size, b = size_link(log_c0 + power_log(nu, z)[0]), math.log(reach * rate) + nu * sketch.log_size
    put(out, (size, time_link(ti), theta[0], b, theta[3], theta[1], early, late))


@Kernel
def _seed_fading(sketch: Sketch, out: Matrix) -> None:
    for row in range(out.shape[0]):
        mu, fade = (0.9, 0.5, 1.0, 0.2, 0.7, 1.0)[row], (1.5, 0.7, 0.5, 0.1, 0.1, 4.0)[row]
        c0, _ = _start(sketch, mu, 1e-20 if row == 5 else 1e-3)
        put(
            out[row],
            (c0, mu, math.log(sketch.level), math.log(fade / max(sketch.anchor, _EARLIEST))),
        )


GENERALIZED_GOMPERTZ = Curve(
    name="generalized_gompertz",
    formula="C' = b C^mu exp(-r t)",
    use="A long-tailed wave whose start is slower than exponential. mu = 1 is Gompertz.",
    quantities=(
        FINAL_SIZE,
        INFLECTION,
        INITIAL_SIZE,
        Quantity("b", "rate", "Growth coefficient at t = 0"),
        Quantity("r", "rate", "Rate at which the coefficient fades"),
        DECELERATION,
        *RATE_TURNS,
    ),
    coordinates=(
        # A late, sharp Gompertz wave has a C0 far below the smallest float.
        Coordinate("C0", -14.0, 2.0),
        _SHARED[1],
        Coordinate("log_level", -40.0, 10.0),
        Coordinate("r", -14.0, 7.0),
    ),
    trace=_trace_fading,
    report=_report_fading,
    seed=_seed_fading,
    starts=6,
    begins_at_origin=True,
)


@inner
def _saturating(v: float, constants: Array, out: Array) -> float:
    """v' = r (1 - (C/K)^a), with r = speed (1 + a)/a so that the limit a = 0 is finite."""
    log_c0, nu, r, log_k, a, unit, c0_stretch, k_stretch = constants
    z = v * unit
    rise, rise_by_nu = power_log(nu, z)
    gap = log_c0 + rise - log_k
    filled, less_one, _ = decay(a * gap)
    pull = -r * a * filled
    weight = pull / (1 + nu * z)
    out[0] = out[3] = -r * less_one
    out[1] = weight * c0_stretch
    out[2] = weight * z * log_c0 - pull * rise_by_nu
    out[4] = -pull * k_stretch
    if out.size > 5:
        out[5] = pull * gap - out[0] / (1 + a)
    return float(weight * unit)


_integrate, _time_to = equation(_saturating)


@inner
def _fill_constants(theta: Array, out: Array) -> None:
    log_c0, nu = _log_c0(theta), 1 - theta[1]
    a = math.exp(theta[4]) if theta.size > 4 else 1.0
    put(out, (log_c0, nu, math.exp(theta[2]) * (1 + a) / a, math.sinh(theta[3]), a))
    put(out[5:], (math.exp(-nu * log_c0), math.cosh(theta[0]), math.cosh(theta[3])))


@Kernel
def _trace_saturating(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    constants = np.empty(8)
    _fill_constants(theta, constants)
    _integrate(t, constants, np.empty((WORK_ROWS, out.shape[0])), out)
    _from_clock(theta, out)


@inner
def _time_at(filled: float, constants: Array, scratch: Array) -> float:
    """When (C/K)^a has that value."""
    log_c0, nu, _, log_k, a = constants[:5]
    if not (0 < filled < 1 and log_c0 < log_k):
        return math.nan
    level = _clock_at(log_k + math.log(filled) / a, log_c0, nu)
    return time_link(_time_to(level, constants, scratch))


@Kernel
def _report_saturating(theta: Array, sketch: Sketch, out: Array) -> None:
    """The rate turns where (f f')' = 0 for f = C', which is a quadratic in (C/K)^a."""
    constants, scratch = np.empty(8), np.empty(5)
    _fill_constants(theta, constants)
    mu, a, turns = theta[1], constants[4], theta.size + 1
    log_r = math.log(constants[2]) + (1 - mu) * sketch.log_size
    ti = _time_at(mu / (a + mu), constants, scratch) if out.size > 1 else math.nan
    put(out, (theta[3], ti, theta[0], log_r, mu, math.log(a)))
    if out.size > turns:
        square, linear = (mu + a) * (2 * mu + 2 * a - 1), (2 * mu + a) * (2 * mu + a - 1)
        root = math.sqrt(linear**2 - 4 * square * mu * (2 * mu - 1))
        early = _time_at((linear - root) / (2 * square), constants, scratch)
        late = _time_at((linear + root) / (2 * square), constants, scratch)
        put(out[turns:], (early if mu > 0.5 else math.nan, late))


@Kernel
def _seed_saturating(sketch: Sketch, out: Matrix) -> None:
    for row in range(out.shape[0]):
        mu, room = (0.75, 0.4, 1.0, 0.9)[row], (1.1, 3.0, 1.0, 3.0)[row]
        a = (1.0, 1.0, 3.0, 0.3)[row] if out.shape[1] > 4 else 1.0
        c0, speed = _start(sketch, mu, 1e-3)
        log_k = math.log(room * sketch.top)
        braking = 1 - (sketch.level / (3 * room * sketch.top)) ** a
        log_speed = math.log(speed * a / (1 + a) / braking)
        put(out[row], (c0, mu, log_speed, size_link(log_k), math.log(a)))


_SATURATING = (FINAL_SIZE, INFLECTION, INITIAL_SIZE, _COEFFICIENT, DECELERATION)

GENERALIZED_LOGISTIC = Curve(
    name="generalized_logistic",
    formula="C' = r C^mu (1 - C/K)",
    use="One wave whose start is slower than exponential. mu = 1 is logistic.",
    quantities=(*_SATURATING, *RATE_TURNS),
    coordinates=(*_SHARED, _CEILING),
    trace=_trace_saturating,
    report=_report_saturating,
    seed=_seed_saturating,
    starts=4,
    begins_at_origin=True,
)

GENERALIZED_RICHARDS = Curve(
    name="generalized_richards",
    formula="C' = r C^mu (1 - (C/K)^a)",
    use="A whole wave, with the shapes of its start and its end both free. Needs the most data.",
    quantities=(
        *_SATURATING,
        Quantity("a", "positive", "Shape: the larger, the more abrupt the end"),
        *RATE_TURNS,
    ),
    coordinates=(*_SHARED, _CEILING, Coordinate("a", math.log(1e-3), math.log(200.0))),
    trace=_trace_saturating,
    report=_report_saturating,
    seed=_seed_saturating,
    starts=4,
    begins_at_origin=True,
)
