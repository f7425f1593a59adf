"""Observed paths, and their likelihood with all but beta maximized out in closed form."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ogive.engine.diffusion.process import Process, Start, decay_integral
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

# Noise below this, relative and per step, is rounding. It keeps a perfect fit's likelihood finite.
_RESOLUTION = 1e-7


@dataclass(frozen=True)
class Sample:
    """The transitions of so many `paths`: from time `s` to time `t`, ln X grew by `growth`.

    `start` is estimated from the `starters`, the paths observed at the earliest time.
    `log_jacobian` is the sum of ln X(t), which turns a density of logarithms into one of values.
    """

    s: Array
    t: Array
    growth: Array
    log_jacobian: float
    start: Start
    starters: int
    paths: int

    @classmethod
    def of(cls, paths: Sequence[tuple[ArrayLike, ArrayLike]]) -> Self:
        """Each of `paths` is its increasing times and positive values, of any length and steps."""
        times = [np.asarray(t, dtype=np.float64) for t, _ in paths]
        values = [np.asarray(x, dtype=np.float64) for _, x in paths]
        if not times:
            raise EstimationError(Message("cannot_estimate.no_path"))
        for t, x in zip(times, values, strict=True):
            if t.ndim != 1 or not t.size or t.shape != x.shape or not np.isfinite([t, x]).all():
                raise EstimationError(Message("cannot_estimate.path_shape"))
            if (np.diff(t) <= 0).any() or (x <= 0).any():
                raise EstimationError(Message("cannot_estimate.path_order"))
        logs = [np.log(x) for x in values]
        origin = float(min(t[0] for t in times))
        firsts = np.array([x[0] for t, x in zip(times, logs, strict=True) if t[0] == origin])
        return cls(
            s=np.concatenate([t[:-1] for t in times]),
            t=np.concatenate([t[1:] for t in times]),
            growth=np.concatenate([np.diff(x) for x in logs]),
            log_jacobian=float(sum(x[1:].sum() for x in logs)),
            start=Start(origin, float(firsts.mean()), float(np.var(firsts - firsts[0]))),
            starters=firsts.size,
            paths=len(times),
        )

    @property
    def transitions(self) -> int:
        return self.t.size

    @cached_property
    def intervals(self) -> tuple[Array, Array, NDArray[np.intp]]:
        """The distinct pairs of s and t, and which one each transition spans. Paths share them."""
        pairs, which = np.unique(self.s + 1j * self.t, return_inverse=True)
        return pairs.real.copy(), pairs.imag.copy(), which

    @property
    def start_loglik(self) -> float:
        """The log density of the starters' first values; NaN if they do not vary."""
        if not self.start.sigma2:
            return math.nan
        return -self.starters * (
            math.log(2 * math.pi * self.start.sigma2) / 2 + 0.5 + self.start.mu
        )

    def innovations(self, process: Process) -> Array:
        """Independent standard normal, if the paths follow `process`."""
        s, t, which = self.intervals
        deviation = np.sqrt(process.sigma2 * (t - s))
        return (self.growth - process.log_growth(s, t)[which]) / deviation[which]

    def loglik(self, process: Process) -> float:
        """The log density of the values under `process`, given each path's first."""
        normalizer = np.log(2 * np.pi * process.sigma2 * (self.t - self.s)).sum()
        return float(-(normalizer + np.sum(self.innovations(process) ** 2)) / 2 - self.log_jacobian)


def best_lognormal(sample: Sample) -> Process:
    """The maximum with m = 0. Here c may be negative."""
    step = sample.t - sample.s
    slope = float(sample.growth.sum() / step.sum())
    sigma2 = _resolved(float(np.mean((sample.growth - slope * step) ** 2 / step)), step)
    return Process(0.0, 0.0, slope + sigma2 / 2, sigma2, sample.start.t)


def best_at(sample: Sample, beta: float, *, with_c: bool) -> Process:
    """The maximum at this beta over m >= 0, sigma2 and, `with_c`, c >= 0; else c = 0.

    Divided by the root of its step, each growth is a regression on the integral of e^(-beta t)
    and on the step, whose coefficient is c - sigma2/2. The likelihood is concave in its natural
    parameters, so if that regression breaks a bound the maximum is the best of those on one.
    """
    step, origin, n = sample.t - sample.s, sample.start.t, sample.transitions
    root = np.sqrt(step)
    y = sample.growth / root
    s, t, which = sample.intervals
    fading = decay_integral(beta, s - origin, t - s)[which] / root
    size = float(fading @ fading)
    y_along, root_along = (fading @ y / size, fading @ root / size) if size else (0.0, 0.0)
    y_rest, root_rest = y - y_along * fading, root - root_along * fading

    def completed(c: float, sigma2: float) -> Process:
        return Process(float(y_along - (c - sigma2 / 2) * root_along), beta, c, sigma2, origin)

    def variance_without_c(y: Array, root: Array) -> float:
        """sigma2 is then in the mean too, and the root of a quadratic."""
        rss = float(y @ y)
        return _resolved(2 * rss / (n + math.sqrt(n**2 + rss * (root @ root))), step)

    def deviance(found: Process) -> float:
        errors = y - found.m * fading - (found.c - found.sigma2 / 2) * root
        return n * math.log(found.sigma2) + float(errors @ errors) / found.sigma2

    if with_c and root_rest @ root_rest > 1e-20 * step.sum():
        slope = float(root_rest @ y_rest / (root_rest @ root_rest))
        sigma2 = _resolved(float(np.mean((y_rest - slope * root_rest) ** 2)), step)
        free = completed(slope + sigma2 / 2, sigma2)
        if free.m >= 0 and free.c >= 0:
            return free
    on_bounds = [
        Process(0.0, beta, 0.0, variance_without_c(y, root), origin),
        completed(0.0, variance_without_c(y_rest, root_rest)),
        *([best_lognormal(sample)] if with_c else []),
    ]
    return min((found for found in on_bounds if min(found.m, found.c) >= 0), key=deviance)


def _resolved(sigma2: float, step: Array) -> float:
    return float(max(sigma2, _RESOLUTION**2 / step.mean()))
