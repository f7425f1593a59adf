"""Which series to look at first, and why."""

import math
from datetime import date
from typing import Literal, NamedTuple, get_args

from ogive.engine.forecasting.constants import FEWEST_REPORTS
from ogive.results.episodes import Reason
from ogive.results.outlook.lateness import Lateness, lateness
from ogive.results.outlook.signs import ABOVE_USUAL, UP, excess
from ogive.store.latest import Staleness
from ogive.store.standings import Standing

Status = Literal[
    "above_threshold", "above_usual", "rising", "failed", "overdue", "stale", "ok", "no_forecast"
]
STATUSES: tuple[Status, ...] = get_args(Status)

# Each reason's rank, most pressing first, and its status.
REASONS: dict[str, tuple[int, Status]] = {
    Reason.ABOVE_THRESHOLD: (0, "above_threshold"),
    Reason.ABOVE_EXPECTED: (0, "above_usual"),
    Reason.BELOW_EXPECTED: (1, "overdue"),
    "forecast_above_threshold": (2, "above_threshold"),
    "above_usual": (3, "above_usual"),
    "rising": (4, "rising"),
    "failed": (5, "failed"),
    "overdue": (6, "overdue"),
    "stale": (7, "stale"),
    "not_yet_reported": (8, "ok"),
    "as_expected": (9, "ok"),
    "not_judged": (9, "ok"),
    "new": (10, "no_forecast"),
    "no_forecast": (10, "no_forecast"),
    "no_data": (10, "no_forecast"),
}
_UNEXPECTED = (Reason.ABOVE_EXPECTED, Reason.BELOW_EXPECTED)
_QUIET = ("as_expected", "not_judged")


class Concern(NamedTuple):
    """Sorts most pressing first. `sign` is the rank that its figures alone would give."""

    rank: int
    sign: int
    shortfall: float
    reason: str

    @property
    def status(self) -> Status:
        return REASONS[self.reason][1]


def concern_of(standing: Standing, today: date) -> Concern:
    late = lateness_of(standing, today)
    if (standing.alert or late is not Lateness.HISTORY) and (flag := _flag(standing)):
        reason, size = flag
        # Open alerts lead. Without a plan, a one-off run can flag a series but opens none.
        return Concern(REASONS[reason][0], standing.alert is None, -size, reason)
    sign, size = _sign(standing)
    reason = _state(standing, sign, late)
    return Concern(REASONS[reason][0], REASONS[sign][0], -size, reason)


def lateness_of(standing: Standing, today: date) -> Lateness:
    last = standing.last_position
    # A count that an earlier release let in with a future date must not hide a stopped feed.
    if last is not None and last > today.toordinal():
        last = standing.data_through
    if last is None or not standing.dated:
        return Lateness.ON_TIME
    return lateness(last, standing.frequency, standing.dated_by, today)


def last_reported(standing: Standing) -> float | None:
    """The count of the last period. Until a run has read it, that of the last step stands in."""
    if standing.observed is not None and standing.staleness is None:
        return standing.observed
    return None if standing.kind == "cumulative" else standing.last_value


def _flag(standing: Standing) -> tuple[str, float] | None:
    """What has been reported, if that is out of bounds, and by how much."""
    count, threshold, surplus = last_reported(standing), standing.threshold, standing.surplus
    if count is not None and threshold is not None and count > threshold:
        return Reason.ABOVE_THRESHOLD, max(excess(count, threshold), surplus or 0)
    reason = standing.alert_reason
    is_watched = standing.alerting is not False and standing.staleness is None
    if not reason and is_watched and standing.signal in _UNEXPECTED:
        reason = standing.signal
    return (reason, surplus or 0.0) if reason else None


def _sign(standing: Standing) -> tuple[str, float]:
    expected, threshold, surplus = standing.expected, standing.threshold, standing.surplus
    rise = -math.inf if standing.excess is None else standing.excess
    is_calibrated = standing.excess is not None
    if is_calibrated and expected is not None and threshold is not None and expected > threshold:
        return "forecast_above_threshold", excess(expected, threshold)
    if standing.signal in (ABOVE_USUAL, UP):
        return "rising" if standing.signal == UP else "above_usual", surplus or rise
    is_judged = surplus is not None and standing.signal is None
    return "as_expected" if is_judged else "not_judged", rise


def _state(standing: Standing, sign: str, late: Lateness) -> str:
    is_behind = standing.staleness is Staleness.DATA_CHANGED
    if not standing.points:
        return "no_data"
    if late >= Lateness.OVERDUE:
        return "overdue"
    if standing.points < FEWEST_REPORTS + (standing.kind == "cumulative"):
        return "new"
    if standing.has_failed and (is_behind or sign in _QUIET):
        return "failed"
    if not standing.has_forecast:
        return "no_forecast"
    if standing.is_historical or (is_behind and sign in ("rising", *_QUIET)):
        return "stale"
    return "not_yet_reported" if sign in _QUIET and late else sign
