"""What the estimators return."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from scipy.special import chdtri

from ogive.engine.fitting._counts import counts_and_means, dispersion_limits
from ogive.engine.fitting._identification import lull_in
from ogive.engine.fitting.notices import about_fit
from ogive.engine.fitting.solution import Solution
from ogive.engine.fitting.uncertainty import Estimate, Uncertainty, assess
from ogive.engine.types import Notice

_POINTS = {
    "max_acceleration": "max_acceleration",
    "ti": "inflection",
    "max_deceleration": "max_deceleration",
    "concave_to_convex": "concave_to_convex",
}


@dataclass(frozen=True)
class Fit(Solution):
    """A `Solution` with its uncertainty, which is worked out when first asked for."""

    @cached_property
    def uncertainty(self) -> Uncertainty:
        return assess(self)

    @cached_property
    def parameters(self) -> dict[str, Estimate]:
        """The curve's, then the error terms `phi1`.., `theta1`.. and `sigma2` or `dispersion`."""
        figures = self.uncertainty.figures
        named = {name: figures[name] for name in self.problem.curve.parameters if name in figures}
        if self.problem.is_of_counts:
            return named if self.loss == "poisson" else named | {"dispersion": self._dispersion()}
        return named | self._error_terms | {"sigma2": self._variance()}

    @property
    def inflections(self) -> dict[str, Estimate]:
        """The times of those that the fitted curve has, in order."""
        figures = self.uncertainty.figures
        return {point: figures[name] for name, point in _POINTS.items() if name in figures}

    @property
    def lull(self) -> float | None:
        """The time of a lull after which growth picked up again, as `second_wave` finds it."""
        return lull_in(self)[0]

    @property
    def has_several_waves(self) -> bool:
        """A shallow lull does not count, once the new counts have fallen after it."""
        return lull_in(self)[1]

    @cached_property
    def notices(self) -> list[Notice]:
        found = about_fit(self, self.uncertainty, self._error_terms)
        return [Notice(code, message, self.model) for code, message in found]

    @cached_property
    def _error_terms(self) -> dict[str, Estimate]:
        if not self.errors:
            return {}
        orders = {"phi": self.errors.p, "theta": self.errors.q}
        # In a stationary, invertible process no coefficient exceeds comb(order, lag).
        limits = {
            f"{letter}{lag}": float(math.comb(order, lag))
            for letter, order in orders.items()
            for lag in range(1, order + 1)
        }
        values = [*self.errors.phi.tolist(), *self.errors.theta.tolist()]
        errors = self.errors.standard_errors(self.residuals).tolist()
        critical, terms = self.critical, {}
        for (name, limit), value, se in zip(limits.items(), values, errors, strict=True):
            low, high = max(value - critical * se, -limit), min(value + critical * se, limit)
            known = Estimate(value, se, low, high, critical * se < 1)
            terms[name] = known if math.isfinite(se) else Estimate(value)
        return terms

    def _dispersion(self) -> Estimate:
        value = self.problem.objective.dispersion
        lower, upper = dispersion_limits(*counts_and_means(self.problem, self.theta), value)
        return Estimate(value, None, lower, upper, upper is not None)

    def _variance(self) -> Estimate:
        """With the chi-square interval of normal errors."""
        value = self.rmse**2 if self.innovation_variance is None else self.innovation_variance
        degrees = self.degrees_of_freedom
        low, high = (value * degrees / float(chdtri(degrees, tail)) for tail in (0.025, 0.975))
        estimate = Estimate(value, value * math.sqrt(2 / degrees), low, high, identified=True)
        return replace(estimate, se=None, lower=None, upper=None) if self.is_exact else estimate
