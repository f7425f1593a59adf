"""What the exponential and SIR fits say about transmission."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.curves import curve_named
from ogive.engine.fitting.fit import Fit
from ogive.engine.fitting.uncertainty import Estimate
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message


def _require(fit: Fit, model: str, what: str) -> None:
    if fit.model != model:
        raise EstimationError(
            Message("cannot_estimate.other_model", what=what, needed=model, given=fit.model)
        )


def _mapped(value: float | None, function: Callable[[float], float | None]) -> float | None:
    return None if value is None else function(value)


def doubling_time(fit: Fit) -> Estimate:
    """ln 2 / r of an exponential `fit`; no value, or no upper limit, where r is not above 0."""
    _require(fit, "exponential", Message("needed.doubling_time"))
    r = fit.parameters["r"]
    value, lower, upper = (
        _mapped(rate, lambda rate: math.log(2) / rate if rate > 0 else None)
        for rate in (r.estimate, r.upper, r.lower)
    )
    se = r.se * value**2 / math.log(2) if r.se and value else None
    return Estimate(value, se, lower, upper, r.fixed or upper is not None, r.fixed)


def early_r0(fit: Fit, infectious_period: float) -> Estimate:
    """1 + r D of an exponential `fit`, D being the `infectious_period` in the units of t."""
    _require(fit, "exponential", "R0 = 1 + rD")
    r = fit.parameters["r"]
    value, lower, upper = (
        _mapped(rate, lambda rate: max(1 + rate * infectious_period, 0.0))
        for rate in (r.estimate, r.lower, r.upper)
    )
    se = _mapped(r.se, lambda se: se * infectious_period)
    return Estimate(value, se, lower, upper, r.identified, r.fixed)


def effective_reproduction(fit: Fit, t: ArrayLike) -> Array:
    """R0 S(t) / N of a SIR `fit` at increasing times `t`; NaN if R0 has no estimate."""
    _require(fit, "sir", "Re(t)")
    problem, r0 = fit.problem, fit.parameters["R0"].estimate
    times = problem.frame.scaled(np.array(t, dtype=np.float64, ndmin=1))
    if not ((np.diff(times, prepend=0.0) >= 0).all() and np.isfinite(times).all()):
        raise EstimationError(Message("cannot_estimate.re_times"))
    totals = curve_named("sir")
    theta = fit.theta[: len(totals.coordinates)]
    infected = np.empty((theta.size + 1, times.size))
    totals.trace(times, theta, problem.objective.sketch, infected)
    susceptible = np.maximum(1 - infected[0] * problem.frame.size / fit.estimates["N"], 0.0)
    return np.asarray((math.nan if r0 is None else r0) * susceptible)
