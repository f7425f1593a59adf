"""Episodes: the stretches of an `alarms` table in which counts stayed high, or far below."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from itertools import groupby

from ogive.results.findings import Row, position_of, when_of


class Reason(StrEnum):
    ABOVE_THRESHOLD = auto()
    ABOVE_EXPECTED = auto()
    BELOW_EXPECTED = auto()


@dataclass(frozen=True, kw_only=True)
class Episode:
    """`after` is the position of the period before it, and it is `open` if the table ends in it.
    The reason and the figures are those of its last period."""

    reason: str
    after: float
    first_position: float
    last_position: float
    periods: int
    open: bool
    observed: float
    completed: float | None
    expected: float | None

    @property
    def columns(self) -> dict[str, object]:
        """Those of its alert."""
        return {name: value for name, value in vars(self).items() if name != "after"}


def is_low(reason: str | None) -> bool:
    return reason == Reason.BELOW_EXPECTED


def episodes_of(rows: Sequence[Row]) -> list[Episode]:
    """Oldest first. A period without a count neither ends an episode nor adds to it."""
    known = [at for at, row in enumerate(rows) if row["observed"] is not None]
    found = []
    for side, group in groupby(known, lambda at: rows[at]["reason"] and is_low(rows[at]["reason"])):
        if side is None:
            continue
        own = list(group)
        first, last = rows[own[0]], rows[own[-1]]
        found.append(
            Episode(
                reason=last["reason"],
                after=position_of(when_of(rows[own[0] - 1])) if own[0] else -math.inf,
                first_position=position_of(when_of(first)),
                last_position=position_of(when_of(last)),
                periods=own[-1] - own[0] + 1,
                open=own[-1] == known[-1],
                observed=last["observed"],
                completed=last["completed"],
                expected=last["baseline"],
            )
        )
    return found
