"""The one figure to read first: the next week or period, its 95% range, and which way it points."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

import numpy as np

from ogive.analyses.common.forecast_table import ENSEMBLE
from ogive.web.history import History
from ogive.web.result import Result, Row, position_of, when_of

Direction = Literal["rising", "falling", "unclear"]

# In order of preference. The first two are new counts in a period, the others a value at its end.
_TARGETS = ("weekly", "incident", "level", "cumulative")
_FEWEST_FOR_A_DIRECTION = 10
_PERIODS_SHOWN = 2


@dataclass(frozen=True)
class Period:
    """From after the position `after` up to `until`. Rounded for reading, the range outwards."""

    after: float
    until: float
    median: float
    lower: float | None
    upper: float | None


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
        return self.target in _TARGETS[:2]


def outlook_of(result: Result, history: History, *, is_stale: bool) -> Outlook | None:
    """None where no single figure would be true: several paths, or curves the data have left."""
    fan = next(filter(None, map(result.fan, _TARGETS)), None)
    after = result.run.data_through
    if not fan or after is None or history.points.has_several_paths:
        return None
    target = fan[0]["target"]
    is_flow = target in _TARGETS[:2]
    every = 7 if history.is_daily and not is_flow else 1
    rows = (fan[every - 1 :: every] or fan[-1:])[:_PERIODS_SHOWN]
    rows = list(takewhile(lambda row: _is_usable(row, history), rows))
    if not rows or result.warns("projection_held", ENSEMBLE):
        return None

    ends = [position_of(when_of(row)) for row in rows]
    origin = history.t_at(after)
    span = history.t_at(ends[0]) - origin
    past = np.array([origin - span, origin])
    earlier, previous = (history.sums(past, span) if is_flow else history.values_at(past)).tolist()
    direction: Direction | None
    if is_stale or target == "cumulative":
        direction = None
    elif result.is_conditional:
        direction = _projected_direction(rows[0], earlier, previous)
    else:
        cleaned_change = _cleaned_change(result, history, since=origin - span)
        direction = _forecast_direction(rows[0], previous, cleaned_change)
    periods = [
        Period(start, end, *_rounded(row, whole=history.is_whole))
        for start, end, row in zip([after, *ends], ends, rows, strict=False)
    ]
    last = previous if math.isfinite(previous) else None
    return Outlook(target, periods, span, last, direction, result.is_conditional)


def _is_usable(row: Row, history: History) -> bool:
    return row["median"] is not None and not (history.points.dated and row["date"] is None)


def _forecast_direction(row: Row, previous: float, cleaned_change: float) -> Direction:
    """Three chances in four or better, against the last week both as reported and as cleaned."""
    if not math.isfinite(previous + cleaned_change):
        return "unclear"
    low, high = sorted((previous, previous + cleaned_change))
    if max(low, row["median"]) < _FEWEST_FOR_A_DIRECTION:
        return "unclear"
    return "rising" if row["lower_50"] > high else "falling" if row["upper_50"] < low else "unclear"


def _projected_direction(row: Row, earlier: float, previous: float) -> Direction:
    """A curve's bands run narrow: its whole 95% range must agree with the data's last move."""
    if row["lower_95"] is not None and row["lower_95"] > previous > earlier:
        return "rising"
    if row["upper_95"] is not None and row["upper_95"] < previous < earlier:
        return "falling"
    return "unclear"


def _cleaned_change(result: Result, history: History, *, since: float) -> float:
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


def _rounded(row: Row, *, whole: bool) -> tuple[float, float | None, float | None]:
    """Two significant digits, or more where those would blur a narrow range."""
    median, lower, upper = row["median"], row["lower_95"], row["upper_95"]
    width = math.inf if lower is None or upper is None else upper - lower

    def rounded(value: float, towards: Callable[[float], int]) -> float:
        size = min(abs(value), width) or abs(value) or 1.0
        unit = max(10.0 ** (math.floor(math.log10(size)) - 1), 1.0 if whole else 0.0)
        return towards(round(value / unit, 6)) * unit

    return (
        rounded(median, round),
        None if lower is None else rounded(lower, math.floor),
        None if upper is None else rounded(upper, math.ceil),
    )
