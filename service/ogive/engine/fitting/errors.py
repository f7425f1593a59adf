"""ARMA errors: their estimate from residuals, and the choice of their order."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ogive.engine.fitting.problem import whitened
from ogive.engine.kernels.arma import burg_angles, deviance, maximise
from ogive.engine.kernels.compiler import Integers
from ogive.engine.kernels.whitening import Whitening, arma_whitening
from ogive.engine.types import Array

Order = int | Literal["auto"]

# Eight lags reach across a weekly cycle in the new counts of a running total.
_MOST_AUTO_AR, _MOST_AUTO_MA = 8, 2
_POINTS_PER_TERM = 8
# Burg's estimates are nearly optimal: an order this far behind in BIC cannot catch up.
_HOPELESS = 6.0
_LONGEST_GAP = 10_000


def periods_between(t: Array, step: float) -> Integers:
    """Whole steps from each point's predecessor, at least one; the first point has one."""
    steps = np.ones(t.size, np.int64)
    steps[1:] = np.rint((t[1:] - t[:-1]) / step).clip(1, _LONGEST_GAP)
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
        return float(np.abs(np.roots([1.0, *-self.phi])).max(initial=0.0))

    def innovation_variance(self, residuals: Array) -> float:
        innovations = whitened(self.whitening, residuals)
        return float(innovations @ innovations) / residuals.size

    def refitted(self, residuals: Array) -> "Arma":
        angles = self.angles.copy()
        maximise(angles, self.p, self.steps, residuals, 1e-11)
        return Arma(angles, self.p, self.steps)

    def standard_errors(self) -> Array:
        """Of phi and then theta, from the information matrix of Box and Jenkins.

        That is n times the covariance of the lags of w / phi(B) and w / theta(B). NaN if it is
        singular, as when the two polynomials share a root.
        """
        n, order = self.steps.size, self.angles.size
        if not self.q:
            # The inverse of an autoregression's Toeplitz covariance has a closed form.
            polynomial = np.concatenate(([1.0], -self.phi))
            diagonal = np.cumsum(polynomial[:-1] ** 2 - polynomial[:0:-1] ** 2)
            return np.sqrt(np.where(diagonal > 0, diagonal, np.nan) / n)
        transition, shock = np.eye(order, k=-1), np.zeros(order)
        transition[0, : self.p] = self.phi
        transition[self.p] = np.concatenate((np.zeros(self.p), -self.theta))
        shock[[0, self.p]] = 1.0
        system = np.eye(order**2) - np.kron(transition, transition)
        try:
            covariance = np.linalg.solve(system, np.outer(shock, shock).ravel())
            diagonal = np.linalg.inv(covariance.reshape(order, order)).diagonal()
        except np.linalg.LinAlgError:
            return np.full(order, np.nan)
        return np.sqrt(np.where(diagonal > 0, diagonal, np.nan) / n)


def fit_arma(residuals: Array, steps: Integers, *, ar: Order, ma: Order, room: int) -> Arma:
    """Exact maximum likelihood. An automatic order is the best by BIC with p + q <= `room`."""
    n = residuals.size
    room = max(min(room, max(n // _POINTS_PER_TERM, 1)), 0)
    given = sum(order for order in (ar, ma) if order != "auto")
    ps = range(min(_MOST_AUTO_AR, room) + 1) if ar == "auto" else [ar]
    qs = range(_MOST_AUTO_MA + 1) if ma == "auto" else [ma]
    burg = burg_angles(residuals, max(ps))
    if ps[-1] and steps.max() > 1:
        # Burg takes rows for neighbours, so across gaps it understates the persistence.
        burg[0] = max(burg[0], 0.1) + math.log(steps.mean()) / 2
    best, lowest = Arma(np.empty(0), 0, steps), math.inf
    for q in qs:
        starts = [np.concatenate((burg[:p], np.zeros(q))) for p in ps if p + q <= max(room, given)]
        rough = [deviance(a, a.size - q, steps, residuals) + a.size * math.log(n) for a in starts]
        for angles, score in zip(starts, rough, strict=True):
            if q == 0 and steps.max() == 1 and score > min(rough) + _HOPELESS:
                continue
            p = angles.size - q
            for start in _variants(angles, p):
                bic = maximise(start, p, steps, residuals, 1e-5) + angles.size * math.log(n)
                if bic < lowest:
                    best, lowest = Arma(start, p, steps), bic
    return best.refitted(residuals)


def _variants(angles: Array, p: int) -> list[Array]:
    """A mixed model's likelihood has several peaks, so its moving average starts on both sides."""
    if p in (0, angles.size):
        return [angles]
    variants = [angles.copy() for _ in range(3)]
    variants[1][p], variants[2][p] = 1.0, -1.0
    return variants
