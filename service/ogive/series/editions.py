"""What a series said at each of its revisions.

An edition is the series as it stood at one revision. Its clock is its last position, never the time
at which it was stored, so the same history gives the same editions however it arrived.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ogive.engine.types import Array

Numbers = NDArray[np.int64]


@dataclass(frozen=True)
class Editions:
    """The stored rows of a series with one path, and the revisions that they belong to.

    Rows are ordered by position and then revision, and a value of NaN withdraws its point. They
    may leave out the oldest positions.

    `numbers` lists the revisions in order. For each, `clocks` holds its last position (NaN if it
    has no points), and `restores` the revision that it restored (0 if none, and -1 for the
    empty series).
    """

    positions: Array
    revisions: Numbers
    values: Array
    numbers: Numbers
    clocks: Array
    restores: Numbers

    def through(self, revision: int) -> "Editions":
        """The history as it was known at a revision."""
        known = self.numbers <= revision
        return replace(
            self._where(self.revisions <= revision),
            numbers=self.numbers[known],
            clocks=self.clocks[known],
            restores=self.restores[known],
        )

    def since(self, position: float) -> "Editions":
        return self._where(self.positions >= position)

    def first_reaching(self, position: float) -> int:
        """The first revision with a point at or after the position; else the newest."""
        return int(self.numbers[self.clocks >= position].min(initial=self.numbers[-1]))

    def standing(self) -> NDArray[np.intp]:
        """Indices of the revisions that led to the newest, whose clocks never go back.

        A restore undoes the revisions since the one restored. A revision that reached further than
        a later one held a wrong date.
        """
        kept = ~np.isnan(self.clocks)
        before = np.inf
        for index in np.flatnonzero(self.restores)[::-1]:
            if self.numbers[index] <= before:
                before = self.restores[index]
                kept[(self.numbers > before) & (self.numbers <= self.numbers[index])] = False
        indices = np.flatnonzero(kept)
        clocks = self.clocks[indices]
        return indices[clocks <= np.minimum.accumulate(clocks[::-1])[::-1]]

    def newest_positions(self) -> Array:
        """Those at which the newest revision has a point."""
        is_kept = ~np.isnan(self.values)
        is_kept[:-1] &= self.positions[1:] != self.positions[:-1]
        return self.positions[is_kept]

    def values_at(self, revisions: Numbers, positions: Array) -> Array:
        """A row for each revision and a column for each position; NaN where it had no point."""
        if not self.positions.size:
            return np.full((revisions.size, positions.size), np.nan)
        first = np.searchsorted(self.positions, positions)
        stride = int(max(self.revisions.max(), revisions.max(initial=0))) + 1
        keys = self.positions.searchsorted(self.positions) * stride
        wanted = first[:, None] * stride + revisions
        rows = np.searchsorted(keys + self.revisions, wanted, side="right") - 1
        found = (rows >= first[:, None]) & (self.positions[rows] == positions[:, None])
        return np.where(found, self.values[rows], np.nan).T

    def _where(self, rows: NDArray[np.bool_]) -> "Editions":
        return replace(
            self,
            positions=self.positions[rows],
            revisions=self.revisions[rows],
            values=self.values[rows],
        )
