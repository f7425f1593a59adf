"""Does every sigmoid find its least-squares optimum on real outbreaks, unaided?

Each is fitted to the history up to each forecast origin. The yardstick for a closed form is the
best of 20 starts of SciPy's Levenberg-Marquardt, on scaled data and in logarithms where a parameter
is positive. The "usual start" is the first of them: K = the last total, the inflection halfway.
"""

import argparse
import math
import time
import warnings
from collections.abc import Callable

import numpy as np
from scipy.optimize import leastsq
from scipy.special import expit

from benchmarks.histories import histories
from ogive.engine import Outcome, compile_kernels, fit_curve
from ogive.engine.types import Array

STARTS = 20
MARGIN = 1.001


def richards(t: Array, p: Array) -> Array:
    a, x = np.expm1(p[3]), -np.exp(p[1]) * (t - p[2])
    base = np.logaddexp(0, np.log(a) + x) if a > 0 else np.log1p(np.maximum(a * np.exp(x), -1))
    return np.asarray(np.exp(p[0] - base / a))


def generalized_gompertz(t: Array, p: Array) -> Array:
    nu, r = expit(p[3]), np.exp(p[1])
    clock = -np.expm1(-r * t) * np.exp(p[0] - nu * p[2])
    return np.asarray(np.exp(p[2] + np.log1p(nu * clock) / nu))


def exponential_gompertz(t: Array, p: Array) -> Array:
    return np.asarray(np.exp(p[2] - np.exp(p[0]) * np.expm1(-np.exp(p[1]) * t) + p[3] ** 2 * t))


# Each formula, and its start given (ln K, ln r, ti, a number from 0 to 1).
Formula = Callable[[Array, Array], Array]
Start = Callable[[float, float, float, float], list[float]]
PEERS: dict[str, tuple[Formula, Start]] = {
    "logistic": (
        lambda t, p: np.exp(p[0]) * expit(np.exp(p[1]) * (t - p[2])),
        lambda k, r, ti, _: [k, r, ti],
    ),
    "gompertz": (
        lambda t, p: np.exp(p[0] - np.exp(-np.exp(p[1]) * (t - p[2]))),
        lambda k, r, ti, _: [k, r, ti],
    ),
    "von_bertalanffy": (
        lambda t, p: np.exp(p[0]) * (1 - np.exp(-np.exp(p[1]) * (t - p[2]) / 3) / 3) ** 3,
        lambda k, r, ti, _: [k, r, ti],
    ),
    "richards": (richards, lambda k, r, ti, u: [k, r, ti, 5 * u - 1.8]),
    "generalized_gompertz": (
        generalized_gompertz,
        lambda k, r, ti, u: [k + 1, r - 1, -1 - 8 * ti, 6 * u - 4],
    ),
    "exponential_gompertz": (
        exponential_gompertz,
        lambda k, r, ti, u: [math.log(1 + 8 * ti), r, k - 2 - 8 * ti, 1.5 * u],
    ),
}
EQUATIONS = ("generalized_logistic", "generalized_richards", "sir")


def scipy_errors(model: str, t: Array, y: Array) -> Array:
    """The error sum reached from each start; infinite where SciPy gives no finite answer."""
    formula, start = PEERS[model]
    time_scaled, size = t / t[-1], y.max()
    draws = np.random.default_rng(0).uniform((0, 0, 0.05, 0), (2.5, 4, 1.3, 1), (STARTS, 4))
    draws[0] = 0.0, math.log(8), 0.5, 0.5
    sums = []
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        for draw in draws:
            found, _ = leastsq(lambda p: formula(time_scaled, p) - y / size, start(*draw))
            sums.append(((formula(time_scaled, found) * size - y) ** 2).sum())
    return np.nan_to_num(sums, nan=np.inf)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, help="take every so many origins")
    models = [*PEERS, *EQUATIONS]
    parser.add_argument("--models", nargs="+", choices=models, default=models)
    arguments = parser.parse_args()
    series = histories()[:: arguments.every]
    compile_kernels()
    print(f"{len(series)} histories; share of fits within 0.1% of the best of {STARTS} starts")
    print("model                 not finite  out of steps  ms a fit    ours  SciPy, usual start")
    for model in arguments.models:
        began = time.process_time()
        fits = [fit_curve(t, y, model) for t, y in series]
        spent = 1e3 * (time.process_time() - began) / len(fits)
        figures = [
            [v for each in fit.parameters.values() for v in vars(each).values()] for fit in fits
        ]
        broken = sum(
            not np.isfinite([fit.sse, *fit.fitted, *(v for v in values if v is not None)]).all()
            for fit, values in zip(fits, figures, strict=True)
        )
        creeping = sum(fit.outcome is Outcome.OUT_OF_STEPS for fit in fits)
        line = f"{model:22}{broken:10}{creeping:14}{spent:10.2f}"
        if model in PEERS:
            peer = np.array([scipy_errors(model, t, y) for t, y in series])
            limit = MARGIN * peer.min(axis=1)
            ours = np.array([fit.sse for fit in fits])
            line += f"{np.mean(ours <= limit):8.1%}{np.mean(peer[:, 0] <= limit):20.1%}"
        print(line, flush=True)


if __name__ == "__main__":
    main()
