"""The count filter alone, from daily counts to the quantiles of any sum of the days ahead."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting.cleaning import Cleaned, Correction, clean, list_corrections
from ogive.engine.forecasting.counts import DailyCounts
from ogive.engine.forecasting.paths import divide_weeks, join_weeks, path_quantiles
from ogive.engine.forecasting.signals import read_signals
from ogive.engine.forecasting.trend import follow_trend
from ogive.engine.forecasting.weeks import Weeks, project_weeks
from ogive.engine.types import HUB_LEVELS, Array, EstimationError
from ogive.wording import Message


@dataclass(frozen=True)
class Forecast:
    """Each method gives whole counts, with a row for each step and a column for each level.

    `rate` is the present count per day, and `past` holds the forecasts from earlier origins.
    """

    counts: DailyCounts
    cleaned: Cleaned
    rate: float
    ahead: Weeks
    past: Weeks
    seed: int

    def weekly(self, levels: Array = HUB_LEVELS) -> Array:
        """New counts in the 7-day blocks after the last day, at the `levels`."""
        return np.asarray(self.ahead.quantiles(levels)[0])

    def daily(self, levels: Array = HUB_LEVELS) -> Array:
        """The count reported on each day, at the `levels`."""
        return path_quantiles(self.daily_paths, levels)

    def accumulated(self, levels: Array = HUB_LEVELS, *, by_week: bool = False) -> Array:
        """New counts up to each day, or if `by_week` to each week's end, at the `levels`."""
        paths = self.weekly_paths if by_week else self.daily_paths
        return path_quantiles(paths.cumsum(axis=0), levels)

    def calendar_weeks(self, days_left: int, levels: Array = HUB_LEVELS) -> Array:
        """At the `levels`: new counts in the first `days_left` days (1 to 7), then by week."""
        if days_left == 7:
            return self.weekly(levels)
        running = self.daily_paths.cumsum(axis=0)[days_left - 1 :: 7]
        return path_quantiles(np.diff(running, axis=0, prepend=0), levels)

    def corrections(self) -> list[Correction]:
        """The recent days whose counts were not taken as reported."""
        return list_corrections(self.cleaned, self.counts)

    @cached_property
    def weekly_paths(self) -> Array:
        """Joint paths, one to a column."""
        return join_weeks(self.ahead, self.seed)

    @cached_property
    def daily_paths(self) -> Array:
        return divide_weeks(self.weekly_paths, self.rate, self.cleaned.rhythm(), self.seed)


def forecast(
    counts: DailyCounts, *, weeks: int = 2, seed: int = 0, past_origins: Sequence[int] = ()
) -> Forecast:
    """Forecast so many `weeks` from the last day of the `counts`; `seed` fixes the joint paths.

    It also forecasts from each day in `past_origins`, with only that day's own past.
    """
    if not 1 <= weeks <= c.MAX_WEEKS:
        raise EstimationError(Message("cannot_estimate.weeks_ahead", most=c.MAX_WEEKS, weeks=weeks))
    origins = np.array([len(counts) - 1, *past_origins])
    if (known := counts.reports_through(int(origins.min()))) < c.FEWEST_REPORTS:
        what = Message("needed.new_counts")
        raise EstimationError(
            Message("cannot_estimate.few_reports", least=c.FEWEST_REPORTS, what=what, known=known)
        )
    if origins.max() >= len(counts) or not counts.reported[origins].all():
        raise EstimationError(Message("cannot_estimate.origin_unreported"))
    cleaned = clean(counts, origins)
    signals = read_signals(cleaned)
    trend = follow_trend(signals, c.FITTED.trend)
    every = project_weeks(signals, trend, c.FITTED)
    ahead, past = every.select(slice(1), weeks), every.select(slice(1, None), weeks)
    return Forecast(counts, cleaned, float(np.exp(trend.log_rate[0])), ahead, past, seed)
