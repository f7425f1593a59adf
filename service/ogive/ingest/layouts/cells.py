"""Values as flat columns, on their way from a table to series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ogive.engine.types import Array
from ogive.ingest.grid import Indices, Mask
from ogive.ingest.layouts.labels import Labels
from ogive.series import Frequency


@dataclass(frozen=True)
class Values:
    """A value for each selected row and each of `columns`; `positions` broadcasts to them.

    `others` are the columns that nothing was read from, and `time` those that gave the positions.
    If `column_is_series`, each column is a series of its own, and its name ends the key. `reported`
    is the day on which each row became known.
    """

    columns: list[int]
    numbers: Array
    positions: Array
    labels: Labels
    others: list[int]
    dated: bool
    frequency: Frequency | None
    time: Sequence[int] = ()
    column_is_series: bool = False
    reported: Array | None = None


@dataclass(frozen=True)
class Cells:
    """A track is one path of one series. A blank is NaN.

    `origins` index the flattened `Values.numbers`, and are -1 for a zero that was filled in.
    """

    tracks: Indices
    positions: Array
    numbers: Array
    origins: Indices
    reported: Array | None = None

    def take(self, which: Indices | Mask | slice) -> "Cells":
        reported = None if self.reported is None else self.reported[which]
        columns = self.tracks[which], self.positions[which], self.numbers[which]
        return Cells(*columns, self.origins[which], reported)

    def joined(self, more: "Cells") -> "Cells":
        pairs = ((name, ours, getattr(more, name)) for name, ours in vars(self).items())
        both = {name: np.concatenate(pair) for name, *pair in pairs if pair[0] is not None}
        return Cells(**both).ordered()

    def ordered(self) -> "Cells":
        """By track, position and report day, and blanks last."""
        days = () if self.reported is None else (self.reported,)
        return self.take(np.lexsort((np.isnan(self.numbers), *days, self.positions, self.tracks)))

    def opens_place(self) -> Mask:
        """For ordered cells: whether each is the first of its track and position."""
        moves = (self.tracks[1:] != self.tracks[:-1]) | (self.positions[1:] != self.positions[:-1])
        return np.append(True, moves)[: self.tracks.size]

    def opens_report(self) -> Mask:
        """As `opens_place`, or else the first of a report day."""
        opens = self.opens_place()
        if self.reported is not None:
            opens[1:] |= self.reported[1:] != self.reported[:-1]
        return opens
