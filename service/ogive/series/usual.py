"""The usual range, or endemic channel: what a period brought in earlier years."""

from typing import NamedTuple

import numpy as np

from ogive.engine.types import Array
from ogive.series.calendar import DAYS_IN, Frequency
from ogive.series.history import History

FEWEST_YEARS, MOST_YEARS = 3, 7
# A normal variable stays within so many standard deviations nine times in ten.
_NORMAL_95 = 1.645
# The lower quartile of the distances between normal values is this many standard deviations.
_QUARTILE_DISTANCE = 0.4506
# Periods on each side that inform the level and the spread.
_NEIGHBOURS: dict[Frequency | None, tuple[int, int]] = {
    "week": (1, 4),
    "month": (0, 2),
    "quarter": (0, 1),
}


class Usual(NamedTuple):
    """NaN where fewer than `FEWEST_YEARS` earlier years have the period."""

    lower: Array
    median: Array
    upper: Array


def usual_range(history: History, ends: Array, since: float = -np.inf) -> Usual:
    """For the weeks, months or quarters that end at the times `ends`; daily series go by week.

    The level is the median of the years, and the spread comes from the closest quarter of their
    pairs, so epidemics in fewer than half of the years move neither far. Periods that
    ended before the day `since` are left out.
    """
    period = period_of(history)
    year = history.week * periods_a_year(period)
    if period is None or ends.max() - history.t[0] < (FEWEST_YEARS - 1) * year:
        return Usual(*np.full((3, ends.size), np.nan))
    near, wide = _NEIGHBOURS[period]
    values = _earlier_years(history, ends, year, wide, history.t_from(since))
    is_counts = history.is_count and history.kind != "level"
    unit = 1.0 if is_counts else _small_amount(values)
    logs = np.log1p(values / unit)

    own = logs[..., wide - near : wide + near + 1]
    with np.errstate(invalid="ignore"):
        by_year = np.nansum(own, axis=2) / np.isfinite(own).sum(axis=2)
    centre = _quantile(by_year, 0.5)
    centre[np.isfinite(by_year).sum(axis=1) < FEWEST_YEARS] = np.nan
    first, second = np.triu_indices(MOST_YEARS, 1)
    distances = np.abs(logs[:, first] - logs[:, second]).reshape(ends.size, -1)
    margin = _NORMAL_95 * _quantile(distances, 0.25) / _QUARTILE_DISTANCE
    # Where the years differ wildly, the range still ends at the most and the least ever seen.
    seen = logs[..., wide - near - 1 : wide + near + 2].reshape(ends.size, -1)
    least, most = np.fmin.reduce(seen, axis=1), np.fmax.reduce(seen, axis=1)
    limits = (np.maximum(centre - margin, least), centre, np.minimum(centre + margin, most))
    lower, median, upper = (unit * np.expm1(limit) for limit in limits)
    lower, upper = _holding(median, lower, upper, is_counts=is_counts)
    # The mean of neighbouring weeks smooths away a holiday, or the first week of a season.
    for middle in _around(values[..., wide], 0.5)[:2]:
        sharp = np.where((middle < lower) | (middle > upper), middle, median)
        lower, upper = _holding(sharp, lower, upper, is_counts=is_counts)
    if not is_counts:
        return Usual(lower, median, upper)
    return Usual(*np.round(np.maximum([lower, median, upper], 0.0)))


def _holding(values: Array, lower: Array, upper: Array, *, is_counts: bool) -> tuple[Array, Array]:
    """However alike the years were, counts vary at least as a Poisson variable does."""
    noise = _NORMAL_95 * np.sqrt(values + 0.25) if is_counts else 0.0
    return np.minimum(lower, values - noise), np.maximum(upper, values + noise)


def period_of(history: History) -> Frequency | None:
    """The period by which the series is compared with earlier years, if it can be."""
    period = "week" if history.days_per_step else history.timeline.frequency
    is_one_calendar = history.timeline.dated and not history.points.has_several_paths
    return period if is_one_calendar and period in _NEIGHBOURS else None


def values_by_period(history: History, ends: Array) -> Array:
    if history.kind == "level":
        return np.where(history.is_reported(ends), history.totals_at(ends), np.nan)
    return history.sums(ends - history.week, ends)


def periods_a_year(period: Frequency | None) -> float:
    return DAYS_IN["year"] / DAYS_IN.get(period, 1.0)


def _earlier_years(
    history: History, ends: Array, year: float, neighbours: int, first: float
) -> Array:
    """Values by end, year and neighbouring period. A negative one is left out."""
    back = np.round(year * np.arange(1, MOST_YEARS + 1))[:, None]
    t = ends[:, None, None] - back + history.week * np.arange(-neighbours, neighbours + 1)
    values = values_by_period(history, t)
    return np.where((values >= 0) & (t >= first), values, np.nan)


def _small_amount(values: Array) -> Array:
    """What one case is to a count, for rates and levels: it scales with them."""
    positive = values[values > 0]
    return np.asarray(0.1 * np.median(positive) if positive.size else 1.0)


def _quantile(rows: Array, level: float) -> Array:
    """Of each row's known values. `np.nanquantile` is a hundred times slower."""
    below, above, share = _around(rows, level)
    return np.asarray(below + share * (above - below))


def _around(rows: Array, level: float) -> tuple[Array, Array, Array]:
    """The values on either side of each row's quantile, and how far between them that lies."""
    ordered = np.sort(rows, axis=1)
    position = level * np.maximum(np.isfinite(rows).sum(axis=1, keepdims=True) - 1, 0)
    below, above = (
        np.take_along_axis(ordered, towards(position).astype(np.int64), axis=1)
        for towards in (np.floor, np.ceil)
    )
    return below[:, 0], above[:, 0], position[:, 0] % 1
