"""Curves whose logarithm is a simple function of time, and which have no final size."""

import math

from ogive.engine.curves.curve import INITIAL_SIZE, RATE_TURNS, Coordinate, Curve, Quantity
from ogive.engine.kernels.compiler import Kernel, Matrix, inner
from ogive.engine.kernels.elementary import decay, power_exp, put, size_link, time_link
from ogive.engine.kernels.sketch import Sketch
from ogive.engine.types import Array

_LEVEL = Coordinate("log_level", -40.0, 10.0)


@Kernel
def _trace_exponential(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    rate, stretch = math.sinh(theta[1]), math.cosh(theta[1])
    for i in range(t.size):
        since = t[i] - sketch.anchor
        out[0, i] = out[1, i] = value = math.exp(theta[0] + rate * since)
        out[2, i] = value * since * stretch


@Kernel
def _report_exponential(theta: Array, sketch: Sketch, out: Array) -> None:
    put(out, (size_link(theta[0] - math.sinh(theta[1]) * sketch.anchor), theta[1]))


@Kernel
def _seed_exponential(sketch: Sketch, out: Matrix) -> None:
    rates = (math.log(sketch.top / sketch.level) / max(1 - sketch.anchor, 0.05), sketch.growth)
    for row in range(out.shape[0]):
        put(out[row], (math.log(sketch.level), math.asinh(rates[row])))


EXPONENTIAL = Curve(
    name="exponential",
    formula="C0 exp(r t)",
    use="The first weeks of an outbreak, before anything slows it. Gives R0 and the doubling time.",
    quantities=(INITIAL_SIZE, Quantity("r", "slope", "Growth rate")),
    coordinates=(_LEVEL, Coordinate("r", -8.0, 8.0)),
    trace=_trace_exponential,
    report=_report_exponential,
    seed=_seed_exponential,
    starts=2,
)


@Kernel
def _trace_mixed(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    """Searched in the fading part of the growth rate at the first point, ln beta and c."""
    fading, beta, c = math.exp(theta[1]), math.exp(theta[2]), math.sinh(theta[3])
    _, at_anchor, by_beta_at_anchor = decay(beta * (sketch.first_t - sketch.anchor))
    stretch = math.cosh(theta[3])
    for i in range(t.size):
        _, less_one, by_beta = decay(beta * (sketch.first_t - t[i]))
        since, gompertz = t[i] - sketch.anchor, fading / beta * (at_anchor - less_one)
        out[0, i] = out[1, i] = value = math.exp(theta[0] + gompertz + c * since)
        out[2, i] = value * gompertz
        out[3, i] = value * fading / beta * (by_beta - by_beta_at_anchor)
        out[4, i] = value * since * stretch


@inner
def _third_derivative(u: float, beta: float, c: float) -> float:
    """C'''/C where the fading part of the growth rate is u."""
    return (u + c) ** 3 - 3 * beta * u * (u + c) + beta * beta * u


@inner
def _rate_turn(negative: float, positive: float, beta: float, c: float) -> float:
    for _ in range(60):
        middle = (negative + positive) / 2
        if _third_derivative(middle, beta, c) < 0:
            negative = middle
        else:
            positive = middle
    return negative


@Kernel
def _report_mixed(theta: Array, sketch: Sketch, out: Array) -> None:
    beta, c, lead = math.exp(theta[2]), math.sinh(theta[3]), sketch.anchor - sketch.first_t
    log_x0 = theta[0] - math.exp(theta[1]) * power_exp(-beta, lead) - c * lead
    log_m = theta[1] + beta * sketch.first_t
    put(out, (size_link(log_x0), log_m, theta[2], theta[3]))
    high = (beta - 2 * c + math.sqrt(beta * (beta - 4 * c))) / 2 if beta > 4 * c else math.nan
    low = c * c / high if c > 0 else math.nan
    early, late = _rate_turn(high, 3 * beta, beta, c), _rate_turn(high, c * c / high, beta, c)
    for k, u in enumerate((high, early, late, low)):
        if 4 + k < out.size:
            out[4 + k] = time_link((log_m - math.log(u)) / beta) if beta > 4 * c else math.nan


@Kernel
def _seed_mixed(sketch: Sketch, out: Matrix) -> None:
    speeds, shares = (1.0, 0.3, 3.0, 3.0, 10.0, 10.0), (0.1, 0.0, 0.3, 0.9, 0.5, 0.95)
    for row in range(out.shape[0]):
        lead = max(sketch.anchor - sketch.first_t, 0.02)
        beta, growth = speeds[row] / lead, 0.6 * sketch.growth
        c = min(shares[row] * growth, math.log(1.5 * sketch.top / sketch.level) / (1.05 - lead))
        log_fading = math.log(growth - c) + min(beta * lead, 5.0)
        put(out[row], (math.log(sketch.level), log_fading, math.log(beta), math.asinh(c)))


EXPONENTIAL_GOMPERTZ = Curve(
    name="exponential_gompertz",
    formula="x0 exp((m / beta) (exp(-beta t0) - exp(-beta t)) + c (t - t0)), t0 the first time",
    use="A Gompertz wave that gives way to steady exponential growth instead of a plateau.",
    quantities=(
        Quantity("x0", "size", "Value at the first time"),
        Quantity("m", "rate", "The part of the growth rate that fades, at t = 0"),
        Quantity("beta", "rate", "Rate at which it fades"),
        Quantity("c", "slope", "The growth rate that remains", least=0),
        Quantity("ti", "time", "Time of the first inflection, which exists if beta > 4c"),
        *RATE_TURNS,
        Quantity("concave_to_convex", "time", "The rate starts to rise again", "point"),
    ),
    coordinates=(
        _LEVEL,
        Coordinate("log_fading", -15.0, 60.0),
        Coordinate("beta", -8.0, 7.0),
        Coordinate("c", 0.0, 8.0, "lower"),
    ),
    trace=_trace_mixed,
    report=_report_mixed,
    seed=_seed_mixed,
    starts=6,
)
