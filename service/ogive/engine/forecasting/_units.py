"""A unit in which rates and levels look like counts, so that one forecaster serves them all."""

import numpy as np

from ogive.engine.types import Array

_STEPS_READ = 104
# Real counts vary this many times as much as Poisson ones.
_USUAL_DISPERSION = 4.0
# Above this count, the size of the counts no longer affects the forecast.
_LARGEST_COUNT = 5000.0


def counting_unit(values: Array) -> float:
    """The size of one case, estimated from the noise. It scales with the values."""
    recent = values[np.isfinite(values)][-_STEPS_READ:]
    # A difference of two equal totals may be a rounding error instead of 0.
    is_positive = recent > 1e-9 * np.abs(recent).max()
    if not is_positive.any():
        return _idle_unit(values)
    positive = recent[is_positive]
    # The second differences of the roots of Poisson counts average about 1.
    bends = np.abs(np.diff(np.sqrt(np.where(is_positive, recent, np.nan)), 2))
    bends = bends[np.isfinite(bends)]
    unit = positive.min()
    if bends.size > 0.5 * (recent.size - 2):
        # Where there are zeros the counts are small, and chance is nearly all of their noise.
        unit = min(unit, bends.mean() ** 2 / (_USUAL_DISPERSION if is_positive.all() else 1))
    return float(max(unit, positive[-8:].mean() / _LARGEST_COUNT))


def _idle_unit(values: Array) -> float:
    """The smallest amount ever seen. With none, nothing gives a scale, and the unit is 0."""
    positive = values[values > 0]
    return float(positive.min()) if positive.size else 0.0
