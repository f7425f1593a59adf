"""The Poisson and negative binomial likelihoods of a running total's new counts."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, gammaln, stdtrit, xlogy

from ogive.engine.fitting.problem import Optimum, Outcome, Problem
from ogive.engine.kernels._counts import LEAST_MEAN
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

COUNT_LOSSES = ("poisson", "negative_binomial")

# Below the first the negative binomial is Poisson's law, for any count that occurs in practice.
_LOG_DISPERSIONS = (math.log(1e-8), math.log(1e3))
# Counts whose mean is below this share of the highest say little about the noise that matters.
_QUIET = 0.03
# The candidates for how much of the variance at the highest mean grows with the mean's square.
_CURVATURES = np.array([0.0, 0.5, 1.5, 4.0, 12.0, 50.0])[:, None]


def new_counts(totals: Array) -> Array:
    """Along the last axis. The first total is the count of all time up to then."""
    counts = totals.copy()
    counts[..., 1:] -= totals[..., :-1]
    return counts


def expected_counts(curve: Array) -> Array:
    """The mean new counts of a curve, which expects none where it is below zero or falls."""
    return np.maximum(new_counts(np.maximum(curve, 0.0)), 0.0) + LEAST_MEAN


def are_whole(values: Array) -> bool:
    """To within rounding. Values that are all tiny are not zeros."""
    return bool(np.abs(values - np.rint(values)).max() <= 1e-6 * min(np.abs(values).max(), 1.0))


def settled(totals: Array) -> Array:
    """The totals, each lowered to the lowest that follows it: a fall corrects earlier reports."""
    return np.minimum.accumulate(totals[::-1])[::-1]


def countable(totals: Array, offset: float, loss: str) -> Array:
    """The totals whose rises above `offset` are the counts to fit."""
    if not are_whole(totals - offset):
        raise EstimationError(Message("cannot_estimate.loss_needs_counts", loss=loss))
    lowered = np.maximum(settled(totals), offset)
    if lowered[-1] == offset:
        raise EstimationError(Message("cannot_estimate.no_count"))
    return lowered


def count_loglik(counts: Array, means: Array, dispersion: float) -> float:
    """For the variance m + `dispersion` m^2, which at 0 is Poisson's."""
    terms = xlogy(counts, means) - gammaln(counts + 1)
    if not dispersion:
        return float((terms - means).sum())
    shape = 1 / dispersion
    terms += gammaln(counts + shape) - gammaln(shape) - counts * math.log(shape)
    return float((terms - (counts + shape) * np.log1p(dispersion * means)).sum())


def best_dispersion(counts: Array, means: Array) -> float:
    """By maximum likelihood, with the means held."""
    from scipy.optimize import minimize_scalar

    found = minimize_scalar(
        lambda log: -count_loglik(counts, means, math.exp(log)),
        bounds=_LOG_DISPERSIONS,
        method="bounded",
        options={"xatol": 1e-6},
    )
    return math.exp(found.x) if -found.fun > count_loglik(counts, means, 0.0) + 1e-4 else 0.0


def dispersion_limits(counts: Array, means: Array, best: float) -> tuple[float, float | None]:
    """The 95% likelihood interval, with the means held."""
    from scipy.optimize import brentq

    cutoff = count_loglik(counts, means, best) - 1.92

    def excess(log: float) -> float:
        return count_loglik(counts, means, math.exp(log)) - cutoff

    least, most = _LOG_DISPERSIONS
    centre = math.log(best) if best else least
    if excess(centre) <= 0:
        return 0.0, math.exp(least)
    lower = math.exp(brentq(excess, least, centre)) if excess(least) < 0 else 0.0
    return lower, math.exp(brentq(excess, centre, most)) if excess(most) < 0 else None


def fit_counts(problem: Problem, start: Optimum, loss: str) -> tuple[Problem, Optimum]:
    """From the least-squares `start`. The dispersion and the curve are fitted in turn."""
    starts = np.vstack((start.theta, problem.starts(), _early_start(problem)))
    problem = problem.counting(0.0)
    optimum = problem.solve(starts)
    if loss == "poisson":
        return problem, optimum
    for turn in range(100):
        before = problem.objective.dispersion
        dispersion = best_dispersion(*counts_and_means(problem, optimum.theta))
        if math.isclose(dispersion, before, rel_tol=1e-5):
            return problem, optimum
        problem = problem.counting(dispersion)
        optimum = problem.solve(optimum.theta if turn else np.vstack((optimum.theta, starts)))
    return problem, optimum._replace(outcome=Outcome.OUT_OF_STEPS)


def _early_start(problem: Problem) -> Array:
    """A fit to raised totals: deviance cannot move a curve that begins after the first case."""
    objective = problem.objective
    weights = 1 / (objective.y + 1 / problem.frame.size)
    relative = problem.under(objective.whitening._replace(scales=weights), objective.y + 0.02)
    return relative.attempt(problem.starts(), 1e-4).theta


def counts_and_means(problem: Problem, theta: Array) -> tuple[Array, Array]:
    size = problem.frame.size
    counts = np.rint(new_counts(problem.objective.y) * size)
    return counts, expected_counts(np.maximum(problem.trace(theta)[0], 0.0) * size)


def is_overdispersed(counts: Array, means: Array, free_count: int) -> bool:
    """Pearson's test of Poisson noise at the 5% level, on the counts that are not near zero."""
    kept = means > min(1.0, _QUIET * means.max())
    pearson = float(((counts - means)[kept] ** 2 / means[kept]).sum())
    return bool(chdtrc(max(int(kept.sum()) - free_count, 1), pearson) < 0.05)


@dataclass(frozen=True)
class CountNoise:
    """A count of mean m has the variance `linear` m + `quadratic` m^2, on `degrees` of freedom."""

    linear: float
    quadratic: float
    degrees: int

    @classmethod
    def of(cls, counts: Array, means: Array, free_count: int) -> "CountNoise":
        """From the residuals, by normal likelihood. It holds for rates as for whole counts."""
        top = float(means.max())
        busy = means > _QUIET * top
        squares, relative = (counts - means)[busy] ** 2, means[busy] / top
        shapes = relative * (1 + _CURVATURES * relative)
        sums = (squares / shapes).sum(axis=1) + 1e-300
        best = int(np.argmin(squares.size * np.log(sums) + np.log(shapes).sum(axis=1)))
        degrees = max(squares.size - free_count, 1)
        scale = float(sums[best]) / degrees
        return cls(scale / top, scale * float(_CURVATURES[best, 0]) / top**2, degrees)

    def variances(self, means: Array) -> Array:
        return means * (self.linear + self.quadratic * means)

    def allowing_for_error(self, counts: Array, means: Array, critical: float) -> Array:
        """Variances with which `critical` deviations cover as Student's t on our degrees would.

        Where the curve expects next to nothing, the squared residual is used if it is larger.
        Whole counts vary at least as Poisson's do.
        """
        variances = self.variances(means) * max(stdtrit(self.degrees, 0.975) / critical, 1.0) ** 2
        least = np.where(means > _QUIET * means.max(), 0.0, (counts - means) ** 2)
        return np.maximum(variances, np.maximum(least, means) if are_whole(counts) else least)
