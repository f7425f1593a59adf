"""Sample autocorrelations."""

import numpy as np

from ogive.engine.kernels.compiler import Kernel, Matrix
from ogive.engine.kernels.elementary import dot
from ogive.engine.kernels.whitening import extend_order
from ogive.engine.types import Array


@Kernel
def autocorrelations(x: Array, lags: int) -> Matrix:
    """Of `x` about zero, from lag 1: a row of them, and one of the partial ones (Durbin)."""
    out, phi = np.empty((2, lags)), np.zeros(lags)
    plain, total, unexplained = out[0], dot(x, x), 1.0
    for k in range(lags):
        plain[k] = left = dot(x[: x.size - k - 1], x[k + 1 :]) / total
        for j in range(k):
            left -= phi[j] * plain[k - 1 - j]
        out[1, k] = left / unexplained
        extend_order(phi, k, out[1, k])
        unexplained *= 1 - out[1, k] ** 2
    return out
