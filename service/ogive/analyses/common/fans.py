"""Forecasts as quantiles by step. Every view of the `forecast` table is read from these."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ogive.analyses.common.tables import Cell
from ogive.engine.types import HUB_LEVELS, Array

# `epiweek` is new counts in Sunday-to-Saturday weeks: dated by the Saturday, step 1 being the week
# that holds the day after the last observation, with what was observed of it added.
Target = Literal["cumulative", "incident", "level", "weekly", "epiweek"]

# Other levels are interpolated on reading. Single models keep fewer, to keep the database small.
LEVELS: Array = np.r_[0.001, 0.005, HUB_LEVELS, 0.995, 0.999]
FEW_LEVELS: Array = np.array([0.001, 0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975, 0.999])


@dataclass(frozen=True)
class Fan:
    """One model's forecast of one target: `quantiles[i, j]` is step i + 1 at `levels[j]`.

    NaN marks a figure that cannot be estimated. `floor` is the last total under a forecast of
    totals. `columns` adds columns to the rows, each with one cell for all steps or a list with one
    per step.
    """

    model: str
    target: Target
    t: Array
    dates: Sequence[str | None]
    levels: Array
    quantiles: Array
    floor: float = 0.0
    columns: Mapping[str, Cell | Sequence[Cell]] = field(default_factory=dict)
