"""Least squares, robust losses, likelihoods of counts, and generalized least squares."""

import math
from dataclasses import replace
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.fitting._counts import COUNT_LOSSES, countable, fit_counts
from ogive.engine.fitting._posing import Data
from ogive.engine.fitting.arma import Arma, Order, fit_arma, periods_between
from ogive.engine.fitting.constraints import Bounds, Fixed
from ogive.engine.fitting.fit import Fit
from ogive.engine.fitting.frame import usual_step
from ogive.engine.fitting.problem import Optimum, Outcome, Problem
from ogive.engine.fitting.robust import Loss, fit_bisquare, fit_lar, smoothed
from ogive.engine.fitting.solution import RESOLUTION
from ogive.engine.types import EstimationError
from ogive.wording import Message


def fit_curve(
    t: ArrayLike,
    y: ArrayLike,
    model: str,
    *,
    loss: Loss = "ols",
    smooth: int = 1,
    fixed: Fixed | None = None,
    bounds: Bounds | None = None,
    level: bool = False,
    origin: float | None = None,
    baseline: float | bool = False,
    paths: ArrayLike | None = None,
) -> Fit:
    """Fit `model`, a name in `CURVES`, to values `y` at increasing times `t`; errors independent.

    `loss` is least squares, least absolute residuals, Tukey's bisquare, or a likelihood of the new
    counts of the running total y. `smooth` is the odd width of a moving mean to fit in place of y.
    `fixed` maps parameters to values, and `bounds` to (lower, upper), where None is no limit.
    `level` says that y is a stock, which SIR takes for the active cases. `origin` is the time at
    which C0 and its like apply: by default 0, or one step before the data if 0 is after them or
    far before. `baseline` is a constant under the curve, or True to estimate one; K includes it.
    `paths` names the replicate of each point, to pool replicates that come one after another.
    """
    if loss not in get_args(Loss):
        known = get_args(Loss)
        raise EstimationError(Message("cannot_estimate.unknown_loss", loss=repr(loss), known=known))
    data = Data.of(t, y, paths, baseline, origin)
    times, values = data.t, data.y
    if smooth < 1 or smooth % 2 == 0 or smooth > times.size:
        raise EstimationError(Message("cannot_estimate.smooth_width", points=times.size))
    if smooth > 1 and data.paths is not None:
        raise EstimationError(Message("cannot_estimate.smooth_replicates"))
    target = values if smooth == 1 else smoothed(times, values, smooth)
    if loss in COUNT_LOSSES:
        if level or smooth > 1 or data.paths is not None:
            raise EstimationError(Message("cannot_estimate.loss_needs_total", loss=loss))
        target = countable(values, data.frame.offset, loss)
    problem = data.problem(model, target, fixed, bounds, level=level)
    optimum = problem.solve()
    if loss in COUNT_LOSSES:
        problem, optimum = fit_counts(problem, optimum, loss)
    elif loss != "ols":
        optimum = fit_lar(problem, optimum) if loss == "lar" else fit_bisquare(problem, optimum)
    theta, _, outcome = optimum
    return Fit(times, values, problem, theta, outcome, loss, level=level, paths=data.paths)


def fit_gls(
    t: ArrayLike,
    y: ArrayLike,
    model: str,
    *,
    ar: Order = "auto",
    ma: Order = 0,
    iterate: bool = False,
    step: float | None = None,
    fixed: Fixed | None = None,
    bounds: Bounds | None = None,
    level: bool = False,
    origin: float | None = None,
    baseline: float | bool = False,
    paths: ArrayLike | None = None,
) -> Fit:
    """Fit a curve with ARMA errors: least squares, the errors' likelihood, then min e'V^-1 e.

    `ar` and `ma` are the orders; "auto" chooses by BIC. `iterate` repeats the last two stages until
    the joint likelihood stops rising. `step` is the period of the errors, by default the usual gap
    in t. `t`, `y`, `model`, `fixed`, `bounds`, `level`, `origin`, `baseline` and `paths` are as in
    `fit_curve`. Replicates share one error process, and are independent of each other.
    """
    orders = [order for order in (ar, ma) if order != "auto"]
    if not all(isinstance(order, int | np.integer) and order >= 0 for order in orders):
        raise EstimationError(Message("cannot_estimate.arma_orders"))
    if step is not None and not 0 < step < math.inf:
        raise EstimationError(Message("cannot_estimate.step"))
    data = Data.of(t, y, paths, baseline, origin)
    times, problem = data.t, data.problem(model, data.y, fixed, bounds, level=level)
    spare, terms = times.size - problem.constraints.free_count, int(sum(orders))
    if terms >= spare:
        sizes = {"terms": terms, "least": times.size - spare + terms + 1, "points": times.size}
        raise EstimationError(Message("cannot_estimate.few_for_arma", model=model, **sizes))
    optimum = problem.solve()
    theta, cost, outcome = optimum
    fit = Fit(times, data.y, problem, theta, outcome, level=level, paths=data.paths, is_gls=True)
    if cost <= times.size * RESOLUTION**2:
        return fit
    residuals = problem.residuals(theta)
    steps = periods_between(times, step or usual_step(fit.course[0]), data.paths)
    errors = fit_arma(residuals, steps, ar=ar, ma=ma, room=spare - 3)
    if not errors.angles.size:
        return fit
    optimum = problem.under(errors.whitening).solve(np.vstack((theta, problem.starts())))
    if iterate:
        optimum, errors = _joint_optimum(problem, optimum, errors)
        residuals = problem.residuals(optimum.theta)
    return replace(
        fit,
        problem=problem.under(errors.whitening),
        theta=optimum.theta,
        outcome=optimum.outcome,
        errors=errors,
        innovation_variance=errors.innovation_variance(residuals) * data.frame.size**2,
    )


def _joint_optimum(problem: Problem, optimum: Optimum, errors: Arma) -> tuple[Optimum, Arma]:
    """Each half-step raises the same exact likelihood, so the alternation cannot diverge."""
    n, previous = problem.objective.t.size, math.inf
    for _ in range(500):
        errors = errors.refitted(problem.residuals(optimum.theta))
        optimum = problem.under(errors.whitening).solve(optimum.theta)
        deviance = n * math.log(max(optimum.cost, RESOLUTION**2)) + errors.log_det
        if deviance > previous - 1e-9:
            return optimum, errors
        previous = deviance
    return optimum._replace(outcome=Outcome.OUT_OF_STEPS), errors
