"""The work of `engine_speed` as a careful user of SciPy, lmfit and statsmodels would do it."""

import math
from functools import lru_cache, partial
from typing import Any, NamedTuple

import lmfit  # type: ignore[import-untyped,import-not-found,unused-ignore]
import numpy as np
from scipy.integrate import odeint
from scipy.optimize import brentq, curve_fit, least_squares, leastsq
from scipy.special import stdtrit
from statsmodels.tsa.arima.model import ARIMA

from ogive.engine.types import Array

T = np.arange(1.0, 101.0)
NAMES, PROFILED = ("K", "r", "ti"), ("K", "ti")
RICHARDS_NAMES = ("K", "r", "mu", "a", "C0")


class Answer(NamedTuple):
    """`sse` is 0 where the sides do not minimise the same sum. A limit is less its estimate."""

    sse: float
    figures: list[float]


def gompertz(t: Array, K: float, r: float, ti: float) -> Array:
    return np.asarray(K * np.exp(-np.exp(-r * (t - ti))))


def jacobian(t: Array, K: float, r: float, ti: float) -> Array:
    inner = np.exp(-r * (t - ti))
    share = np.exp(-inner)
    slope = K * share * inner
    return np.array((share, slope * (t - ti), -slope * r)).T


def sse(y: Array, p: Array) -> float:
    errors = gompertz(T, *p) - y
    return float(errors @ errors)


def estimates(y: Array, start: list[float]) -> Answer:
    found = leastsq(lambda p: gompertz(T, *p) - y, start, Dfun=lambda p: jacobian(T, *p))[0]
    return Answer(sse(y, found), found.tolist())


def standard_errors(y: Array, start: list[float]) -> Answer:
    found, covariance = curve_fit(gompertz, T, y, start, jac=jacobian)
    return Answer(sse(y, found), [*found, *np.sqrt(covariance.diagonal())])


def profiles(y: Array, start: list[float]) -> Answer:
    """Each limit is sought from Wald's, to a thousandth of its distance from the estimate."""
    best, covariance = curve_fit(gompertz, T, y, start, jac=jacobian)
    least, critical = sse(y, best), stdtrit(T.size - 3, 0.975)

    def beyond(index: int, margin: Array, seen: dict[float, float], reach: float) -> float:
        point, free = best + reach * margin, np.arange(3) != index

        def at(p: Array) -> Array:
            point[free] = p
            return np.asarray(point)

        if reach not in seen:
            found = leastsq(
                lambda p: gompertz(T, *at(p)) - y,
                point[free],
                Dfun=lambda p: jacobian(T, *at(p))[:, free],
                ftol=1e-5,
            )[0]
            seen[reach] = np.sqrt(max(sse(y, at(found)) / least - 1, 0) * (T.size - 3)) - critical
        return seen[reach]

    limits = []
    for index in map(NAMES.index, PROFILED):
        for sign in (-1, 1):
            margin = sign * critical * covariance[index] / np.sqrt(covariance[index, index])
            excess, far = partial(beyond, index, margin, {0.0: -critical}), 1.0
            while excess(far) < 0:
                far *= 1.5
            limits.append(margin[index] * brentq(excess, 0.0, far, xtol=1e-3))
    return Answer(least, limits)


def by_lmfit(y: Array, start: list[float]) -> Answer:
    def slopes(p: Any) -> Array:  # noqa: ANN401
        return jacobian(T, **p.valuesdict())[:, [p[name].vary for name in NAMES]]

    given = lmfit.create_params(**dict(zip(NAMES, start, strict=True)))
    minimizer = lmfit.Minimizer(lambda p: gompertz(T, **p.valuesdict()) - y, given, Dfun=slopes)
    fit = minimizer.leastsq()
    found = lmfit.conf_interval(minimizer, fit, PROFILED, sigmas=[0.95])
    limits = [found[name][end][1] - found[name][1][1] for name in PROFILED for end in (0, 2)]
    return Answer(fit.chisqr, limits)


def two_stage(y: Array, start: list[float]) -> Answer:
    first = estimates(y, start).figures
    residuals = y - gompertz(T, *first)
    model = ARIMA(residuals / residuals.std(), order=(1, 0, 0), trend="n", concentrate_scale=True)
    (phi,) = model.fit(return_params=True)

    def whitened(rows: Array) -> Array:
        return np.concatenate((rows[:1] * np.sqrt(1 - phi**2), rows[1:] - phi * rows[:-1]))

    found = leastsq(
        lambda p: whitened(gompertz(T, *p) - y), first, Dfun=lambda p: whitened(jacobian(T, *p))
    )[0]
    return Answer(0.0, found.tolist())


def equation(y: Array, start: list[float]) -> Answer:
    """In the parameters' logarithms, where it creeps less, and for at most 200 steps."""
    solve = lru_cache(maxsize=1)(richards_and_slopes)
    bounds = np.log([[1, 1e-9, 1e-9, 1e-3, 1e-6], [1e15, 1e9, 1, 200, 1e9]])
    found = least_squares(
        lambda logs: solve(*np.exp(logs))[0] - y,
        np.log(start),
        lambda logs: solve(*np.exp(logs))[1:].T * np.exp(logs),
        bounds,
        max_nfev=200,
    )
    return Answer(2 * float(found.cost), [])


def richards_and_slopes(size: float, r: float, mu: float, a: float, c0: float) -> Array:
    """By the sensitivity equations. All zeros if the solver gives up, to send the search back."""

    def slopes(state: Array, _: float) -> list[float]:
        c, *by_parameter = state.tolist()
        log = math.log(c := max(c, 1e-12))
        below = log - math.log(size)
        growth, full = r * c**mu, math.exp(min(a * below, 100))
        slope, brake = growth * (1 - full), growth * full
        direct = [brake * a / size, slope / r, slope * log, -brake * below, 0]
        feedback = (mu * slope - a * brake) / c
        return [slope, *(feedback * s + d for s, d in zip(by_parameter, direct, strict=True))]

    path, report = odeint(slopes, [c0, 0, 0, 0, 0, 1], np.r_[0, T], full_output=True)
    is_sound = "successful" in report["message"] and np.isfinite(path).all()
    return np.asarray(path[1:].T) if is_sound else np.zeros((6, T.size))
