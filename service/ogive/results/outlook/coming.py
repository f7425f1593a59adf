"""The one figure to read first: the next week or period, its 95% range, and which way it points."""

import math
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from ogive.results.fans import BANDS, ENSEMBLE
from ogive.results.findings import Findings, Row, position_of, when_of
from ogive.results.outlook.direction import (
    Direction,
    forecast_direction,
    is_end_in_doubt,
    projected_direction,
)
from ogive.series import Points, Series, Timeline
from ogive.series.history import History
from ogive.wording.warnings import Code

# In order of preference. The first two are new counts in a period, the others a value at its end.
HEADLINE_TARGETS = ("weekly", "incident", "level", "cumulative")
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
    """The first period is `span` long in t; `previous` is what was reported for the one before.

    That one is expected to come to `completed`, of which `share` has been reported. `chance_rising`
    is the chance that the first period exceeds `completed`.
    """

    target: str
    periods: list[Period]
    span: float
    previous: float | None
    direction: Direction | None
    is_conditional: bool
    completed: float | None
    share: float | None
    chance_rising: float | None

    @property
    def coming(self) -> Period:
        return self.periods[0]

    @property
    def is_flow(self) -> bool:
        return self.target in HEADLINE_TARGETS[:2]


def history_of(series: Series, result: Findings | None) -> History:
    """On the scale of the result's forecast, which may be in constant money."""
    points, start = series.points, result.request.get("start") if result else None
    if result and result.is_deflated and result.ranking:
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
    every = 1 if is_flow else history.steps_in_period
    rows = (fan[every - 1 :: every] or fan[-1:])[:_PERIODS_SHOWN]
    rows = list(takewhile(lambda row: _is_usable(row, history), rows))
    if not rows or result.warns(Code.PROJECTION_HELD, ENSEMBLE):
        return None

    ends = [position_of(when_of(row)) for row in rows]
    origin = history.t_at(after)
    span = history.t_at(ends[0]) - origin
    past = np.array([origin - span, origin])
    earlier, previous = (
        history.sums(past - span, past) if is_flow else history.totals_at(past)
    ).tolist()
    digits = 0 if history.is_whole else 12
    reported = round(previous, digits) if math.isfinite(previous) else None
    nowcast = result.completed(target) or {"median": reported, "share": None}
    completed = nowcast["median"]
    last, step = math.nan if completed is None else completed, rows[0]["step"]
    direction: Direction | None
    chance_rising = None
    if is_stale or target == "cumulative" or is_end_in_doubt(result):
        direction = None
    elif result.is_conditional:
        direction = projected_direction(rows[0], earlier, last)
    else:
        since = origin - span
        direction = forecast_direction(result, history, target, step=step, last=last, since=since)
        chance_rising = result.chance_above(target, last, step=step)
    periods = [
        Period(start, end, *(row[name] for name in BANDS))
        for start, end, row in zip([after, *ends], ends, rows, strict=False)
    ]
    return Outlook(
        target,
        periods,
        span,
        reported,
        direction,
        result.is_conditional,
        completed,
        nowcast["share"],
        chance_rising,
    )


def _is_usable(row: Row, history: History) -> bool:
    return row["median"] is not None and not (history.points.dated and row["date"] is None)
