"""Whether a window holds counts that the operational forecaster takes, and those counts by day."""

import numpy as np

from ogive.analyses.window import Window
from ogive.engine.forecasting import DailyCounts

_LONGEST_USUAL_GAP = 14
_LARGEST_WHOLE_NUMBER = 2**53


def why_not_counts(window: Window) -> str | None:
    """What keeps the operational forecaster from this window, as a clause; None if nothing does."""
    values, positions = window.points.values, window.points.positions
    if window.kind == "level":
        return "the series is a level, not a count"
    if window.days_per_step is None:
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
    if window.is_count_per_step:
        return DailyCounts.from_counts(days, window.points.values, period=period)
    return DailyCounts.from_totals(days, window.totals)
