"""A prediction as the fans of its targets: each step, the total, and weeks."""

import numpy as np

from ogive.analyses.ceiling import room_above, within_ceiling
from ogive.analyses.window import Window
from ogive.engine.forecasting import Past, Prediction
from ogive.engine.predictive import paired
from ogive.engine.types import Array
from ogive.results.fans import ENSEMBLE, Fan, Target

# If more of the recent counts is still to come than was thought, the next ones are higher too.
_REMAINDER_CORRELATION = 0.6
_WEEKS = ("weekly", "epiweek")


def headline_target(past: Past) -> Target:
    """The target that the prediction's periods are of."""
    if past.measure == "level":
        return "level"
    return "incident" if past.period == "month" else "weekly"


def target_fans(
    made: Prediction,
    window: Window,
    reported: Past,
    horizon: int,
    levels: Array,
    remainder: Array | None,
) -> list[Fan]:
    """`remainder` has draws of what the last `reported` steps will yet gain, if anything."""
    timeline = window.timeline

    def fan(target: Target, steps: Array, quantiles: Array, floor: float = 0.0) -> Fan:
        t = window.t[-1] + timeline.step * steps
        dates = (timeline.by_end if target == "epiweek" else timeline).dates(t)
        own = quantiles[: t.size] / (window.days_averaged if target in _WEEKS else 1)
        return within_ceiling(Fan(ENSEMBLE, target, t, dates, levels, own, floor), window)

    steps = np.arange(1.0, horizon + 1)
    if reported.measure == "level":
        return [fan("level", steps, made.quantiles(levels))]
    late = np.zeros((0, 1))
    if remainder is not None:
        first_period = made.paths[: window.steps_in_period].sum(axis=0)
        late = paired(remainder, first_period, _REMAINDER_CORRELATION, seed=made.seed)
    total, running = float(window.totals[-1]), made.paths.cumsum(axis=0)
    added = made.summarise(running[:horizon] + late.sum(axis=0), levels)
    new, weekly = made.quantiles(levels), made.periods(levels)[0]
    room = np.maximum(room_above(window, total) - late.sum(axis=0), 0)
    if (running > room).any():
        # New counts stop on each path once its total has reached the ceiling.
        running, period = np.minimum(running, room), window.steps_in_period
        new, weekly = (
            made.summarise(np.diff(totals, axis=0, prepend=0), levels)
            for totals in (running, running[period - 1 :: period])
        )
    fans = [fan("incident", steps, new)]
    if window.meaning.adds_up:
        fans.append(fan("cumulative", steps, total + added, total + min(float(added.min()), 0)))
    if reported.period == "month":
        return fans
    is_daily = reported.period == "day"
    week_ends = steps[::7] + 6 if is_daily else steps
    fans.append(fan("weekly", week_ends, weekly))
    if (elapsed := window.days_into_epiweek) is not None:
        if not elapsed:
            fans.append(fan("epiweek", week_ends, weekly))
        elif is_daily:
            begun = _observed(made, reported, elapsed) + late[-elapsed:].sum(axis=0)
            weeks = np.diff(running[6 - elapsed :: 7], axis=0, prepend=0)
            weeks[0] = np.maximum(weeks[0] + begun, 0)
            fans.append(fan("epiweek", week_ends - elapsed, made.summarise(weeks, levels)))
    return fans


def _observed(made: Prediction, reported: Past, days: int) -> float:
    """The count in the last `days` days, with the forecaster's estimate of any that is unknown."""
    known = reported.grid.evenly()[-days:]
    estimates = made.recent_days(days)
    estimates[-known.size :] = np.where(np.isnan(known), estimates[-known.size :], known)
    return float(estimates.sum())
