"""Joint draws: which quantile each path takes at each step."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ogive.engine.predictive.quantiles import interpolate
from ogive.engine.types import Array

# The errors of a forecast at steps i <= j have the correlation (i / j) ** PERSISTENCE.
PERSISTENCE = 0.4


def joint_ranks(steps: int, paths: int, *, persistence: float, seed: int) -> NDArray[np.int64]:
    """A Gaussian copula from `seed`: for each of the `steps`, an order of the `paths`.

    Steps i <= j have the correlation (i / j) ** `persistence`. Each step takes every rank once,
    so its margin is exact.
    """
    step = np.arange(1, steps + 1)
    ratio = np.minimum.outer(step, step) / np.maximum.outer(step, step)
    normal = np.random.default_rng(seed).standard_normal((steps, paths))
    return np.asarray((np.linalg.cholesky(ratio**persistence) @ normal).argsort().argsort())


def joint_draws(quantiles: Array, levels: Array, paths: int, *, seed: int) -> Array:
    """So many `paths`, one to a column, through `quantiles` that have a row for each step.

    The rows are at `levels`, and draws beyond those stay at the outermost. The same `seed` gives
    the same paths, and more steps leave the first ones as they were.
    """
    wanted = np.clip((np.arange(paths) + 0.5) / paths, levels[0], levels[-1])
    ranks = _forecast_ranks(len(quantiles), paths, seed)
    return np.take_along_axis(interpolate(quantiles, levels, wanted), ranks, axis=1)


def paired(draws: Array, leader: Array, correlation: float, *, seed: int) -> Array:
    """The columns of `draws`, reordered so that their sums rise and fall with the `leader`.

    Their normal scores get about this `correlation`, with noise from `seed`.
    """
    scores = np.sort(np.random.default_rng([seed, 2]).standard_normal(leader.size))
    noise = np.random.default_rng([seed, 3]).standard_normal(leader.size)
    mixed = correlation * scores[leader.argsort(kind="stable").argsort()]
    mixed += (1 - correlation**2) ** 0.5 * noise
    return np.asarray(draws[:, draws.sum(axis=0).argsort(kind="stable")[mixed.argsort().argsort()]])


@lru_cache(maxsize=8)
def _forecast_ranks(steps: int, paths: int, seed: int) -> NDArray[np.int64]:
    return joint_ranks(steps, paths, persistence=PERSISTENCE, seed=seed)
