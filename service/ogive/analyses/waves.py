"""The waves of a series of counts, and the `waves` table that lists them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.engine.types import Array
from ogive.engine.waves import Wave, find_waves
from ogive.engine.waves._rates import is_on_steps
from ogive.results.tables import Table
from ogive.series.calendar import DAYS_IN
from ogive.series.history import History

DESCRIPTION = "Each wave of new counts: its start, peak, end and size"
_TIMES = ("start", "peak", "end")


def reports(history: History) -> tuple[Array, Array, bool]:
    """The times in steps, the values, and whether those are running totals."""
    cumulative = not history.is_count_per_step
    values = history.totals if cumulative else history.points.values
    return history.t / history.timeline.step, values, cumulative


def waves_of(history: History) -> list[Wave] | None:
    """The waves, with their times in t. None for a level, for paths, or with no calendar."""
    timeline = history.timeline
    days_per_step = history.days_per_step or DAYS_IN.get(timeline.frequency)
    if days_per_step is None or history.kind == "level" or history.points.has_several_paths:
        return None
    steps, values, cumulative = reports(history)
    if not is_on_steps(steps):
        return None
    waves = find_waves(
        steps, values, days_per_step=days_per_step, cumulative=cumulative, is_count=history.is_count
    )
    if (step := timeline.step) == 1:
        return waves
    return [
        replace(w, start=w.start * step, peak=w.peak and w.peak * step, end=w.end * step)
        for w in waves
    ]


def waves_table(waves: Sequence[Wave] | None, history: History) -> Table:
    """A wave under way has no `end`; its `peak` and `size` are those so far."""
    waves = waves or ()
    times = [(wave.start, wave.peak, wave.end if wave.finished else None) for wave in waves]
    t = np.array(times, dtype=np.float64).ravel()
    is_known = ~np.isnan(t)
    dates = np.full(t.size, None)
    dates[is_known] = history.timeline.dates(t[is_known])
    return {
        "wave": list(range(1, len(waves) + 1)),
        **{name: dates[at::3].tolist() for at, name in enumerate(_TIMES)},
        "size": [wave.size for wave in waves],
        "finished": [wave.finished for wave in waves],
        **{f"{name}_t": [row[at] for row in times] for at, name in enumerate(_TIMES)},
    }
