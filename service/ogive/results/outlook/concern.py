"""Which series to look at first."""

import math
from collections.abc import Mapping
from datetime import date
from typing import Any, Literal, NamedTuple, get_args

from ogive.series import Frequency
from ogive.series.meaning import Meaning
from ogive.store.latest import Staleness
from ogive.store.standings import Standing

# Most pressing first.
Status = Literal[
    "above_threshold", "above_usual", "rising", "failed", "overdue", "stale", "ok", "no_forecast"
]
STATUSES: tuple[Status, ...] = get_args(Status)

# Fewer cases than this are no outbreak, however rare the disease.
_FEWEST_ABOVE_USUAL = 5
# Daily data are overdue after a week, and others after two periods.
_DAYS_UNTIL_OVERDUE: dict[Frequency | None, int] = {
    "irregular": 14,
    "week": 14,
    "month": 62,
    "quarter": 184,
    "year": 731,
}


class Signs(NamedTuple):
    """What a run keeps for ranking. `excess` is None for a projection of curves."""

    signal: Literal["above_usual", "rising"] | None
    expected: float | None
    excess: float | None


class Concern(NamedTuple):
    """Sorts most pressing first. `sign` is the status that the forecast alone would give."""

    rank: int
    sign: int
    shortfall: float

    @property
    def status(self) -> Status:
        return STATUSES[self.rank]


def signs_of(row: Mapping[str, Any], *, is_counts: bool) -> Signs:
    expected = row.get("median")
    if expected is None or row["conditional"]:
        return Signs(None, expected, None)
    is_enough = expected >= _FEWEST_ABOVE_USUAL or not is_counts
    if is_enough and (row.get("chance_above_usual") or 0) > 0.5:
        return Signs("above_usual", expected, _excess(expected, row["usual_upper"]))
    last = expected if row["completed"] is None else row["completed"]
    signal: Literal["rising"] | None = "rising" if row["direction"] == "rising" else None
    return Signs(signal, expected, _excess(expected, last))


def concern_of(standing: Standing, today: date) -> Concern:
    sign, excess = _sign(standing)
    is_behind = standing.staleness is Staleness.DATA_CHANGED
    status: Status
    if has_stopped(standing, today):
        status = "overdue"
    elif standing.has_failed and (is_behind or sign == "ok"):
        status = "failed"
    elif not standing.has_forecast:
        status = "no_forecast"
    elif standing.is_historical or (is_behind and sign in ("rising", "ok")):
        status = "stale"
    else:
        status = sign
    return Concern(STATUSES.index(status), STATUSES.index(sign), -excess)


def has_stopped(standing: Standing, today: date) -> bool:
    last = standing.last_position
    # A count that an earlier release let in with a future date must not hide a stopped feed.
    if last is not None and last > today.toordinal():
        last = standing.data_through
    return is_overdue(last, standing.meaning, today, dated=standing.dated)


def is_overdue(last: float | None, meaning: Meaning, today: date, *, dated: bool | None) -> bool:
    """Whether a feed whose last observation is at `last` has stopped."""
    if not dated or last is None:
        return False
    days = today.toordinal() - meaning.last_day(last)
    return days > _DAYS_UNTIL_OVERDUE.get(meaning.frequency, 7)


def _sign(standing: Standing) -> tuple[Status, float]:
    expected, threshold = standing.expected, standing.threshold
    if standing.excess is None or expected is None:
        return "ok", -math.inf
    if threshold is not None and expected > threshold:
        return "above_threshold", _excess(expected, threshold)
    return standing.signal or "ok", standing.excess


def _excess(expected: float, limit: float) -> float:
    """In units of counting noise: 30 against 5 leads 1,100 against 1,000, and that 2 against 1."""
    return (expected - limit) / math.sqrt(abs(limit) + 1)
