"""Short, sharp outbreaks with steady delays, of which the real editions have none.

Without them the constants give the trend too much weight, and overshoot a sharp decline.
"""

import numpy as np

from training.nowcasting.vintages import Vintages

_OUTBREAKS, _WEEKS = 40, 18


def sharp_outbreaks(period: int) -> list[Vintages]:
    """With `period` steps in a week, and an edition at each step."""
    rng = np.random.default_rng(period)
    return [_outbreak(rng, period) for _ in range(_OUTBREAKS)]


def _outbreak(rng: np.random.Generator, period: int) -> Vintages:
    steps = np.arange(_WEEKS * period)
    weeks = steps / period - rng.uniform(4, 9)
    rise, fall = rng.uniform(0.4, 2), rng.uniform(0.3, 1.3)
    means = 10 ** rng.uniform(2, 4) / period / (np.exp(-rise * weeks) + np.exp(fall * weeks))
    finals = rng.poisson(means * rng.gamma(100 / period, period / 100, steps.size))
    shares = 1 - np.exp(-(steps + 1) / period / rng.uniform(0.4, 2.5))
    arrived = rng.multinomial(finals, np.diff([0, *shares, 1])).cumsum(axis=1)
    ages = steps[:, None] - steps
    counts = np.vstack([np.where(ages >= 0, arrived[steps, ages], np.nan), finals])
    published = [f"{step:04}" for step in range(steps.size + 1)]
    return Vintages(
        "simulated", "", steps * 7.0 / period, published, counts, [3 * period, steps[-1]]
    )
