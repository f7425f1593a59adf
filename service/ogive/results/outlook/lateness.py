"""How far behind a feed is, from the last day that its newest count covers."""

import math
from datetime import date
from enum import IntEnum
from functools import lru_cache

from ogive.series import Frequency
from ogive.series.calendar import DAYS_IN
from ogive.series.meaning import DatedBy, Meaning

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


class Lateness(IntEnum):
    ON_TIME = 0
    LATE = 1  # a later period has ended, and has not been reported
    OVERDUE = 2  # the feed has stopped
    HISTORY = 3  # so long ago that an alarm at its end opens no alert


# The outlook asks for each of thousands of series, and they share a few dates.
@lru_cache(maxsize=1024)
def lateness(
    last: float, frequency: Frequency | None, dated_by: DatedBy | None, today: date
) -> Lateness:
    """Of a dated series whose newest observation is at the position `last`."""
    days = today.toordinal() - Meaning("incident", frequency, dated_by).last_day(last)
    overdue = _DAYS_UNTIL_OVERDUE[frequency]
    limits = (math.ceil(_DAYS_UNTIL_LATE[frequency]), overdue, overdue + _DAYS_UNTIL_HISTORY)
    return Lateness(sum(days > limit for limit in limits))
