"""The deviance of new counts, as a sum of squares that the solver can minimise."""

import math

from ogive.engine.kernels.compiler import Kernel, Matrix
from ogive.engine.types import Array

# The least mean count of a period. It keeps a case where the curve is flat from costing infinity.
LEAST_MEAN = 1e-6


@Kernel
def to_deviance(y: Array, size: float, dispersion: float, rows: Matrix) -> None:
    """Turn a curve and its derivatives into the new counts' deviance residuals and theirs.

    `y` and `rows` are totals in units of `size`. A count of mean m has the variance
    m + `dispersion` m^2. Where the curve is below zero, no case is expected.
    """
    for i in range(y.size):
        if rows[0, i] < 0:
            for j in range(rows.shape[0]):
                rows[j, i] = 0.0
    for i in range(y.size - 1, -1, -1):
        count = max(round((y[i] - y[i - 1] if i else y[i]) * size), 0)
        rise = (rows[0, i] - rows[0, i - 1] if i else rows[0, i]) * size
        mean = (0.0 if rise < 0 else rise) + LEAST_MEAN
        miss, variance = mean - count, mean + dispersion * mean * mean
        if abs(miss) < 1e-5 * mean:
            residual, slope = miss / math.sqrt(variance), 1 / math.sqrt(variance)
        else:
            half = count * math.log(count / mean) if count else 0.0
            if dispersion:
                ratio = dispersion * miss / (1 + dispersion * count)
                half += (count + 1 / dispersion) * math.log1p(ratio)
            else:
                half += miss
            residual = math.copysign(math.sqrt(2 * abs(half)), miss)
            slope = miss / (variance * residual)
        rows[0, i] = residual
        for j in range(1, rows.shape[0]):
            rows[j, i] = (rows[j, i] - rows[j, i - 1] if i else rows[j, i]) * size * slope
