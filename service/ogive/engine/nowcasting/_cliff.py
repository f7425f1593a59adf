"""Whether a single edition ends in a drop that looks like late reporting."""

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.types import Array

# On the log scale, the end must lie below its trend by a margin and this many deviations.
_MARGIN, _DEVIATIONS = 0.2, 1.6
# The share of the previous period's fall that is expected to go on.
_FALL_KEPT = 0.5
_PERIODS_COMPARED = 26
# The deviation of a series with no history, and how many periods of history that counts for.
_USUAL_DEVIATION, _USUAL_PERIODS = 0.2, 3
_LAST_DAYS = 2
_FEWEST_EXPECTED = 15


def looks_incomplete(counts: ArrayLike, *, period: int = 1, is_count: bool = True) -> bool:
    """Whether the last period, or its last days, fall far more than is usual in this series.

    `counts` are new counts in consecutive steps, NaN where unknown. `period` and `is_count` are as
    for `nowcast`.
    """
    values = np.maximum(np.asarray(counts, dtype=np.float64), 0)
    periods = min(values.size // period, _PERIODS_COMPARED + 3)
    if periods < 2 or not (values[-periods * period :] > 0).any():
        return False
    table = values[-periods * period :].reshape(periods, period)
    table = table if is_count else table * (1e4 / np.nanmax(table))
    sums = table.sum(axis=1)
    growth = np.diff(np.log1p(sums))
    carried = np.nan_to_num(np.concatenate([[0], _FALL_KEPT * np.minimum(growth[:-1], 0)]))
    if _is_cliff(growth - carried, sums[-2] * np.exp(carried[-1])):
        return True
    if period <= _LAST_DAYS:
        return False
    # Against the same weekdays a week before, and the growth that the other days show.
    first, last = table[:, :-_LAST_DAYS].sum(axis=1), table[:, -_LAST_DAYS:].sum(axis=1)
    carried = np.minimum(np.diff(np.log1p(first)), 0) * _FALL_KEPT
    return _is_cliff(np.diff(np.log1p(last)) - carried, last[-2] * np.exp(carried[-1]))


def _is_cliff(surprises: Array, expected: float) -> bool:
    """`surprises` are on the log scale, and the last is that of a count with this expectation."""
    past = np.abs(surprises[:-1][np.isfinite(surprises[:-1])])
    own = 1.48 * float(np.median(past)) if past.size else 0.0
    deviation = (past.size * own + _USUAL_PERIODS * _USUAL_DEVIATION) / (past.size + _USUAL_PERIODS)
    deviation = max(deviation, np.sqrt(2 / (expected + 1)))
    return bool(expected >= _FEWEST_EXPECTED and surprises[-1] < -_MARGIN - _DEVIATIONS * deviation)
