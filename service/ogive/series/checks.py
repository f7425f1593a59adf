"""Flags for data that look wrong. They never change the data."""

from contextlib import suppress

import numpy as np

from ogive.engine.forecasting.cleaning import closed_days, comes_weekly, find_backlogs
from ogive.engine.forecasting.counts import DailyCounts
from ogive.engine.types import Array, EstimationError, Notice
from ogive.series.meaning import Meaning
from ogive.series.points import Points

_ENOUGH_TO_DOUBT_THE_KIND = 8
# New counts that multiply by this in three steps only rise too, and are no sign of totals.
_TAKE_OFF = 3
# A longer span is not laid out by day.
_MOST_DAYS = 40_000


def data_notices(points: Points, meaning: Meaning) -> list[Notice]:
    notices = _check_course(points, meaning)
    if meaning.ceiling is not None and (above := points.values > meaning.ceiling).any():
        at = points.listing(points.positions[above])
        notices.append(Notice.of("above_ceiling", at=at, ceiling=meaning.ceiling))
    return notices


def _check_course(points: Points, meaning: Meaning) -> list[Notice]:
    kind, frequency = meaning.kind, meaning.frequency
    if len(points) < 2 or points.has_several_paths or kind == "level":
        return []
    timeline = meaning.timeline(points)
    steps = np.diff(timeline.t(points.positions)) / timeline.step
    is_per_step = kind == "incident" and frequency != "irregular"
    totals = np.cumsum(points.values) if kind == "incident" else points.values
    days = None
    if timeline.days_per_step == 1 and np.ptp(points.positions) <= _MOST_DAYS:
        on_days = DailyCounts.from_counts if is_per_step else DailyCounts.from_totals
        # Values too large to be counts are checked step by step instead.
        with suppress(EstimationError):
            days = on_days(points.positions, points.values if is_per_step else totals)
    notices = _check_kind(points) if kind == "cumulative" else []
    if not notices:
        if kind == "cumulative":
            notices = _check_totals(points)
        else:
            notices = _check_counts(points, steps if is_per_step else np.ones(0), days)
        per_step = points.values if is_per_step else np.diff(totals) / steps
        notices += _check_backlogs(points, days, per_step)
    if frequency == "day" and points.dated:
        notices += _check_weekly(steps, days)
    return notices


def _check_kind(totals: Points) -> list[Notice]:
    changes = np.diff(totals.values)
    rise, fall, falls = changes[changes > 0].sum(), -changes[changes < 0].sum(), changes < 0
    if len(totals) >= _ENOUGH_TO_DOUBT_THE_KIND and falls.mean() > 0.2 and fall > 0.3 * rise:
        return [Notice.of("looks_incident", falls=int(falls.sum()), steps=changes.size)]
    return []


def _check_totals(points: Points) -> list[Notice]:
    values, later = points.values, points.positions[1:]
    changes, notices = np.diff(values), []
    # A total above both neighbours, which agree with each other, is one wrong figure.
    before, middle, after = values[:-2], values[1:-1], values[2:]
    spikes = (after >= before) & (middle - after > after - before)
    if spikes.any():
        notices.append(Notice.of("outlying_total", at=points.listing(later[:-1][spikes])))
    if (changes < 0).any():
        notices.append(Notice.of("total_falls.total", at=points.listing(later[changes < 0])))
    return notices


def _check_counts(points: Points, steps: Array, days: DailyCounts | None) -> list[Notice]:
    values, notices = points.values, []
    changes = np.diff(values)
    rises = int((changes > 0).sum())
    only_rise = rises >= _ENOUGH_TO_DOUBT_THE_KIND - 1 and (changes < 0).sum() <= 0.03 * rises
    if only_rise and values[-1] < _TAKE_OFF * values[-4]:
        notices.append(Notice.of("looks_cumulative"))
    absent = np.where(steps > 1.5, steps - 1, 0)
    if days and absent.any():
        lost = np.isnan(days.values)[None]
        absent = np.diff((lost & ~closed_days(lost, ~lost))[0].cumsum()[~lost[0]])
    if (gaps := absent > 0).any():
        missing, after = round(float(absent.sum())), points.listing(points.positions[:-1][gaps])
        notices.append(Notice.of("missing_counts", missing=missing, after=after))
    if (values < 0).any():
        where = points.listing(points.positions[values < 0])
        notices.append(Notice.of("total_falls.count", at=where))
    return notices


def _check_backlogs(points: Points, days: DailyCounts | None, per_step: Array) -> list[Notice]:
    """By the forecaster's own rule: on the `days`, or else on the counts `per_step`."""
    if days:
        found = np.flatnonzero(find_backlogs(days, daily=True))
        positions = points.positions[-1] - (len(days) - 1 - found)
    else:
        counts = DailyCounts(per_step, np.ones(per_step.size, dtype=np.bool_))
        positions = points.positions[-per_step.size :][find_backlogs(counts, daily=False)]
    return [Notice.of("backlog", at=points.listing(positions))] if positions.size else []


def _check_weekly(steps: Array, days: DailyCounts | None) -> list[Notice]:
    if not (steps % 7).any():
        return [Notice.of("looks_weekly.dates")]
    return [Notice.of("looks_weekly.counts")] if days and comes_weekly(days.values[None])[0] else []
