"""The profile likelihood of any reported quantity.

A quadratic penalty (a spring) pulls the quantity towards a target while the curve is fitted again.
The result is the best fit with the value reached, and so exactly a point of the profile.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ogive.engine.fitting.problem import Problem
from ogive.engine.kernels._profile import THETA, Valley, cross, pull, walk
from ogive.engine.types import Array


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
        heading = np.ascontiguousarray(direction, np.float64)
        rows = walk(self._valley, _row(self.centre), heading, stride, pace, reach, edge)[1:]
        found = zip(rows[:, :THETA].tolist(), rows[:, THETA:], strict=True)
        return [self.centre, *(Point(link, z, theta) for (link, z), theta in found)]

    def crossing(self, points: list[Point], critical: float) -> float | None:
        """The quantity where z first reaches `critical`, by false position; None if it does not."""
        beyond = next((k for k, point in enumerate(points) if point.z >= critical), None)
        if beyond is None:
            return None
        return cross(self._valley, _row(points[beyond - 1]), _row(points[beyond]), critical)

    @cached_property
    def _valley(self) -> Valley:
        springs = self.problem.springs((0.0, 0.0, 0.0, 0.0))
        least, unit = float(self.least), float(self.unit)
        return Valley(self.problem.objective, springs, int(self.index), least, unit, pull.address)


def _row(point: Point) -> Array:
    return np.array([point.link, point.z, *point.theta.tolist()])
