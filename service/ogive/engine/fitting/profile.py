"""The profile likelihood of any reported quantity.

A quadratic penalty (a spring) pulls the quantity towards a target while the curve is fitted again.
The result is the best fit with the value reached, and so exactly a point of the profile.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ogive.engine.fitting.problem import Outcome, Problem
from ogive.engine.types import Array

_MOST_POINTS = 40
_PRECISION = 2e-3
# From a point this near in z, interpolation is good to a few thousandths.
_CLOSE_ENOUGH = 0.05


class Point(NamedTuple):
    """`z` is sqrt(cost - least cost) in the profile's unit: it is distributed as Student's |t|."""

    link: float
    z: float
    theta: Array


@dataclass(frozen=True)
class Profile:
    """Of the quantity at `index`, around its `centre`, where the cost is `least`."""

    problem: Problem
    index: int
    centre: Point
    least: float
    unit: float

    def walk(
        self, direction: Array, stride: float, pace: float, reach: float, edge: float
    ) -> list[Point]:
        """Points about `pace` apart in z, until z passes `reach`, the quantity `edge` or a bound.

        `stride`, whose sign sets the side, and `direction` are the linear theory's changes in the
        quantity and in the coordinates for a unit of z.
        """
        points = [self.centre]
        step = math.copysign(min(abs(stride) * pace, 0.5), stride)
        heading, refusals = direction / stride, 0
        for _ in range(_MOST_POINTS):
            last = points[-1]
            if last.z >= reach or (edge - last.link) * stride <= 0:
                break
            point = self._pulled(last.theta, heading * step, last.link + step, abs(step))
            moved = point.link - last.link if point else 0.0
            if point is None or not moved / step > 1e-3:
                # At a bound, or the cost rises steeply. A shorter step has a stronger penalty.
                refusals += 1
                if refusals == 3:
                    break
                step /= 20
                continue
            if point.z - last.z > 2 * pace and abs(step) > 1e-3 * min(abs(stride), 1.0):
                step /= 3
                continue
            points.append(point)
            heading = (point.theta - last.theta) / moved
            step = moved * min(pace / max(point.z - last.z, 1e-9), 3.0)
            step = math.copysign(min(abs(step), 2.0), step)
        return points

    def crossing(self, points: list[Point], critical: float) -> float | None:
        """The quantity where z first reaches `critical`, by false position; None if it does not."""
        beyond = next((k for k, point in enumerate(points) if point.z >= critical), None)
        if beyond is None:
            return None
        inner, outer = points[beyond - 1], points[beyond]
        for _ in range(12):
            share = (critical - inner.z) / (outer.z - inner.z)
            width = outer.link - inner.link
            target = inner.link + share * width
            if min(critical - inner.z, outer.z - critical) < _CLOSE_ENOUGH:
                break
            change = share * (outer.theta - inner.theta)
            point = self._pulled(inner.theta, change, target, abs(width) / 10)
            if point is None or not 0 < (point.link - inner.link) / width < 1:
                break
            inner, outer = (point, outer) if point.z < critical else (inner, point)
        return target

    def _pulled(self, theta: Array, change: Array, target: float, scale: float) -> Point | None:
        """Missing the target by `scale` costs as much as z = 12."""
        spring = (self.index, target, target, 12 * self.unit / scale)
        tolerance = _PRECISION * self.unit**2 / (self.least + 10 * self.unit**2)
        if max(map(abs, change.tolist())) > 1:
            change = change.clip(-1, 1)
        for start in (theta + change, theta):
            optimum, links = self.problem.attempt_with_links(start, tolerance, spring)
            if optimum.outcome is not Outcome.FAILED:
                z = math.sqrt(max(optimum.cost - self.least, 0)) / self.unit
                return Point(links[self.index], z, optimum.theta)
        return None
