"""Checked data, and the scaled units in which every curve is fitted."""

import math
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.curves.curve import Scale
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

Links = TypeVar("Links", float, Array)


def _exp(x: float) -> float:
    return math.inf if x > 709 else math.exp(x)


def _sinh(x: float) -> float:
    return x * math.inf if abs(x) > 709 else math.sinh(x)


@dataclass(frozen=True)
class Frame:
    """Time runs from `origin` in units of `span`, and values from `offset` in units of `size`."""

    origin: float
    span: float
    size: float
    offset: float = 0.0

    def scaled(self, t: Array) -> Array:
        return (t - self.origin) / self.span

    def link(self, scale: Scale, value: float) -> float:
        """A value on its search scale."""
        if scale == "share":
            return value
        if scale == "time":
            return math.asinh((value - self.origin) / self.span - 0.5)
        if scale in ("slope", "shape"):
            return math.asinh(value * self.span if scale == "slope" else value)
        if scale == "floor":
            return math.asinh((value - self.offset) / self.size)
        value -= self.offset if scale == "total" else 0.0
        if value <= 0:
            return -math.inf
        if scale in ("size", "total"):
            return math.asinh(math.log(value / self.size))
        return math.log(value * self.span if scale == "rate" else value)

    def value(self, scale: Scale, link: Links) -> Links:
        """The inverse of `link`."""
        exp: Any = np.exp if isinstance(link, np.ndarray) else _exp
        sinh: Any = np.sinh if isinstance(link, np.ndarray) else _sinh
        value: Links = link
        if scale == "size":
            value = self.size * exp(sinh(link))
        elif scale in ("total", "floor"):
            value = self.offset + self.size * (exp(sinh(link)) if scale == "total" else sinh(link))
        elif scale == "time":
            value = self.origin + self.span * (sinh(link) + 0.5)
        elif scale != "share":
            value = exp(link) if scale in ("rate", "positive") else sinh(link)
        return value / self.span if scale in ("rate", "slope") else value

    def stretch(self, scale: Scale, link: float) -> float:
        """The derivative of `value`."""
        value = Frame(0.0, self.span, self.size).value
        return (value(scale, link + 1e-6) - value(scale, link - 1e-6)) / 2e-6


def usual_step(t: Array) -> float:
    """The lower median of the gaps, which is one that occurs."""
    return float(np.sort(t[1:] - t[:-1])[(t.size - 2) // 2])


def mean_course(t: Array, y: Array) -> tuple[Array, Array]:
    """The distinct times of replicates, in order, and the mean value at each."""
    times, which = np.unique(t, return_inverse=True)
    return times, np.bincount(which, y) / np.bincount(which)


def checked_times(t: ArrayLike) -> Array:
    times = np.array(t, dtype=np.float64)
    if times.ndim != 1:
        raise EstimationError(Message("cannot_estimate.t_shape"))
    if times.size < 2:
        raise EstimationError(Message("cannot_estimate.few_for_growth", points=times.size))
    if not ((times[1:] > times[:-1]).all() and math.isfinite(times[-1] - times[0])):
        raise EstimationError(Message("cannot_estimate.t_order"))
    return times


def origin_of(t: Array, given: float | None) -> float:
    """t = 0, unless that is after the data or far before them, as with calendar years."""
    first = float(t[0])
    if given is None:
        return 0.0 if 0 <= first <= t[-1] - first else first - usual_step(t)
    if not -math.inf < given <= first:
        raise EstimationError(Message("cannot_estimate.origin"))
    return given


def _why_no_growth(lowest: float, highest: float) -> Message | None:
    if not math.isfinite(highest - lowest):
        return Message("cannot_estimate.missing_value")
    if max(highest, -lowest) > 1e150:
        return Message("cannot_estimate.too_large_to_square")
    if lowest == highest == 0:
        return Message("cannot_estimate.all_zero")
    if lowest == highest:
        return Message("cannot_estimate.constant", value=highest)
    return Message("cannot_estimate.none_positive") if highest <= 0 else None


def framed(t: ArrayLike, y: ArrayLike, origin: float | None) -> tuple[Array, Array, Frame]:
    times, values = checked_times(t), np.array(y, dtype=np.float64)
    if values.shape != times.shape:
        raise EstimationError(
            Message("cannot_estimate.y_shape", points=times.size, shape=str(values.shape))
        )
    lowest, highest = float(values.min()), float(values.max())
    if reason := _why_no_growth(lowest, highest):
        raise EstimationError(reason)
    start = origin_of(times, origin)
    return times, values, Frame(start, float(times[-1]) - start, max(highest, -lowest))
