"""How a file differs from the stored series that it is sent to."""

import numpy as np

from ogive.engine.types import Notice
from ogive.errors import InvalidInput
from ogive.series import Frequency, Points, infer_frequency
from ogive.series.calendar import MONTHS_IN, off_calendar
from ogive.series.source import Source
from ogive.series.timing import Coverage, Mask
from ogive.store.register import SeriesRecord
from ogive.wording import Message


def absent(current: Points, sent: Points, source: Source, periods: Coverage | None) -> Mask:
    """The stored points that lie within the file's span, on its paths, and are not in it.

    `periods` widens the span to whole periods, where the file says which days those cover.
    """
    if not (len(current) and (len(sent) or source.span)):
        return np.zeros(len(current), dtype=bool)
    span = np.array(source.span or (sent.positions.min(), sent.positions.max()))
    first, last = (periods.first_days(span)[0], periods.last_days(span)[1]) if periods else span
    within = (current.positions >= first) & (current.positions <= last)
    if not any(current.paths[-1:]) and not any(sent.paths[-1:]):
        nearest = np.append(sent.positions, np.inf)[sent.positions.searchsorted(current.positions)]
        return np.asarray(within & (nearest != current.positions))
    places, paths = sent.by_place(), set(sent.paths.tolist())
    inside = zip(current.paths[within].tolist(), current.positions[within].tolist(), strict=True)
    within[within] = [place not in places and place[0] in paths for place in inside]
    return np.asarray(within)


def absence_notices(current: Points, gone: Mask) -> list[Notice]:
    if not gone.any():
        return []
    return [Notice.of("dates_absent", at=current.listing(current.positions[gone]))]


def shortfall_notices(current: Points, sent: Points) -> list[Notice]:
    """For counts that were added up from rows: a file of only the new rows would wipe them."""
    before = current.values[np.isin(current.positions, sent.positions)].sum()
    after = sent.values[np.isin(sent.positions, current.positions)].sum()
    if before < 10 or after >= before / 2:
        return []
    return [Notice.of("counts_fell", before=before, after=after)]


def check_same_calendar(
    record: SeriesRecord, kept: Points, sent: Points, stated: Frequency | None
) -> None:
    """Refuses weeks or months that are dated otherwise than the stored ones, and so count twice."""
    frequency = record.frequency
    is_periodic = frequency == "week" or frequency in MONTHS_IN
    if not (frequency and is_periodic and record.kind == "incident" and len(kept) and len(sent)):
        return
    overlaps = sent.positions.min() < kept.positions.max()
    if stated != frequency and not (
        overlaps and infer_frequency(sent.positions, dated=sent.dated) == frequency
    ):
        return
    if clash := off_calendar(np.r_[kept.positions, sent.positions], frequency):
        one, other = map(sent.label, clash)
        raise InvalidInput(
            "off_calendar.other_days",
            id=record.id,
            periods=Message(f"periods.{frequency}"),
            one=one,
            other=other,
            option="replace",
        )
