"""The one figure to read first: the next week or period, its 95% range, and which way it points."""

import math
from itertools import takewhile
from typing import Any

import numpy as np

from ogive.results.fans import ENSEMBLE
from ogive.results.findings import Findings, Row, position_of, when_of
from ogive.results.outlook.direction import (
    Direction,
    forecast_direction,
    is_end_in_doubt,
    projected_direction,
)
from ogive.series.history import History
from ogive.wording.warnings import Code

# New counts in a period. The other targets are a value at its end.
FLOWS = ("weekly", "incident")
# In order of preference.
HEADLINE_TARGETS = (*FLOWS, "level", "cumulative")
_PERIODS_SHOWN = 2


def coming_periods(result: Findings, history: History) -> list[Row]:
    """The forecast's rows for the next two weeks or periods.

    None where no single figure would be true: several paths, or curves the data have left.
    """
    fan = next(filter(None, map(result.fan, HEADLINE_TARGETS)), None)
    if not fan or history.points.has_several_paths or result.warns(Code.PROJECTION_HELD, ENSEMBLE):
        return []
    every = 1 if fan[0]["target"] in FLOWS else history.steps_in_period
    rows = (fan[every - 1 :: every] or fan[-1:])[:_PERIODS_SHOWN]
    return list(takewhile(lambda row: _is_usable(row, history), rows))


def against_last_period(result: Findings, history: History, coming: Row) -> dict[str, Any]:
    """The period before the `coming` one, as reported and completed, and which way that points."""
    target, origin = coming["target"], history.t_at(result.data_through)
    span = history.t_at(position_of(when_of(coming))) - origin
    past = np.array([origin - span, origin])
    earlier, previous = (
        history.sums(past - span, past) if target in FLOWS else history.totals_at(past)
    ).tolist()
    # Totals between two reports are interpolated.
    digits = 0 if history.is_count and history.points.are_whole else 12
    reported = round(previous, digits) if math.isfinite(previous) else None
    completed = (result.completed(target) or {"median": reported})["median"]
    last, step = math.nan if completed is None else completed, coming["step"]
    direction: Direction | None
    chance = None
    # A forecast stops at the ceiling, which is no sign of a fall from values above it.
    recent = history.points.values[(history.t > origin - span) & (history.t <= origin)]
    is_over = (recent > (history.meaning.ceiling or math.inf)).any()
    if target == "cumulative" or is_over or is_end_in_doubt(result):
        direction = None
    elif result.is_conditional:
        direction = projected_direction(coming, earlier, last)
    else:
        since = origin - span
        direction = forecast_direction(result, history, target, step=step, last=last, since=since)
        chance = result.chance_above(target, last, step=step)
    return {
        "reported": reported,
        "completed": completed,
        "direction": direction,
        "chance_rising": chance and round(chance, 3),
    }


def _is_usable(row: Row, history: History) -> bool:
    return row["median"] is not None and not (history.points.dated and row["date"] is None)
