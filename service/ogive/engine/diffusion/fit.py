"""Maximum likelihood for the mixed process and for the two that it contains."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ogive.engine.diffusion.likelihood import Sample, best_at, best_lognormal
from ogive.engine.diffusion.process import Law, Process
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

ProcessName = Literal["mixed", "gompertz", "lognormal"]

PARAMETERS = ("m", "beta", "c", "sigma2")
ESTIMATED: dict[ProcessName, tuple[str, ...]] = {
    "mixed": PARAMETERS,
    "gompertz": ("m", "beta", "sigma2"),
    "lognormal": ("c", "sigma2"),
}
# Half the 95% point of chi-squared with one degree of freedom.
LIKELIHOOD_DROP = 1.920729410347062
_TIE = 1e-6


class NoInteriorOptimum(EstimationError):
    """The best process of the kind asked for is a lognormal one."""


@dataclass(frozen=True)
class DiffusionFit:
    """The best `process` of the kind `name` for a `sample`, and the `loglik` of its transitions.

    `at_bound` names `c` if its maximum is at 0 and `beta` if its maximum is at infinity.
    `covariance` is the inverse information in m, beta, c and sigma2: 0 for those held or at a
    bound, NaN if it is singular. `beta_limits` is the 95% profile likelihood interval, 0 or
    infinite where it is open. `iterations` is set by the iterative estimator only.
    """

    name: ProcessName
    sample: Sample
    process: Process
    loglik: float
    covariance: Array
    at_bound: tuple[str, ...] = ()
    beta_limits: tuple[float, float] = (math.nan, math.nan)
    iterations: int | None = None

    @property
    def size(self) -> int:
        return len(ESTIMATED[self.name])

    @property
    def dof(self) -> int:
        return self.sample.transitions - self.size + 1

    @property
    def beta_is_identified(self) -> bool:
        return self.beta_limits[0] > 0 and self.beta_limits[1] < math.inf

    def predict(self, s: Array, y: Array, t: Array) -> Law:
        """X(`t`) given X(`s`) = `y`, widened by the error of the estimates (the delta method)."""
        law = self.process.transition(s, y, t)
        gradient = self.process.log_growth_gradient(s, t)
        variance = law.variance + np.sum(gradient @ self.covariance * gradient, axis=1)
        return Law(law.mu, variance * self.sample.transitions / self.dof, self.dof)


def fit_diffusion(name: ProcessName, sample: Sample) -> DiffusionFit:
    """Fit the process `name` to `sample` by exact maximum likelihood over m, c >= 0.

    `gompertz` has c = 0 and `lognormal` m = 0. Another whose maximum is lognormal is refused.
    """
    _check(name, sample)
    if name == "lognormal":
        process = best_lognormal(sample)
        covariance = inverse_information(sample, process, ESTIMATED[name])
        return DiffusionFit(name, sample, process, sample.loglik(process), covariance)

    def best(log_beta: float) -> Process:
        return best_at(sample, math.exp(log_beta), with_c=name == "mixed")

    def profile(log_beta: float) -> float:
        return sample.loglik(best(log_beta))

    grid = _log_beta_grid(sample)
    heights = np.array([profile(log_beta) for log_beta in grid])
    peak = _climb(profile, grid, int(heights.argmax()))
    height = profile(peak)
    if best(peak).m == 0 or heights[0] >= height - _TIE:
        raise NoInteriorOptimum(Message("cannot_estimate.lognormal_is_best"))
    is_instant = heights[-1] >= height - _TIE
    process = best(grid[-1] if is_instant else peak)
    bounds = {"beta": is_instant, "c": name == "mixed" and process.c == 0}
    at_bound = tuple(parameter for parameter, reached in bounds.items() if reached)
    free = tuple(parameter for parameter in ESTIMATED[name] if parameter not in at_bound)
    return DiffusionFit(
        name,
        sample,
        process,
        sample.loglik(process),
        inverse_information(sample, process, free),
        at_bound,
        _profile_limits(profile, np.r_[grid, peak], np.r_[heights, height]),
    )


def inverse_information(sample: Sample, process: Process, free: tuple[str, ...]) -> Array:
    """The information is J'J / (sigma2 step) for the mean, plus n / (2 sigma2^2) for sigma2."""
    deviation = np.sqrt(process.sigma2 * (sample.t - sample.s))
    scores = np.vstack(
        [
            process.log_growth_gradient(sample.s, sample.t) / deviation[:, None],
            [0, 0, 0, math.sqrt(sample.transitions / 2) / process.sigma2],
        ]
    )
    kept = [PARAMETERS.index(parameter) for parameter in free]
    norms = np.linalg.norm(scores[:, kept], axis=0)
    if not norms.all() or np.linalg.cond(scaled := scores[:, kept] / norms) > 1e7:
        return np.full((4, 4), np.nan)
    covariance = np.zeros((4, 4))
    covariance[np.ix_(kept, kept)] = np.linalg.inv(scaled.T @ scaled) / np.outer(norms, norms)
    return covariance


def _check(name: ProcessName, sample: Sample) -> None:
    needed = len(ESTIMATED[name])
    if sample.transitions < needed:
        raise EstimationError(
            Message("cannot_estimate.few_steps", least=needed, steps=sample.transitions)
        )
    if not sample.growth.any():
        raise EstimationError(Message("cannot_estimate.constant_paths"))
    distinct = sample.intervals[0].size
    if distinct < needed - 1:
        raise EstimationError(
            Message("cannot_estimate.few_intervals", least=needed - 1, intervals=distinct)
        )


def _log_beta_grid(sample: Sample) -> Array:
    """From a rate that fades by 0.01% over all the data to one that is spent in the first step."""
    elapsed = np.unique(np.r_[sample.s, sample.t]) - sample.s.min()
    slowest = math.log(1e-4 / elapsed[-1])
    fastest = math.log(min(20 / elapsed[1], 200 / max(sample.s.min() - sample.start.t, 1e-300)))
    return np.linspace(slowest, fastest, max(math.ceil(4 * (fastest - slowest)), 3))


def _climb(profile: Callable[[float], float], grid: Array, index: int) -> float:
    from scipy.optimize import minimize_scalar

    around = grid[[max(index - 1, 0), min(index + 1, grid.size - 1)]] - grid[index]
    found = minimize_scalar(
        lambda offset: -profile(grid[index] + offset),
        bounds=around,
        method="bounded",
        options={"xatol": 1e-10},
    )
    return float(max(grid[index] + found.x, grid[index], key=profile))


def _profile_limits(
    profile: Callable[[float], float], log_betas: Array, heights: Array
) -> tuple[float, float]:
    from scipy.optimize import brentq

    cutoff = heights.max() - LIKELIHOOD_DROP
    inside = log_betas[heights >= cutoff]
    below, above = log_betas[log_betas < inside.min()], log_betas[log_betas > inside.max()]

    def crossing(one: float, other: float) -> float:
        return math.exp(brentq(lambda log_beta: profile(log_beta) - cutoff, one, other, xtol=1e-9))

    return (
        crossing(below.max(), inside.min()) if below.size else 0.0,
        crossing(inside.max(), above.min()) if above.size else math.inf,
    )
