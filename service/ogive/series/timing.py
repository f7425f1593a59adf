"""Counts against the clock: only a period that has ended has a whole count.

Days are ordinals, and today is the day in UTC.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime

import numpy as np
from numpy.typing import NDArray

from ogive.engine.types import Array, Notice
from ogive.errors import InvalidInput
from ogive.series.calendar import DAYS_IN, first_days
from ogive.series.meaning import Meaning
from ogive.series.points import Points
from ogive.series.source import Reports, Source
from ogive.wording import Message

Mask = NDArray[np.bool_]

# East of Greenwich it may be tomorrow already.
ZONE_DAYS = 1

_MONDAY = 1
_MOST_STRAYS = 3


def current_day() -> date:
    return datetime.now(UTC).date()


def today() -> int:
    return current_day().toordinal()


@dataclass(frozen=True)
class Coverage:
    """The days that each value covers.

    Without `spans` a value belongs to its day alone, as a total read off once a week does.
    """

    meaning: Meaning
    spans: bool

    @classmethod
    def of(cls, meaning: Meaning, *, names_periods: bool = False) -> "Coverage":
        """With `names_periods`, a file or a declaration has said that the dates stand for periods.

        Dates on the 1st do not say that much: a total so dated may have been read off that day.
        """
        begins_weeks = meaning.by_start and meaning.frequency == "week"
        spans = meaning.kind == "incident" or names_periods or begins_weeks
        return cls(meaning, spans and meaning.frequency in DAYS_IN)

    def first_days(self, positions: Array) -> Array:
        is_end = self.spans and not self.meaning.by_start
        return first_days(positions, self.meaning.frequency) if is_end else positions

    def last_days(self, positions: Array) -> Array:
        return self.meaning.last_days(positions) if self.spans else positions

    def due(self, positions: Array) -> Array:
        """The first day on which each of these can have its whole count."""
        return self.last_days(positions) if self.spans else positions - ZONE_DAYS


def admit(
    points: Points, periods: Coverage, source: Source, day: int
) -> tuple[Points, Reports | None, list[Notice]]:
    """What to keep of the `points` sent on `day` and of their reports, and what to say of the rest.

    Periods under way and zeros for the future are passed over. Any other count for the future is
    refused. A level may run ahead.
    """
    positions, notices = points.positions, []
    if periods.meaning.kind == "level" or not points.dated:
        if points.dated and (ahead := positions > day + ZONE_DAYS).any():
            notices.append(Notice.of("future_level", at=points.listing(positions[ahead])))
        return points, source.reports, notices
    early = periods.due(positions) > day
    future = early & (periods.first_days(positions) > day + ZONE_DAYS)
    if (counted := future & (points.values != 0)).any():
        raise _future_count(points, source, int(np.argmax(counted)), day)
    if (under_way := early & ~future).any():
        notices.append(Notice.of("unfinished_period", at=points.listing(positions[under_way])))
    if future.any():
        notices.append(Notice.of("future_zeros", at=points.listing(positions[future])))
    last = positions[~early].max(initial=0)
    may_be_start = periods.meaning.frequency == "week" and not periods.meaning.dated_by
    if may_be_start and periods.spans and last % 7 == _MONDAY and last + 6 > day:
        notices.append(Notice.of("maybe_unfinished", day=points.label(last)))
    if source.reports is None:
        return points.where(~early), None, notices
    reports, held = _hold_back(source.reports, periods, points.where(~early))
    return reports.points(), reports, notices + held


def _hold_back(reports: Reports, periods: Coverage, sent: Points) -> tuple[Reports, list[Notice]]:
    """Moves each value of a period still under way to the first report after its end.

    Only the positions in `sent` are kept.
    """
    due = np.searchsorted(reports.schedule, periods.due(reports.positions))
    days = np.maximum(reports.days, np.append(reports.schedule, np.inf)[due])
    admitted, waiting = np.isin(reports.positions, sent.positions), np.isinf(days)
    kept = admitted & ~waiting
    held = np.unique(reports.positions[admitted & waiting])
    notices = [Notice.of("unfinished_period", at=sent.listing(held))] if held.size else []
    moved = Reports(reports.positions[kept], days[kept], reports.values[kept], reports.schedule)
    return moved, notices


def _future_count(points: Points, source: Source, index: int, day: int) -> InvalidInput:
    place, position = source.locate(index), points.positions[index]
    # The year 67 of the Buddhist calendar, 2567, is 2024 but is read as 2067.
    is_buddhist = points.positions.min() > day + 20 * 366
    return InvalidInput(
        "future_date.count",
        which=Message("future.count_in_row", row=place["row"])
        if place
        else Message("future.count"),
        day=points.label(position),
        when=Message("future.far" if position > day + 366 else "future.near"),
        advice=Message("future.buddhist" if is_buddhist else "future.leave_out"),
        **place,
        option="calendar" if is_buddhist else "allow_future",
    )


def stored_early(points: Points, periods: Coverage, known_on: Array) -> Mask:
    """The points that were stored before their periods ended, by the day on which each was.

    A zero that was filled in ahead stands once a later period has been reported: sending it again
    used to leave no trace.
    """
    early = periods.due(points.positions) > known_on
    last_whole = points.positions[~early].max(initial=-np.inf)
    return np.asarray(early & ((points.values != 0) | (points.positions > last_whole)))


def main_span(days: Array, *, least_gap: float = 90) -> tuple[float, float]:
    """The first and last of `days`, without the few at either end that lie far from the rest.

    Far is over `least_gap` days, over 20 usual steps, and over half the span of the rest or 5
    years.
    """
    distinct = np.unique(days)
    gaps, most = np.diff(distinct), min(_MOST_STRAYS, (distinct.size - 2) // 2)
    start, end = 0, distinct.size - 1
    if most > 0 and gaps.max() > least_gap:
        least = max(least_gap, 20 * float(np.median(gaps)))
        body = distinct[end - most] - distinct[most]
        far = np.flatnonzero(gaps > max(least, min(body / 2, 5 * 365)))
        start, end = far[far < most].max(initial=-1) + 1, far[far >= end - most].min(initial=end)
    return float(distinct[start]), float(distinct[end])


def span_of(positions: Array, *, dated: bool) -> tuple[float, float]:
    """What a file with these `positions` covers. One mistyped year must not stretch it."""
    return main_span(positions) if dated else (float(positions.min()), float(positions.max()))


def distant_notices(sent: Points, all_days: Array) -> list[Notice]:
    """Flags the points `sent` that lie far from the rest of `all_days`, which include theirs."""
    if not (sent.dated and len(sent)):
        return []
    first, last = main_span(all_days)
    distant = np.unique(sent.positions[(sent.positions < first) | (sent.positions > last)])
    if not distant.size:
        return []
    at = sent.listing(distant)
    return [Notice.of("distant_date", at=at, first=sent.label(first), last=sent.label(last))]
