"""Joint paths of daily counts, from which the quantiles of any sum of days are read."""

from functools import lru_cache

import numpy as np

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting.weeks import Weeks, student_scores
from ogive.engine.kernels.compiler import Kernel, Matrix
from ogive.engine.predictive import draw_quantiles, joint_ranks
from ogive.engine.predictive import sample_quantiles as sample_quantiles  # released at this path
from ogive.engine.types import Array

_FEW_CASES = 50.0


def path_quantiles(paths: Array, levels: Array) -> Array:
    """Whole counts at the `levels`, from `paths` along the last axis."""
    return np.round(draw_quantiles(np.sort(paths), levels))


@lru_cache(maxsize=8)
def _joint_scores(seed: int) -> Array:
    ranks = joint_ranks(c.MAX_WEEKS, c.PATHS, persistence=c.WEEK_CORRELATION, seed=seed)
    return student_scores((np.arange(c.PATHS) + 0.5) / c.PATHS)[ranks]


def join_weeks(weeks: Weeks, seed: int) -> Array:
    """Paths of the first origin's weekly counts, weeks by row."""
    return np.asarray(weeks.at_scores(_joint_scores(seed)[: weeks.centre.shape[1]])[0])


def weekday_pattern(reported: Array) -> tuple[Array, float]:
    """The share of a week that falls on each of the next 7 days, and how much the shares vary.

    The second figure is rho in Var(share) = p (1 - p) (rho + (1 - rho) / count), estimated by
    predicting each recent week's shares from the other weeks.
    """
    weeks = min(reported.size // 7, c.PATTERN_WEEKS)
    days = reported[reported.size - 7 * weeks :].reshape(weeks, 7)
    totals = days.sum(axis=1)
    weights = (c.PATTERN_DECAY ** np.arange(weeks)[::-1] * totals / (totals + 10))[totals > 1]
    days, totals = days[totals > 1], totals[totals > 1]
    if not totals.size:
        return np.full(7, 1 / 7), c.USUAL_UNEVENNESS
    logs = np.log1p(totals)
    slopes = np.gradient(logs) / 7 if totals.size > 1 else np.zeros(1)
    shares = days * np.exp(-np.outer(slopes, np.arange(7)))
    shares /= shares.sum(axis=1, keepdims=True)
    closed = (
        ~days.any(axis=0) & (totals.size >= c.CLOSED_WEEKS) & (totals.sum() >= 7 * c.SILENT_COUNT)
    )
    pooled = weights @ shares + c.EVEN_WEEKS / 7 * np.where(closed, c.CLOSED_SHARE, 1)
    others = pooled - weights[:, None] * shares
    others /= others.sum(axis=1, keepdims=True)
    unevenness = ((shares - others) ** 2).sum(axis=1) / (1 - (others**2).sum(axis=1))
    excess = (unevenness - 1 / totals) / (1 - 1 / totals)
    rho = (weights @ excess + c.USUAL_WEEKS * c.USUAL_UNEVENNESS) / (weights.sum() + c.USUAL_WEEKS)
    return pooled / pooled.sum(), float(np.clip(rho, c.LEAST_UNEVENNESS, c.MOST_UNEVENNESS))


def divide_weeks(
    weekly: Array, rate: float, reported: Array, seed: int, *, whole: bool = True
) -> Array:
    """Daily counts, `whole` or not, by row, whose 7-day blocks add up to the paths of `weekly`.

    A week is divided by Dirichlet shares around the weekday pattern, tilted by that path's growth.
    """
    pattern, rho = weekday_pattern(reported)
    slopes = np.diff(np.log1p(weekly), axis=0, prepend=np.log1p(7 * rate)) / 7
    slopes[0] *= 7 / 4  # `rate` is that of the last day, four days before the middle of week 1
    growth = np.exp(slopes.clip(-c.STEEPEST_DAY, c.STEEPEST_DAY), order="C")
    variation = np.minimum(rho + (1 - rho) / np.maximum(weekly, 1), c.MOST_UNEVENNESS)
    shapes = _tilted(pattern, growth, np.ascontiguousarray(1 / variation - 1))
    days = np.random.default_rng([seed, 1]).standard_gamma(shapes)
    # A rate of a few cases a week comes in whole cases too, and so is 0 on many days.
    _share_out(days, np.ascontiguousarray(weekly, np.float64), np.inf if whole else _FEW_CASES)
    return np.asarray(days)


@Kernel
def _tilted(pattern: Array, growth: Matrix, totals: Matrix) -> Matrix:
    """By day and path: the `pattern` with each week's daily `growth`, scaled to its total."""
    days = np.empty((7 * growth.shape[0], growth.shape[1]))
    for week in range(growth.shape[0]):
        for path in range(growth.shape[1]):
            tilt, total = 1.0, 0.0
            for day in range(7):
                days[7 * week + day, path] = pattern[day] * tilt
                total += pattern[day] * tilt
                tilt *= growth[week, path]
            for day in range(7 * week, 7 * week + 7):
                days[day, path] *= totals[week, path] / total
    return days


@Kernel
def _share_out(days: Matrix, weekly: Matrix, whole_below: float) -> None:
    """Scale each 7 `days` to their week's count, in whole cases if that is small enough."""
    for week in range(weekly.shape[0]):
        for path in range(weekly.shape[1]):
            total = running = given = 0.0
            for day in range(7 * week, 7 * week + 7):
                total += days[day, path] + 1e-300
            for day in range(7 * week, 7 * week + 7):
                running += days[day, path] + 1e-300
                due = running / total * weekly[week, path]
                due = np.rint(due) if weekly[week, path] < whole_below else due
                days[day, path], given = due - given, due
