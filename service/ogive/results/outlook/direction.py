"""Whether the next period will be above or below the last one, once that is complete."""

import math
from typing import Literal

from ogive.results.fans import ENSEMBLE
from ogive.results.findings import Findings, Row, position_of, when_of
from ogive.series.history import History
from ogive.wording.warnings import Code

Direction = Literal["rising", "falling", "unclear"]

_FEWEST_FOR_A_DIRECTION = 10
# A smaller change is within the bias of the forecast of a constant series.
_LEAST_CHANGE = 0.025
# A fall that does not come is the costlier error, so it needs the better chance.
_CHANCE_OF_A_RISE, _CHANCE_OF_A_FALL = 2 / 3, 3 / 4


def is_end_in_doubt(result: Findings) -> bool:
    """The last counts look incomplete, and nothing tells by how much."""
    return result.warns(Code.INCOMPLETE_END, ENSEMBLE)


def forecast_direction(
    result: Findings, history: History, target: str, *, step: int, last: float, since: float
) -> Direction:
    """Against the last period both as completed and as cleaned.

    The last period began after the time `since`, and has come to `last`. It is compared with the
    forecast's `step`.
    """
    cleaned = last + _cleaned_change(result, history, since=since)
    if not math.isfinite(cleaned):
        return "unclear"
    # A fall must show even if the last period comes to less than is expected.
    modest = result.quantiles("nowcast", target, 0, 1 / 3) if result.completed(target) else []
    low, high = min(last, cleaned, *modest), max(last, cleaned)
    levels = (1 - _CHANCE_OF_A_RISE, 0.5, _CHANCE_OF_A_FALL)
    lower, median, upper = result.quantiles("forecast", target, step, *levels)
    if abs(median - last) < _LEAST_CHANGE * abs(last):
        return "unclear"
    if history.is_count and max(low, lower) < _FEWEST_FOR_A_DIRECTION:
        return "unclear"
    return "rising" if lower > high else "falling" if upper < low else "unclear"


def projected_direction(row: Row, earlier: float, previous: float) -> Direction:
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
    return change / history.days_averaged
