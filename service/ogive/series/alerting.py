"""What counts as an alarm in one series."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, Self

Sensitivity = Literal["low", "normal", "high"]
# As a series stores it: None for the defaults, False for no alerts, or the fields that were set.
Declared = Mapping[str, Any] | Literal[False] | None

_CHANCES: dict[Sensitivity, float] = {"low": 0.0015, "normal": 0.007, "high": 0.02}


@dataclass(frozen=True)
class Alerting:
    """An alarm has the `fewest` cases or more. No period before the day `since` is a baseline.
    A reported count over the `threshold` is an alarm, however usual."""

    sensitivity: Sensitivity = "normal"
    fewest: int = 3
    since: date | None = None
    threshold: float | None = None

    @classmethod
    def of(cls, declared: Declared, threshold: float | None = None) -> Self:
        fields = dict(declared or {})
        since = fields.pop("since", None)
        return cls(**fields, since=since and date.fromisoformat(since), threshold=threshold)

    @property
    def chance(self) -> float:
        """A count that is rarer than this is an alarm."""
        return _CHANCES[self.sensitivity]

    @property
    def first_day(self) -> float:
        return self.since.toordinal() if self.since else -math.inf


DEFAULTS = Alerting()
