"""What a series' values mean. It is decided here, when the series changes, and then stored."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, Self

import numpy as np

from ogive.engine.types import Array, Notice
from ogive.series.calendar import (
    DAYS_IN,
    MONTHS_IN,
    Frequency,
    Timeline,
    is_first_of_month,
    last_days,
)
from ogive.series.points import Kind, Points

DatedBy = Literal["start", "end"]
Measure = Literal["count", "rate", "percent", "amount"]

_WHOLE = 100.0
_PERCENT_UNITS = ("%", "percent", "per cent", "percentage", "porcentaje", "por ciento")


@dataclass(frozen=True)
class Meaning:
    """None stands for what nothing has told yet. Until something does, dates end their periods.

    `ceiling` bounds the values as they are sent: each level, each total, or each step's count.
    """

    kind: Kind
    frequency: Frequency | None = None
    dated_by: DatedBy | None = None
    measure: Measure | None = None
    ceiling: float | None = None

    @property
    def by_start(self) -> bool:
        """Whether each date stands for the week, month, quarter or year that it begins."""
        return self.dated_by == "start" and self.frequency in DAYS_IN

    @property
    def adds_up(self) -> bool:
        """The percentages of several periods have a mean, but no total."""
        return (self.kind, self.measure) != ("incident", "percent")

    def last_days(self, positions: Array) -> Array:
        return last_days(positions, self.frequency) if self.by_start else positions

    def last_day(self, position: float) -> float:
        return _last_day(position, self.frequency) if self.by_start else position

    def timeline(self, points: Points, first_t: float = 1.0) -> Timeline:
        made = Timeline.of(points.positions, self.frequency, dated=points.dated, first_t=first_t)
        return replace(made, by_start=self.by_start and points.dated)

    def reads_as(self, other: "Meaning") -> bool:
        """Whether the same values give the same results under both."""
        return self.by_start == other.by_start and replace(self, dated_by=other.dated_by) == other

    def completed(
        self,
        points: Points,
        *,
        unit: str | None = None,
        dated_by: DatedBy | None = None,
        measure: Measure | None = None,
    ) -> Self:
        """With all that it leaves open decided from the `points`, but for its frequency.

        `dated_by` is what is known of these dates, and `measure` what the series had before.
        """
        dated_by = self.dated_by or dated_by
        if len(points) and not points.dated:
            dated_by = None
        elif len(points) and self.frequency in MONTHS_IN and not dated_by:
            dated_by = "start" if is_first_of_month(points.positions).all() else None
        measure = self.measure or _measure(self, points, unit, measure)
        ceiling = _WHOLE if self.ceiling is None and measure == "percent" else self.ceiling
        return replace(self, dated_by=dated_by, measure=measure, ceiling=ceiling)


# Thousands of series share a few dates.
@lru_cache(maxsize=1024)
def _last_day(first: float, frequency: Frequency | None) -> float:
    return float(last_days(np.array([first]), frequency)[0])


def _measure(
    given: Meaning, points: Points, unit: str | None, before: Measure | None
) -> Measure | None:
    """What it was `before` stands, unless the values have come to contradict it."""
    if not (values := points.values).size:
        return None
    is_in_percent = (unit or "").strip().lower() in _PERCENT_UNITS
    if is_in_percent and (before == "percent" or 0 <= values.min() <= values.max() <= _WHOLE):
        return "percent"
    fractions = np.count_nonzero(values != np.round(values))
    # Counts may hold a few estimates, such as a batch that was spread over its days.
    may_be_counts = given.kind != "level" and before in (None, "count")
    is_whole = fractions <= (np.count_nonzero(values) / 2 if may_be_counts else 0)
    # Under a ceiling of 0.5, a run of zeros is no sign of counts.
    if is_whole and not (given.ceiling or 0) % 1:
        return "count"
    return "rate" if given.kind == "incident" and points.dated else "amount"


@dataclass(frozen=True)
class Series:
    """One revision of a series. `frequency` is None for evenly spaced t with no calendar.

    `notices` tell of points that were left out of it. `dated_by` says whether a date is the `start`
    or the `end` of its period. `measure` is `count`, `rate`, `percent` or `amount`. No forecast
    passes `ceiling`. The `meaning` infers whichever of these three is not given.
    """

    id: str
    kind: Kind
    frequency: Frequency | None
    points: Points
    revision: int = 0
    notices: tuple[Notice, ...] = ()
    dated_by: DatedBy | None = None
    measure: Measure | None = None
    ceiling: float | None = None

    @cached_property
    def meaning(self) -> Meaning:
        given = Meaning(self.kind, self.frequency, self.dated_by, self.measure, self.ceiling)
        return given.completed(self.points)
