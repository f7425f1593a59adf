"""A series' stored editions as new counts on the steps of a window."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ogive.analyses.contract import Context
from ogive.analyses.window import Window
from ogive.engine.nowcasting import steps_read
from ogive.engine.types import Array
from ogive.series import Points
from ogive.series.editions import Editions

Indices = NDArray[np.int64]


def steps_of(window: Window, positions: Array) -> Indices:
    """Counted from the window's last observation, which is step 0."""
    t = window.timeline.t(positions)
    return np.asarray(np.round((t - window.t[-1]) / window.timeline.step), dtype=np.int64)


@dataclass(frozen=True)
class StepEditions:
    """Edition i is the revision `numbers[i]`, and ends in the column `clocks[i]`.

    Column 0 is the step `first_step`. `columns` are those of the `positions` that have a point.
    """

    window: Window
    stored: Editions
    numbers: Indices
    clocks: Indices
    first_step: int
    positions: Array
    columns: Indices

    @classmethod
    def load(cls, context: Context, window: Window, oldest: float) -> Self | None:
        """All that nowcasts from the position `oldest` on will read; None without two editions."""
        if context.editions is None or context.series.revision == 1:
            return None
        known = context.series.points.positions
        reach = steps_of(window, np.array([oldest]))[0] - steps_read(window.steps_in_period)
        since = known[max(int(np.searchsorted(steps_of(window, known), reach, "right")) - 1, 0)]
        stored = context.editions(float(since))
        standing = stored.standing()
        if standing.size < 2:
            return None
        positions = stored.newest_positions()
        steps = steps_of(window, positions)
        # An edition may end on a date that the series no longer has, or before those read.
        ends = stored.clocks[standing]
        standing = standing[positions.searchsorted(ends) < positions.searchsorted(ends, "right")]
        reaches_the_end = standing.size > 1 and stored.clocks[standing[-1]] >= window.data_through
        if not (reaches_the_end and np.diff(steps).all()):
            return None
        columns = steps - steps[0]
        clocks = columns[np.searchsorted(positions, stored.clocks[standing])]
        numbers = stored.numbers[standing]
        return cls(window, stored, numbers, clocks, int(steps[0]), positions, columns)

    @property
    def newest(self) -> int:
        return self.clocks.size - 1

    @property
    def was_revised(self) -> bool:
        """Otherwise every point was stored once, after all those before it."""
        rows = self.stored
        return not np.diff(rows.positions).all() or bool((np.diff(rows.revisions) < 0).any())

    def last_step(self, edition: int) -> int:
        return self.first_step + int(self.clocks[edition])

    def first_reaching(self, positions: Array) -> list[int]:
        columns = steps_of(self.window, positions) - self.first_step
        found: list[int] = np.searchsorted(self.clocks, columns).tolist()
        return found

    def has_settled(self) -> bool:
        """Whether the last date of the edition before the newest has kept its value."""
        earlier = np.flatnonzero(self.clocks < self.clocks[-1])[-1:]
        if not earlier.size:
            return False
        position = self.positions[self.columns == self.clocks[earlier[0]]]
        then, now = self.stored.values_at(self.numbers[[earlier[0], -1]], position)
        return bool(then[0] == now[0])

    def points_of(self, editions: list[int], origins: Array) -> list[Points]:
        """The window's points up to each origin, as its edition had them.

        Today's stand in for those older than any read, and for the origin if the edition lacks it.
        """
        points = self.window.points
        values = self.stored.values_at(self.numbers[editions], points.positions)
        first = np.isfinite(values).argmax(axis=1)
        # Older totals join on without a jump.
        offsets = np.nan_to_num(values[np.arange(len(values)), first] - points.values[first])
        todays = points.values + offsets[:, None] * (self.window.kind == "cumulative")
        stands_in = (np.arange(len(points)) < first[:, None]) | (
            points.positions == origins[:, None]
        )
        values = np.where(np.isnan(values) & stands_in, todays, values)
        known = np.isfinite(values) & (points.positions <= origins[:, None])
        return [
            replace(points, values=row).where(kept) for row, kept in zip(values, known, strict=True)
        ]

    def read(self, editions: Indices) -> Array:
        """New counts, or levels, with a row for each edition and a column for each step."""
        values = self.stored.values_at(self.numbers[editions], self.positions)
        table = np.full((editions.size, self.columns[-1] + 1), np.nan)
        table[:, self.columns] = values
        if self.window.is_count_per_step:
            return table
        if self.window.kind == "level":
            # Only changes are used, so a level that goes below zero can be lifted clear of it.
            lowest = np.nanmin(values)
            return table if lowest >= 0 else table - lowest + (np.nanmax(values) - lowest)
        if self.window.kind == "incident":
            table = np.where(np.isnan(table), np.nan, np.nancumsum(table, axis=1))
        return np.diff(_spread_over_gaps(table, self.clocks[editions]), axis=1, prepend=np.nan)


def _spread_over_gaps(totals: Array, clocks: Indices) -> Array:
    steps = np.arange(totals.shape[1])
    known = np.isfinite(totals)
    for row in np.flatnonzero(known.sum(axis=1) <= clocks):
        at = steps[known[row]]
        if at.size:
            totals[row] = np.interp(steps, at, totals[row, at], left=np.nan, right=np.nan)
    return totals
