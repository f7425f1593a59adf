"""A window as the calibrated forecaster takes it: its period, what it measures, and its values."""

import numpy as np

from ogive.analyses.window import Window
from ogive.engine.forecasting import DailyCounts, Past
from ogive.engine.forecasting.past import Measure, Period
from ogive.engine.types import Array
from ogive.wording import Message

_LONGEST_USUAL_GAP = 14
_LARGEST_WHOLE_NUMBER = 2**53


def period_of(window: Window) -> Period | None:
    """An irregular series goes by days. One on numbers t has a period only if it declares it."""
    if window.days_per_step:
        return "day" if window.is_daily else "week"
    steps = (window.t - window.t[0]) / window.timeline.step
    is_monthly = window.timeline.frequency == "month" and np.allclose(steps, np.round(steps))
    return "month" if is_monthly else None


def measure_of(window: Window) -> Measure:
    """The series' meaning in the forecaster's terms."""
    return "level" if window.kind == "level" else "count" if window.is_count else "rate"


def why_no_past(window: Window) -> Message | None:
    """What keeps the calibrated forecaster from this window, as a clause; None if nothing does."""
    positions, frequency = window.points.positions, window.timeline.frequency
    if period_of(window) is None:
        if window.timeline.dated:
            return Message("why_curves.long_periods", period=Message(f"period.{frequency}"))
        return Message("why_curves.no_calendar")
    if np.abs(window.points.values).max() > _LARGEST_WHOLE_NUMBER:
        return Message("why_curves.too_large")
    is_irregular = frequency == "irregular" and positions.size > 1
    if is_irregular and np.median(np.diff(positions)) > _LONGEST_USUAL_GAP:
        return Message("why_curves.far_apart", days=_LONGEST_USUAL_GAP)
    return None


def past_of(window: Window) -> Past:
    """A value for each step up to the last observation, of a window that has a period."""
    steps = np.round((window.t - window.t[0]) / window.timeline.step)
    if window.is_count_per_step or window.kind == "level":
        grid = DailyCounts.from_counts(steps, window.points.values)
    else:
        grid = DailyCounts.from_totals(steps, window.totals)
    return Past(grid.values, period_of(window) or "day", measure_of(window), grid.reported)


def times_of(window: Window, past: Past, steps: list[int]) -> Array:
    """The t of these steps of the window's past."""
    back = len(past.values) - 1 - np.array(steps, dtype=np.float64)
    return np.asarray(window.t[-1] - back * window.timeline.step)
