"""Episodes: the stretches of an `alarms` table in which counts stayed high, or far below."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from itertools import groupby
from typing import Any

from ogive.results.findings import position_of


class Reason(StrEnum):
    ABOVE_THRESHOLD = auto()
    ABOVE_EXPECTED = auto()
    BELOW_EXPECTED = auto()


@dataclass(frozen=True, kw_only=True)
class Episode:
    """`after` is the position of the period before it, it `is_cut` if the table begins in it, and
    `open` if the table ends in it. The reason and the figures are those of its last period."""

    reason: str
    after: float
    is_cut: bool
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
        return {
            name: value for name, value in vars(self).items() if name not in ("after", "is_cut")
        }


def is_low(reason: str | None) -> bool:
    return reason == Reason.BELOW_EXPECTED


def episodes_of(alarms: Mapping[str, Sequence[Any]]) -> list[Episode]:
    """Oldest first. A period without a count neither ends an episode nor adds to it."""
    reasons, found = alarms["reason"], []
    known = [at for at, count in enumerate(alarms["observed"]) if count is not None]

    def position(at: int) -> float:
        return position_of(alarms["date"][at] or alarms["t"][at])

    for side, group in groupby(known, lambda at: reasons[at] and is_low(reasons[at])):
        if side is not None:
            own = list(group)
            first, last = own[0], own[-1]
            episode = Episode(
                reason=reasons[last],
                after=position(first - 1) if first else math.nextafter(position(0), -math.inf),
                is_cut=not first,
                first_position=position(first),
                last_position=position(last),
                periods=last - first + 1,
                open=last == known[-1],
                observed=alarms["observed"][last],
                completed=alarms["completed"][last],
                expected=alarms["baseline"][last],
            )
            found.append(episode)
    return found
