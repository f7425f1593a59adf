"""ARMA errors: their estimate from residuals, and the choice of their order.

A gap in the times is a missing value of the process, which a Kalman filter steps across.
"""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ogive.engine.fitting.problem import whitened
from ogive.engine.kernels.arma import burg_angles, deviance, lag_products, maximise
from ogive.engine.kernels.compiler import Integers
from ogive.engine.kernels.whitening import RESTART, Whitening, arma_whitening
from ogive.engine.types import Array

Order = int | Literal["auto"]

# Eight lags reach across a weekly cycle in the new counts of a running total.
_MOST_AUTO_AR, _MOST_AUTO_MA = 8, 2
_POINTS_PER_TERM = 8
_NO_PRODUCTS = np.empty((0, 0))


def periods_between(t: Array, step: float, paths: Integers | None = None) -> Integers:
    """Whole steps from each point's predecessor, at least one; `RESTART` where `paths` change."""
    steps = np.ones(t.size, np.int64)
    steps[1:] = np.rint((t[1:] - t[:-1]) / step).clip(1, RESTART)
    if paths is not None:
        steps[1:][paths[1:] != paths[:-1]] = RESTART
    return steps


@dataclass(frozen=True)
class Arma:
    """e(t) = phi1 e(t-1) + ... + w(t) + theta1 w(t-1) + ..., with w white noise.

    `angles` are as `arma_whitening` takes them, and `steps` the periods between observations.
    """

    angles: Array
    p: int
    steps: Integers

    @property
    def q(self) -> int:
        return self.angles.size - self.p

    @cached_property
    def _factored(self) -> tuple[Whitening, float]:
        return arma_whitening(self.angles, self.p, self.steps)

    @property
    def whitening(self) -> Whitening:
        return self._factored[0]

    @property
    def log_det(self) -> float:
        return self._factored[1]

    @property
    def phi(self) -> Array:
        return self.whitening.ar[: self.p]

    @property
    def theta(self) -> Array:
        return self.whitening.ma[1 : self.q + 1]

    @property
    def persistence(self) -> float:
        """The largest modulus of an autoregressive root: 1 is a unit root."""
        if self.p < 2:
            return float(np.abs(self.phi).sum())
        companion = np.eye(self.p, k=-1)
        companion[0] = self.phi
        return float(np.abs(np.linalg.eigvals(companion)).max())

    def innovation_variance(self, residuals: Array) -> float:
        innovations = whitened(self.whitening, residuals)
        return float(innovations @ innovations) / residuals.size

    def refitted(self, residuals: Array) -> "Arma":
        angles = self.angles.copy()
        maximise(angles, self.p, self.steps, residuals, _NO_PRODUCTS, 1e-10)
        return Arma(angles, self.p, self.steps)

    def standard_errors(self, residuals: Array) -> Array:
        """Of phi and then theta; NaN where the likelihood is flat, as when the two share a root."""
        if self.q or self.steps.max() > 1:
            variances = self._variances_from_curvature(residuals)
        else:
            # The inverse of an autoregression's Toeplitz covariance has a closed form.
            polynomial = np.concatenate(([1.0], -self.phi))
            variances = np.cumsum(polynomial[:-1] ** 2 - polynomial[:0:-1] ** 2) / residuals.size
        return np.sqrt(np.where(variances > 0, variances, np.nan))

    def _variances_from_curvature(self, residuals: Array) -> Array:
        def at(move: Array) -> float:
            return deviance(self.angles + move, self.p, self.steps, residuals, _NO_PRODUCTS)

        def terms(move: Array) -> Array:
            moved = Arma(self.angles + move, self.p, self.steps[:1])
            return np.concatenate((moved.phi, moved.theta))

        h = 1e-3
        moves = h * np.eye(self.angles.size)
        information = np.zeros_like(moves)
        for (j, a), (k, b) in itertools.combinations_with_replacement(enumerate(moves), 2):
            information[k, j] = (at(a + b) - at(a - b) - at(b - a) + at(-a - b)) / (8 * h * h)
        curvatures, axes = np.linalg.eigh(information)
        if not curvatures.min() > 1e-6:
            return np.full(self.angles.size, np.nan)
        slopes = np.array([terms(move) - terms(-move) for move in moves]).T / (2 * h)
        return np.asarray((slopes @ axes) ** 2 @ (1 / curvatures))


def fit_arma(residuals: Array, steps: Integers, *, ar: Order, ma: Order, room: int) -> Arma:
    """Exact maximum likelihood. An automatic order is the best by BIC with p + q <= `room`."""
    n = residuals.size
    room = max(min(room, max(n // _POINTS_PER_TERM, 1)), 0)
    given = sum(order for order in (ar, ma) if order != "auto")
    ps = range(min(_MOST_AUTO_AR, room) + 1) if ar == "auto" else [ar]
    qs = range(_MOST_AUTO_MA + 1) if ma == "auto" else [ma]
    burg = burg_angles(residuals, max(ps))
    has_gaps = steps.max() > 1
    if ps[-1] and has_gaps:
        # Burg's method ignores gaps, so it understates the persistence across them.
        burg[0] = min(max(burg[0], 0.1) + math.log(steps[steps < RESTART].mean()) / 2, 5.0)
    products = _NO_PRODUCTS if has_gaps or n <= 2 * ps[-1] else lag_products(residuals, ps[-1])
    best, lowest = Arma(np.empty(0), 0, steps), math.inf
    for p, q in itertools.product(ps, qs):
        if p + q > max(room, given):
            continue
        for start in _starts(burg[:p], q):
            reached = maximise(start, p, steps, residuals, _NO_PRODUCTS if q else products, 1e-6)
            if (bic := reached + (p + q) * math.log(n)) < lowest:
                best, lowest = Arma(start, p, steps), bic
    return best.refitted(residuals)


def _starts(autoregressive: Array, q: int) -> list[Array]:
    """A mixed model's likelihood has several peaks, so its moving average starts on both sides."""
    if not q:
        return [autoregressive.copy()]
    return [np.array([*autoregressive, first, *[0.0] * (q - 1)]) for first in (0.0, 1.0, -1.0)]
