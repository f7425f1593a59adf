"""The upper tail of a count whose mean and variance are estimates."""

import numpy as np
from scipy.special import gammaincc, gammainccinv, ndtr, ndtri, stdtr, stdtrit

from ogive.engine.types import Array


def upper_tail(
    counts: Array, mean: Array, variance: Array, degrees: Array, chance: float
) -> tuple[Array, Array]:
    """The limits that are passed with this `chance`, and the chances of `counts` or more.

    A count is negative binomial, taken as the translated gamma with its first three moments.
    That is close to its mid-p tail, has an inverse, and takes estimates as well as whole numbers.
    Its normal score is read as Student's t, since the variance has only so many `degrees`.
    """
    scale = np.maximum(variance / mean, 1) - 0.5
    shape = variance / scale**2
    start = mean - shape * scale
    limits = start + scale * gammainccinv(shape, ndtr(stdtrit(degrees, chance)))
    return limits, stdtr(degrees, ndtri(gammaincc(shape, np.maximum(counts - start, 0) / scale)))
