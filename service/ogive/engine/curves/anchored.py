"""The coordinates in which the Richards family is searched.

They are ln C, ln g and ln L, where C is the curve's value at the sketch's anchor, g its
relative growth rate there and L = ln(K/C). The data fix C and g whatever K may be, so an
undetermined K affects one coordinate only. With psi = (1 - e^(-aL))/a and rho = g/psi, the curve
at a time s after the anchor is C (1 + a psi (e^(-rho s) - 1))^(-1/a).
"""

import math

from ogive.engine.curves.curve import Coordinate
from ogive.engine.kernels.compiler import Kernel, Matrix, inner
from ogive.engine.kernels.elementary import power_exp, put, size_link, time_link
from ogive.engine.kernels.sketch import Sketch
from ogive.engine.types import Array

ANCHORED = (
    Coordinate("log_level", -40.0, 10.0),
    Coordinate("log_growth", -25.0, 9.0),
    Coordinate("log_headroom", -25.0, math.log(500.0)),
)


@inner
def unpack(theta: Array, a: float) -> tuple[float, float, float]:
    """L, psi and rho."""
    headroom = math.exp(theta[2])
    psi = power_exp(-a, headroom)
    return headroom, psi, math.exp(theta[1]) / psi


@inner
def rate_turns(a: float, rho: float, ti: float) -> tuple[float, float]:
    """Where C''' = 0: e^(-rho(t - ti)) solves h^2 - (a + 3) h + 1 = 0."""
    offset = math.acosh((a + 3) / 2) / rho
    return time_link(ti - offset) if a > -0.5 else math.nan, time_link(ti + offset)


@inner
def figures(theta: Array, sketch: Sketch, a: float) -> tuple[float, float, float, float, float]:
    """K, ln rho, ti (not on its search scale), and the two turns of the rate."""
    headroom, psi, rho = unpack(theta, a)
    ti = sketch.anchor + (math.log(psi) + a * headroom) / rho
    early, late = rate_turns(a, rho, ti)
    return size_link(theta[0] + headroom), math.log(rho), ti, early, late


@inner
def fill_start(sketch: Sketch, kind: int, a: float, out: Array) -> None:
    """By `kind`: a wave near its end, one far from it, a sharp one, or a slow steady rise."""
    level, growth = sketch.level, 0.7 * sketch.growth
    headroom = math.log(1.15 * sketch.top / level)
    if kind == 1:
        headroom += 2.0 / (1 + max(a, 0.0))
    elif kind == 2:
        level, growth, headroom = 0.9 * level, 3 * growth, math.log(sketch.top / (0.9 * level))
    elif kind == 3:
        growth, headroom = max(sketch.top - sketch.first, 0.01) / level, headroom + 0.5
    put(out, (math.log(level), math.log(growth), math.log(headroom), math.asinh(a)))


@Kernel
def seed_fixed_shape(sketch: Sketch, out: Matrix) -> None:
    for row in range(out.shape[0]):
        fill_start(sketch, row, 0.0, out[row])
