"""An exponential that the compiler can vectorise, which it cannot do with the C library's."""

import math

import numpy as np

from ogive.engine.kernels.compiler import inner
from ogive.engine.types import Array

# Adding this rounds a number to a whole one, and leaves that in the low bits of the sum.
_ROUNDER = 1.5 * 2.0**52
_LOG2_E = 1 / math.log(2)
# ln 2 in two parts, the first short enough that its whole multiples are exact.
_LN2_HIGH, _LN2_LOW = 6.93147180369123816490e-01, 1.90821492927058770002e-10
_TAYLOR = np.array([1 / math.factorial(k) for k in range(13, -1, -1)])


@inner
def exponentiate(values: Array) -> None:
    """e^x = 2^k e^r with |r| <= ln(2)/2, in place, to the last digit or so. Needs |x| < 700."""
    for i in range(values.size):
        shifted = values[i] * _LOG2_E + _ROUNDER
        k = shifted - _ROUNDER
        r = values[i] - k * _LN2_HIGH - k * _LN2_LOW
        series = 0.0
        for j in range(_TAYLOR.size):
            series = series * r + _TAYLOR[j]
        bits = (np.float64(shifted).view(np.int64) + 1023) << 52
        values[i] = series * np.int64(bits).view(np.float64)
