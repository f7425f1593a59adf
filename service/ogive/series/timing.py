"""Counts against the clock: only a period that has ended has a whole count.

Days are ordinals, and today is the day in UTC.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime

import numpy as np
from numpy.typing import NDArray

from ogive.engine.types import Array, Notice
from ogive.errors import InvalidInput
from ogive.series.calendar import DAYS_IN, MONTHS_IN, Frequency, add_months
from ogive.series.points import Kind, Points
from ogive.series.source import Reports, Source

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
class Periods:
    """How the dates of a series stand for periods.

    With `by_start` a date is its period's first day, and otherwise its last. Without `spans` a
    value belongs to its day alone, as a total read off once a week does.
    """

    frequency: Frequency | None
    spans: bool
    by_start: bool

    @classmethod
    def of(cls, positions: Array, frequency: Frequency | None, *, spans: bool) -> "Periods":
        """Months are dated by their start if all `positions` are firsts."""
        spans = spans and frequency in DAYS_IN
        on_firsts = frequency in MONTHS_IN and (add_months(positions, 0) == positions).all()
        return cls(frequency, spans, bool(spans and on_firsts))

    @classmethod
    def of_file(
        cls,
        sent: Points,
        kind: Kind,
        frequency: Frequency | None,
        stated: Frequency | None,
        source: Source,
    ) -> "Periods":
        """A file may also have `stated` its periods, or have said that it dates their starts."""
        if not sent.dated:
            return cls(None, spans=False, by_start=False)
        spans = kind == "incident" or stated is not None or source.dated_by_start
        if frequency == "week":
            return cls(frequency, spans, source.dated_by_start)
        return cls.of(sent.positions, frequency, spans=spans)

    def first_days(self, positions: Array) -> Array:
        if self.by_start or not self.spans:
            return positions
        if self.frequency == "week":
            return positions - 6
        return add_months(positions, 1 - MONTHS_IN[self.frequency])

    def last_days(self, positions: Array) -> Array:
        if not self.by_start:
            return positions
        if self.frequency == "week":
            return positions + 6
        return add_months(positions, MONTHS_IN[self.frequency]) - 1

    def due(self, positions: Array) -> Array:
        """The first day on which each of these can have its whole count."""
        return self.last_days(positions) if self.spans else positions - ZONE_DAYS


def admit(
    points: Points, kind: Kind, periods: Periods, source: Source, day: int
) -> tuple[Points, Reports | None, list[Notice]]:
    """What to keep of the `points` sent on `day` and of their reports, and what to say of the rest.

    Periods under way and zeros for the future are passed over. Any other count for the future is
    refused. A level may run ahead.
    """
    positions, notices = points.positions, []
    if kind == "level" or not points.dated:
        if points.dated and (ahead := positions > day + ZONE_DAYS).any():
            message = (
                f"The values at {points.listing(positions[ahead])} lie in the future. "
                "They are kept, as projections."
            )
            notices.append(Notice("future_level", message))
        return points, source.reports, notices
    early = periods.due(positions) > day
    future = early & (periods.first_days(positions) > day + ZONE_DAYS)
    if (counted := future & (points.values != 0)).any():
        raise _future_count(points, source, int(np.argmax(counted)), day)
    if (under_way := early & ~future).any():
        notices.append(_unfinished(points, positions[under_way]))
    if future.any():
        message = (
            f"The zeros at {points.listing(positions[future])} lie in the future, "
            "and were passed over."
        )
        notices.append(Notice("future_zeros", message))
    last = positions[~early].max(initial=0)
    may_be_start = periods.frequency == "week" and periods.spans and not periods.by_start
    if may_be_start and last % 7 == _MONDAY and last + 6 > day:
        message = (
            f"{points.label(last)} is a Monday, and was taken for the last day of its week. If it "
            "is the first, the week has not ended: name the date column week_start."
        )
        notices.append(Notice("maybe_unfinished", message))
    if source.reports is None:
        return points.where(~early), None, notices
    reports, held = _hold_back(source.reports, periods, points.where(~early))
    return reports.points(), reports, notices + held


def _hold_back(reports: Reports, periods: Periods, sent: Points) -> tuple[Reports, list[Notice]]:
    """Moves each value of a period still under way to the first report after its end.

    Only the positions in `sent` are kept.
    """
    due = np.searchsorted(reports.schedule, periods.due(reports.positions))
    days = np.maximum(reports.days, np.append(reports.schedule, np.inf)[due])
    admitted, waiting = np.isin(reports.positions, sent.positions), np.isinf(days)
    kept = admitted & ~waiting
    held = np.unique(reports.positions[admitted & waiting])
    notices = [_unfinished(sent, held)] if held.size else []
    moved = Reports(reports.positions[kept], days[kept], reports.values[kept], reports.schedule)
    return moved, notices


def _unfinished(points: Points, positions: Array) -> Notice:
    message = (
        f"The period dated {points.listing(positions)} had not ended, so its count was passed "
        "over. Send it again once it has."
    )
    return Notice("unfinished_period", message)


def _future_count(points: Points, source: Source, index: int, day: int) -> InvalidInput:
    place, position = source.locate(index), points.positions[index]
    row = f" in row {place['row']}" if place else ""
    far = "far " if position > day + 366 else ""
    # The year 67 of the Buddhist calendar, 2567, is 2024 but is read as 2067.
    is_buddhist = points.positions.min() > day + 20 * 366
    detail = (
        f"The count{row} is dated {points.label(position)}, {far}in the future. Correct it, or "
        f"{'give `calendar=buddhist`' if is_buddhist else 'leave it out with `where_not`'}. "
        "A simulation can be declared `allow_future`, in the push that creates it or with PUT."
    )
    option = "calendar" if is_buddhist else "allow_future"
    return InvalidInput("future_date", detail, **place, option=option)


def stored_early(points: Points, periods: Periods, known_on: Array) -> Mask:
    """The points that were stored before their periods ended, by the day on which each was.

    A zero that was filled in ahead stands once a later period has been reported: sending it again
    used to leave no trace.
    """
    early = periods.due(points.positions) > known_on
    last_whole = points.positions[~early].max(initial=-np.inf)
    return np.asarray(early & ((points.values != 0) | (points.positions > last_whole)))


def early_notice(points: Points, early: Mask) -> Notice:
    message = (
        f"The counts at {points.listing(points.positions[early])} were stored before their periods "
        "had ended, and are left out. Send them again, or declare the series allow_future."
    )
    return Notice("early_counts", message)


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
    message = (
        f"{sent.listing(distant)} is far from the other dates, which run from {sent.label(first)} "
        f"to {sent.label(last)}. It is kept as sent: check its year."
    )
    return [Notice("distant_date", message)]
