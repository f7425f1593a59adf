"""The Richards family: K (1 + a e^(-rho(t - ti)))^(-1/a), and its members of fixed shape a.

The inflection is at the height K (1 + a)^(-1/a). With a < 0 a curve has a starting time. Before it
`richards` is 0, while `von_bertalanffy` and `negative_exponential` follow their formulas below 0.
"""

import math

from ogive.engine.curves.anchored import ANCHORED, figures, fill_start, seed_fixed_shape, unpack
from ogive.engine.curves.curve import (
    FINAL_SIZE,
    INFLECTION,
    RATE_TURNS,
    Coordinate,
    Curve,
    Quantity,
)
from ogive.engine.kernels.compiler import Kernel, Matrix, inner
from ogive.engine.kernels.elementary import (
    decay,
    power_exp_by_a,
    power_log,
    put,
    size_link,
    time_link,
)
from ogive.engine.kernels.sketch import Sketch
from ogive.engine.kernels.vector_exp import exponentiate
from ogive.engine.types import Array

_RATE = Quantity("r", "rate", "Growth rate")


@inner
def _tamed(exponent: float) -> float:
    """Within the range where products of a few such powers neither overflow nor underflow."""
    return min(max(exponent, -200.0), 300.0)


@Kernel
def _trace_logistic(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    headroom, psi, rho = unpack(theta, 1.0)
    level, rest = math.exp(theta[0]), math.exp(-headroom)
    for i in range(t.size):
        out[1, i] = out[2, i] = _tamed(rho * (sketch.anchor - t[i]))
    exponentiate(out[1])
    for i in range(t.size):
        power, x = out[1, i], out[2, i]
        inverse = 1 / (rest + psi * power)
        out[0, i] = out[1, i] = value = level * inverse
        out[2, i] = -value * inverse * psi * x * power
        out[3, i] = -value * inverse * rest * headroom * (power - 1 - x * power)


@Kernel
def _report_logistic(theta: Array, sketch: Sketch, out: Array) -> None:
    size, log_rho, ti, early, late = figures(theta, sketch, 1.0)
    put(out, (size, log_rho, time_link(ti), early, late))


LOGISTIC = Curve(
    name="logistic",
    formula="K / (1 + exp(-r (t - ti)))",
    use="One wave that falls as fast as it rose: the inflection is at half the final size.",
    quantities=(FINAL_SIZE, _RATE, INFLECTION, *RATE_TURNS),
    coordinates=ANCHORED,
    trace=_trace_logistic,
    report=_report_logistic,
    seed=seed_fixed_shape,
    starts=4,
)


@Kernel
def _trace_gompertz(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    headroom, _, rho = unpack(theta, 0.0)
    for i in range(t.size):
        out[1, i] = _tamed(rho * (sketch.anchor - t[i]))
    exponentiate(out[1])
    for i in range(t.size):
        out[0, i] = _tamed(theta[0] + headroom * (1 - out[1, i]))
    exponentiate(out[0])
    for i in range(t.size):
        value, power, x = out[0, i], out[1, i], rho * (sketch.anchor - t[i])
        weight = -value * headroom if value > 1e-80 else 0.0
        out[1, i] = value
        out[2, i] = weight * x * power
        out[3, i] = weight * (power - 1 - x * power)


@Kernel
def _report_gompertz(theta: Array, sketch: Sketch, out: Array) -> None:
    size, log_rho, ti, early, late = figures(theta, sketch, 0.0)
    put(out, (size, log_rho, time_link(ti), size, math.exp(log_rho) * ti, log_rho, early, late))


GOMPERTZ = Curve(
    name="gompertz",
    formula="K exp(-exp(-r (t - ti))) = alpha exp(-beta exp(-gamma t))",
    use="One wave with a fast rise and a long tail: the inflection is at 37% of the final size.",
    quantities=(
        FINAL_SIZE,
        _RATE,
        INFLECTION,
        Quantity("alpha", "size", "K, in the second form"),
        Quantity("beta", "positive", "ln(K / value at t = 0)"),
        Quantity("gamma", "rate", "r, in the second form"),
        *RATE_TURNS,
    ),
    coordinates=ANCHORED,
    trace=_trace_gompertz,
    report=_report_gompertz,
    seed=seed_fixed_shape,
    starts=4,
)


@inner
def _trace_steep(t: Array, theta: Array, anchor: float, a: float, out: Matrix) -> None:
    """For a well above 0, where the two terms of the base can only be added as logarithms."""
    headroom, psi, rho = unpack(theta, a)
    log_share, odds = math.log(a * psi), math.exp(-a * headroom) / (a * psi)
    inverse, stretch = 1 / a, math.cosh(theta[3])
    for i in range(t.size):
        out[1, i] = _tamed(-abs(log_share + rho * (anchor - t[i]) + a * headroom))
    exponentiate(out[1])
    for i in range(t.size):
        larger = max(log_share + rho * (anchor - t[i]), -a * headroom)
        out[2, i] = (larger + math.log(1 + out[1, i])) * inverse
    for i in range(t.size):
        out[0, i] = _tamed(theta[0] - out[2, i])
    exponentiate(out[0])
    for i in range(t.size):
        value, ratio, drop, x = out[0, i], out[1, i], out[2, i], rho * (anchor - t[i])
        minor = ratio / (1 + ratio)
        moving, still = (1 - minor, minor) if log_share + x > -a * headroom else (minor, 1 - minor)
        by_headroom = headroom * (still - moving * (1 - x) * odds)
        by_growth = -moving * x * inverse
        out[1, i] = value
        out[2, i] = value * by_growth
        out[3, i] = value * by_headroom
        out[4, i] = value * (drop + by_headroom + by_growth) * inverse * stretch


@Kernel
def _trace_richards(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    a = math.sinh(theta[3])
    if a > 0.05:
        _trace_steep(t, theta, sketch.anchor, a, out)
        return
    headroom, psi, rho = unpack(theta, a)
    psi_by_headroom, stretch = headroom * math.exp(-a * headroom), math.cosh(theta[3])
    psi_by_a = -power_exp_by_a(-a, headroom)
    for i in range(t.size):
        x = rho * (sketch.anchor - t[i])
        power, out[1, i], out[3, i] = decay(x)
        out[2, i] = psi * x * power
    for i in range(t.size):
        u = psi * out[1, i]
        out[1, i] = 1 + a * u
        out[0, i], out[4, i] = power_log(a, u) if out[1, i] > 0 else (math.inf, 0.0)
    for i in range(t.size):
        if theta[0] - out[0, i] < -200:
            out[0, i] = out[1, i] = out[2, i] = out[3, i] = out[4, i] = 0.0
            continue
        value = math.exp(theta[0] - out[0, i])
        weight = -value / out[1, i]
        out[0, i] = out[1, i] = value
        out[2, i] *= weight
        out[4, i] = (weight * out[3, i] * psi_by_a - value * out[4, i]) * stretch
        out[3, i] *= weight * psi_by_headroom


@Kernel
def _report_richards(theta: Array, sketch: Sketch, out: Array) -> None:
    a = math.sinh(theta[3])
    size, log_rho, ti, early, late = figures(theta, sketch, a)
    put(out, (size, log_rho, time_link(ti), theta[3], log_rho - math.log(abs(a)), early, late))


@Kernel
def _seed_richards(sketch: Sketch, out: Matrix) -> None:
    kinds, shapes = (0, 1, 0, 2, 3, 0), (0.5, -0.5, 8.0, 0.0, 2.0, -0.8)
    for row in range(out.shape[0]):
        fill_start(sketch, kinds[row], shapes[row], out[row])


RICHARDS = Curve(
    name="richards",
    formula="K (1 + a exp(-rho (t - ti)))^(-1/a), and 0 before it starts",
    use="One wave of any skew, once the data are past its peak. a = 1 is logistic, 0 Gompertz.",
    quantities=(
        FINAL_SIZE,
        Quantity("rho", "rate", "Rate of approach to the final size"),
        INFLECTION,
        Quantity("a", "shape", "Shape: the larger, the more abrupt the end", least=-1),
        Quantity("r", "rate", "rho / |a|: for a > 0, the early growth rate"),
        *RATE_TURNS,
    ),
    coordinates=(*ANCHORED, Coordinate("a", math.asinh(-0.9999), math.asinh(1e3), "lower")),
    trace=_trace_richards,
    report=_report_richards,
    seed=_seed_richards,
    starts=6,
)


@inner
def _trace_power(t: Array, theta: Array, anchor: float, cubed: bool, out: Matrix) -> None:
    """For a = -1/3 or -1: a whole power of the base, which may then be negative."""
    a = -1 / 3 if cubed else -1.0
    headroom, psi, rho = unpack(theta, a)
    level, psi_by_headroom = math.exp(theta[0]), headroom * math.exp(-a * headroom)
    for i in range(t.size):
        x = rho * (anchor - t[i])
        power, less_one, by_psi = decay(x)
        base = 1 + a * psi * less_one
        weight = level * base * base if cubed else level
        out[0, i] = out[1, i] = weight * base
        out[2, i] = -weight * psi * x * power
        out[3, i] = -weight * by_psi * psi_by_headroom


@Kernel
def _trace_bertalanffy(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    _trace_power(t, theta, sketch.anchor, True, out)


@Kernel
def _report_bertalanffy(theta: Array, sketch: Sketch, out: Array) -> None:
    size, log_rho, ti, early, late = figures(theta, sketch, -1 / 3)
    put(out, (size, log_rho + math.log(3), time_link(ti), log_rho, early, late))


VON_BERTALANFFY = Curve(
    name="von_bertalanffy",
    formula="K (1 - exp(-r (t - ti) / 3) / 3)^3",
    use="A very long tail, or weight at age: the inflection is at 30% of the final size. For "
    "length at age, the von Bertalanffy curve of fisheries, use negative_exponential.",
    quantities=(FINAL_SIZE, _RATE, INFLECTION, Quantity("rho", "rate", "r / 3"), *RATE_TURNS),
    coordinates=ANCHORED,
    trace=_trace_bertalanffy,
    report=_report_bertalanffy,
    seed=seed_fixed_shape,
    starts=4,
)


@Kernel
def _trace_negative_exponential(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    _trace_power(t, theta, sketch.anchor, False, out)


@Kernel
def _report_negative_exponential(theta: Array, sketch: Sketch, out: Array) -> None:
    headroom, _, rho = unpack(theta, -1.0)
    t0 = sketch.anchor + math.log1p(-math.exp(-headroom)) / rho
    put(out, (size_link(theta[0] + headroom), math.log(rho), time_link(t0)))


NEGATIVE_EXPONENTIAL = Curve(
    name="negative_exponential",
    formula="K (1 - exp(-r (t - t0)))",
    use="Growth that slows from the very start, or the tail of a wave after its peak. It is the "
    "von Bertalanffy curve of fisheries, for length at age.",
    quantities=(FINAL_SIZE, _RATE, Quantity("t0", "time", "Time at which the curve is 0")),
    coordinates=ANCHORED,
    trace=_trace_negative_exponential,
    report=_report_negative_exponential,
    seed=seed_fixed_shape,
    starts=4,
)
