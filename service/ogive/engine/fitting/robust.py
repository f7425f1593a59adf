"""Fits that a few wrong values cannot drag, and the smoother."""

import math
from typing import Literal

import numpy as np

from ogive.engine.fitting.frame import usual_step
from ogive.engine.fitting.problem import IDENTITY, Optimum, Outcome, Problem
from ogive.engine.types import Array

Loss = Literal["ols", "lar", "bisquare", "poisson", "negative_binomial"]

_TUNING = 4.685
_MAD_OF_NORMAL = 0.6745
_TINY = 1e-12


def smoothed(t: Array, y: Array, window: int) -> Array:
    """The centred mean over `window` steps, narrowed near the ends so that both are kept.

    A gap is bridged by a straight line, so that the mean stays centred in time.
    """
    step = usual_step(t)
    half = np.minimum(window // 2, np.floor(np.minimum(t - t[0], t[-1] - t) / step + 1e-6))
    total = y.copy()
    for k in range(1, int(half.max()) + 1):
        total += (half >= k) * (np.interp(t - k * step, t, y) + np.interp(t + k * step, t, y))
    return np.asarray(total / (2 * half + 1))


def _reweighted(problem: Problem, theta: Array, weights: Array) -> Optimum:
    return problem.under(IDENTITY._replace(scales=np.sqrt(weights))).solve(theta)


def _basis(problem: Problem, theta: Array) -> Array:
    """Orthonormal rows that span the directions in which the curve is free to move."""
    free = problem.objective.lower < problem.objective.upper
    _, _, basis = np.linalg.svd(problem.trace(theta)[1:][free], full_matrices=False)
    return np.asarray(basis)


def _bisquare_scale(residuals: Array, free_count: int) -> float:
    kept = np.sort(np.abs(residuals))[max(free_count - 1, 0) :]
    return max(float(np.median(kept)) / _MAD_OF_NORMAL, _TINY)


def fit_bisquare(problem: Problem, start: Optimum) -> Optimum:
    """Tukey's bisquare by reweighting, in MATLAB's conventions.

    Residuals are divided by sqrt(1 - h), h being the leverages at the least-squares fit. Their
    scale is the median size, without the p - 1 smallest, over 0.6745, and is renewed each round.
    """
    leverages = (_basis(problem, start.theta) ** 2).sum(axis=0)
    adjustment = 1 / np.sqrt(1 - np.minimum(leverages, 0.9999))
    optimum, weights = start, np.ones(leverages.size)
    for turn in range(500):
        adjusted = problem.residuals(optimum.theta) * adjustment
        u = adjusted / (_TUNING * _bisquare_scale(adjusted, problem.constraints.free_count))
        change = np.maximum(1 - u * u, 0) ** 2 - weights
        if np.abs(change).max() < 1e-6:
            return optimum
        # The median makes the scale jump, which can set up a cycle: shorter steps break it.
        weights += change if turn < 100 else change / 4
        optimum = _reweighted(problem, optimum.theta, weights)
    return optimum._replace(outcome=Outcome.OUT_OF_STEPS)


def fit_lar(problem: Problem, start: Optimum) -> Optimum:
    """The least sum of absolute residuals, by reweighting with 1/max(|e|, floor).

    The floor shrinks each round. The minimum usually passes through p of the points, so the curve
    through the p nearest is tried as well, which skips the slow end of the descent.
    """
    best = optimum = start
    sizes = np.abs(problem.residuals(start.theta))
    lowest, floor, idle = sizes.sum(), max(sizes.mean(), _TINY), 0
    for turn in range(1, 1001):
        optimum = _reweighted(problem, optimum.theta, floor / np.maximum(sizes, floor))
        sizes = np.abs(problem.residuals(optimum.theta))
        floor = max(0.8 * floor, 1e-6 * sizes.mean(), _TINY)
        if turn % 10:
            continue
        nearest = np.full(sizes.size, 1e-12)
        nearest[np.argsort(sizes)[: _interior_count(problem, optimum.theta)]] = 1.0
        idle += 1
        for candidate in (optimum, _reweighted(problem, optimum.theta, nearest)):
            total = np.abs(problem.residuals(candidate.theta)).sum()
            idle = 0 if total < lowest * (1 - 1e-6) else idle
            if total < lowest:
                best, lowest = candidate, total
        if idle >= 4 and sizes.sum() < lowest * (1 + 1e-3):
            return best._replace(outcome=Outcome.CONVERGED)
    return best._replace(outcome=Outcome.OUT_OF_STEPS)


def _interior_count(problem: Problem, theta: Array) -> int:
    inside = (problem.objective.lower < theta) & (theta < problem.objective.upper)
    return min(int(inside.sum()), problem.constraints.free_count)


def influence(problem: Problem, theta: Array, residuals: Array, loss: Loss) -> Array:
    """Residuals psi(e) / E psi', with which least squares has the robust fit's variance.

    For LAR, psi is the sign and 1 / E psi' = 1 / (2 f(0)) is taken at normal errors, where it is
    pi/2 times the mean absolute error; heavier tails make that cautious.
    """
    free_count = problem.constraints.free_count
    if loss == "lar":
        mean_size = np.abs(residuals).sum() / (residuals.size - free_count)
        scores = np.sign(residuals) * mean_size * math.pi / 2
    else:
        u = residuals / (_TUNING * _bisquare_scale(residuals, free_count))
        inside = np.maximum(1 - u * u, 0)
        scores = residuals * inside**2 / max(float(np.mean(inside * (1 - 5 * u * u))), 0.1)
    basis = _basis(problem, theta)
    return np.asarray(scores - basis @ scores @ basis)


def laplace_loglik(residuals: Array, least_scale: float) -> float:
    scale = max(float(np.abs(residuals).mean()), least_scale)
    return -residuals.size * (math.log(2 * scale) + 1)


def student_loglik(residuals: Array, least_scale: float) -> float:
    """With 4 degrees of freedom, at the scale of greatest likelihood."""
    squares = np.maximum(residuals**2, least_scale**2)
    variance = float(squares.mean())
    for _ in range(200):
        previous, variance = variance, float(np.mean(5 * squares / (4 + squares / variance)))
        if abs(variance - previous) < 1e-10 * variance:
            break
    densities = math.log(3 / 8 / math.sqrt(variance)) - 2.5 * np.log1p(squares / (4 * variance))
    return float(densities.sum())
