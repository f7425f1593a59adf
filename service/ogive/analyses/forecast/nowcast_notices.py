"""Tell the user that the last counts were completed, or that they look as if they should be."""

import numpy as np

from ogive.analyses.forecast.completion import Completion
from ogive.analyses.forecast.counts import measure_of
from ogive.analyses.window import Window
from ogive.engine.nowcasting import looks_incomplete
from ogive.engine.types import Notice
from ogive.results.fans import ENSEMBLE

_WORTH_TELLING = 0.05
_PERIODS_READ = 30


def completion_notices(completion: Completion) -> list[Notice]:
    if not completion.open_steps:
        return []
    reported, completed = _last(completion.zero_filled), _last(completion.completed)
    if (
        not abs(completed - reported)
        > _WORTH_TELLING * abs(completed) + 0.5 * completion.reported.is_whole
    ):
        return []
    message = (
        f"The last {_period_name(completion.reported)} stands at {_figure(reported)} and, going by "
        f"earlier revisions, will come to about {_figure(completed)}. The forecast starts from "
        "that; see the nowcast table."
    )
    return [Notice("counts_completed", message, ENSEMBLE)]


def incomplete_end_notices(window: Window) -> list[Notice]:
    """For a series whose editions do not tell how complete its end is."""
    if window.kind == "level":
        return []
    period, step = window.steps_in_period, window.timeline.step
    t = window.t[-1] - step * np.arange(_PERIODS_READ * period)[::-1]
    counts, is_count = window.sums(t - step, t), measure_of(window) == "count"
    if not looks_incomplete(counts, period=period, is_count=is_count):
        return []
    message = (
        f"The last {_period_name(window)} ends far below the counts before it, as it would if "
        "reports were still to come. If so, the forecast is too low. To have the counts completed, "
        "push earlier files in order or name a report_date_column; or leave them out with end."
    )
    return [Notice("incomplete_end", message, ENSEMBLE)]


def _last(window: Window) -> float:
    if window.kind == "level":
        return float(window.points.values[-1])
    return float(window.sums(window.t[-1:] - window.week, window.t[-1:])[0])


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.2g}"


def _period_name(window: Window) -> str:
    frequency = window.timeline.frequency
    return (
        "week"
        if window.days_per_step
        else frequency
        if frequency and frequency != "irregular"
        else "step"
    )
