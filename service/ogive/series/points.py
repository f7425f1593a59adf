"""Observations as columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ogive.engine.types import Array
from ogive.wording.message import Message, first_few

Kind = Literal["cumulative", "incident", "level"]

_LISTED = 5


@dataclass(frozen=True)
class Points:
    """Finite observations, ordered by path and then position, with no pair of those twice.

    A position is the day's ordinal (`date.toordinal`) if `dated`, else the number t as given.
    The path of a series with one trajectory is "".
    """

    positions: Array
    values: Array
    paths: NDArray[np.object_]
    dated: bool

    @classmethod
    def sorted(
        cls,
        positions: ArrayLike,
        values: ArrayLike,
        paths: Sequence[str] | None = None,
        *,
        dated: bool,
    ) -> Self:
        """From `positions` (days if `dated`), `values` and any `paths`, in any order."""
        at = np.asarray(positions, dtype=np.float64)
        order = np.argsort(at, kind="stable")
        if paths is None:
            names = np.full(at.size, "", dtype=object)
        else:
            names = np.array(paths, dtype=object)
            order = order[np.argsort(names[order], kind="stable")]
        return cls(at[order], np.asarray(values, dtype=np.float64)[order], names[order], dated)

    def __len__(self) -> int:
        return self.positions.size

    def where(self, keep: NDArray[np.bool_]) -> "Points":
        """The points that `keep` marks."""
        return Points(self.positions[keep], self.values[keep], self.paths[keep], self.dated)

    def by_place(self) -> dict[tuple[str, float], float]:
        """Values by path and position."""
        places = zip(self.paths.tolist(), self.positions.tolist(), strict=True)
        return dict(zip(places, self.values.tolist(), strict=True))

    def updated_by(self, newer: "Points") -> "Points":
        """These points and the `newer` ones, which win where both have one."""
        both = Points.sorted(
            np.concatenate([self.positions, newer.positions]),
            np.concatenate([self.values, newer.values]),
            [*self.paths, *newer.paths] if any(self.paths[-1:]) or any(newer.paths[-1:]) else None,
            dated=newer.dated,
        )
        return both.where(both.is_last_at_its_place())

    def is_last_at_its_place(self) -> NDArray[np.bool_]:
        """For ordered points that still hold several values of one path and position."""
        moves_on = (np.diff(self.positions) != 0) | (self.paths[1:] != self.paths[:-1])
        return np.append(moves_on, True)[: len(self)]

    @property
    def has_several_paths(self) -> bool:
        return len(self) > 0 and bool(self.paths[0] != self.paths[-1])

    @property
    def are_whole(self) -> bool:
        return bool((self.values == np.round(self.values)).all())

    @property
    def last_position(self) -> float | None:
        return float(self.positions.max()) if len(self) else None

    def listing(self, positions: Array) -> Message:
        """The first few of these `positions`, as a message names them."""
        return first_few([self.label(one) for one in positions[:_LISTED]], positions.size)

    def label(self, position: float) -> Message:
        """A `position` as a message names it."""
        if self.dated:
            return Message("position.day", day=date.fromordinal(int(position)))
        return Message("position.t", t=position)


def position_cell(position: float | None, *, dated: bool | None) -> str | float | None:
    """A position as a table shows it: an ISO date, or t."""
    return _iso(position) if dated and position is not None else position


def _iso(position: float) -> str:
    return date.fromordinal(int(position)).isoformat()
