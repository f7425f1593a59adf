"""A series as it was known at one origin."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self, get_args

import numpy as np

from ogive.engine.forecasting.constants import FEWEST_REPORTS, LARGEST_COUNT
from ogive.engine.forecasting.counts import DailyCounts, Mask
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

__all__ = ["Past"]

Period = Literal["day", "week", "month"]
Measure = Literal["count", "rate", "level"]


@dataclass(frozen=True)
class Past:
    """`values` has one entry for each consecutive `period`: NaN if unknown, which the last is not.

    By `measure` they are new counts (which may be estimates, and so not whole), new amounts in any
    other unit, such as cases per 100,000, or levels, such as occupied beds. A step that is not
    `reported` holds 0, and the next report covers it. `doubt` is the standard deviation of
    ln(1 + the last week or month), where that is an estimate; it widens the forecast.
    """

    values: Array
    period: Period = "day"
    measure: Measure = "count"
    reported: Mask | None = None
    doubt: float = 0.0

    @cached_property
    def grid(self) -> DailyCounts:
        """The values with the steps that were reported, whatever the length of a step."""
        values = np.asarray(self.values, dtype=np.float64)
        marks = np.ones(values.shape) if self.reported is None else self.reported
        return DailyCounts(values, np.asarray(marks, dtype=np.bool_))

    def through(self, step: int) -> Self:
        """The same series up to and including `step`, counted from 0."""
        reported = None if self.reported is None else self.reported[: step + 1]
        return replace(self, values=self.values[: step + 1], reported=reported)


def check_pasts(pasts: Sequence[Past]) -> None:
    if len({(past.period, past.measure) for past in pasts}) != 1:
        raise EstimationError(Message("cannot_estimate.mixed_pasts"))
    if pasts[0].period not in get_args(Period) or pasts[0].measure not in get_args(Measure):
        raise EstimationError(Message("cannot_estimate.period_or_measure"))
    for past in pasts:
        values, reported = past.grid.values, past.grid.reported
        if values.ndim != 1 or values.shape != reported.shape:
            raise EstimationError(Message("cannot_estimate.reported_shape"))
        if (known := past.grid.reports_through(values.size)) < FEWEST_REPORTS:
            what = Message("needed.values" if past.measure == "level" else "needed.new_counts")
            raise EstimationError(
                Message("cannot_estimate.few_reports", least=FEWEST_REPORTS, what=what, known=known)
            )
        if np.isnan(values[-1]) or not reported[-1]:
            raise EstimationError(Message("cannot_estimate.last_unknown"))
        if (np.abs(values) > LARGEST_COUNT).any():
            raise EstimationError(
                Message("cannot_estimate.too_large_to_forecast", most=LARGEST_COUNT)
            )
        if past.measure == "level" and ((values < 0).any() or not reported.all()):
            raise EstimationError(Message("cannot_estimate.negative_level"))
        if not 0 <= past.doubt < np.inf:
            raise EstimationError(Message("cannot_estimate.negative_doubt", doubt=past.doubt))
