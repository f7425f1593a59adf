"""Tell the user that the last counts were completed, or that they look as if they should be."""

import numpy as np

from ogive.analyses.forecast.complete import Completion
from ogive.analyses.window import Window
from ogive.engine.nowcasting import looks_incomplete
from ogive.engine.types import Notice
from ogive.results.fans import ENSEMBLE
from ogive.wording import Message

_WORTH_TELLING = 0.05
_PERIODS_READ = 30


def completion_notices(completion: Completion) -> list[Notice]:
    if not completion.open_steps:
        return []
    reported, completed = _last(completion.zero_filled), _last(completion.completed)
    least = _WORTH_TELLING * abs(completed) + 0.5 * completion.reported.is_count
    if not abs(completed - reported) > least:
        return []
    period, now, later = _period_name(completion.reported), _figure(reported), _figure(completed)
    return [Notice.of("counts_completed", ENSEMBLE, period=period, now=now, later=later)]


def incomplete_end_notices(window: Window) -> list[Notice]:
    """For a series whose editions do not tell how complete its end is."""
    if window.kind == "level":
        return []
    period, step = window.steps_in_period, window.timeline.step
    t = window.t[-1] - step * np.arange(_PERIODS_READ * period)[::-1]
    if not looks_incomplete(window.sums(t - step, t), period=period, is_count=window.is_count):
        return []
    return [Notice.of("incomplete_end", ENSEMBLE, period=_period_name(window))]


def _last(window: Window) -> float:
    if window.kind == "level":
        return float(window.points.values[-1])
    return float(window.sums(window.t[-1:] - window.week, window.t[-1:])[0])


def _figure(value: float) -> Message:
    return Message("rounded.large" if abs(value) >= 100 else "rounded.small", value=value)


def _period_name(window: Window) -> Message:
    frequency = "week" if window.days_per_step else window.timeline.frequency
    return Message("unnamed_period" if frequency in (None, "irregular") else f"period.{frequency}")
