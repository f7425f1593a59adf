"""A nowcast by step: each period's remainder divided among its days, and joint draws of it."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from ogive.engine.nowcasting._evidence import Evidence
from ogive.engine.nowcasting._periods import CompletedPeriods, scores_at
from ogive.engine.nowcasting._triangle import OPEN_PERIODS
from ogive.engine.predictive import joint_ranks
from ogive.engine.types import Array

_DRAWS = 1000
# When this share of a day is reported, its own count gets half the weight in its remainder.
_HALF_WEIGHT_AT = 0.5
# This gives the errors of the two newest periods a correlation of 0.6.
_PERSISTENCE = 0.75
# The squared variation of a day's remainder within its week: in any case, and for each count.
_UNEVEN, _UNEVEN_COUNTS = 0.15, 1.0
_ONE_DEVIATION = scores_at(np.array([0.1587, 0.8413]))


@dataclass(frozen=True)
class Nowcast:
    """The recent steps that may still change, oldest first, in whole periods up to the last step.

    `reported` is NaN where a step has no value, and `remainder` is what is expected to be added to
    it. `doubts` is the standard deviation of ln(1 + each period's sum), newest first.
    """

    reported: Array
    remainder: Array
    doubts: Array
    # The distribution of the periods' sums, newest first and in these units. A departure from a
    # period's median falls on its steps in the proportions of the loads.
    _periods: CompletedPeriods
    _unit: float
    _loads: Array

    @property
    def completed(self) -> Array:
        """Each period's sum is the median of its final count."""
        return self.reported + self.remainder

    def draw_remainders(self, seed: int = 0) -> Array:
        """1,000 joint draws from `seed` of what will be added, with a row for each step."""
        count = self._periods.median.size
        loads, remainder = self._loads.reshape(count, -1, 1), self.remainder.reshape(count, -1, 1)
        scores, normal = _random(seed, loads.shape[1])
        finals = self._periods.at(scores[:, :count])
        departures = (finals - self._periods.median[:, None])[::-1, None] * self._unit
        draws = remainder + departures * loads
        if loads.shape[1] > 1:
            counts = np.abs(remainder) / self._unit + 0.1
            spread = np.sqrt(np.log1p(_UNEVEN + _UNEVEN_COUNTS / counts))
            uneven = loads * np.exp(spread * normal[:count] - spread**2 / 2)
            whole = remainder.sum(axis=1, keepdims=True) + departures
            draws += whole * (uneven / (uneven.sum(axis=1, keepdims=True) + 1e-300) - loads)
        return np.asarray(draws.reshape(-1, _DRAWS))


def divide_periods(
    periods: CompletedPeriods, reported: Array, shares: Array, evidence: Evidence, units: Array
) -> list[Nowcast | None]:
    """One for each origin. `reported` and `shares` are by origin, period back and step back."""
    known = np.isfinite(reported)
    counts, expected = np.where(known, reported, 0.0), evidence.course.shape * known
    finals = (counts + _HALF_WEIGHT_AT * expected * periods.median[..., None]) / (
        shares + _HALF_WEIGHT_AT
    )
    missing = (1 - shares) * finals
    missing = np.where(evidence.falls[:, None, None], missing, np.maximum(missing, 0))
    loads = np.abs(missing) + 1e-9 * expected
    loads /= np.maximum(loads.sum(axis=2, keepdims=True), 1e-300)
    unexplained = periods.median - (counts + missing).sum(axis=2)
    remainder = np.maximum(missing + unexplained[..., None] * loads, -counts)
    doubts = np.diff(np.log1p(periods.at(_ONE_DEVIATION)))[..., 0] / 2

    def of_origin(origin: int, count: int) -> Nowcast:
        unit = float(units[origin])
        by_step = (each[origin, :count].ravel()[::-1] for each in (reported, remainder, loads))
        as_reported, to_come, its_loads = by_step
        its_periods = periods.select(np.s_[origin, :count])
        return Nowcast(
            as_reported * unit, to_come * unit, doubts[origin, :count], its_periods, unit, its_loads
        )

    counts_open = (evidence.is_open & known.any(axis=2)) * np.arange(1, OPEN_PERIODS + 1)
    return [
        of_origin(origin, count) if count else None
        for origin, count in enumerate(counts_open.max(axis=1).tolist())
    ]


@cache
def _even_scores() -> Array:
    return scores_at((np.arange(_DRAWS) + 0.5) / _DRAWS)


@lru_cache(maxsize=4)
def _random(seed: int, period: int) -> tuple[Array, Array]:
    """Scores for each period, which take every level once, and normal noise for each step."""
    # The seeds are shifted, so that these draws are independent of a forecast with the same seed.
    ranks = joint_ranks(OPEN_PERIODS, _DRAWS, persistence=_PERSISTENCE, seed=seed + 2**32)
    normal = np.random.default_rng([seed, 2]).standard_normal((OPEN_PERIODS, period, _DRAWS))
    return _even_scores()[:, ranks], normal
