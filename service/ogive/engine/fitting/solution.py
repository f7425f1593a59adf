"""A fitted curve and how well it fits: everything but the uncertainty."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine import selection
from ogive.engine.fitting.arma import Arma
from ogive.engine.fitting.problem import Outcome, Problem, whitened
from ogive.engine.fitting.robust import Loss, laplace_loglik, student_loglik
from ogive.engine.types import Array

# Errors below this share of the largest value are rounding. Counting them as this size gives all
# perfect fits the same finite likelihood.
RESOLUTION = 1e-8


@dataclass(frozen=True)
class Solution:
    """`t` and `y` are the data as given, before any smoothing; all scores are taken on those.

    The search of `problem` under `loss` ended at `theta` with `outcome`. `errors` is the ARMA
    process, with its `innovation_variance`, or None for independent errors.
    """

    t: Array
    y: Array
    problem: Problem
    theta: Array
    outcome: Outcome
    loss: Loss = "ols"
    errors: Arma | None = None
    innovation_variance: float | None = None

    @property
    def model(self) -> str:
        return self.problem.curve.name

    @property
    def origin(self) -> float:
        """The time that counts as t = 0 for C0, I0, Gompertz's beta, m and b."""
        return self.problem.frame.origin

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
        times = self.problem.frame.scaled(np.asarray(t, dtype=np.float64))
        flat, values = times.ravel(), np.full(times.size, np.nan)
        defined = np.isfinite(flat) & (flat >= 0 if self.problem.curve.begins_at_origin else True)
        order = np.flatnonzero(defined)[np.argsort(flat[defined])]
        values[order] = self.problem.trace(self.theta, flat[order])[0]
        with np.errstate(over="ignore"):
            return np.asarray(values.reshape(times.shape) * self.problem.frame.size)

    def rate(self, t: ArrayLike) -> Array:
        """dC/dt at times `t`, by a central difference of a millionth of the span."""
        times, half = np.asarray(t, dtype=np.float64), 5e-7 * self.problem.frame.span
        before, after = times - half, times + half
        if self.problem.curve.begins_at_origin:
            before = np.where(times >= self.origin, np.maximum(before, self.origin), np.nan)
        with np.errstate(invalid="ignore"):
            earlier, later = self.predict((before, after))
            return np.asarray((later - earlier) / (after - before))

    @cached_property
    def fitted(self) -> Array:
        return np.asarray(self.problem.trace(self.theta)[0] * self.problem.frame.size)

    @cached_property
    def residuals(self) -> Array:
        return self.y - self.fitted

    @cached_property
    def innovations(self) -> Array:
        """The residuals, less what the earlier ones predict of them, on a common variance."""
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
        return self.problem.constraints.free_count + error_terms + 1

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
        return self.sse <= self.n * (RESOLUTION * self.problem.frame.size) ** 2

    @cached_property
    def loglik(self) -> float:
        """Exact Gaussian for least squares and GLS, Laplace for LAR, Student's t4 for bisquare."""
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
