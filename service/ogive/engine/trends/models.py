"""The five trends. Each is a straight line once the values and the time are transformed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import exprel

from ogive.engine.types import Array

TrendName = Literal["linear", "power", "exponential", "modified_exponential", "logistic"]


@dataclass(frozen=True)
class Scale:
    """A transformation z of y, its inverse, and dz/dy as a function of y."""

    name: str
    forward: Callable[[Array], Array]
    inverse: Callable[[Array], Array]
    slope: Callable[[Array], Array]


ORIGINAL = Scale("value", np.positive, np.positive, np.ones_like)
LOGARITHM = Scale("logarithm", np.log, np.exp, np.reciprocal)
RECIPROCAL = Scale("reciprocal", np.reciprocal, np.reciprocal, lambda y: -1 / y**2)


@dataclass(frozen=True)
class Trend:
    """`scale` of the values is linear in `clock` of t or, if it `saturates`, in theta^t.

    `name`, `formula`, `parameters` and `use` describe it to users.
    """

    name: TrendName
    formula: str
    parameters: Mapping[str, str]
    use: str
    scale: Scale = ORIGINAL
    clock: Scale = ORIGINAL
    saturates: bool = False

    @property
    def size(self) -> int:
        return 3 if self.saturates else 2


_DECLARED = (
    Trend(
        "linear",
        "a + b t",
        {"a": "Value at t = 0", "b": "Change per unit of t"},
        "Sales that change by the same amount each period.",
    ),
    Trend(
        "power",
        "a t^b",
        {"a": "Value at t = 1", "b": "Elasticity of the value to t"},
        "Growth that slows or quickens without a limit, with t counted from the launch.",
        scale=LOGARITHM,
        clock=LOGARITHM,
    ),
    Trend(
        "exponential",
        "a b^t",
        {"a": "Value at t = 0", "b": "Growth factor per unit of t"},
        "Sales that change by the same percentage each period.",
        scale=LOGARITHM,
    ),
    Trend(
        "modified_exponential",
        "a + b theta^t",
        {
            "a": "Limit of the trend",
            "b": "Distance from the limit at t = 0, negative below it",
            "theta": "Share of that distance left after one unit of t",
            "K": "The ceiling, a",
        },
        "A maturing market, whose growth slows from the first period on.",
        saturates=True,
    ),
    Trend(
        "logistic",
        "1 / (a + b theta^t)",
        {
            "a": "Reciprocal of the ceiling",
            "b": "Excess of the reciprocal over a at t = 0",
            "theta": "Share of that excess left after one unit of t",
            "K": "The ceiling, 1 / a",
        },
        "A product's life cycle before its decline: take-off, then saturation.",
        scale=RECIPROCAL,
        saturates=True,
    ),
)
TRENDS: Mapping[TrendName, Trend] = {trend.name: trend for trend in _DECLARED}


def design(u: Array, bend: float = 0.0) -> Array:
    """Columns 1 and (e^(bend u) - 1) / bend, which span the same space as 1 and theta^t."""
    return np.column_stack([np.ones_like(u), u * exprel(bend * u)])


@dataclass(frozen=True)
class Curve:
    """scale(y / `unit`) = level + slope (e^(bend u) - 1) / bend, u = (clock(t) - `end`) / `span`.

    `coefficients` are level, slope and, in a `trend` that saturates, bend. The data lie on
    -1 <= u <= 0, so neither the origin of t nor the unit of y affects the rounding, and the
    form stays smooth through theta = 1, where a and b diverge.
    """

    trend: Trend
    end: float
    span: float
    unit: float
    coefficients: Array

    @property
    def bend(self) -> float:
        return float(self.coefficients[2]) if self.trend.saturates else 0.0

    def u(self, t: Array) -> Array:
        """Times `t` on the axis u."""
        return (self.trend.clock.forward(t) - self.end) / self.span

    def linearized(self, t: Array) -> Array:
        """The trend at times `t`, on its linearized scale."""
        return design(self.u(t), self.bend) @ self.coefficients[:2]

    def relative(self, t: Array) -> Array:
        """The trend at times `t`, in units of `unit`."""
        return self.trend.scale.inverse(self.linearized(t))

    def values(self, t: Array) -> Array:
        """The trend at times `t`."""
        return self.unit * self.relative(t)

    def rate(self, t: Array) -> Array:
        """The derivative of `values` at times `t`."""
        along_u: Array = self.coefficients[1] * np.exp(self.bend * self.u(t))
        along_t = along_u * self.trend.clock.slope(t) / self.span
        return self.unit * along_t / self.trend.scale.slope(self.relative(t))

    def gradient(self, t: Array, scale: Scale = ORIGINAL) -> Array:
        """The derivatives of `scale`(`relative`) in the coefficients, a row for each of `t`."""
        u = self.u(t)
        columns = design(u, self.bend)
        if self.trend.saturates:
            x = self.bend * u
            # The derivative of exprel; its closed form cancels near 0.
            small = np.abs(x) < 1e-5
            curving = np.where(small, 0.5 + x / 3, (np.exp(x) - exprel(x)) / np.where(small, 1, x))
            columns = np.column_stack([columns, self.coefficients[1] * u**2 * curving])
        if scale is self.trend.scale:
            return columns
        y = self.relative(t)
        return columns * (scale.slope(y) / self.trend.scale.slope(y))[:, None]
