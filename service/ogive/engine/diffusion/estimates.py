"""A fit in the published parameters, with standard errors and 95% intervals."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, stdtrit

from ogive.engine.diffusion.fit import ESTIMATED, DiffusionFit
from ogive.engine.diffusion.likelihood import Sample
from ogive.engine.trends import UNKNOWN, Estimate


def diffusion_parameters(fit: DiffusionFit) -> dict[str, Estimate]:
    """Those of m, beta, c and sigma2 that `fit` estimates, and the start's mu_1 and sigma2_1.

    m is the fading rate at t = 0, as published, and `m_start` the same at the first observation.
    The iterative estimator has no errors, since that of the time it was given is unknown.
    """
    process, n = fit.process, fit.sample.transitions
    found = {
        "c": _linear(fit, process.c, [0, 0, 1, 0]),
        "sigma2": _variance(process.sigma2, _error(fit, [0, 0, 0, 1]), n, fit.dof),
    }
    if fit.name == "mixed":
        c = found["c"]
        found["c"] = replace(c, lower=float(np.maximum(c.lower, 0)))
        if "c" in fit.at_bound:
            found["c"] = replace(UNKNOWN, value=0.0)
    names = list(ESTIMATED[fit.name])
    if "beta" in names:
        found |= _fading_rate(fit)
        names.append("m_start")
    if fit.iterations is not None:
        found = {
            name: replace(UNKNOWN, value=one.value, identified=math.isfinite(one.value))
            for name, one in found.items()
        }
    return {name: found[name] for name in names} | _start(fit.sample)


def diffusion_inflections(fit: DiffusionFit) -> dict[str, Estimate]:
    """The inflection times of `fit`, with limits by the delta method if beta is identified."""
    if "beta" in fit.at_bound:
        return {}
    process, found = fit.process, {}
    for point, time in process.inflections().items():
        elapsed = time - process.origin
        u = process.m * math.exp(-process.beta * elapsed)
        # Implicit derivatives of (u + c)^2 = beta u, with t = ln(m / u) / beta.
        steepness = 2 * (u + process.c) - process.beta
        along_c = 2 * (u + process.c) / (u * steepness)
        gradient = np.array([1 / process.m, -elapsed - 1 / steepness, along_c, 0]) / process.beta
        is_known = fit.beta_is_identified
        found[point] = _linear(fit, time, gradient) if is_known else replace(UNKNOWN, value=time)
    return found


def _fading_rate(fit: DiffusionFit) -> dict[str, Estimate]:
    process, (lower, upper) = fit.process, fit.beta_limits
    if "beta" in fit.at_bound:
        return {"m": UNKNOWN, "m_start": UNKNOWN, "beta": replace(UNKNOWN, lower=lower)}

    def rate(earlier: float) -> Estimate:
        logarithm = math.log(process.m) + process.beta * earlier
        found = _linear(fit, logarithm, [1 / process.m, earlier, 0, 0]).exponentiated()
        return found if fit.beta_is_identified else replace(UNKNOWN, value=found.value)

    beta = Estimate(process.beta, _error(fit, [0, 1, 0, 0]), lower, upper, fit.beta_is_identified)
    return {"m": rate(process.origin), "m_start": rate(0.0), "beta": beta}


def _start(sample: Sample) -> dict[str, Estimate]:
    """The exact intervals of a normal sample, around the maximum likelihood estimates."""
    start, d = sample.start, sample.starters
    if not start.sigma2:
        given = replace(UNKNOWN, identified=True)
        spread = replace(given, value=0.0) if d > 1 else UNKNOWN
        return {"mu_1": replace(given, value=start.mu), "sigma2_1": spread}
    margin = float(stdtrit(d - 1, 0.975)) * math.sqrt(start.sigma2 / (d - 1))
    mu = Estimate(start.mu, math.sqrt(start.sigma2 / d), start.mu - margin, start.mu + margin)
    spread = _variance(start.sigma2, start.sigma2 * math.sqrt(2 / d), d, d - 1)
    return {"mu_1": mu, "sigma2_1": spread}


def _error(fit: DiffusionFit, gradient: ArrayLike) -> float:
    along = np.asarray(gradient, dtype=np.float64)
    return math.sqrt(abs(along @ fit.covariance @ along))


def _linear(fit: DiffusionFit, value: float, gradient: ArrayLike) -> Estimate:
    """Student's interval, with the variance's maximum likelihood bias undone."""
    se = _error(fit, gradient)
    margin = float(stdtrit(fit.dof, 0.975)) * se * math.sqrt(fit.sample.transitions / fit.dof)
    return Estimate(value, se, value - margin, value + margin, math.isfinite(se))


def _variance(value: float, se: float, n: int, dof: int) -> Estimate:
    lower, upper = (n * value / chdtri(dof, np.array([0.025, 0.975]))).tolist()
    return Estimate(value, se, lower, upper)
