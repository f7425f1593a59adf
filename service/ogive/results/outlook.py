"""The one figure to read first: the next week or period, its 95% range, and which way it points."""

import math
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

import numpy as np

from ogive.results.fans import BANDS, ENSEMBLE
from ogive.results.findings import Findings, Row, position_of, when_of
from ogive.series import Points, Series, Timeline
from ogive.series.history import History

Direction = Literal["rising", "falling", "unclear"]

# In order of preference. The first two are new counts in a period, the others a value at its end.
HEADLINE_TARGETS = ("weekly", "incident", "level", "cumulative")
_FEWEST_FOR_A_DIRECTION = 10
_PERIODS_SHOWN = 2


@dataclass(frozen=True)
class Period:
    """From after the position `after` up to `until`."""

    after: float
    until: float
    median: float
    lower_50: float | None
    upper_50: float | None
    lower_95: float | None
    upper_95: float | None


@dataclass(frozen=True)
class Outlook:
    """The first period is `span` long in t; `previous` is what was reported for the one before."""

    target: str
    periods: list[Period]
    span: float
    previous: float | None
    direction: Direction | None
    is_conditional: bool

    @property
    def coming(self) -> Period:
        return self.periods[0]

    @property
    def is_flow(self) -> bool:
        return self.target in HEADLINE_TARGETS[:2]


def history_of(series: Series, result: Findings | None) -> History:
    """On the scale of the result's forecast, which may be in constant money."""
    points, start = series.points, result.request.get("start") if result else None
    if result and result.is_deflated:
        rows = result.rows("fitted", model=result.ranking[0]["model"])
        positions = [position_of(when_of(row)) for row in rows]
        points = Points.sorted(positions, [row["observed"] for row in rows], dated=points.dated)
    timeline = Timeline.of(points.positions, series.frequency, dated=points.dated)
    since = -np.inf if start is None else position_of(start)
    return History(series.kind, points, timeline, start=since)


def outlook_of(result: Findings, history: History, *, is_stale: bool) -> Outlook | None:
    """None where no single figure would be true: several paths, or curves the data have left."""
    fan = next(filter(None, map(result.fan, HEADLINE_TARGETS)), None)
    after = result.data_through
    if not fan or history.points.has_several_paths:
        return None
    target = fan[0]["target"]
    is_flow = target in HEADLINE_TARGETS[:2]
    every = 7 if history.is_daily and not is_flow else 1
    rows = (fan[every - 1 :: every] or fan[-1:])[:_PERIODS_SHOWN]
    rows = list(takewhile(lambda row: _is_usable(row, history), rows))
    if not rows or result.warns("projection_held", ENSEMBLE):
        return None

    ends = [position_of(when_of(row)) for row in rows]
    origin = history.t_at(after)
    span = history.t_at(ends[0]) - origin
    past = np.array([origin - span, origin])
    earlier, previous = (
        history.sums(past - span, past) if is_flow else history.totals_at(past)
    ).tolist()
    direction: Direction | None
    if is_stale or target == "cumulative":
        direction = None
    elif result.is_conditional:
        direction = _projected_direction(rows[0], earlier, previous)
    else:
        cleaned_change = _cleaned_change(result, history, since=origin - span)
        direction = _forecast_direction(result.thirds(target), previous, cleaned_change)
    periods = [
        Period(start, end, *(row[name] for name in BANDS))
        for start, end, row in zip([after, *ends], ends, rows, strict=False)
    ]
    digits = 0 if history.is_whole else 12
    last = round(previous, digits) if math.isfinite(previous) else None
    return Outlook(target, periods, span, last, direction, result.is_conditional)


def _is_usable(row: Row, history: History) -> bool:
    return row["median"] is not None and not (history.points.dated and row["date"] is None)


def _forecast_direction(thirds: list[float], previous: float, cleaned_change: float) -> Direction:
    """Two chances in three or better, against the last week both as reported and as cleaned."""
    if not math.isfinite(previous + cleaned_change):
        return "unclear"
    low, high = sorted((previous, previous + cleaned_change))
    if max(low, thirds[0]) < _FEWEST_FOR_A_DIRECTION:
        return "unclear"
    return "rising" if thirds[0] > high else "falling" if thirds[1] < low else "unclear"


def _projected_direction(row: Row, earlier: float, previous: float) -> Direction:
    """A curve's bands are too narrow, so all of its 95% band must agree with the last move."""
    if row["lower_95"] is not None and row["lower_95"] > previous > earlier:
        return "rising"
    if row["upper_95"] is not None and row["upper_95"] < previous < earlier:
        return "falling"
    return "unclear"


def _cleaned_change(result: Findings, history: History, *, since: float) -> float:
    """What the forecaster added to the counts after the time `since`; NaN if it left some out."""
    change = 0.0
    for row in result.rows("cleaning"):
        if history.t_at(position_of(when_of(row))) < since + history.timeline.step / 2:
            continue
        if row["used"] is None:
            return math.nan
        # A report that covers a gap is spread over its days in the history too.
        if row["reported"] is not None and row["reason"] != "gap":
            change += row["used"] - row["reported"]
    return change
