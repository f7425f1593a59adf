"""What the declaration of a curve consists of."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from ogive.engine.kernels.compiler import Kernel, Matrix
from ogive.engine.kernels.sketch import Sketch
from ogive.engine.types import Array

# How a value v maps to the search scale, with values in units of the largest and time in spans:
#   size  asinh(ln v)     rate   ln v, per unit of time       positive  ln v
#   time  asinh(v - 1/2)  slope  asinh(v), per unit of time   shape     asinh(v)    share  v
# and, for a curve on a baseline, with the frame's offset taken off v first:
#   total asinh(ln v)     floor  asinh(v)
Scale = Literal["size", "time", "rate", "slope", "positive", "shape", "share", "total", "floor"]


@dataclass(frozen=True)
class Quantity:
    """A figure that a curve reports: a parameter, a point on the curve, or an epidemic's course.

    `least` and `most` delimit the values that make sense, beyond what the scale implies.
    """

    name: str
    scale: Scale
    meaning: str
    role: Literal["parameter", "point", "course"] = "parameter"
    least: float = -math.inf
    most: float = math.inf

    @property
    def is_positive(self) -> bool:
        return self.scale in ("size", "rate", "positive")


@dataclass(frozen=True)
class Coordinate:
    """An axis of the search. If it bears a quantity's name it is that quantity's search scale.

    A limit that is not `closed` stands for infinity: a fit that ends there has no finite optimum.
    """

    name: str
    lower: float
    upper: float
    closed: Literal["lower", "both", "neither"] = "neither"


@dataclass(frozen=True)
class Curve:
    """A growth curve: its formula, its coordinates, and three kernels, all in scaled units.

    The solver moves in `coordinates` in which the cost is nearly quadratic, even towards an
    infinite final size; the published parameters are functions of them.

    - `trace(t, theta, sketch, out)` puts the curve in `out[0]` and its derivative in coordinate j
      in `out[j + 1]`.
    - `report(theta, sketch, out)` puts the `quantities`, on their search scales, in `out`: as many
      as it has room for, and NaN for one that does not exist.
    - `seed(sketch, out)` fills the rows of `out`, at most `starts` of them, the likeliest first.

    `presets` hold a parameter at a value unless the caller fixes or bounds it. `for_levels` is the
    variant that is fitted to a stock instead of a running total. A curve on a baseline has the one
    without it as `bare`.
    """

    name: str
    formula: str
    use: str
    quantities: tuple[Quantity, ...]
    coordinates: tuple[Coordinate, ...]
    trace: Kernel[[Array, Array, Sketch, Matrix], None]
    report: Kernel[[Array, Sketch, Array], None]
    seed: Kernel[[Sketch, Matrix], None]
    starts: int
    begins_at_origin: bool = False
    presets: Mapping[str, float] = field(default_factory=dict)
    for_levels: "Curve | None" = None
    bare: "Curve | None" = None

    @cached_property
    def index(self) -> dict[str, int]:
        return {quantity.name: k for k, quantity in enumerate(self.quantities)}

    @cached_property
    def parameters(self) -> dict[str, Quantity]:
        return {each.name: each for each in self.quantities if each.role == "parameter"}

    @cached_property
    def box(self) -> Matrix:
        """The lower limits of the coordinates, and below them the upper ones."""
        return np.array([[c.lower for c in self.coordinates], [c.upper for c in self.coordinates]])


FINAL_SIZE = Quantity("K", "size", "Final size")
INFLECTION = Quantity("ti", "time", "Time of the inflection, where growth is fastest")
INITIAL_SIZE = Quantity("C0", "size", "Value at t = 0")
DECELERATION = Quantity("mu", "share", "1 is exponential growth, 0 linear", least=0, most=1)
RATE_TURNS = (
    Quantity("max_acceleration", "time", "The rate rises fastest", "point"),
    Quantity("max_deceleration", "time", "The rate falls fastest", "point"),
)
