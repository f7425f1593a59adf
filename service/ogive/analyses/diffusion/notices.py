"""What a reader of a fitted diffusion should be told."""

from collections.abc import Mapping

import numpy as np

from ogive.analyses.diffusion.observed import Observed
from ogive.engine.diffusion import LIKELIHOOD_DROP, DiffusionFit, Sample, fit_diffusion
from ogive.engine.trends import Estimate
from ogive.engine.types import Notice
from ogive.results.fits.doubts import (
    correlation_notices,
    no_covariance_notice,
    out_of_range_notices,
)

_BOUNDS = {
    "c": "the likelihood is highest on the bound c = 0, where the mixed process is the Gompertz "
    "one. The paths show no lasting exponential growth; the other errors take c as known.",
    "beta": "the likelihood rises as beta grows without limit, all of the fading growth falling "
    "in the first step. The fit stands, but m and beta cannot be told apart.",
}


def start_notices(sample: Sample) -> list[Notice]:
    notices = []
    if sample.starters < sample.paths:
        message = (
            f"The initial distribution is estimated from the {sample.starters} of {sample.paths} "
            "paths observed at the earliest time. All of them inform the other parameters."
        )
        notices.append(Notice("staggered_starts", message))
    if not sample.start.sigma2:
        message = (
            "There is only one starting value, so the start has no spread or errors to estimate: "
            "the mean, mode and quantile functions are conditional on it."
        )
        notices.append(Notice("fixed_start", message))
    return notices


def estimate_notices(fit: DiffusionFit, estimates: Mapping[str, Estimate]) -> list[Notice]:
    name = fit.name
    notices = [
        Notice("no_interior_optimum", f"There is no interior optimum: {_BOUNDS[parameter]}", name)
        for parameter in fit.at_bound
    ]
    if np.isnan(fit.covariance).any():
        notices.append(no_covariance_notice(name))
    if name == "lognormal" or "beta" in fit.at_bound:
        return notices
    notices += out_of_range_notices(name, {"m": estimates["m"], "m_start": estimates["m_start"]})
    if fit.iterations is not None:
        notices += _iterative_notices(fit)
    elif not fit.beta_is_identified:
        message = "The likelihood interval of beta is open, so m and the inflections have none."
        notices.append(Notice("not_identified", message, name))
    if not fit.process.inflections():
        message = "The mean is convex throughout: inflections take beta > 4c."
        notices.append(Notice("no_inflection", message, name))
    return notices


def innovation_notices(fit: DiffusionFit, observed: Observed) -> list[Notice]:
    """Signs that the steps of a path are not the independent ones that the process assumes."""
    steps = [path.t.size - 1 for path in observed.paths]
    same_path = np.diff(np.repeat(np.arange(len(steps)), steps)) == 0
    innovations = fit.sample.innovations(fit.process)
    notices = correlation_notices(fit.name, innovations[:-1][same_path], innovations[1:][same_path])
    early, late = np.array_split(innovations[np.argsort(fit.sample.t, kind="stable")] ** 2, 2)
    if late.size >= 10 and late.any() and not 1 / 6 < (ratio := early.mean() / late.mean()) < 6:
        message = (
            f"The variance of relative growth in the first half of the data is {ratio:.3g} times "
            "that in the second. The process assumes one sigma2, so its forecast intervals are "
            f"too {'wide' if ratio > 1 else 'narrow'}."
        )
        notices.append(Notice("changing_variance", message, fit.name))
    return notices


def _iterative_notices(fit: DiffusionFit) -> list[Notice]:
    message = (
        "The iterative estimator has no standard errors: they hang on the error of the "
        "concave-to-convex time that it was given. Maximum likelihood has them."
    )
    notices = [Notice("no_standard_errors", message, fit.name)]
    best = fit_diffusion("mixed", fit.sample)
    if best.loglik - fit.loglik > LIKELIHOOD_DROP:
        time = best.process.inflections().get("concave_to_convex")
        verdict = "finds no such turn" if time is None else f"puts it at t = {time:.6g}"
        message = (
            "The data reject the given concave-to-convex time at the 5% level: "
            f"maximum likelihood {verdict}."
        )
        notices.append(Notice("inflection_disagrees", message, fit.name))
    return notices
