"""Least squares, its robust kin, and generalized least squares."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.curves import curve_named
from ogive.engine.fitting.arma import Arma, Order, fit_arma, periods_between
from ogive.engine.fitting.constraints import Bounds, Fixed
from ogive.engine.fitting.fit import Fit
from ogive.engine.fitting.frame import framed, usual_step
from ogive.engine.fitting.problem import Optimum, Outcome, Problem
from ogive.engine.fitting.robust import Loss, fit_bisquare, fit_lar, smoothed
from ogive.engine.fitting.solution import RESOLUTION
from ogive.engine.types import EstimationError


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
) -> Fit:
    """Fit `model`, a name in `CURVES`, to values `y` at increasing times `t`; errors independent.

    `loss` is least squares, least absolute residuals or Tukey's bisquare. `smooth` is the odd width
    of a moving mean to fit in place of y. `fixed` maps parameters to values, and `bounds` to
    (lower, upper), where None is no limit. `level` says that y is a stock, which SIR takes for the
    active cases. `origin` is the time at which C0 and its like apply: by default 0, or one step
    before the data if 0 is after them or far before.
    """
    if loss not in ("ols", "lar", "bisquare"):
        raise EstimationError(f"There is no loss {loss!r}; the losses are ols, lar and bisquare.")
    times, values, frame = framed(t, y, origin)
    if smooth < 1 or smooth % 2 == 0 or smooth > times.size:
        raise EstimationError(f"smooth must be odd, and from 1 to the {times.size} points given.")
    target = values if smooth == 1 else smoothed(times, values, smooth)
    problem = Problem.of(curve_named(model, level=level), times, target, frame, fixed, bounds)
    optimum = problem.solve()
    if loss != "ols":
        optimum = fit_lar(problem, optimum) if loss == "lar" else fit_bisquare(problem, optimum)
    return Fit(times, values, problem, optimum.theta, optimum.outcome, loss)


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
) -> Fit:
    """Fit a curve with ARMA errors: least squares, the errors' likelihood, then min e'V^-1 e.

    `ar` and `ma` are the orders; "auto" chooses by BIC. `iterate` repeats the last two stages until
    the joint likelihood stops rising. `step` is the period of the errors, by default the usual gap
    in t. `t`, `y`, `model`, `fixed`, `bounds`, `level` and `origin` are as in `fit_curve`.
    """
    orders = [order for order in (ar, ma) if order != "auto"]
    if not all(isinstance(order, int | np.integer) and order >= 0 for order in orders):
        raise EstimationError('ar and ma must each be "auto" or a whole number from 0 up.')
    if step is not None and not 0 < step < math.inf:
        raise EstimationError("step must be above 0.")
    times, values, frame = framed(t, y, origin)
    problem = Problem.of(curve_named(model, level=level), times, values, frame, fixed, bounds)
    spare, terms = times.size - problem.constraints.free_count, int(sum(orders))
    if terms >= spare:
        raise EstimationError(
            f"Too few points: {model} with {terms} error terms needs at least "
            f"{times.size - spare + terms + 1}, and there are {times.size}."
        )
    optimum = problem.solve()
    if optimum.cost > times.size * RESOLUTION**2:
        residuals = problem.residuals(optimum.theta)
        steps = periods_between(times, step or usual_step(times))
        errors = fit_arma(residuals, steps, ar=ar, ma=ma, room=spare - 3)
        if errors.angles.size:
            starts = np.vstack((optimum.theta, problem.starts()))
            optimum = problem.under(errors.whitening).solve(starts)
            if iterate:
                optimum, errors = _joint_optimum(problem, optimum, errors)
                residuals = problem.residuals(optimum.theta)
            variance = errors.innovation_variance(residuals) * frame.size**2
            problem, (theta, _, outcome) = problem.under(errors.whitening), optimum
            return Fit(times, values, problem, theta, outcome, "ols", errors, variance)
    return Fit(times, values, problem, optimum.theta, optimum.outcome)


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
