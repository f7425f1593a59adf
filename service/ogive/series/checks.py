"""Flags for data that look wrong. They never change the data."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ogive.engine.types import Array, Notice
from ogive.series.calendar import Frequency, Timeline
from ogive.series.points import Kind, Points

_LISTED = 5
_ENOUGH_TO_DOUBT_THE_KIND = 8


def data_notices(points: Points, kind: Kind, frequency: Frequency | None) -> list[Notice]:
    if len(points) < 2 or points.has_several_paths or kind == "level":
        return []
    timeline = Timeline.of(points.positions, frequency, dated=points.dated)
    steps = np.diff(timeline.t(points.positions)) / timeline.step
    if kind == "cumulative":
        notices = _check_totals(points, steps)
    else:
        notices = _check_counts(points, steps, frequency)
    if frequency == "day" and points.dated and not (steps % 7).any():
        message = "The series is declared daily but its dates are whole weeks apart."
        notices.append(Notice("looks_weekly", message))
    return notices


def _check_totals(points: Points, steps: Array) -> list[Notice]:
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
    spikes = np.r_[(after >= before) & (middle - after > after - before), False]
    if spikes.any():
        message = (
            f"The total at {_listing(points, later[spikes])} is above the totals on both sides. "
            "It is kept as sent: correct or withdraw it if it is a mistake."
        )
        notices.append(Notice("outlying_total", message))
    if (changes < 0).any():
        message = f"The total falls at {_listing(points, later[changes < 0])}. It is kept as sent."
        notices.append(Notice("total_falls", message))
    return notices + _check_backlogs(points, later, np.where(spikes, 0, changes) / steps)


def _check_counts(points: Points, steps: Array, frequency: Frequency | None) -> list[Notice]:
    values, notices = points.values, []
    changes = np.diff(values)
    rises = int((changes > 0).sum())
    if rises >= _ENOUGH_TO_DOUBT_THE_KIND - 1 and (changes < 0).sum() <= 0.03 * rises:
        message = (
            "The series is declared incident but hardly ever falls. "
            "If these are running totals, declare it cumulative."
        )
        notices.append(Notice("looks_cumulative", message))
    if frequency != "irregular" and (gaps := steps > 1.5).any():
        missing = round(float((steps[gaps] - 1).sum()))
        message = (
            f"There is no count for {missing} of the periods, after "
            f"{_listing(points, points.positions[:-1][gaps])}. "
            "They are missing, not zero, and totals omit them."
        )
        notices.append(Notice("missing_counts", message))
    if (values < 0).any():
        where = _listing(points, points.positions[values < 0])
        notices.append(Notice("total_falls", f"The count is negative at {where}. It is kept."))
    return notices + _check_backlogs(points, points.positions, values)


def _check_backlogs(points: Points, positions: Array, counts: Array) -> list[Notice]:
    """A count far above all of the 14 before it and the 7 after, and above their own growth."""
    if counts.size < 5:
        return []
    around = sliding_window_view(np.r_[np.zeros(14), counts, np.zeros(7)], 22)
    largest = np.maximum(around[:, :14].max(axis=1), around[:, 15:].max(axis=1))
    ratios = np.maximum(around[:, 12:14], 0) / np.maximum(around[:, 11:13], 1)
    kept_up = around[:, 13] * ratios.min(axis=1)
    backlogs = counts > 3 * np.maximum(largest, kept_up) + 10
    backlogs[:3] = False
    if not backlogs.any():
        return []
    message = (
        f"The new count at {_listing(points, positions[backlogs])} is over three times any near "
        "it, like a backlog reported at once. It is kept as sent."
    )
    return [Notice("backlog", message)]


def _listing(points: Points, positions: Array) -> str:
    named = ", ".join(points.label(position) for position in positions[:_LISTED])
    return named if positions.size <= _LISTED else f"{named} and {positions.size - _LISTED} more"
