"""The stretch of a series that a request asks for, on the model's time axis."""

import math
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeGuard

import numpy as np

from ogive.analyses.contract import RunRequest
from ogive.engine.types import Notice
from ogive.errors import InvalidInput
from ogive.series import Frequency, Kind, Points, Series, Timeline
from ogive.series.checks import data_notices
from ogive.series.history import History

_SATURDAY = 5
_USUAL_HORIZON = 14
_DEFAULT_HORIZONS: dict[Frequency | None, int] = {"week": 4, "month": 12, "quarter": 8, "year": 5}


@dataclass(frozen=True)
class Window(History):
    remarks: tuple[Notice, ...]

    @property
    def data_through(self) -> float:
        return float(self.points.positions.max())

    @property
    def steps_spanned(self) -> int:
        """From the first observation to the last, absent steps included."""
        return int(round((self.t[-1] - self.t[0]) / self.timeline.step) + 1)

    @property
    def days_into_epiweek(self) -> int | None:
        """How far the last period ends past a Saturday; None without dates."""
        if not self.points.dated:
            return None
        last_day = date.fromordinal(int(self.meaning.last_day(self.data_through)))
        return (last_day.weekday() - _SATURDAY) % 7

    @property
    def default_horizon(self) -> int:
        timeline = self.timeline
        if timeline.dated or timeline.frequency not in (None, "irregular"):
            return _DEFAULT_HORIZONS.get(timeline.frequency, _USUAL_HORIZON)
        # A step with no calendar may be an hour or a decade, so only the data can give the scale.
        half_the_data = math.ceil(float(np.ptp(self.t)) / timeline.step / 2)
        return min(max(half_the_data, 1), _USUAL_HORIZON)

    def as_one_path(self, totals: Points, timeline: Timeline) -> "Window":
        """With `totals` that were made from its values. Its ceiling does not hold for those."""
        kind: Kind = "level" if self.kind == "level" else "cumulative"
        return Window(replace(self.meaning, kind=kind, ceiling=None), totals, timeline, ())

    def notices(self) -> list[Notice]:
        """What is odd about these data or this stretch of them, whatever is fitted."""
        return [*data_notices(self.points, self.meaning), *self.remarks]


def select_window(series: Series, request: RunRequest, *, several_paths: bool = False) -> Window:
    points = series.points
    if not len(points):
        raise InvalidInput("no_data.run", id=series.id)
    if points.has_several_paths and not several_paths:
        raise InvalidInput("several_paths.run", pointer="/kind", id=series.id, kind=request.kind)
    start = position_of(request.start, points, "start", -np.inf)
    end = _end_of(request, series)
    kept = points.where((points.positions >= start) & (points.positions <= end))
    first, last = points.positions.min(), points.positions.max()
    if not len(kept):
        raise InvalidInput(
            "empty_window",
            pointer="/end" if end < first or request.start is None else "/start",
            first=points.label(first),
            last=points.label(last),
        )
    timeline = series.meaning.timeline(kept, request.first_t)
    remarks = []
    if series.kind == "incident" and start > first:
        since = kept.label(timeline.origin)
        remarks.append(Notice.of("totals_from_start", since=since))
    if "first_t" in request.model_fields_set and request.first_t != timeline.first_t:
        remarks.append(Notice.of("first_t_ignored"))
    return Window(series.meaning, kept, timeline, tuple(remarks))


def check_bounds(request: RunRequest, *, dated: bool) -> None:
    """Refuse a `start` or `end` that means nothing in a series with, or without, dates."""
    _check_position(request.start, "start", dated=dated)
    if not (dated and _is_relative(request.end)):
        _check_position(request.end, "end", dated=dated)


def position_of(given: date | float | None, points: Points, name: str, default: float) -> float:
    """Where the request's field `name` lies among these points' positions."""
    if given is None:
        return default
    _check_position(given, name, dated=points.dated)
    return float(given.toordinal() if isinstance(given, date) else given)


def _end_of(request: RunRequest, series: Series) -> float:
    points = series.points
    if not (points.dated and _is_relative(request.end)):
        return position_of(request.end, points, "end", np.inf)
    t = series.meaning.timeline(points).t(points.positions)
    return float(points.positions[t <= t.max() + request.end].max(initial=-np.inf))


def _is_relative(end: date | float | None) -> TypeGuard[float]:
    return isinstance(end, float | int) and end < 0 and end == round(end)


def _check_position(given: date | float | None, name: str, *, dated: bool) -> None:
    if given is None or isinstance(given, date) == dated:
        return
    key = "invalid_request.date_wanted" if dated else "invalid_request.t_wanted"
    if dated and name == "end":
        key = "invalid_request.date_or_steps_wanted"
    raise InvalidInput(key, pointer=f"/{name}", name=name)
