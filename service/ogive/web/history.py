"""A series' observations in the forms that pages show: totals, new counts, and sums by week."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ogive.engine.types import Array
from ogive.series import Kind, Points, Timeline
from ogive.store.series import SeriesRecord
from ogive.web.result import Result, position_of, when_of


def step_of(record: SeriesRecord) -> str:
    """What one step of the series is called."""
    if record.frequency is None or record.frequency == "irregular":
        return "day" if record.dated else "step"
    return record.frequency


@dataclass(frozen=True)
class History:
    """`start` is the position from which new counts are summed, as the run shown summed them."""

    kind: Kind
    points: Points
    timeline: Timeline
    start: float

    @classmethod
    def of(cls, record: SeriesRecord, points: Points, result: Result | None) -> Self:
        """On the scale of the result's forecast, which may be in constant money."""
        start = result.run.request.get("start") if result else None
        if result and result.is_deflated:
            rows = result.rows("fitted", model=result.ranking[0]["model"])
            positions = [position_of(when_of(row)) for row in rows]
            points = Points.sorted(positions, [row["observed"] for row in rows], dated=points.dated)
        timeline = Timeline.of(points.positions, record.frequency, dated=points.dated)
        return cls(record.kind, points, timeline, -np.inf if start is None else position_of(start))

    @cached_property
    def t(self) -> Array:
        return self.timeline.t(self.points.positions)

    def t_at(self, position: float) -> float:
        return float(self.timeline.t(np.array([position]))[0])

    def x(self, t: Array) -> list[str | None] | list[float]:
        """Where a chart puts these times."""
        return self.timeline.dates(t) if self.timeline.dated else list(map(float, t))

    @property
    def is_daily(self) -> bool:
        timeline = self.timeline
        return timeline.days_per_step == 1 if timeline.dated else timeline.frequency == "day"

    @property
    def week(self) -> float:
        """Seven steps of a daily series, in t; one step of any other."""
        return self.timeline.step * (7 if self.is_daily else 1)

    @property
    def is_whole(self) -> bool:
        return bool((self.points.values == np.round(self.points.values)).all())

    def totals(self) -> Array:
        values = self.points.values
        if self.kind != "incident":
            return values
        is_counted = self.points.positions >= self.start
        return np.where(is_counted, np.cumsum(values * is_counted), np.nan)

    def new(self) -> Array:
        """Per step: a report that covers several steps shows their mean."""
        if self._is_count_per_step:
            return self.points.values
        steps = np.diff(self.t) / self.timeline.step
        return np.concatenate([[np.nan], np.diff(self._running) / steps])

    def sums(self, ends: Array, span: float) -> Array:
        """New counts in the `span` up to each end. NaN where one of them is missing."""
        step = self.timeline.step
        if self._is_count_per_step:
            first, stop = np.searchsorted(self.t, [ends - span + step / 2, ends + step / 2])
            running = np.concatenate([[0.0], self._running])
            is_full = stop - first == round(span / step)
            return np.where(is_full, running[stop] - running[first], np.nan)
        return self._at(ends, self._running) - self._at(ends - span, self._running)

    def values_at(self, t: Array) -> Array:
        return self._at(t, self.totals())

    def _at(self, t: Array, values: Array) -> Array:
        slack = 1e-6 * self.timeline.step
        is_inside = (t >= self.t[0] - slack) & (t <= self.t[-1] + slack)
        return np.where(is_inside, np.interp(t, self.t, values), np.nan)

    @property
    def _running(self) -> Array:
        return np.cumsum(self.points.values) if self.kind == "incident" else self.points.values

    @property
    def _is_count_per_step(self) -> bool:
        return self.kind == "incident" and self.timeline.frequency != "irregular"
