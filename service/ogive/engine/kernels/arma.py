"""Exact maximum likelihood for a zero-mean ARMA process, observed with gaps."""

import math

import numpy as np

from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.kernels.elementary import copy, dot
from ogive.engine.kernels.whitening import arma_whitening, extend_order, whiten, whiten_row
from ogive.engine.types import Array

# Keeps each partial autocorrelation below 0.99999, where the filter still has digits to spare.
LARGEST_ANGLE = 6.0
# Likewise for ln(variance of the errors / that of their innovations). A penalty applies beyond it,
# which only the residuals of a wrong curve on noise-free data reach.
_LARGEST_LOG_RATIO = 20.0


@Kernel
def lag_products(x: Array, order: int) -> Matrix:
    """D with x'V^-1 x = b'Db for any autoregression b = (1, -phi) up to that order.

    It holds for a series with no gaps that is over twice as long (Box and Jenkins).
    """
    products = np.empty((order + 1, order + 1))
    for j in range(order + 1):
        for k in range(j + 1):
            products[j, k] = products[k, j] = dot(x[j : x.size - k], x[k:])
    return products


@inner
def _penalty(log_ratio: float, n: int) -> float:
    return n * max(log_ratio - _LARGEST_LOG_RATIO, 0.0) ** 2


@inner
def _quick_deviance(angles: Array, n: int, products: Matrix, polynomial: Array) -> float:
    log_det, log_ratio, squares = 0.0, 0.0, 0.0
    for k in range(angles.size):
        partial = 1 - 2 / (1 + math.exp(2 * angles[k]))
        extend_order(polynomial[1:], k, partial)
        log_share = math.log(1 - partial * partial)
        log_det, log_ratio = log_det - (k + 1) * log_share, log_ratio - log_share
    polynomial[0] = -1.0
    for j in range(polynomial.size):
        squares += polynomial[j] * dot(polynomial, products[j])
    return n * math.log(max(squares, 1e-13 * products[0, 0])) + log_det + _penalty(log_ratio, n)


@Kernel
def deviance(angles: Array, p: int, steps: Integers, x: Array, products: Matrix) -> float:
    """n ln(x'V^-1 x) + ln det V: -2 loglik with the variance profiled out, less a constant.

    Where `lag_products` apply they spare the pass over the data, at the price of some digits.
    """
    if products.size:
        return _quick_deviance(angles, x.size, products, np.empty(p + 1))
    whitening, log_det = arma_whitening(angles, p, steps)
    work = np.empty(2 * x.size + whitening.ar.size)
    innovations = work[: x.size]
    copy(x, innovations)
    whiten_row(whitening, innovations, work[x.size :])
    penalty = _penalty(-2 * math.log(whitening.scales[0]), x.size)
    return float(x.size * math.log(dot(innovations, innovations)) + log_det + penalty)


@Kernel
def grams_along(grid: Array, angles: Array, p: int, steps: Integers, rows: Matrix) -> Matrix:
    """With each grid value as the first angle: rows V^-1 rows', flattened, and then ln det V."""
    size, varied = rows.shape[0], angles.copy()
    out = np.empty((grid.size, size * size + 1))
    for g in range(grid.size):
        varied[0] = grid[g]
        whitening, out[g, -1] = arma_whitening(varied, p, steps)
        white = rows.copy()
        whiten(whitening, white)
        for j in range(size):
            for k in range(j + 1):
                out[g, j * size + k] = out[g, k * size + j] = dot(white[j], white[k])
    return out


@Kernel
def burg_angles(x: Array, order: int) -> Array:
    """Burg's partial autocorrelations, which lie close to the likelihood's optimum."""
    forward, backward, angles = x.copy(), x.copy(), np.zeros(order)
    log_ratio = 0.0
    for k in range(order):
        ahead, behind = forward[k + 1 :], backward[: x.size - k - 1]
        partial = 2 * dot(ahead, behind) / (dot(ahead, ahead) + dot(behind, behind) + 1e-300)
        partial = min(max(partial, -0.9999), 0.9999)
        log_ratio -= math.log(1 - partial * partial)
        if log_ratio > _LARGEST_LOG_RATIO:
            break
        angles[k] = math.atanh(partial)
        for i in range(ahead.size):
            ahead[i], behind[i] = ahead[i] - partial * behind[i], behind[i] - partial * ahead[i]
    return angles


@inner
def _update_inverse(inverse: Matrix, move: Array, change: Array, image: Array) -> None:
    """The BFGS update, skipped where the curvature along the move is not positive."""
    curvature = dot(move, change)
    if not curvature > 0:
        return
    for j in range(move.size):
        image[j] = dot(inverse[j], change)
    stretch = 1 + dot(change, image) / curvature
    for j in range(move.size):
        for k in range(move.size):
            cross = move[j] * image[k] + image[j] * move[k]
            inverse[j, k] += (stretch * move[j] * move[k] - cross) / curvature


@Kernel
def maximise(
    angles: Array, p: int, steps: Integers, x: Array, products: Matrix, tolerance: float
) -> float:
    """Move `angles` to the likelihood's optimum by BFGS, and return the `deviance` there."""
    size = angles.size
    inverse, work = np.zeros((size, size)), np.zeros((5, size))
    gradient, change, move, trial, image = work[0], work[1], work[2], work[3], work[4]
    value = deviance(angles, p, steps, x, products)
    for iteration in range(200):
        copy(angles, trial)
        for j in range(size):
            trial[j] = angles[j] + 1e-4
            above = deviance(trial, p, steps, x, products)
            trial[j] = angles[j] - 1e-4
            below = deviance(trial, p, steps, x, products)
            trial[j] = angles[j]
            slope = (above - below) / 2e-4
            if abs(angles[j]) >= LARGEST_ANGLE and slope * angles[j] < 0:
                slope = 0.0
            change[j], gradient[j] = slope - gradient[j], slope
            if iteration == 0:
                inverse[j, j] = 1 / max((above - 2 * value + below) / 1e-8, 1.0)
        _update_inverse(inverse, move, change, image)
        longest = 1.0
        for j in range(size):
            move[j] = -dot(inverse[j], gradient)
            longest = max(longest, abs(move[j]))
        promised, length = -dot(move, gradient), 1 / longest
        while True:
            if not promised * length > tolerance:
                return value
            for j in range(size):
                trial[j] = min(max(angles[j] + length * move[j], -LARGEST_ANGLE), LARGEST_ANGLE)
            reached = deviance(trial, p, steps, x, products)
            if reached < value - 1e-4 * length * promised:
                break
            length /= 3
        for j in range(size):
            move[j], angles[j] = trial[j] - angles[j], trial[j]
        value = reached
    return value
