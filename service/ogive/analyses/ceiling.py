"""Keeping forecasts within a series' ceiling. A figure that would pass it stops there."""

import math
from dataclasses import replace

import numpy as np

from ogive.engine.types import Array
from ogive.results.fans import Fan, Target, chance_above, store_fan
from ogive.series.history import History


def highest_value(history: History) -> float:
    """The most that one value, as it is sent, can come to."""
    if (ceiling := history.meaning.ceiling) is None:
        return math.inf
    return float(math.floor(ceiling)) if history.is_count else ceiling


def highest_week(history: History) -> float:
    """The most that a week of incident values can come to."""
    return highest_value(history) * (history.steps_in_period / history.days_averaged)


def room_above(history: History, total: float | Array) -> float | Array:
    """What a running `total` can still gain."""
    is_bounded = history.kind == "cumulative"
    return np.maximum(highest_value(history) - total, 0.0) if is_bounded else math.inf


def capped(figures: Array, history: History, target: Target, total: float | Array = 0.0) -> Array:
    """`figures` of a `target` have a row for each step after an origin that had this `total`."""
    if history.meaning.ceiling is None:
        return figures
    most: float | Array = highest_value(history)
    if history.kind == "cumulative":
        most = np.maximum(most, total) if target == "cumulative" else room_above(history, total)
    elif target == "cumulative":
        most = total + most * np.arange(1.0, figures.shape[-2] + 1)[:, None]
    elif target in ("weekly", "epiweek"):
        most = highest_week(history)
    return np.asarray(np.minimum(figures, most))


def within_ceiling(fan: Fan, history: History) -> Fan:
    """A calibrated `fan`, capped. That of the values as sent gains the column `chance_full`."""
    if history.meaning.ceiling is None:
        return fan
    columns = dict(fan.columns)
    if fan.target == history.kind:
        stored, full = store_fan(fan), highest_value(history) - 0.5 * history.is_count
        chances = (chance_above(stored, full, step) for step in range(1, fan.t.size + 1))
        columns["chance_full"] = [chance and round(chance, 3) for chance in chances]
    # A calendar week began before the origin, so it may exceed the room that is left.
    total = 0.0 if fan.target == "epiweek" else float(history.totals[-1])
    quantiles = capped(fan.quantiles, history, fan.target, total)
    return replace(fan, quantiles=quantiles, columns=columns)
