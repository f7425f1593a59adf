"""Whether a window holds counts that the operational forecaster takes, and those counts by day."""

import numpy as np

from ogive.analyses.common.window import Window
from ogive.engine.forecasting import DailyCounts

_LONGEST_USUAL_GAP = 14
_LARGEST_WHOLE_NUMBER = 2**53


def days_per_step(window: Window) -> int | None:
    """1 or 7. A series on numbers t has days only if it declares its frequency."""
    timeline = window.timeline
    if timeline.dated:
        return timeline.days_per_step
    steps = (window.t - window.t[0]) / timeline.step
    if timeline.frequency not in ("day", "week") or not np.allclose(steps, np.round(steps)):
        return None
    return 7 if timeline.frequency == "week" else 1


def why_not_counts(window: Window) -> str | None:
    """What keeps the operational forecaster from this window, as a clause; None if nothing does."""
    values, positions = window.points.values, window.points.positions
    if window.kind == "level":
        return "the series is a level, not a count"
    if days_per_step(window) is None:
        if window.timeline.dated:
            return f"the series has one value a {window.timeline.frequency}"
        return "the series has neither dates nor a declared frequency of day or week"
    if (values != np.round(values)).sum() > np.count_nonzero(values) / 2:
        return "most values are not whole numbers"
    if np.abs(values).max() > _LARGEST_WHOLE_NUMBER:
        return "the values are too large to be counts"
    is_irregular = window.timeline.frequency == "irregular" and positions.size > 1
    if is_irregular and np.median(np.diff(positions)) > _LONGEST_USUAL_GAP:
        return f"most reports are more than {_LONGEST_USUAL_GAP} days apart"
    return None


def daily_counts(window: Window, period: int) -> DailyCounts:
    days = np.round((window.t - window.t[0]) / window.timeline.step) * period
    if window.kind == "incident" and window.timeline.frequency != "irregular":
        return DailyCounts.from_counts(days, window.points.values, period=period)
    return DailyCounts.from_totals(days, window.totals)
