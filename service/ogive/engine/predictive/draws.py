"""Joint draws: which quantile each path takes at each step."""

import numpy as np
from numpy.typing import NDArray


def joint_ranks(steps: int, paths: int, *, persistence: float, seed: int) -> NDArray[np.int64]:
    """A Gaussian copula from `seed`: for each of the `steps`, an order of the `paths`.

    Steps i <= j have the correlation (i / j) ** `persistence`. Each step takes every rank once,
    so its margin is exact.
    """
    step = np.arange(1, steps + 1)
    ratio = np.minimum.outer(step, step) / np.maximum.outer(step, step)
    normal = np.random.default_rng(seed).standard_normal((steps, paths))
    return np.asarray((np.linalg.cholesky(ratio**persistence) @ normal).argsort().argsort())
