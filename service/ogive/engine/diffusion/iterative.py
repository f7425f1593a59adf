"""The paper's alternative estimator, which reads beta from an observed change of curvature."""

import math
from dataclasses import replace

import numpy as np

from ogive.engine.diffusion.fit import PARAMETERS, DiffusionFit, fit_diffusion, inverse_information
from ogive.engine.diffusion.likelihood import Sample, best_at
from ogive.engine.diffusion.process import Process
from ogive.engine.types import EstimationError
from ogive.wording import Message

_MAX_ITERATIONS = 500
_TOLERANCE = 1e-10


def fit_iteratively(sample: Sample, *, concave_to_convex: float) -> DiffusionFit:
    """The mixed process for `sample` whose mean turns convex at the time `concave_to_convex`.

    From the maximum likelihood estimate, two steps alternate until beta settles: solve the
    inflection equation for beta given m and c, then regress for m, c and sigma2 given beta.
    """
    if not concave_to_convex > sample.start.t:
        raise EstimationError(Message("cannot_estimate.turn_too_early"))
    process = fit_diffusion("mixed", sample).process
    for iteration in range(1, _MAX_ITERATIONS + 1):
        beta = _beta_turning_at(process, concave_to_convex)
        has_settled = math.isclose(beta, process.beta, rel_tol=_TOLERANCE)
        process = best_at(sample, beta, with_c=True)
        if has_settled:
            covariance = inverse_information(sample, process, PARAMETERS)
            loglik = sample.loglik(process)
            return DiffusionFit("mixed", sample, process, loglik, covariance, iterations=iteration)
    raise EstimationError(Message("cannot_estimate.not_settled", rounds=_MAX_ITERATIONS))


def _beta_turning_at(process: Process, time: float) -> float:
    """The largest beta that, with this m and c, puts the later inflection at `time`."""
    from scipy.optimize import brentq

    if process.m <= 0 or process.c <= 0:
        raise EstimationError(Message("cannot_estimate.never_convex"))

    def lateness(beta: float) -> float:
        return replace(process, beta=beta).inflections()["concave_to_convex"] - time

    # The time can rise just above beta = 4c before it falls, so there may be two roots.
    lowest = 4 * process.c * (1 + 1e-12)
    betas = lowest + np.r_[0, np.geomspace(1e-4, 1e3, 50)] / (time - process.origin)
    late = np.flatnonzero([lateness(beta) > 0 for beta in betas])
    if not late.size or late[-1] == betas.size - 1:
        raise EstimationError(Message("cannot_estimate.no_such_turn"))
    return float(brentq(lateness, betas[late[-1]], betas[late[-1] + 1], xtol=1e-14 * lowest))
