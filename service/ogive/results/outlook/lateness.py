"""How far behind a feed is, from the last day that its newest count covers."""

import math
from datetime import date

from ogive.series import Frequency
from ogive.series.calendar import DAYS_IN
from ogive.series.meaning import Meaning

# Daily data are overdue after a week, and others after two periods. One count does not tell its
# period, so it is given the time of a month.
_DAYS_UNTIL_OVERDUE: dict[Frequency | None, int] = {
    "day": 7,
    "irregular": 14,
    "week": 14,
    "month": 62,
    "quarter": 184,
    "year": 731,
    None: 93,
}
# A weekend may pass without daily reports.
_DAYS_UNTIL_LATE: dict[Frequency | None, float] = {**DAYS_IN, "day": 3, "irregular": 7, None: 62}
_DAYS_UNTIL_HISTORY = 90


def is_late(last_day: float, frequency: Frequency | None, today: date) -> bool:
    """Whether a later period has ended, and has not been reported."""
    return today.toordinal() - last_day > math.ceil(_DAYS_UNTIL_LATE[frequency])


def is_overdue(last: float | None, meaning: Meaning, today: date, *, dated: bool | None) -> bool:
    """Whether a feed whose last observation is at `last` has stopped."""
    if not dated or last is None:
        return False
    return today.toordinal() - meaning.last_day(last) > _DAYS_UNTIL_OVERDUE[meaning.frequency]


def has_long_stopped(last_day: float, frequency: Frequency | None, today: date) -> bool:
    """So long ago that an alarm at its end is history."""
    return today.toordinal() - last_day > _DAYS_UNTIL_OVERDUE[frequency] + _DAYS_UNTIL_HISTORY
