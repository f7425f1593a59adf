"""A fitted curve and how well it fits: everything but the uncertainty."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ogive.engine import selection
from ogive.engine.fitting._counts import count_loglik, counts_and_means
from ogive.engine.fitting.arma import Arma
from ogive.engine.fitting.frame import mean_course
from ogive.engine.fitting.problem import Outcome, Problem, whitened
from ogive.engine.fitting.robust import Loss, laplace_loglik, student_loglik
from ogive.engine.kernels.compiler import Integers
from ogive.engine.types import Array

# Errors below this share of the largest value are rounding. Counting them as this size gives all
# perfect fits the same finite likelihood.
RESOLUTION = 1e-8


@dataclass(frozen=True)
class Solution:
    """`t` and `y` are the data as given, before any smoothing; all scores are taken on those.

    The search of `problem` under `loss` ended at `theta` with `outcome`. `errors` is the ARMA
    process, with its `innovation_variance`, or None for independent errors. `level` says that y
    is a stock, and `paths` numbers the replicate of each point, if there are several. `is_gls`
    says that the errors were allowed to be correlated, even if they proved not to be.
    """

    t: Array
    y: Array
    problem: Problem
    theta: Array
    outcome: Outcome
    loss: Loss = "ols"
    errors: Arma | None = None
    innovation_variance: float | None = None
    level: bool = False
    paths: Integers | None = None
    is_gls: bool = False

    @property
    def model(self) -> str:
        return self.problem.curve.name

    @property
    def origin(self) -> float:
        """The time that counts as t = 0 for C0, I0, Gompertz's beta, m and b."""
        return self.problem.frame.origin

    @cached_property
    def course(self) -> tuple[Array, Array]:
        """The times in order and the value at each, which for replicates is their mean."""
        return (self.t, self.y) if self.paths is None else mean_course(self.t, self.y)

    @cached_property
    def estimates(self) -> dict[str, float]:
        """Where the search ended, determined or not; `Fit.parameters` says which."""
        curve, frame = self.problem.curve, self.problem.frame
        links = self.problem.links(self.theta, len(curve.parameters)).tolist()
        return {
            name: frame.value(quantity.scale, link)
            for (name, quantity), link in zip(curve.parameters.items(), links, strict=True)
        }

    def predict(self, t: ArrayLike) -> Array:
        """The curve at times `t`; NaN before the origin if it is defined only from there."""
        return self._above_offset(t) + self.problem.frame.offset

    def _above_offset(self, t: ArrayLike) -> Array:
        times = self.problem.frame.scaled(np.asarray(t, dtype=np.float64))
        flat, values = times.ravel(), np.full(times.size, np.nan)
        defined = np.isfinite(flat) & (flat >= 0 if self.problem.curve.begins_at_origin else True)
        order = np.flatnonzero(defined)[np.argsort(flat[defined])]
        values[order] = self._scaled_curve(flat[order])
        with np.errstate(over="ignore"):
            return np.asarray(values.reshape(times.shape) * self.problem.frame.size)

    def _scaled_curve(self, t: Array | None = None) -> Array:
        """Under a likelihood of counts, a curve is 0 until it begins, and never negative."""
        curve = self.problem.trace(self.theta, t)[0]
        return np.asarray(np.maximum(curve, 0.0) if self.problem.is_of_counts else curve)

    def rate(self, t: ArrayLike) -> Array:
        """dC/dt at times `t`, by a central difference of a millionth of the span."""
        times, half = np.asarray(t, dtype=np.float64), 5e-7 * self.problem.frame.span
        before, after = times - half, times + half
        if self.problem.curve.begins_at_origin:
            before = np.where(times >= self.origin, np.maximum(before, self.origin), np.nan)
        with np.errstate(invalid="ignore"):
            earlier, later = self._above_offset((before, after))
            return np.asarray((later - earlier) / (after - before))

    @cached_property
    def fitted(self) -> Array:
        frame = self.problem.frame
        return np.asarray(self._scaled_curve() * frame.size + frame.offset)

    @cached_property
    def residuals(self) -> Array:
        return self.y - self.fitted

    @cached_property
    def innovations(self) -> Array:
        """The residuals, less what the earlier ones predict of them, on a common variance.

        Under a likelihood of counts they are the deviance residuals of the new counts.
        """
        if self.problem.is_of_counts:
            return self.problem.errors(self.theta)
        return whitened(self.problem.objective.whitening, self.residuals)

    @property
    def n(self) -> int:
        return self.t.size

    @property
    def degrees_of_freedom(self) -> int:
        return self.n - self.problem.constraints.free_count

    @property
    def k(self) -> int:
        """The number of estimated parameters, the variance and the error terms included."""
        error_terms = self.errors.angles.size if self.errors else 0
        return self.problem.constraints.free_count + error_terms + (self.loss != "poisson")

    @cached_property
    def critical(self) -> float:
        """How many deviations a 95% interval reaches: Student's t if a variance is estimated."""
        degrees = math.inf if self.loss == "poisson" else max(self.n - self.k + 1, 1)
        return float(stdtrit(degrees, 0.975))

    @cached_property
    def sse(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def sae(self) -> float:
        return float(np.abs(self.residuals).sum())

    @property
    def rmse(self) -> float:
        """sqrt(sse / (n - p))."""
        return math.sqrt(self.sse / self.degrees_of_freedom)

    @property
    def r2(self) -> float:
        """Centred: 1 - sse / sum((y - mean)^2)."""
        return 1 - self.sse / (self.n * float(self.y.var()))

    @property
    def is_exact(self) -> bool:
        rounding = self.n * (RESOLUTION * self.problem.frame.size) ** 2
        return self.sse <= rounding and not self.problem.is_of_counts

    @cached_property
    def loglik(self) -> float:
        """Exact Gaussian for least squares and GLS, Laplace for LAR, Student's t4 for bisquare.

        A likelihood of counts is of the new counts, so it compares only with others of them.
        """
        if self.problem.is_of_counts:
            counts, means = counts_and_means(self.problem, self.theta)
            return count_loglik(counts, means, self.problem.objective.dispersion)
        least = RESOLUTION * self.problem.frame.size
        if self.loss == "lar":
            return laplace_loglik(self.residuals, least)
        if self.loss == "bisquare":
            return student_loglik(self.residuals, least)
        variance = max(float(self.innovations @ self.innovations) / self.n, least**2)
        log_det = self.errors.log_det if self.errors else 0.0
        return -(self.n * (math.log(2 * math.pi * variance) + 1) + log_det) / 2

    @property
    def aic(self) -> float:
        return 2 * self.k - 2 * self.loglik

    @property
    def aicc(self) -> float:
        """Infinite unless n > k + 1."""
        return selection.aicc(self.loglik, self.k, self.n)
