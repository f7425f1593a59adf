"""Comparing models of the same data by their likelihoods."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.types import Array


def aicc(loglik: float, k: int, n: int) -> float:
    """For a `loglik` of `n` points and `k` parameters, the variance included; infinite if too few.

    After Hurvich and Tsai, "Regression and time series model selection in small samples".
    """
    if k < 0 or n < 0:
        raise ValueError(f"k and n are counts, and cannot be {k} and {n}.")
    if n <= k + 1:
        return math.inf
    return -2.0 * loglik + 2.0 * k + 2.0 * k * (k + 1) / (n - k - 1)


def akaike_weights(scores: ArrayLike) -> Array:
    """Weights proportional to exp(-delta/2), delta being each of `scores` less the lowest.

    A NaN or +inf score gets 0, and scores of -inf share everything. If no score can be compared,
    the weights are equal.
    """
    values = np.asarray(scores, dtype=np.float64)
    values = np.where(np.isnan(values), np.inf, values)
    best = values.min(initial=np.inf)
    shares = np.exp((best - values) / 2) if np.isfinite(best) else 1.0 * (values == best)
    return np.asarray(shares / shares.sum(), dtype=np.float64)
