"""The classical estimators of a trend, and their refinement on the original scale.

Each takes a `blank` curve, which fixes the trend and its axes, and values in the curve's unit.
"""

import contextlib
import math
from dataclasses import replace

import numpy as np

from ogive.engine.trends.models import Curve, design
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

_STARTING_BENDS = (-60.0, -30.0, -15.0, -8.0, -4.0, -2.0, -1.0, 0.0, 2.0, 5.0)
_BEND_RANGE = (-200.0, 30.0)


def linearizing_estimate(blank: Curve, t: Array, y: Array) -> Curve:
    """Least squares on the linearized scale, after the three sums have given theta."""
    u, z = blank.u(t), blank.trend.scale.forward(y)
    if not blank.trend.saturates:
        return _regress(blank, u, z, 0.0, np.ones_like(u))
    return _regress(blank, u, z, _three_sums_bend(u, z), in_thirds(u.size))


def in_thirds(n: int) -> Array:
    """1 for the points that the three sums use, 0 for the oldest one or two beyond them."""
    return (np.arange(n) >= n % 3).astype(np.float64)


def three_sums_instruments(curve: Curve, t: Array) -> Array:
    """Columns Z such that the three-sums estimate solves Z'(z - fitted z) = 0."""
    columns = design(curve.u(t), curve.bend)
    ratio = _ratio_of_sums(columns[:, 1])
    contrast = np.r_[np.zeros(t.size % 3), np.repeat([ratio, -1 - ratio, 1.0], t.size // 3)]
    return np.column_stack([columns * in_thirds(t.size)[:, None], contrast])


def refined_estimate(blank: Curve, t: Array, y: Array) -> Curve:
    """Least squares on the original scale, from the classical estimate and from a weighted one."""
    from scipy.optimize import least_squares

    def residuals(coefficients: Array) -> Array:
        curve = replace(blank, coefficients=coefficients)
        return np.full_like(y, np.inf) if has_pole(curve, t) else curve.relative(t) - y

    def sse(curve: Curve) -> float:
        return float(np.nan_to_num(np.sum(residuals(curve.coefficients) ** 2), nan=np.inf))

    # Weights dy/dz make a regression on the linearized scale imitate one on the original scale.
    scale = blank.trend.scale
    u, z, weights = blank.u(t), scale.forward(y), 1 / scale.slope(y)
    bends = _STARTING_BENDS if blank.trend.saturates else (0.0,)
    starts = [min((_regress(blank, u, z, bend, weights) for bend in bends), key=sse)]
    with contextlib.suppress(EstimationError):
        starts.append(linearizing_estimate(blank, t, y))
    solutions = []
    for start in starts:
        # The solver raises ValueError at a start, or on a way, where the curve is not finite.
        with contextlib.suppress(ValueError):
            solutions.append(
                least_squares(
                    residuals,
                    start.coefficients,
                    lambda coefficients: replace(blank, coefficients=coefficients).gradient(t),
                    x_scale="jac",
                    ftol=1e-14,
                    xtol=1e-14,
                    gtol=1e-14,
                )
            )
    converged = [solution for solution in solutions if solution.success]
    if not converged:
        raise EstimationError(Message("cannot_estimate.no_minimum"))
    return replace(blank, coefficients=min(converged, key=lambda solution: solution.cost).x)


def has_pole(curve: Curve, t: Array) -> bool:
    """Whether a logistic's denominator fails to stay positive on t."""
    return curve.trend.name == "logistic" and not bool((curve.linearized(t) > 0).all())


def _regress(blank: Curve, u: Array, z: Array, bend: float, weights: Array) -> Curve:
    columns = design(u, bend) * weights[:, None]
    norms = np.abs(columns).max(axis=0)
    if not (np.isfinite(norms) & (norms > 0)).all():
        raise EstimationError(Message("cannot_estimate.trend_range"))
    line = np.linalg.lstsq(columns / norms, z * weights)[0] / norms
    return replace(blank, coefficients=np.r_[line, bend][: blank.trend.size])


def _ratio_of_sums(z: Array) -> float:
    first, second, third = z[z.size % 3 :].reshape(3, -1).sum(axis=1)
    return float((third - second) / (second - first))


def _three_sums_bend(u: Array, z: Array) -> float:
    """The bend at which the sums of theta^t have the data's ratio (S3 - S2) / (S2 - S1).

    With even steps that is theta = ratio^(3/n) a step; otherwise the equation is solved.
    """
    from scipy.optimize import brentq

    ratio = _ratio_of_sums(z)
    if not 0 < ratio < math.inf:
        raise EstimationError(Message("cannot_estimate.thirds_not_monotone"))
    steps = np.diff(u[u.size % 3 :])
    if np.allclose(steps, steps[0], rtol=1e-9, atol=0):
        return math.log(ratio) / float(steps.mean() * (u.size // 3))

    def excess(bend: float) -> float:
        return _ratio_of_sums(design(u, bend)[:, 1]) - ratio

    if not excess(_BEND_RANGE[0]) < 0 < excess(_BEND_RANGE[1]):
        raise EstimationError(Message("cannot_estimate.thirds_abrupt"))
    return float(brentq(excess, *_BEND_RANGE, xtol=1e-13))
