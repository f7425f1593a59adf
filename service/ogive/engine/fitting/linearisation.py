"""The covariance of a fit's coordinates, from the curve's tangent plane."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ogive.engine.fitting._counts import CountNoise, counts_and_means, is_overdispersed, new_counts
from ogive.engine.fitting._sampling import (
    at_least,
    between_replicates,
    is_running_total,
    of_counts,
    of_running_total,
)
from ogive.engine.fitting.arma import Arma
from ogive.engine.fitting.problem import Problem, whitened
from ogive.engine.fitting.robust import influence
from ogive.engine.fitting.solution import RESOLUTION, Solution
from ogive.engine.kernels.arma import LARGEST_ANGLE, grams_along
from ogive.engine.kernels.compiler import Matrix
from ogive.engine.types import Array

# The standard deviation given to a direction of which the data say nothing.
_VAGUE = 1e4
# A final size this many times the data is, for any practical purpose, infinite.
ENDLESS_SIZE = math.asinh(math.log(1e6))
_PERSISTENCE_GRID = np.linspace(-3.0, 8.0, 12)


@dataclass(frozen=True)
class Linearisation:
    """All in scaled units.

    `problem` is a least-squares problem with the fit's optimum and the fit's sampling error, of
    `variance` per whitened point. `root` times its transpose is the textbook covariance of the
    coordinates, and `wide_root` also allows for the error process being an estimate. Neither varies
    what is fixed or at a limit. `adrift` marks the coordinates whose best value is infinite, and
    `at_bound` names the parameters that a real bound has stopped.

    `summed_root` is wider still where the errors of a running total add up. `noise` is how much
    the new counts vary under a likelihood of counts, unless that is as Poisson's law says.
    `replicates_differ` says that `wide_root` allows for the differences between replicates.
    """

    problem: Problem
    variance: float
    links: Array
    gradients: Matrix
    root: Matrix
    wide_root: Matrix
    adrift: NDArray[np.bool_]
    at_bound: tuple[str, ...]
    summed_root: Matrix | None = None
    noise: CountNoise | None = None
    replicates_differ: bool = False

    @property
    def limit_root(self) -> Matrix:
        """The root from which intervals are made."""
        return self.wide_root if self.summed_root is None else self.summed_root


def linearise(solution: Solution) -> Linearisation:
    problem, theta = solution.problem, solution.theta
    if problem.is_of_counts:
        return _of_counts(solution)
    traced, errors = problem.trace(theta), solution.innovations / problem.frame.size
    if solution.loss != "ols":
        errors = influence(problem, theta, errors, solution.loss)
        problem = problem.under(problem.objective.whitening, traced[0] + errors)
    variance = max(float(errors @ errors) / solution.degrees_of_freedom, RESOLUTION**2)
    links, gradients = problem.links(theta), problem.link_gradients(theta)
    adrift, at_bound, directions = _free_directions(problem, theta, links, gradients)
    slopes = directions.T @ traced[1:]
    white = whitened(problem.objective.whitening, slopes)
    scaling = _scaling(white, variance)
    root, widening = directions @ scaling, np.eye(len(scaling))
    if not root.size:
        return Linearisation(problem, variance, links, gradients, root, root, adrift, at_bound)
    if solution.errors:
        rows = np.array([*(scaling.T @ slopes), solution.residuals / problem.frame.size])
        vagueness = variance * (scaling.T @ scaling) / _VAGUE**2
        widening = _widening(solution.errors, rows, vagueness)
    pulls, summed = scaling.T @ white / variance, None
    between = between_replicates(solution, pulls, errors)
    if between is not None:
        widening = at_least(widening, between)
    if solution.is_gls and is_running_total(solution):
        summed = root @ at_least(widening, of_running_total(solution, pulls))
    found = links, gradients, root, root @ widening, adrift, at_bound
    return Linearisation(problem, variance, *found, summed, None, between is not None)


def _of_counts(solution: Solution) -> Linearisation:
    """`root` is from Fisher's information."""
    problem, theta = solution.problem, solution.theta
    links, gradients = problem.links(theta), problem.link_gradients(theta)
    adrift, at_bound, directions = _free_directions(problem, theta, links, gradients)
    traced, (counts, means) = problem.trace(theta), counts_and_means(problem, theta)
    slopes = (
        new_counts(directions.T @ np.where(traced[0] >= 0, traced[1:], 0.0)) * problem.frame.size
    )
    white = slopes / np.sqrt(means * (1 + problem.objective.dispersion * means))
    scaling, free_count, noise = _scaling(white, 1.0), problem.constraints.free_count, None
    root = wide_root = directions @ scaling
    if solution.loss != "poisson" or is_overdispersed(counts, means, free_count):
        noise = CountNoise.of(counts, means, free_count)
        covariance = of_counts(solution, scaling.T @ white, noise)
        wide_root = root @ at_least(np.eye(len(scaling)), covariance)
    found = links, gradients, root, wide_root, adrift, at_bound
    return Linearisation(problem, 1.0, *found, noise=noise)


def _scaling(white: Matrix, variance: float) -> Matrix:
    """A root of the inverse information of whitened slopes."""
    axes, spreads, _ = np.linalg.svd(white, full_matrices=False)
    return np.asarray(axes / np.sqrt(spreads**2 / variance + _VAGUE**-2))


def _free_directions(
    problem: Problem, theta: Array, links: Array, gradients: Matrix
) -> tuple[NDArray[np.bool_], tuple[str, ...], Matrix]:
    curve, constraints = problem.curve, problem.constraints
    adrift, held, at_bound = np.zeros(theta.size, bool), np.zeros(theta.size, bool), []
    (lowers, uppers), (leasts, mosts) = constraints.box.tolist(), curve.box.tolist()
    for j, (coordinate, value) in enumerate(zip(curve.coordinates, theta.tolist(), strict=True)):
        low, high = value <= lowers[j], value >= uppers[j]
        held[j] = low or high
        if low == high:
            continue
        is_given = value != (leasts[j] if low else mosts[j])
        if is_given or coordinate.closed == "both" or (low and coordinate.closed == "lower"):
            at_bound.append(coordinate.name)
        else:
            adrift[j] = True
    size = curve.index.get("K")
    if size is not None and links[size] > ENDLESS_SIZE and "K" not in constraints.ranges:
        carrier = int(np.argmax(np.abs(gradients[:, size]) * ~held))
        if not np.abs(gradients[adrift, size]).sum() > 0.05:
            adrift[carrier] = held[carrier] = True
    directions = np.eye(theta.size)[:, ~held]
    for index, (low_end, high_end) in constraints.derived.items():
        if not low_end + 1e-6 < links[index] < high_end - 1e-6:
            normal = gradients[:, index] @ directions
            if np.linalg.norm(normal) > 1e-6:
                directions = directions @ np.linalg.svd(normal[None])[2][1:].T
            if low_end < high_end:
                at_bound.append(curve.quantities[index].name)
    return adrift, tuple(at_bound), directions


def _widening(errors: Arma, rows: Matrix, vagueness: Matrix) -> Matrix:
    """A root of the mean squared error of the curve's parameters, over plausible error processes.

    A curve absorbs part of any slow wander, so its residuals understate how persistent the errors
    are, and intervals that trust the estimate are too narrow. Here the first partial
    autocorrelation runs over a grid, weighted by Jeffreys' prior and the restricted likelihood,
    which has no such bias. `rows` are the curve's slopes and, last, the residuals.
    """
    size, n = rows.shape[0] - 1, rows.shape[1]
    spread = 1 / math.sqrt(n / math.cosh(errors.angles[0]) ** 2 + 2)
    grid = errors.angles[0] + spread * _PERSISTENCE_GRID
    grid = grid[np.abs(grid) <= LARGEST_ANGLE + 1]
    found = grams_along(grid, errors.angles, errors.p, errors.steps, rows)
    grams, log_dets = found[:, :-1].reshape(-1, size + 1, size + 1), found[:, -1]
    information, pull = grams[:, :size, :size] + vagueness, grams[:, :size, size:]
    strengths, axes = np.linalg.eigh(information)
    strengths = np.maximum(strengths, 1e-14 * strengths[:, -1:])
    inverses = (axes / strengths[:, None, :]) @ axes.transpose(0, 2, 1)
    shifts = inverses @ pull
    squares = np.maximum(grams[:, size, size] - (shifts * pull).sum(axis=(1, 2)), RESOLUTION**2)
    deviances = np.log(strengths).sum(axis=1) + log_dets + (n - size) * np.log(squares)
    weights = np.exp((deviances.min() - deviances) / 2) / np.cosh(grid)
    moments = inverses * (squares / (n - size))[:, None, None] + shifts * shifts.transpose(0, 2, 1)
    variances, axes = np.linalg.eigh(moments.T @ (weights / weights.sum()))
    return np.asarray(axes * np.sqrt(np.maximum(variances, 1.0)))
