"""Choose the forecaster's constants by the weighted interval score on ln(1 + count)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from benchmarks.forecasting.situations import USUAL, Situation
from ogive.engine.forecasting import DailyCounts, Weeks
from ogive.engine.forecasting.cleaning import Cleaned, clean
from ogive.engine.forecasting.constants import Fitted, TrendConstants, WeekConstants
from ogive.engine.forecasting.members.count_filter import as_figures, from_figures
from ogive.engine.forecasting.signals import read_signals
from ogive.engine.forecasting.trend import Trend, follow_trend
from ogive.engine.forecasting.weeks import project_weeks, student_scores
from ogive.engine.types import HUB_LEVELS, Array

Model = Callable[[Fitted], Weeks]

# Every search starts from these round figures, so that a fold knows nothing of what it leaves out.
START = Fitted(
    TrendConstants(first_growth=0.05, growth_change=0.01, growth_fade=0.05, count_weight=1),
    WeekConstants(
        0.5,
        0.1,
        drift=0.1,
        record=0.5,
        state=1,
        noise=1,
        doubt=0.1,
        dropout_skew=0.1,
        youth_skew=0.1,
    ),
)
_WEEK_WEIGHTS = np.array([1, 1, 0.4, 0.4])
_VARIANT_WEIGHT = 0.5
_SCORES = student_scores(HUB_LEVELS)
_BASIS = np.array([np.ones(_SCORES.size), np.minimum(_SCORES, 0), np.maximum(_SCORES, 0)])
_CURVATURE = np.array([0.5, 0.2, 0.2])[:, None, None]
_NUDGE = 1e-4


@dataclass(frozen=True)
class Cases:
    """One entry for each origin of each situation."""

    model: Model
    observed: Array
    weights: Array
    is_usual: NDArray[np.bool_]
    series: NDArray[np.int64]


def gather_cases(situations: Sequence[Situation]) -> Cases:
    parts = [
        clean(
            DailyCounts.from_totals(each.shown, each.outbreak.totals[each.shown]),
            each.origins - each.shown[0] - 1,
        )
        for each in situations
    ]
    names = [field.name for field in fields(Cleaned)]
    signals = read_signals(Cleaned(*(np.concatenate([vars(p)[n] for p in parts]) for n in names)))

    @lru_cache(maxsize=8)
    def trend(constants: TrendConstants) -> Trend:
        return follow_trend(signals, constants)

    sizes = [each.origins.size for each in situations]
    observed = np.concatenate([each.outbreak.weeks_ahead(each.origins) for each in situations])
    is_usual = np.repeat([each.name == USUAL for each in situations], sizes)
    return Cases(
        lambda fitted: project_weeks(signals, trend(fitted.trend), fitted),
        observed,
        np.isfinite(observed) * _WEEK_WEIGHTS * np.where(is_usual, 1, _VARIANT_WEIGHT)[:, None],
        is_usual,
        np.repeat([each.series for each in situations], sizes),
    )


def fit_constants(cases: Cases, used: NDArray[np.bool_]) -> Fitted:
    """Levenberg-Marquardt on the constants' logarithms, with the score's expected curvature."""
    weights = cases.weights * used[:, None]
    weights /= weights.sum()
    truth = np.log1p(np.nan_to_num(cases.observed))

    def shapes(logs: Array) -> Array:
        weeks = cases.model(from_figures(np.exp(logs)))
        return np.array([weeks.centre, weeks.below, weeks.above])

    logs, damping = np.log(as_figures(START)), 1e-3
    loss, gradient = _pinball(now := shapes(logs), truth, weights)
    for _ in range(60):
        nudged = [shapes(logs + step) - now for step in _NUDGE * np.eye(logs.size)]
        jacobian = np.reshape(nudged, (logs.size, -1)) / _NUDGE
        curvature = (_CURVATURE * weights * 2 / (now[1] + now[2])).ravel()
        hessian, slope = (jacobian * curvature) @ jacobian.T, jacobian @ gradient.ravel()
        while damping < 1e3:
            step = np.linalg.solve(hessian + damping * np.eye(logs.size), slope).clip(-1, 1)
            trial_loss, trial_gradient = _pinball(trial := shapes(logs - step), truth, weights)
            if trial_loss < loss:
                break
            damping *= 5
        else:
            break
        gain, damping = loss - trial_loss, damping / 5
        logs, now, loss, gradient = logs - step, trial, trial_loss, trial_gradient
        if gain < 3e-6:
            break
    return from_figures(np.exp(logs))


def _pinball(shapes: Array, truth: Array, weights: Array) -> tuple[float, Array]:
    """The mean score, and its derivative by each centre, lower scale and upper scale."""
    quantiles = np.maximum(shapes.reshape(3, -1).T @ _BASIS, 0)
    miss = truth.reshape(-1, 1) - quantiles
    tilt = HUB_LEVELS - (miss < 0)
    share = weights.ravel() * 2 / HUB_LEVELS.size
    gradient = -(_BASIS @ (tilt * (quantiles > 0)).T) * share
    return float(np.einsum("ij,ij->i", tilt, miss) @ share), gradient.reshape(shapes.shape)
