"""Any curve on top of a constant.

The frame takes the constant, or a guess at it, off the values. What is left of it is one more
coordinate, the last. K includes the constant, and the curve's own final size becomes `rise`.
"""

import math
from dataclasses import replace

from ogive.engine.curves.curve import Coordinate, Curve, Quantity
from ogive.engine.kernels.compiler import Kernel, Matrix, call
from ogive.engine.kernels.elementary import size_link
from ogive.engine.kernels.sketch import Sketch
from ogive.engine.types import Array

BASELINE = Quantity("baseline", "floor", "The constant under the curve")
_TOTAL = Quantity("K", "total", "Final size, the baseline included")
_RISE = Quantity("rise", "size", "Final size above the baseline")


@Kernel
def _trace(t: Array, theta: Array, sketch: Sketch, out: Matrix) -> None:
    last = theta.size - 1
    call(sketch.bare_trace, (t, theta[:last], sketch, out[: last + 1]))
    floor, stretch = math.sinh(theta[last]), math.cosh(theta[last])
    for i in range(t.size):
        out[0, i] += floor
        out[last + 1, i] = stretch


@Kernel
def _report(theta: Array, sketch: Sketch, out: Array) -> None:
    out[0] = theta[-1]
    call(sketch.bare_report, (theta[:-1], sketch, out[1:]))


@Kernel
def _report_with_size(theta: Array, sketch: Sketch, out: Array) -> None:
    """The bare curve reports its final size first. Here that comes twice, as K and as the rise."""
    out[0] = theta[-1]
    if out.size == 1:
        return
    first = min(2, out.size - 1)
    call(sketch.bare_report, (theta[:-1], sketch, out[first:]))
    log_rise = math.sinh(out[first])
    share = max(math.sinh(theta[-1]) * math.exp(-log_rise), -1 + 1e-12)
    out[1] = size_link(log_rise + math.log1p(share)) if share else out[first]


def on_a_baseline(curve: Curve, *, ends_at_size: bool = True) -> Curve:
    """`curve` with the parameter `baseline` added, and `rise` if it has a K and `ends_at_size`."""
    has_size = ends_at_size and "K" in curve.parameters
    own = (_TOTAL, _RISE, *curve.quantities[1:]) if has_size else curve.quantities
    axes = [replace(axis, name="rise") if axis.name == "K" else axis for axis in curve.coordinates]
    return replace(
        curve,
        quantities=(BASELINE, *own),
        coordinates=(*axes, Coordinate("baseline", -7.0, 7.0)),
        trace=_trace,
        report=_report_with_size if has_size else _report,
        bare=curve,
    )
