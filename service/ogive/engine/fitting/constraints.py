"""Fixed and bounded parameters: as limits of the search where possible, else as penalties."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ogive.engine.curves.curve import Curve, Quantity
from ogive.engine.fitting.frame import Frame
from ogive.engine.kernels.compiler import Matrix
from ogive.engine.types import EstimationError
from ogive.wording import Message

Fixed = Mapping[str, float]
Bounds = Mapping[str, tuple[float | None, float | None]]
Range = tuple[float, float]


@dataclass(frozen=True)
class Constraints:
    """`ranges` are as the caller gave them. On the search scale, those of a coordinate have
    narrowed the `box`, and the others are `derived`, by the quantity's index.
    """

    ranges: Mapping[str, Range]
    box: Matrix
    derived: Mapping[int, Range]
    free_count: int

    def fixed_value(self, name: str) -> float | None:
        low, high = self.ranges.get(name, (-math.inf, math.inf))
        return low if low == high else None


def checked_range(quantity: Quantity, low: float | None, high: float | None) -> Range:
    """The range with its open ends filled in; an error if no sensible value lies in it."""
    name = quantity.name
    low, high = -math.inf if low is None else low, math.inf if high is None else high
    if math.isnan(low) or math.isnan(high) or low == math.inf or high == -math.inf:
        raise EstimationError(Message("cannot_estimate.not_finite", name=name))
    if low > high:
        raise EstimationError(Message("cannot_estimate.bounds_crossed", name=name))
    if quantity.is_positive and high <= 0:
        raise EstimationError(Message("cannot_estimate.not_positive", name=name))
    if high < quantity.least:
        raise EstimationError(Message("cannot_estimate.too_low", name=name, least=quantity.least))
    if low > quantity.most:
        raise EstimationError(Message("cannot_estimate.too_high", name=name, most=quantity.most))
    return low, high


def constrain(
    curve: Curve, frame: Frame, fixed: Fixed | None, bounds: Bounds | None
) -> Constraints:
    if not (fixed or bounds or curve.presets):
        return Constraints({}, curve.box, {}, len(curve.coordinates))
    fixed, bounds = fixed or {}, bounds or {}
    if both := sorted(fixed.keys() & bounds.keys()):
        raise EstimationError(Message("cannot_estimate.fixed_and_bounded", name=both[0]))
    presets = {name: value for name, value in curve.presets.items() if name not in bounds}
    given = {**bounds, **{name: (value, value) for name, value in {**presets, **fixed}.items()}}
    axes = {coordinate.name: j for j, coordinate in enumerate(curve.coordinates)}
    ranges, box, derived = {}, curve.box.copy(), {}
    for name, (least, most) in given.items():
        if name not in curve.parameters:
            fields = {"model": curve.name, "name": repr(name), "known": list(curve.parameters)}
            raise EstimationError(Message("cannot_estimate.unknown_parameter", **fields))
        quantity = curve.parameters[name]
        ranges[name] = checked_range(quantity, least, most)
        low, high = (frame.link(quantity.scale, end) for end in ranges[name])
        if name in axes:
            box[:, axes[name]] = box[:, axes[name]].clip(low, high)
        else:
            derived[curve.index[name]] = low, high
    free = int((box[0] < box[1]).sum()) - sum(low == high for low, high in derived.values())
    return Constraints(ranges, box, derived, max(free, 0))
