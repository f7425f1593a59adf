"""Stage 2 of a forecast: add the reports still to come, now and at each past origin."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from ogive.analyses.ceiling import highest_value
from ogive.analyses.contract import Context
from ogive.analyses.forecast.editions import StepEditions, steps_of
from ogive.analyses.forecast.past import measure_of
from ogive.analyses.window import Window
from ogive.engine.nowcasting import Nowcast, nowcast_origins
from ogive.engine.types import Array
from ogive.series import Points

# A period is as good as final when what it has reported is within this share of its nowcast.
_SETTLED = 0.1


@dataclass(frozen=True)
class Completion:
    """A window as `reported` at one origin. Its nowcast, if any, may go `beyond` that origin."""

    reported: Window
    nowcast: Nowcast | None = None
    beyond: int = 0

    @cached_property
    def open_steps(self) -> int:
        """How many of the window's last steps may still change."""
        if self.nowcast is None:
            return 0
        return int(
            np.clip(self.nowcast.remainder.size - self.beyond, 0, self.reported.steps_spanned)
        )

    @cached_property
    def zero_filled(self) -> Window:
        """As reported, with a 0 for each open step whose reports have yet to begin."""
        window = self.reported
        if not (self.nowcast and self.open_steps and window.is_count_per_step):
            return window
        present = steps_of(window, window.points.positions[-self.open_steps :])
        if present.size == self.open_steps == 1 - present[0]:
            return window
        steps = np.arange(1 - self.open_steps, 1)
        absent = np.setdiff1d(steps[np.isfinite(self._within(self.nowcast.reported))], present)
        t = window.t[-1] + absent * window.timeline.step
        dated = window.points.dated
        days = window.timeline.dates(t)
        at = [date.fromisoformat(str(day)).toordinal() for day in days] if dated else t
        zeros = Points.sorted(at, np.zeros(absent.size), dated=dated)
        return replace(window, points=window.points.updated_by(zeros))

    @cached_property
    def completed(self) -> Window:
        window = self.zero_filled
        if not (self.nowcast and self.open_steps):
            return window
        remainder = self._within(self.nowcast.remainder)
        index = np.maximum(steps_of(window, window.points.positions) + remainder.size, 0)
        if window.kind == "level" or window.is_count_per_step:
            added = np.concatenate([[0], remainder])[index]
        else:
            added = np.concatenate([[0], remainder.cumsum()])[index]
            added = np.diff(added, prepend=0) if window.kind == "incident" else added
        sent = window.points.values
        values = np.minimum(sent + added, np.maximum(sent, highest_value(window)))
        return replace(window, points=replace(window.points, values=values))

    @property
    def doubt(self) -> float:
        """The standard deviation of ln(1 + the last period's final count)."""
        if not (self.nowcast and self.open_steps):
            return 0.0
        return float(self.nowcast.doubts[self.beyond // self.reported.steps_in_period])

    def draw_remainders(self, seed: int) -> Array | None:
        """A row for each open step, and a column for each draw."""
        if not (self.nowcast and self.open_steps):
            return None
        return self._within(self.nowcast.draw_remainders(seed))

    def settled(self) -> Window:
        """The window as reported, up to the last period that is as good as final."""
        window, period = self.reported, self.reported.steps_in_period
        if not (self.nowcast and self.open_steps):
            return window
        starts = np.arange(0, self.open_steps, period)
        remainder, final = (
            np.add.reduceat(np.nan_to_num(self._within(each))[::-1], starts)
            for each in (self.nowcast.remainder, self.nowcast.completed)
        )
        in_doubt = np.flatnonzero(np.abs(remainder) > _SETTLED * final + 0.5 * window.is_count)
        if not in_doubt.size:
            return window
        is_kept = steps_of(window, window.points.positions) <= -period * (in_doubt[-1] + 1)
        is_kept[0] = True
        return replace(window, points=window.points.where(is_kept))

    def _within(self, by_step: Array) -> Array:
        end = len(by_step) - self.beyond
        return by_step[end - self.open_steps : end]


@dataclass(frozen=True)
class Completions:
    """`past` has one for each earlier origin, or none if the series was never revised.

    `end_is_untold` if the window ends with the newest data, and the editions cannot show whether
    those are complete.
    """

    present: Completion
    past: list[Completion]
    end_is_untold: bool


def complete(
    context: Context, window: Window, origins: Sequence[float] = (), *, nowcast: bool = True
) -> Completions:
    """The present comes from the newest edition, and each of `origins` from the first to reach it.

    Without `nowcast` the counts stay as those editions reported them.
    """
    editions = StepEditions.load(context, window, min([window.data_through, *origins]))
    is_newest = bool(window.data_through == context.series.points.positions[-1])
    if editions is None or not editions.was_revised:
        has_settled = editions is not None and editions.has_settled()
        return Completions(Completion(window), [], is_newest and not has_settled)
    chosen = [editions.newest, *editions.first_reaching(np.array(origins))]
    nowcasts: list[Nowcast | None] = [None] * len(chosen)
    if nowcast:
        period, is_count = window.steps_in_period, measure_of(window) == "count"
        nowcasts = nowcast_origins(
            editions.read, editions.clocks, chosen, period=period, is_count=is_count
        )
    present = Completion(window, nowcasts[0], editions.last_step(editions.newest))
    past, steps = [], steps_of(window, np.array(origins)).tolist()
    for index, points in enumerate(editions.points_of(chosen[1:], np.array(origins))):
        beyond = editions.last_step(chosen[index + 1]) - steps[index]
        then = replace(window, points=points)
        past.append(Completion(then, nowcasts[index + 1], beyond))
    is_told = nowcasts[0] is not None or editions.has_settled()
    return Completions(present, past, is_newest and not is_told)
