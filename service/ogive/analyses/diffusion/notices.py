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
from ogive.wording import Message


def start_notices(sample: Sample) -> list[Notice]:
    notices = []
    if sample.starters < sample.paths:
        notices.append(Notice.of("staggered_starts", first=sample.starters, paths=sample.paths))
    if not sample.start.sigma2:
        notices.append(Notice.of("fixed_start"))
    return notices


def estimate_notices(fit: DiffusionFit, estimates: Mapping[str, Estimate]) -> list[Notice]:
    name = fit.name
    notices = [
        Notice.of(f"no_interior_optimum.at_bound.{bounded}", name) for bounded in fit.at_bound
    ]
    if np.isnan(fit.covariance).any():
        notices.append(no_covariance_notice(name))
    if name == "lognormal" or "beta" in fit.at_bound:
        return notices
    notices += out_of_range_notices(name, {"m": estimates["m"], "m_start": estimates["m_start"]})
    if fit.iterations is not None:
        notices += _iterative_notices(fit)
    elif not fit.beta_is_identified:
        notices.append(Notice.of("not_identified.beta", name))
    if not fit.process.inflections():
        notices.append(Notice.of("no_inflection", name))
    return notices


def innovation_notices(fit: DiffusionFit, observed: Observed) -> list[Notice]:
    """Signs that the steps of a path are not the independent ones that the process assumes."""
    steps = [path.t.size - 1 for path in observed.paths]
    same_path = np.diff(np.repeat(np.arange(len(steps)), steps)) == 0
    innovations = fit.sample.innovations(fit.process)
    notices = correlation_notices(fit.name, innovations[:-1][same_path], innovations[1:][same_path])
    early, late = np.array_split(innovations[np.argsort(fit.sample.t, kind="stable")] ** 2, 2)
    if late.size >= 10 and late.any() and not 1 / 6 < (ratio := early.mean() / late.mean()) < 6:
        fault = Message("intervals_too.wide" if ratio > 1 else "intervals_too.narrow")
        notices.append(Notice.of("changing_variance", fit.name, ratio=ratio, fault=fault))
    return notices


def _iterative_notices(fit: DiffusionFit) -> list[Notice]:
    notices = [Notice.of("no_standard_errors", fit.name)]
    best = fit_diffusion("mixed", fit.sample)
    if best.loglik - fit.loglik > LIKELIHOOD_DROP:
        time = best.process.inflections().get("concave_to_convex")
        verdict = Message("best_turn.none") if time is None else Message("best_turn.at", t=time)
        notices.append(Notice.of("inflection_disagrees", fit.name, verdict=verdict))
    return notices
