"""A series' observations on a time axis, read as totals, new counts or sums over any span."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ogive.engine.forecasting.cleaning import closed_days
from ogive.engine.types import Array
from ogive.series.calendar import DAYS_IN, Timeline
from ogive.series.meaning import Meaning, Series
from ogive.series.points import Kind, Points

# In steps: 0.1 + 0.2 must find the observation at t = 0.3.
TOLERANCE = 1e-6
_FEWEST_RETURNS, _LARGE_COUNT = 3, 1e4


@dataclass(frozen=True)
class History:
    """NaN stands for whatever the observations do not tell. Totals count from `start`."""

    meaning: Meaning
    points: Points
    timeline: Timeline
    start: float = field(default=-np.inf, kw_only=True)

    @staticmethod
    def of(series: Series, start: float = -np.inf) -> "History":
        meaning, points = series.meaning, series.points
        return History(meaning, points, meaning.timeline(points), start=start)

    @property
    def kind(self) -> Kind:
        return self.meaning.kind

    @property
    def is_count(self) -> bool:
        return self.meaning.measure == "count"

    @property
    def by_end(self) -> "History":
        """The same values at the same t, dated by the last days of their periods."""
        if not self.meaning.by_start:
            return self
        points = replace(self.points, positions=self.meaning.last_days(self.points.positions))
        start = points.positions[self.points.positions >= self.start].min(initial=np.inf)
        meaning = replace(self.meaning, dated_by="end")
        return History(meaning, points, self.timeline.by_end, start=start)

    @cached_property
    def t(self) -> Array:
        return self.timeline.t(self.points.positions)

    def t_at(self, position: float) -> float:
        return float(self.timeline.t(np.array([position]))[0])

    def t_from(self, day: float) -> float:
        """The t of the first observation whose period ends on or after that day. A series without
        dates has no days, and is taken whole."""
        if not self.points.dated or day == -np.inf:
            return -np.inf
        is_later = self.meaning.last_days(self.points.positions) >= day
        return float(self.t[is_later].min(initial=np.inf))

    @cached_property
    def days_per_step(self) -> int | None:
        """1 or 7. A series on numbers t has days only if it declares its frequency."""
        timeline = self.timeline
        if timeline.dated:
            return timeline.days_per_step
        steps = (self.t - self.t[0]) / timeline.step
        if timeline.frequency not in ("day", "week") or not np.allclose(steps, np.round(steps)):
            return None
        return 7 if timeline.frequency == "week" else 1

    @property
    def is_daily(self) -> bool:
        return self.days_per_step == 1

    @property
    def steps_in_period(self) -> int:
        """A daily series is summed and judged by the week; any other by its own step."""
        return 7 if self.is_daily else 1

    @property
    def week(self) -> float:
        """The length of that period in t."""
        return self.timeline.step * self.steps_in_period

    @property
    def period_length(self) -> float:
        """The same in days, or in t if there are no dates."""
        return DAYS_IN.get(self.timeline.frequency, 7.0) if self.points.dated else self.week

    @property
    def days_averaged(self) -> int:
        """What a sum over that period is divided by: a week of daily percentages is their mean."""
        return 1 if self.meaning.adds_up else self.steps_in_period

    @property
    def is_count_per_step(self) -> bool:
        """Otherwise a report covers all the time since the one before it."""
        return self.kind == "incident" and self.timeline.frequency != "irregular"

    @property
    def counted_since(self) -> float:
        """The earliest t after which new counts are known."""
        return float(self._running[0][0])

    @cached_property
    def totals(self) -> Array:
        """What a curve is fitted to: new counts summed, or else the values."""
        if self.kind != "incident":
            return self.points.values
        is_counted = self.points.positions >= self.start
        return np.where(is_counted, np.cumsum(self.points.values * is_counted), np.nan)

    def totals_at(self, t: Array) -> Array:
        """Interpolated between reports."""
        return self._at(t, self.t, self.totals)

    def new(self) -> Array:
        """Per step: a report that covers several steps shows their mean."""
        if self.is_count_per_step:
            return self.points.values
        t, totals = self._running
        return np.concatenate([[np.nan], np.diff(totals) / (np.diff(t) / self.timeline.step)])

    def sums(self, after: Array, until: Array) -> Array:
        """New counts between pairs of times, or the mean of percentages. A sum that includes a
        missing count is unknown."""
        t, totals = self._running
        if not self.is_count_per_step:
            return self._at(until, t, totals) - self._at(after, t, totals)
        step = self.timeline.step
        first, stop = (np.searchsorted(self.t, ends + step / 2) for ends in (after, until))
        since, through = (np.searchsorted(self._closed, ends + step / 2) for ends in (after, until))
        steps = np.round((until - after) / step)
        sums = (totals[stop] - totals[first]) / (1 if self.meaning.adds_up else steps)
        return np.where(stop - first + through - since == steps, sums, np.nan)

    def one_case(self, values: Array) -> float:
        """What one case would be among the `values` of its periods, for methods that take counts.

        A rate that keeps returning to 0 is one of a few cases, so its smallest value is taken for
        one. Any other is scaled to counts so large that counting adds no noise.
        """
        if self.is_count or not (positive := values[values > 0]).size:
            return 1.0
        zeros = np.flatnonzero(values == 0)
        ended = values[: zeros.max(initial=0)]
        if zeros.size > values.size / 5 and np.count_nonzero(ended > 0) >= _FEWEST_RETURNS:
            return float(ended[ended > 0].min())
        return float(positive[0]) / _LARGE_COUNT

    def is_reported(self, t: Array) -> NDArray[np.bool_]:
        """Whether there is a report at each t. An irregular series is interpolated throughout."""
        slack = TOLERANCE * self.timeline.step
        nearest = self.t[np.minimum(np.searchsorted(self.t, t - slack), self.t.size - 1)]
        return np.asarray((np.abs(nearest - t) <= slack) | (self.timeline.frequency == "irregular"))

    @cached_property
    def _closed(self) -> Array:
        """The t of absent days that fall on a weekday without reports. Their count is 0."""
        days = np.round((self.t - self.t[0]) / self.timeline.step).astype(np.int64)
        if not self.is_daily or days[-1] < days.size:
            return np.empty(0)
        lost = np.ones((1, days[-1] + 1), dtype=np.bool_)
        lost[0, days] = False
        return np.asarray(self.t[0] + self.timeline.step * np.flatnonzero(closed_days(lost, ~lost)))

    @cached_property
    def _running(self) -> tuple[Array, Array]:
        """Times and totals. Counts per step begin from 0, one step before the first."""
        totals = np.cumsum(self.points.values) if self.kind == "incident" else self.points.values
        if not self.is_count_per_step:
            return self.t, totals
        before = self.t[:1] - self.timeline.step
        return np.concatenate([before, self.t]), np.concatenate([[0.0], totals])

    def _at(self, wanted: Array, t: Array, values: Array) -> Array:
        slack = TOLERANCE * self.timeline.step
        found = np.interp(wanted, t, values)
        found[(wanted < t[0] - slack) | (wanted > t[-1] + slack)] = np.nan
        return found
