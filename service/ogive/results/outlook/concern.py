"""Which series to look at first, and why."""

import math
from datetime import date
from typing import Literal, NamedTuple, get_args

from ogive.engine.forecasting.constants import FEWEST_REPORTS
from ogive.results.episodes import Reason
from ogive.results.outlook.lateness import has_long_stopped, is_late, is_overdue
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
_EPISODES = frozenset(Reason)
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
    if flag := _flag(standing, today):
        reason, size = flag
        # Open alerts lead. Without a plan, or with alerting off, a series is flagged but has none.
        return Concern(REASONS[reason][0], standing.alert is None, -size, reason)
    sign, size = _sign(standing)
    reason = _state(standing, sign, today)
    return Concern(REASONS[reason][0], REASONS[sign][0], -size, reason)


def has_stopped(standing: Standing, today: date) -> bool:
    return is_overdue(_last(standing, today), standing.meaning, today, dated=standing.dated)


def is_awaited(standing: Standing, today: date) -> bool:
    day = _last_day(standing, today)
    return day is not None and is_late(day, standing.frequency, today)


def last_reported(standing: Standing) -> float | None:
    """The count of the last period. Until a run has read it, that of the last step stands in."""
    if standing.observed is not None and standing.staleness is None:
        return standing.observed
    return None if standing.kind == "cumulative" else standing.last_value


def _flag(standing: Standing, today: date) -> tuple[str, float] | None:
    """What has been reported, if that is out of bounds, and by how much."""
    day, reason = _last_day(standing, today), standing.alert_reason
    if not reason and day is not None and has_long_stopped(day, standing.frequency, today):
        return None
    count, threshold, surplus = last_reported(standing), standing.threshold, standing.surplus
    if count is not None and threshold is not None and count > threshold:
        is_judged = surplus is not None and standing.signal in _EPISODES and not standing.staleness
        return Reason.ABOVE_THRESHOLD, max(excess(count, threshold), (is_judged and surplus) or 0)
    is_watched = standing.alerting is not False and standing.staleness is None
    if not reason and is_watched and standing.signal in _EPISODES - {Reason.ABOVE_THRESHOLD}:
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


def _state(standing: Standing, sign: str, today: date) -> str:
    is_behind = standing.staleness is Staleness.DATA_CHANGED
    if not standing.points:
        return "no_data"
    if has_stopped(standing, today):
        return "overdue"
    if standing.points < FEWEST_REPORTS + (standing.kind == "cumulative"):
        return "new"
    if standing.has_failed and (is_behind or sign in _QUIET):
        return "failed"
    if not standing.has_forecast:
        return "no_forecast"
    if standing.is_historical or (is_behind and sign in ("rising", *_QUIET)):
        return "stale"
    return "not_yet_reported" if sign in _QUIET and is_awaited(standing, today) else sign


def _last(standing: Standing, today: date) -> float | None:
    last = standing.last_position
    # A count that an earlier release let in with a future date must not hide a stopped feed.
    return standing.data_through if last is not None and last > today.toordinal() else last


def _last_day(standing: Standing, today: date) -> float | None:
    last = _last(standing, today)
    return standing.meaning.last_day(last) if standing.dated and last is not None else None
