"""Joint sample paths of the future, conditional on a fitted curve."""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ogive.engine.fitting._counts import expected_counts, new_counts
from ogive.engine.fitting.arma import Arma, periods_between
from ogive.engine.fitting.fit import Fit
from ogive.engine.fitting.frame import usual_step
from ogive.engine.fitting.problem import whitened
from ogive.engine.fitting.solution import RESOLUTION
from ogive.engine.kernels.compiler import Matrix
from ogive.engine.kernels.whitening import RESTART
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

PATHS = 2000
_LONGEST_MEMORY = 200
_MOST_COORDINATES = 8
_FURTHEST_MOVE = 3.0
_LARGEST_COUNT = 1e14


@functools.lru_cache(maxsize=2)
def _normals(seed: int, rows: int) -> Matrix:
    """Columns come in opposite pairs, and each row is a shuffled set of normal quantiles."""
    generator = np.random.default_rng(seed)
    quantiles = ndtri(0.5 + (np.arange(PATHS // 2) + 0.5) / PATHS)
    half = generator.permuted(np.tile(quantiles, (rows, 1)), axis=1)
    half *= generator.choice((-1.0, 1.0), half.shape)
    return np.stack((half, -half), axis=2).reshape(rows, PATHS)


@functools.lru_cache(maxsize=256)
def _scales(seed: int, degrees: int) -> Array:
    """Turns normal draws into Student's, for the variance being an estimate."""
    squares = np.random.default_rng((seed, degrees)).chisquare(degrees, PATHS // 2)
    return np.repeat(np.sqrt(degrees / squares), 2)


def sample_paths(fit: Fit, t: ArrayLike, *, seed: int = 0, step: float | None = None) -> Matrix:
    """Draws by `seed` of what `fit` expects at later times `t`: a row a time, a column a path.

    The final size is drawn from its profile likelihood, so an open-ended one gives curves that go
    on growing. The other parameters are normal given it. The error process, whose period is `step`,
    carries each curve's last residuals forward and adds new errors. Under a likelihood of counts,
    new counts are drawn and added to the last total. For replicates, the draws are of a new one.
    """
    future = np.array(t, dtype=np.float64, ndmin=1)
    seen, values = fit.course
    times = np.concatenate((seen[-_memory(fit) :], future))
    if not future.size or not (np.diff(times) > 0).all() or not math.isfinite(times[-1]):
        raise EstimationError(Message("cannot_estimate.projection_times"))
    problem, past = fit.problem, times.size - future.size
    frame = problem.frame
    scaled, observed = frame.scaled(times), (values[-past:] - frame.offset) / frame.size
    points = fit.uncertainty.size_profile
    normals = _normals(seed, 1 + _MOST_COORDINATES + future.size)
    scales = _scales(seed, fit.n - fit.k + 1)
    with np.errstate(over="ignore", invalid="ignore"):
        traced = problem.trace(fit.theta, scaled)
        curves = np.array([problem.trace(point.theta, scaled)[0] for point in points] or traced[:1])
        blend = _blend(np.array([point.z for point in points]), normals[0] * scales)
        if problem.is_of_counts:
            counts = _counted(fit, traced, curves, blend, normals * scales, seed)
            return np.asarray(values[-1] + counts.cumsum(axis=0))
        carry, colour = _error_forecast(fit, times, past, step)
        innovations = fit.innovations / frame.size
        sigma = max(math.sqrt(innovations @ innovations / fit.degrees_of_freedom), RESOLUTION)
        means = curves[:, past:].T + carry @ (observed - curves[:, :past]).T
        slopes = (traced[1:, past:].T - carry @ traced[1:, :past].T) @ _conditional_root(fit)
        loadings = np.zeros((future.size, len(normals)))
        loadings[:, 1 : 1 + slopes.shape[1]], loadings[:, -future.size :] = slopes, sigma * colour
        paths = (frame.size * loadings) @ normals
        paths *= scales
        paths += (frame.size * means + frame.offset) @ blend
        return np.asarray(paths)


def _counted(
    fit: Fit, traced: Matrix, curves: Matrix, blend: Matrix, draws: Matrix, seed: int
) -> Matrix:
    """New counts, whose means move with the parameters on the logarithmic scale."""
    size, noise = fit.problem.frame.size, fit.uncertainty.linear.noise
    centre = expected_counts(traced[0] * size)[1:, None]
    slopes = (new_counts(traced[1:])[:, 1:].T * size / centre) @ _conditional_root(fit)
    moves = (slopes @ draws[1 : 1 + slopes.shape[1]]).clip(-_FURTHEST_MOVE, _FURTHEST_MOVE)
    means = (expected_counts(curves * size)[:, 1:].T @ blend) * np.exp(moves)
    is_drawn, generator = means < _LARGEST_COUNT, np.random.default_rng(seed)
    rates = np.where(is_drawn, means, 1.0)
    if noise:
        scales = np.maximum(noise.variances(rates) / rates - 1, 1e-9)
        rates = generator.gamma(rates / scales, scales)
    return np.where(is_drawn, generator.poisson(rates.clip(max=1e3 * _LARGEST_COUNT)), means)


def _memory(fit: Fit) -> int:
    """How many of the latest residuals predict the next: p, if none of them is missing."""
    errors = fit.errors if fit.paths is None else None
    if errors and (errors.q or errors.steps[-errors.p :].max() > 1):
        return _LONGEST_MEMORY
    return errors.p if errors else 1


def _error_forecast(fit: Fit, times: Array, past: int, step: float | None) -> tuple[Matrix, Matrix]:
    """The matrices that take past errors, and new innovations, to the future errors."""
    ahead = times.size - past
    if not fit.errors:
        return np.zeros((ahead, past)), np.eye(ahead)
    later = periods_between(times[past - 1 :], step or usual_step(fit.course[0]))[1:]
    if fit.paths is not None:
        later[0] = RESTART
    steps = np.concatenate((fit.errors.steps[-past:], later))
    steps[0] = 1
    operator = whitened(Arma(fit.errors.angles, fit.errors.p, steps).whitening, np.eye(times.size))
    colour: Matrix = np.linalg.inv(operator[past:, past:].T).astype(np.float64)
    return -colour @ operator[:past, past:].T, colour


def _conditional_root(fit: Fit) -> Matrix:
    """A root of the covariance given the final size, capped where the curve stops being linear."""
    linear, index = fit.uncertainty.linear, fit.problem.curve.index.get("K")
    root = linear.wide_root
    if index is not None and fit.uncertainty.size_profile:
        along = linear.gradients[:, index] @ root
        if not np.abs(linear.gradients[linear.adrift, index]).sum() > 0.05 and along.any():
            root = root - np.outer(root @ along, along) / (along @ along)
    axes, spreads, _ = np.linalg.svd(root, full_matrices=False)
    return np.asarray(axes * np.minimum(spreads, 1.0))


def _blend(z: Array, draws: Array) -> Matrix:
    """Weights that interpolate between a profile's points; a draw past an end takes that end."""
    if z.size < 2:
        return np.ones((1, draws.size))
    rungs = np.arange(z.size, dtype=np.float64)
    position = np.interp(draws, np.maximum.accumulate(z) + 1e-12 * rungs, rungs)
    below, path = np.minimum(position.astype(np.int64), z.size - 2), np.arange(draws.size)
    weights = np.zeros((z.size, draws.size))
    weights[below, path], weights[below + 1, path] = below + 1 - position, position - below
    return weights
