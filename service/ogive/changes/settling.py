"""Settling what a series means whenever it changes, and telling the sender if that moves."""

from dataclasses import replace

import numpy as np

from ogive.engine.types import Array, Notice
from ogive.errors import InvalidInput
from ogive.series import Frequency, Points, infer_frequency
from ogive.series.calendar import DAYS_IN, MONTHS_IN, is_first_of_month, off_calendar
from ogive.series.meaning import DatedBy, Meaning
from ogive.series.source import Source
from ogive.series.timing import Coverage
from ogive.store.register import SeriesRecord
from ogive.wording import Message


def frequency_of(
    record: SeriesRecord, points: Points, stated: Frequency | None = None
) -> Frequency | None:
    """The declared one; else the one that a file's periods state, if it holds; else inferred."""
    if declared := record.declared_frequency:
        if points.dated and (clash := off_calendar(points.positions, declared)):
            one, other = map(points.label, clash)
            frequency = Message(f"period.{declared}")
            raise InvalidInput(
                "off_calendar.declared", id=record.id, frequency=frequency, one=one, other=other
            )
        return declared
    if stated and points.dated and not off_calendar(points.positions, stated):
        return stated
    return infer_frequency(points.positions, dated=points.dated)


def meaning_of(
    record: SeriesRecord, points: Points, frequency: Frequency | None, known: Meaning
) -> Meaning:
    """What is declared; else what is `known` from before or from a file; else what points show."""
    return replace(record.declared, frequency=frequency).completed(
        points, unit=record.unit, dated_by=known.dated_by, measure=known.measure
    )


def kept_dating(
    record: SeriesRecord, stored: Points, days: Array, frequency: Frequency | None
) -> DatedBy | None:
    """The series' dating, unless these `days` share no weekday or no 1st with those `stored`."""
    if record.frequency in MONTHS_IN:
        marks, is_like = is_first_of_month, frequency in MONTHS_IN
    else:
        marks, is_like = (lambda days: np.asarray(days % 7)), True
    if not (record.dated_by and is_like and days.size and len(stored)):
        return None
    return record.dated_by if np.isin(marks(days), marks(stored.positions)).any() else None


def coverage_of(
    record: SeriesRecord, stored: Points, sent: Points, stated: Frequency | None, source: Source
) -> Coverage:
    """Of a file's values. If it or the series says that dates begin periods, they end later."""
    frequency = record.declared_frequency or stated
    for positions in (np.append(stored.positions, sent.positions), sent.positions):
        if frequency in (None, "irregular"):
            frequency = infer_frequency(positions, dated=sent.dated)
    own = record.declared_dated_by or kept_dating(record, stored, sent.positions, frequency)
    dated_by = "start" if source.dated_by_start else own or source.dated_by
    meaning = Meaning(record.kind, frequency if sent.dated else None, dated_by).completed(sent)
    is_told = "start" in (record.declared_dated_by, source.dated_by)
    return Coverage.of(meaning, names_periods=bool(stated) or is_told)


def dating_notices(record: SeriesRecord, meaning: Meaning, source: Source) -> list[Notice]:
    if meaning.frequency not in DAYS_IN or None in (source.dated_by, meaning.dated_by):
        return []
    if source.dated_by == meaning.dated_by:
        return []
    return [Notice.of(f"dating_differs.{source.dated_by}", id=record.id)]


def change_notices(record: SeriesRecord, result: Points, meaning: Meaning) -> list[Notice]:
    """The first few points tell little, so what they suggested gives way without a word."""
    if record.points <= 2 or not len(result):
        return []
    if record.dated and meaning.frequency != record.frequency:
        before, after = (
            Message(f"period.{one}") if one else "None"
            for one in (record.frequency, meaning.frequency)
        )
        return [Notice.of("frequency_changed", before=before, after=after)]
    changes: list[tuple[str, str, str]] = []
    if meaning.by_start != record.meaning.by_start:
        changes.append(("dated_by", record.dated_by or "end", meaning.dated_by or "end"))
    # A level is forecast alike whether or not it is whole.
    if meaning.measure != record.measure and record.kind != "level":
        changes.append(("measure", str(record.measure), str(meaning.measure)))
    return [
        Notice.of("meaning_changed.field", id=record.id, field=field, before=before, after=after)
        for field, before, after in changes
    ]
