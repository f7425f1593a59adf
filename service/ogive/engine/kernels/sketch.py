"""A few robust features of a series, from which every curve takes its starts."""

from typing import NamedTuple

from ogive.engine.kernels.compiler import Kernel, inner
from ogive.engine.types import Array


class Sketch(NamedTuple):
    """In scaled units: t runs from the origin, 0, to 1, and the largest value is 1.

    At the time `anchor` the series has made half of its rise, to `level`, at the relative rate
    `growth`. `first` and `top` are its first and highest values with lone spikes left out.
    A curve on a baseline finds the addresses of the bare curve's kernels in the last two fields.
    """

    anchor: float
    level: float
    growth: float
    first: float
    top: float
    first_t: float
    log_size: float
    bare_trace: int = 0
    bare_report: int = 0


@inner
def _despiked(y: Array, i: int) -> float:
    if i == 0 or i == y.size - 1:
        return float(y[i])
    return float(max(min(y[i - 1], y[i]), min(max(y[i - 1], y[i]), y[i + 1])))


@Kernel
def sketch_of(t: Array, y: Array, log_size: float) -> Sketch:
    first, top = max(y[0], 0.0), 1e-3
    for i in range(y.size):
        top = max(top, _despiked(y, i))
    i, level, area = 0, first, 0.0
    while level < (first + top) / 2 and i < y.size - 1:
        i += 1
        previous, level = level, max(_despiked(y, i), 0.0)
        area += (t[i] - t[i - 1]) * (previous + level) / 2
    # Rise over area is the rate of an exponential, and needs no logarithm of the zeros.
    growth = (level - first) / area if level > first else 0.1
    return Sketch(t[i], max(level, top / 2), growth, first, top, t[0], log_size, 0, 0)
