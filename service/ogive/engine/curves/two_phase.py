"""Two pools that are used up at different rates, after a lag."""

import math

from ogive.engine.curves.curve import FINAL_SIZE, Coordinate, Curve, Quantity
from ogive.engine.kernels.compiler import Kernel, Matrix
from ogive.engine.kernels.elementary import decay, put, size_link, time_link
from ogive.engine.kernels.sketch import Sketch
from ogive.engine.types import Array


@Kernel
def _trace(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    """The search is in the slow pool's first rate, which the data fix even if its size is open."""
    fast, r1, r2 = math.exp(theta[0]), math.exp(theta[2]), math.exp(theta[2] - theta[3])
    slow, lag = math.exp(theta[1]) / r2, math.sinh(theta[4]) + 0.5
    for i in range(t.size):
        since = max(t[i] - lag, 0.0)
        fast_left, fast_change, _ = decay(-r1 * since)
        slow_left, slow_change, slow_by_rate = decay(-r2 * since)
        out[1, i], out[2, i] = -fast * fast_change, -slow * slow_change
        out[0, i] = out[1, i] + out[2, i]
        out[3, i] = fast * r1 * since * fast_left + slow * slow_by_rate
        out[4, i] = -slow * slow_by_rate
        rate = fast * r1 * fast_left + slow * r2 * slow_left if since > 0 else 0.0
        out[5, i] = -rate * math.cosh(theta[4])


@Kernel
def _report(theta: Array, sketch: Sketch, out: Array) -> None:
    log_r2 = theta[2] - theta[3]
    fast, slow = math.exp(theta[0]), math.exp(theta[1] - log_r2)
    put(out, (size_link(math.log(fast + slow)), fast / (fast + slow), theta[2], log_r2, theta[4]))


@Kernel
def _seed(sketch: Sketch, out: Matrix) -> None:
    """The curve has a corner at the lag, so the cost has a minimum between each pair of times."""
    lead = max(sketch.anchor - sketch.first_t, 0.02)
    for row in range(out.shape[0]):
        waited = (0.25, 0.05, 0.45, 0.7, -0.3, 0.25)[row]
        share, gap = (0.4, 4.0) if row == 5 else (0.8, 10.0)
        r1 = 1 / (lead * (1 - waited))
        fast, slow_rate = share * sketch.top, (1 - share) * sketch.top * max(r1 / gap, 1.0)
        lag = time_link(sketch.first_t + waited * lead)
        put(out[row], (math.log(fast), math.log(slow_rate), math.log(r1), math.log(gap), lag))


TWO_PHASE = Curve(
    name="two_phase",
    formula="K (1 - f exp(-r1 (t - lag)) - (1 - f) exp(-r2 (t - lag))), and 0 before the lag",
    use="Methane or another product of a substrate with a fast and a slow fraction.",
    quantities=(
        FINAL_SIZE,
        Quantity("f", "share", "Share of K that comes from the fast pool", least=0, most=1),
        Quantity("r1", "rate", "Rate at which the fast pool is used"),
        Quantity("r2", "rate", "Rate at which the slow pool is used"),
        Quantity("lag", "time", "Time at which production starts"),
    ),
    coordinates=(
        Coordinate("log_fast", -20.0, 16.0),
        Coordinate("log_slow_rate", -20.0, 10.0),
        Coordinate("r1", -8.0, 9.0),
        Coordinate("log_gap", 0.0, 25.0),
        Coordinate("lag", -4.0, 0.5),
    ),
    trace=_trace,
    report=_report,
    seed=_seed,
    starts=6,
)
