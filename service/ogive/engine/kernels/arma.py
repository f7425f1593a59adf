"""Exact maximum likelihood for a zero-mean ARMA process, observed with gaps."""

import math

import numpy as np

from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.kernels.elementary import copy, dot
from ogive.engine.kernels.whitening import arma_whitening, whiten_row
from ogive.engine.types import Array

# Keeps each partial autocorrelation below 0.99999, where the filter still has digits to spare.
LARGEST_ANGLE = 6.0


@Kernel
def deviance(angles: Array, p: int, steps: Integers, x: Array) -> float:
    """n ln(x'V^-1 x) + ln det V: -2 loglik with the variance profiled out, less a constant."""
    whitening, log_det = arma_whitening(angles, p, steps)
    work = np.empty(2 * x.size + whitening.ar.size)
    innovations = work[: x.size]
    copy(x, innovations)
    whiten_row(whitening, innovations, work[x.size :])
    return float(x.size * math.log(dot(innovations, innovations)) + log_det)


@Kernel
def burg_angles(x: Array, order: int) -> Array:
    """Burg's partial autocorrelations, which lie close to the likelihood's optimum."""
    forward, backward, angles = x.copy(), x.copy(), np.zeros(order)
    for k in range(order):
        ahead, behind = forward[k + 1 :], backward[: x.size - k - 1]
        partial = 2 * dot(ahead, behind) / (dot(ahead, ahead) + dot(behind, behind) + 1e-300)
        angles[k] = math.atanh(min(max(partial, -0.9999), 0.9999))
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
def maximise(angles: Array, p: int, steps: Integers, x: Array, tolerance: float) -> float:
    """Move `angles` to the likelihood's optimum by BFGS, and return the `deviance` there."""
    size = angles.size
    inverse, work = np.zeros((size, size)), np.zeros((5, size))
    gradient, change, move, trial, image = work[0], work[1], work[2], work[3], work[4]
    value = deviance(angles, p, steps, x)
    for iteration in range(200):
        copy(angles, trial)
        for j in range(size):
            trial[j] = angles[j] + 1e-4
            above = deviance(trial, p, steps, x)
            trial[j] = angles[j] - 1e-4
            below = deviance(trial, p, steps, x)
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
            reached = deviance(trial, p, steps, x)
            if reached < value - 1e-4 * length * promised:
                break
            length /= 3
        for j in range(size):
            move[j], angles[j] = trial[j] - angles[j], trial[j]
        value = reached
    return value
