"""The upper tail of a count whose mean and variance are estimates."""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaincc, gammainccinv, ndtr, ndtri, stdtr, stdtrit

from ogive.engine.types import Array


class Tail(NamedTuple):
    """A negative binomial, as the translated gamma with its first three moments.

    That is close to its mid-p tail, has an inverse, and takes estimates as well as whole numbers.
    Its normal score is read as Student's t, since the variance has only so many `degrees`.
    """

    mean: Array
    variance: Array
    degrees: Array

    def chance_of(self, counts: Array) -> Array:
        """Of so many or more."""
        shape, scale, start = self._gamma()
        known = gammaincc(shape, np.maximum(counts - start, 0) / scale)
        return np.asarray(stdtr(self.degrees, ndtri(known)))

    def limit(self, chance: float) -> Array:
        shape, scale, start = self._gamma()
        return np.asarray(start + scale * gammainccinv(shape, ndtr(stdtrit(self.degrees, chance))))

    def _gamma(self) -> tuple[Array, Array, Array]:
        scale = self.variance / self.mean - 0.5
        shape = self.variance / scale**2
        return shape, scale, self.mean - shape * scale
