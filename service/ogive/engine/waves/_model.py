"""How the wave network's outputs are read. Training reads them in the same way."""

from typing import NamedTuple

import numpy as np

from ogive.engine.forecasting.network import Weights, ordered
from ogive.engine.types import Array

LEVELS: Array = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
MIDDLE = LEVELS.size // 2
HORIZON_WEEKS = 52

# The model is for origins with this many cases in their recent weeks.
RECENT_WEEKS, FEWEST_CASES, FEWEST_WEEKS = 3, 10, 2

REMAINING, PEAK, PEAKED = slice(LEVELS.size), slice(LEVELS.size, 2 * LEVELS.size), 2 * LEVELS.size
OUTPUTS = PEAKED + 1
# These bring the outputs near 0 and their spread near 1. The first is in units of recent cases.
USUAL_REMAINING, PEAK_UNIT = 2.5, 8.0

# Added to the quantiles, which were too low out of fold: `python -m benchmarks.wave_widening`.
REMAINING_WIDENING: Array = np.array([0, 0, 0, 0.11, 0.35])
PEAK_WIDENING: Array = np.array([0, 0, 0, 0.79, 2.75])


class Answer(NamedTuple):
    """A row for each origin: quantiles of ln(1 + remaining) and of weeks to the peak."""

    log_remaining: Array
    weeks_to_peak: Array
    chance_peaked: Array


def read_outputs(raw: Weights, recent_cases: Array) -> Answer:
    """The mean over the seeds of `raw`, before widening."""
    usual = np.log(USUAL_REMAINING * recent_cases)[:, None]
    return Answer(
        usual + ordered(raw[..., REMAINING]).mean(axis=0),
        PEAK_UNIT * ordered(raw[..., PEAK]).mean(axis=0),
        0.5 + 0.5 * np.tanh(raw[..., PEAKED] / 2).mean(axis=0, dtype=np.float64),
    )
