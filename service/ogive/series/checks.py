"""Flags for data that look wrong. They never change the data."""

from contextlib import suppress

import numpy as np

from ogive.engine.forecasting.cleaning import closed_days, comes_weekly, find_backlogs
from ogive.engine.forecasting.counts import DailyCounts
from ogive.engine.types import Array, EstimationError, Notice
from ogive.series.calendar import Frequency, Timeline
from ogive.series.points import Kind, Points

_ENOUGH_TO_DOUBT_THE_KIND = 8
# A longer span is not laid out by day.
_MOST_DAYS = 40_000


def data_notices(points: Points, kind: Kind, frequency: Frequency | None) -> list[Notice]:
    if len(points) < 2 or points.has_several_paths or kind == "level":
        return []
    timeline = Timeline.of(points.positions, frequency, dated=points.dated)
    steps = np.diff(timeline.t(points.positions)) / timeline.step
    is_per_step = kind == "incident" and frequency != "irregular"
    totals = np.cumsum(points.values) if kind == "incident" else points.values
    days = None
    if timeline.days_per_step == 1 and np.ptp(points.positions) <= _MOST_DAYS:
        on_days = DailyCounts.from_counts if is_per_step else DailyCounts.from_totals
        # Values too large to be counts are checked step by step instead.
        with suppress(EstimationError):
            days = on_days(points.positions, points.values if is_per_step else totals)
    if kind == "cumulative":
        notices = _check_totals(points)
    else:
        notices = _check_counts(points, steps if is_per_step else np.ones(0), days)
    if "looks_incident" not in {notice.code for notice in notices}:
        per_step = points.values if is_per_step else np.diff(totals) / steps
        notices += _check_backlogs(points, days, per_step)
    if frequency == "day" and points.dated:
        notices += _check_weekly(steps, days)
    return notices


def _check_totals(points: Points) -> list[Notice]:
    values, later = points.values, points.positions[1:]
    changes = np.diff(values)
    rise, fall = changes[changes > 0].sum(), -changes[changes < 0].sum()
    if (
        len(points) >= _ENOUGH_TO_DOUBT_THE_KIND
        and (changes < 0).mean() > 0.2
        and fall > 0.3 * rise
    ):
        message = (
            f"The series is declared cumulative but falls in {(changes < 0).sum()} of "
            f"{changes.size} steps. If these are new counts per period, declare it incident."
        )
        return [Notice("looks_incident", message)]
    notices = []
    # A total above both neighbours, which agree with each other, is one wrong figure.
    before, middle, after = values[:-2], values[1:-1], values[2:]
    spikes = (after >= before) & (middle - after > after - before)
    if spikes.any():
        message = (
            f"The total at {points.listing(later[:-1][spikes])} is above the totals on both sides. "
            "It is kept as sent: correct or withdraw it if it is a mistake."
        )
        notices.append(Notice("outlying_total", message))
    if (changes < 0).any():
        message = f"The total falls at {points.listing(later[changes < 0])}. It is kept as sent."
        notices.append(Notice("total_falls", message))
    return notices


def _check_counts(points: Points, steps: Array, days: DailyCounts | None) -> list[Notice]:
    values, notices = points.values, []
    changes = np.diff(values)
    rises = int((changes > 0).sum())
    if rises >= _ENOUGH_TO_DOUBT_THE_KIND - 1 and (changes < 0).sum() <= 0.03 * rises:
        message = (
            "The series is declared incident but hardly ever falls. "
            "If these are running totals, declare it cumulative."
        )
        notices.append(Notice("looks_cumulative", message))
    absent = np.where(steps > 1.5, steps - 1, 0)
    if days and absent.any():
        lost = np.isnan(days.values)[None]
        absent = np.diff((lost & ~closed_days(lost, ~lost))[0].cumsum()[~lost[0]])
    if (gaps := absent > 0).any():
        missing = round(float(absent.sum()))
        message = (
            f"There is no count for {missing} of the periods, after "
            f"{points.listing(points.positions[:-1][gaps])}. "
            "They are missing, not zero, and totals omit them."
        )
        notices.append(Notice("missing_counts", message))
    if (values < 0).any():
        where = points.listing(points.positions[values < 0])
        notices.append(Notice("total_falls", f"The count is negative at {where}. It is kept."))
    return notices


def _check_backlogs(points: Points, days: DailyCounts | None, per_step: Array) -> list[Notice]:
    """By the forecaster's own rule: on the `days`, or else on the counts `per_step`."""
    if days:
        found = np.flatnonzero(find_backlogs(days, daily=True))
        positions = points.positions[-1] - (len(days) - 1 - found)
    else:
        counts = DailyCounts(per_step, np.ones(per_step.size, dtype=np.bool_))
        positions = points.positions[-per_step.size :][find_backlogs(counts, daily=False)]
    if not positions.size:
        return []
    message = (
        f"The new count at {points.listing(positions)} is far above any near it, like a backlog "
        "reported at once. It is kept as sent."
    )
    return [Notice("backlog", message)]


def _check_weekly(steps: Array, days: DailyCounts | None) -> list[Notice]:
    if not (steps % 7).any():
        message = "The series is declared daily but its dates are whole weeks apart."
        return [Notice("looks_weekly", message)]
    if not (days and comes_weekly(days.values[None])[0]):
        return []
    message = (
        "The series is daily, but its counts come on one day of the week. If they are weekly, "
        "send them with aggregate=sum and period=week."
    )
    return [Notice("looks_weekly", message)]
