"""The process with known parameters: its distributions, inflections and simulation."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel, stdtr, stdtrit

from ogive.engine.types import Array


@dataclass(frozen=True)
class Start:
    """ln X(`t`) is normal with mean `mu` and variance `sigma2`, which may be 0."""

    t: float
    mu: float
    sigma2: float


@dataclass(frozen=True)
class Law:
    """Variables for which (ln X - `mu`) / sqrt(`variance`) is Student's t(`dof`), or normal.

    `mean` and `mode` are the lognormal's.
    """

    mu: Array
    variance: Array
    dof: float = math.inf

    @property
    def mean(self) -> Array:
        return _exp(self.mu + self.variance / 2)

    @property
    def mode(self) -> Array:
        return _exp(self.mu - self.variance)

    def quantiles(self, levels: Array) -> Array:
        """A row for each variable and a column for each of `levels`."""
        return _exp(self.mu[:, None] + np.sqrt(self.variance)[:, None] * stdtrit(self.dof, levels))

    def cdf(self, x: Array) -> Array:
        """The inverse of `quantiles`, for a row of values `x` of each variable."""
        with np.errstate(all="ignore"):
            z = (np.log(x) - self.mu[:, None]) / np.sqrt(self.variance)[:, None]
        return np.asarray(stdtr(self.dof, z))


@dataclass(frozen=True)
class Process:
    """dX = (`m` e^(-`beta` (t - `origin`)) + `c`) X dt + sqrt(`sigma2`) X dW.

    The published form has `origin` 0. A fit puts it at the first observation, since with
    calendar years for t the published m overflows.
    """

    m: float
    beta: float
    c: float
    sigma2: float
    origin: float = 0.0

    def drift(self, t: Array) -> Array:
        """The relative growth rate of the mean at times `t`."""
        return self.m * _exp(-self.beta * (t - self.origin)) + self.c

    def log_growth(self, s: Array | float, t: Array) -> Array:
        """The mean of ln X(`t`) - ln X(`s`)."""
        fading = decay_integral(self.beta, s - self.origin, t - s)
        return self.m * fading + (self.c - self.sigma2 / 2) * (t - s)

    def log_growth_gradient(self, s: Array, t: Array) -> Array:
        """The derivatives of `log_growth` in m, beta, c and sigma2, a row for each `s` and `t`."""
        since, step = s - self.origin, t - s
        fading = decay_integral(self.beta, since, step)
        # The mean of t - origin over the step, weighted by the fading rate.
        x = np.maximum(self.beta * step, 1e-6)
        centre = since + step * (1 - 1 / exprel(x)) / x
        return np.column_stack([fading, -self.m * fading * centre, step, -step / 2])

    def transition(self, s: Array, y: Array, t: Array) -> Law:
        """X(`t`) given X(`s`) = `y`."""
        return Law(np.log(y) + self.log_growth(s, t), self.sigma2 * (t - s))

    def marginal(self, start: Start, t: Array) -> Law:
        """X(`t`) from a lognormal `start`: the mean, mode and quantile functions."""
        variance = start.sigma2 + self.sigma2 * (t - start.t)
        return Law(start.mu + self.log_growth(start.t, t), variance)

    def inflections(self) -> dict[str, float]:
        """Where the mean turns concave (`inflection`) and convex again (`concave_to_convex`).

        There u = m e^(-beta t) solves (u + c)^2 = beta u, which takes beta > 4c.
        """
        if not (self.m > 0 and self.beta > 4 * self.c):
            return {}
        larger = (self.beta - 2 * self.c + math.sqrt(self.beta * (self.beta - 4 * self.c))) / 2
        # The roots multiply to c^2; the quadratic formula would cancel in the smaller.
        roots = {"inflection": larger, "concave_to_convex": self.c**2 / larger}
        return {
            point: self.origin + math.log(self.m / u) / self.beta
            for point, u in roots.items()
            if u > 0
        }

    def simulate(self, start: Start, t: Array, *, paths: int, seed: int) -> Array:
        """Exact draws by `seed` at increasing times `t` from `start`, a row for each of `paths`."""
        previous = np.r_[start.t, t[:-1]]
        noise = np.random.default_rng(seed).standard_normal((paths, t.size + 1))
        first = start.mu + math.sqrt(start.sigma2) * noise[:, :1]
        steps = self.log_growth(previous, t) + np.sqrt(self.sigma2 * (t - previous)) * noise[:, 1:]
        return _exp(first + np.cumsum(steps, axis=1))


def decay_integral(beta: float, start: Array | float, length: Array) -> Array:
    """The integral of e^(-beta t) over `length` from `start`; exact as beta goes to 0."""
    return np.asarray(np.exp(-beta * start) * length * exprel(-beta * length))


def _exp(x: Array) -> Array:
    with np.errstate(over="ignore"):
        return np.exp(x)
