"""One curve and one series, ready for the compiled solver."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from ogive.engine.curves.curve import Curve
from ogive.engine.fitting.constraints import Bounds, Constraints, Fixed, constrain
from ogive.engine.fitting.frame import Frame, mean_course
from ogive.engine.kernels._constrained import constrained_search
from ogive.engine.kernels._counts import to_deviance
from ogive.engine.kernels.compiler import Matrix
from ogive.engine.kernels.sketch import sketch_of
from ogive.engine.kernels.solver import AS_SORTED, Objective, reported, search
from ogive.engine.kernels.whitening import Whitening, whiten
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

TOLERANCE = 1e-12
NO_SPRINGS = np.empty((0, 4))
IDENTITY = Whitening(np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty((0, 0)), np.empty(0))

Spring = tuple[float, float, float, float]


class Outcome(Enum):
    """How a search ended."""

    CONVERGED = "converged"
    OUT_OF_STEPS = "out_of_steps"
    FAILED = "failed"


# In the order of the solver's codes.
OUTCOMES = tuple(Outcome)


class Optimum(NamedTuple):
    theta: Array
    cost: float
    outcome: Outcome


def whitened(whitening: Whitening, rows: Array) -> Array:
    """A copy, with W applied along the last axis."""
    copied = np.array(rows, order="C")
    whiten(whitening, copied.reshape(-1, copied.shape[-1]))
    return copied


@dataclass(frozen=True)
class Problem:
    curve: Curve
    frame: Frame
    constraints: Constraints
    objective: Objective

    @classmethod
    def of(
        cls,
        curve: Curve,
        t: Array,
        y: Array,
        frame: Frame,
        fixed: Fixed | None,
        bounds: Bounds | None,
    ) -> "Problem":
        constraints = constrain(curve, frame, fixed, bounds)
        name, free = curve.name, constraints.free_count
        if t.size <= free:
            raise EstimationError(
                Message("cannot_estimate.few_points", model=name, least=free + 1, points=t.size)
            )
        t, y, (lower, upper) = frame.scaled(t), (y - frame.offset) / frame.size, constraints.box
        course, order = (t, y), AS_SORTED
        if (t[1:] <= t[:-1]).any():
            course, order, t = mean_course(t, y), np.argsort(np.argsort(t)), np.sort(t)
            if (times := course[0].size) < free:
                raise EstimationError(
                    Message("cannot_estimate.few_times", model=name, least=free, times=times)
                )
        sketch = sketch_of(*course, math.log(frame.size))
        if bare := curve.bare:
            sketch = sketch._replace(bare_trace=bare.trace.address, bare_report=bare.report.address)
        trace, report = curve.trace.address, curve.report.address
        objective = Objective(
            trace, report, sketch, t, y, lower, upper, IDENTITY, NO_SPRINGS, order
        )
        return cls(curve, frame, constraints, objective)

    def under(self, whitening: Whitening, y: Array | None = None) -> "Problem":
        """The same curve with other errors, and perhaps other scaled values."""
        values = self.objective.y if y is None else y
        objective = self.objective._replace(whitening=whitening, y=values)
        return Problem(self.curve, self.frame, self.constraints, objective)

    def counting(self, dispersion: float) -> "Problem":
        """The same curve, under the likelihood of new counts of variance m + `dispersion` m^2."""
        objective = self.objective._replace(dispersion=dispersion)
        return Problem(self.curve, self.frame, self.constraints, objective)

    @property
    def is_of_counts(self) -> bool:
        return self.objective.dispersion >= 0

    def trace(self, theta: Array, t: Array | None = None) -> Matrix:
        """The scaled curve at the data or at sorted scaled times, and below it the derivatives."""
        times = self.objective.t if t is None else t
        out = np.empty((theta.size + 1, times.size))
        self.curve.trace(times, theta, self.objective.sketch, out)
        order = self.objective.order
        return out.take(order, axis=1) if t is None and order.size else out

    def residuals(self, theta: Array) -> Array:
        return np.asarray(self.objective.y - self.trace(theta)[0])

    def errors(self, theta: Array) -> Array:
        """The terms whose squares add up to the cost: whitened or deviance residuals."""
        if not self.is_of_counts:
            return whitened(self.objective.whitening, self.residuals(theta))
        rows = self.trace(theta)[:1]
        to_deviance(self.objective.y, self.frame.size, self.objective.dispersion, rows)
        return np.asarray(-rows[0])

    def links(self, theta: Array, count: int | None = None) -> Array:
        """The first `count` quantities, or all, on their search scales."""
        out = np.empty(count or len(self.curve.quantities))
        self.curve.report(theta, self.objective.sketch, out)
        return out

    def link_gradients(self, theta: Array) -> Matrix:
        """One column for each quantity."""
        objective = self.objective
        return reported(objective.report, theta, objective.sketch, len(self.curve.quantities))[1:]

    def starts(self) -> Matrix:
        out = np.empty((self.curve.starts, len((self.curve.bare or self.curve).coordinates)))
        self.curve.seed(self.objective.sketch, out)
        return np.column_stack((out, np.zeros(len(out)))) if self.curve.bare else out

    def solve(self, starts: Array | None = None, tolerance: float = TOLERANCE) -> Optimum:
        """The best optimum from these starts, or from the curve's own."""
        optimum = self.attempt(self.starts() if starts is None else starts, tolerance)
        if optimum.outcome is Outcome.FAILED:
            held = list(self.constraints.ranges)
            key = "cannot_estimate.no_curve_held" if held else "cannot_estimate.no_curve"
            raise EstimationError(Message(key, model=self.curve.name, held=held))
        return optimum

    def attempt(self, starts: Array, tolerance: float, pull: Spring | None = None) -> Optimum:
        """As `solve`, but failure is an outcome. The cost leaves the extra spring out."""
        starts = np.array(starts, ndmin=2)
        if pull or self.constraints.derived:
            springs, ranges = self.springs(pull), len(self.constraints.derived)
            reached = constrained_search(self.objective, starts, tolerance, springs, ranges)[:3]
        else:
            reached = search(self.objective, starts, tolerance)
        return Optimum(*reached[:2], OUTCOMES[reached[2]])

    def springs(self, pull: Spring | None = None) -> Matrix:
        """A row for each range that is not one of a coordinate, and then any `pull`."""
        rows = [pull] if pull else []
        if ranges := self.constraints.derived:
            white = whitened(self.objective.whitening, self.objective.y)
            stiffness = 0.1 * float(np.linalg.norm(white))
            if self.is_of_counts:
                stiffness = 10 * math.sqrt(self.frame.size)
            rows[:0] = [(k, low, high, stiffness) for k, (low, high) in ranges.items()]
        return np.array(rows, dtype=np.float64).reshape(-1, 4)
