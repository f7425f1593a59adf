"""Turning errors of covariance V into independent ones, in time linear in their number."""

import math
from typing import NamedTuple

import numpy as np

from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.kernels.elementary import copy, dot
from ogive.engine.types import Array

# After so many steps the errors start afresh, as they do in the next replicate.
RESTART = 10_000


class Whitening(NamedTuple):
    """The operator W with W'W = V^-1: each error less its prediction, times its `scales` entry.

    The errors are x = ma(B) z, where ar(B) z is white noise and `steps[i]` periods pass before row
    i. A Kalman filter on the latest values of z predicts the first rows, one for each row of
    `gains`; the plain autoregression is exact for the rest. With no `ar`, `scales` are the square
    roots of weights, and with no `scales` W is the identity.
    """

    steps: Integers
    ar: Array
    ma: Array
    gains: Matrix
    scales: Array


@inner
def _advance(state: Array, ar: Array) -> None:
    newest = 0.0
    for j in range(ar.size - 1, -1, -1):
        newest += ar[j] * state[j]
        if j:
            state[j] = state[j - 1]
    state[0] = newest


@inner
def whiten_row(whitening: Whitening, x: Array, scratch: Array) -> None:
    """In place. `scratch` has room for the row and the filter's state."""
    steps, ar, ma, gains, scales = whitening
    if scales.size == 0:
        return
    n, head = x.size, gains.shape[0]
    copy(x, scratch)
    state = scratch[n:]
    for j in range(ar.size):
        state[j] = 0.0
    for i in range(head):
        if steps[i] == RESTART:
            for j in range(ar.size):
                state[j] = 0.0
        else:
            for _ in range(steps[i]):
                _advance(state, ar)
        for j in range(ar.size):
            x[i] -= ma[j] * state[j]
        for j in range(ar.size):
            state[j] += gains[i, j] * x[i]
    if head < n:
        rest = x[head:]
        for j in range(ar.size):
            lagged, coefficient = scratch[head - j - 1 :], ar[j]
            for i in range(rest.size):
                rest[i] -= coefficient * lagged[i]
    for i in range(n):
        x[i] *= scales[i]


@Kernel
def whiten(whitening: Whitening, rows: Matrix) -> None:
    """Each row, in place."""
    scratch = np.empty(rows.shape[1] + whitening.ar.size)
    for k in range(rows.shape[0]):
        whiten_row(whitening, rows[k], scratch)


@inner
def extend_order(coefficients: Array, order: int, partial: float) -> None:
    """The Durbin-Levinson step from `order` coefficients to one more."""
    for j in range((order + 1) // 2):
        near, far = coefficients[j], coefficients[order - 1 - j]
        coefficients[j] = near - partial * far
        coefficients[order - 1 - j] = far - partial * near
    coefficients[order] = partial


@inner
def _stationary(angles: Array, ar: Array, lags: Array, covariance: Matrix) -> None:
    """Fill in the coefficients of z and the Toeplitz covariance of its latest values."""
    variance = 1.0
    for angle in angles:
        variance *= math.cosh(angle) ** 2
    lags[0] = variance
    for k in range(ar.size):
        partial = math.tanh(angles[k]) if k < angles.size else 0.0
        lags[k + 1] = partial * variance
        for j in range(k):
            lags[k + 1] += ar[j] * lags[k - j]
        extend_order(ar, k, partial)
        variance *= 1 - partial * partial
    for j in range(ar.size):
        for k in range(ar.size):
            covariance[j, k] = lags[abs(j - k)]


@inner
def _advance_covariance(covariance: Matrix, ar: Array, column: Array) -> None:
    corner = 1.0
    for j in range(ar.size):
        column[j] = dot(covariance[j], ar)
        corner += ar[j] * column[j]
    for j in range(ar.size - 1, 0, -1):
        for k in range(ar.size - 1, 0, -1):
            covariance[j, k] = covariance[j - 1, k - 1]
    for j in range(1, ar.size):
        covariance[0, j] = covariance[j, 0] = column[j - 1]
    covariance[0, 0] = corner


@Kernel
def arma_whitening(angles: Array, p: int, steps: Integers) -> tuple[Whitening, float]:
    """The operator and ln det V for ARMA errors with innovations of variance 1.

    The tanh of `angles` are the partial autocorrelations of the p autoregressive terms and then of
    the moving-average ones, so that any angles give a stationary, invertible process.
    """
    n, q = steps.size, angles.size - p
    size = max(p, q + 1)
    ar, ma, column = np.zeros(size), np.zeros(size), np.empty(size + 1)
    covariance = np.empty((size, size))
    _stationary(angles[:p], ar, column, covariance)
    for k in range(q):
        extend_order(ma[1:], k, math.tanh(angles[p + k]))
    for k in range(size):
        ma[k] = -ma[k] if k else 1.0
    last_gap = n - 1
    while last_gap > 0 and steps[last_gap] == 1:
        last_gap -= 1
    head = n if q else min(n, last_gap + size)
    gains, scales, log_det = np.empty((head, size)), np.ones(n), 0.0
    for i in range(head):
        if steps[i] == RESTART:
            _stationary(angles[:p], ar, column, covariance)
        elif i:
            for _ in range(steps[i]):
                _advance_covariance(covariance, ar, column)
        for j in range(size):
            column[j] = dot(covariance[j], ma)
        variance = max(dot(ma, column), 1.0)
        for j in range(size):
            gains[i, j] = column[j] / variance
            for k in range(size):
                covariance[j, k] -= gains[i, j] * column[k]
        if variance > 1.0:
            scales[i] = 1 / math.sqrt(variance)
            log_det += math.log(variance)
    return Whitening(steps, ar, ma, gains, scales), log_det


@Kernel
def whiten_transposed(whitening: Whitening, rows: Matrix) -> None:
    """Apply W' to each row, in place: the steps of `whiten_row`, transposed and in reverse."""
    steps, ar, ma, gains, scales = whitening
    n, head = scales.size, gains.shape[0]
    scaled, state = np.empty(n), np.empty(ar.size + 1)
    for k in range(rows.shape[0]):
        x = rows[k]
        for i in range(n):
            x[i] = scaled[i] = x[i] * scales[i]
        for i in range(head, n):
            for j in range(ar.size):
                x[i - j - 1] -= ar[j] * scaled[i]
        for i in range(head - 1, -1, -1):
            if i == head - 1 or steps[i + 1] == RESTART:
                for j in range(state.size):
                    state[j] = 0.0
            else:
                for _ in range(steps[i + 1]):
                    newest = state[0]
                    for j in range(ar.size):
                        state[j] = ar[j] * newest + state[j + 1]
            carried = dot(gains[i], state)
            x[i] += carried
            for j in range(ar.size):
                state[j] -= ma[j] * (scaled[i] + carried)
