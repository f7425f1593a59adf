"""One forecast from all the members, of days, weeks or months, and of counts, rates or levels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting._levels import fill_days
from ogive.engine.forecasting._reading import Reading, read
from ogive.engine.forecasting.cleaning import Correction, Reason, list_corrections
from ogive.engine.forecasting.members import Member
from ogive.engine.forecasting.members.count_filter import count_filter
from ogive.engine.forecasting.members.learned import learned
from ogive.engine.forecasting.past import Measure, Past, check_pasts
from ogive.engine.forecasting.paths import divide_weeks
from ogive.engine.forecasting.weeks import student_scores
from ogive.engine.predictive import draw_quantiles, interpolate, joint_draws
from ogive.engine.types import HUB_LEVELS, Array, EstimationError
from ogive.wording import Message

__all__ = ["Prediction", "predict"]

_MEMBERS: tuple[Member, ...] = (count_filter, learned)

_TAIL = np.array([0.0005, 0.001, 0.005])
_LEVELS = np.concatenate([_TAIL, HUB_LEVELS, [0.995, 0.999, 0.9995]])
_MEDIAN = _LEVELS.size // 2
_NORMAL_SCORES = ndtri(_LEVELS)
# Beyond 1%, the quantiles go on from those at 5% and 1% as Student's t would.
_TAIL_SPANS = (student_scores(_TAIL) - student_scores(HUB_LEVELS[0])) / (
    student_scores(HUB_LEVELS[0]) - student_scores(HUB_LEVELS[2])
)
# Keeps the far tail of a wild series within floating point.
_LARGEST_LOG = 300.0
# Out of fold, the bands were too narrow for levels, and too low in an outbreak's first weeks.
_LEVEL_STRETCH = 1.2
_YOUNG_STRETCH = 1.3
# `_YOUNG_STRETCH` applies in full until 6 weeks after the first case, and fades out by 12.
_YOUNG_WEEKS = (6, 12)


@dataclass(frozen=True)
class Prediction:
    """What `predict` gives. Counts are whole numbers, and quantiles never cross.

    An origin is a point from which a forecast is made: one for each past, the present first.
    """

    past: Past  # the series as it is known now
    steps: int  # how many of its days, weeks or months are forecast
    seed: int  # fixes the joint paths
    _reading: Reading  # the cleaned counts that the members forecast from, by origin
    _units: Array  # by origin, the size of one count in the series' own unit
    _logs: Array  # quantiles of ln(1 + count) by origin, period and each of `_LEVELS`

    def periods(self, levels: Array = HUB_LEVELS) -> Array:
        """Quantiles by origin, period and each of the `levels`, the present origin first.

        A period is a step of the series, except that daily counts and rates go by 7-day blocks.
        """
        counts = self._counts(interpolate(self._logs, _LEVELS, _checked(levels)))
        return counts * self._units[:, None, None]

    def quantiles(self, levels: Array = HUB_LEVELS) -> Array:
        """The value at each step from the present origin: a row of quantiles at the `levels`."""
        if self._reading.days is None:
            return np.asarray(self.periods(levels)[0])
        return self.summarise(self.paths[: self.steps], levels)

    def accumulated(self, levels: Array = HUB_LEVELS) -> Array:
        """The sum of the values up to each step, at the `levels`."""
        return self.summarise(self.paths[: self.steps].cumsum(axis=0), levels)

    def summarise(self, paths: Array, levels: Array = HUB_LEVELS) -> Array:
        """The quantiles at `levels` of each row of `paths`, which may be any sums of the paths."""
        quantiles = draw_quantiles(np.sort(paths), _checked(levels))
        return np.round(quantiles) if self.past.measure == "count" else quantiles

    @cached_property
    def paths(self) -> Array:
        """Joint paths, one to a column. Those of daily counts and rates fill their last week."""
        counts = self._counts(joint_draws(self._logs[0], _LEVELS, c.PATHS, seed=self.seed))
        if days := self._reading.days:
            last_week = math.log1p(self._reading.periods[0, -1])
            # The last day lies three days past the middle of its week.
            today = last_week + (max(self._logs[0, 0, _MEDIAN], 0) - last_week) * 3 / 7
            rate, whole = math.expm1(today) / 7, self.past.measure == "count"
            counts = divide_weeks(counts, rate, days.rhythm(), self.seed, whole=whole)
        return np.asarray(counts * self._units[0])

    def corrections(self) -> list[Correction]:
        """The recent values that were not taken as reported. Their `day` is a step of the past."""
        grid, reading, unit = self.past.grid, self._reading, float(self._units[0])
        if reading.days:
            return list_corrections(reading.days, grid, unit)
        if reading.reasons is None:
            return []
        found = []
        for back in np.flatnonzero(reading.reasons[0]) - reading.reasons.shape[1]:
            reason = Reason(reading.reasons[0, back])
            sent = float(grid.values[back]) if grid.reported[back] else math.nan
            is_late = reason == Reason.NOT_YET_REPORTED
            used = math.nan if is_late else float(reading.periods[0, back]) * unit
            found.append(Correction(len(grid) + int(back), sent, used, reason))
        return found

    def recent_days(self, days: int) -> Array:
        """The last so many `days` of a daily past, with mistakes mended and gaps filled."""
        if not self._reading.days:
            raise EstimationError(Message("cannot_estimate.not_daily"))
        known = self._reading.days.rhythm()[-days:] * self._units[0]
        return np.concatenate([np.full(days - known.size, known.mean()), known])

    def _counts(self, logs: Array) -> Array:
        counts = np.expm1(np.clip(logs, 0, _LARGEST_LOG))
        if self.past.measure == "count":
            return np.asarray(np.round(counts))
        # Rates and levels are not rounded, but under half a case is still none.
        return np.where(counts < 0.5, 0.0, counts)


def predict(pasts: Sequence[Past], steps: int, *, seed: int = 0) -> Prediction:
    """Forecast so many `steps` from the end of each of the `pasts`; `seed` fixes the joint paths.

    The first past is the present. Any others are earlier origins of the same series, each as it
    was known then. Steps reach 28 days, 13 weeks or 36 months.
    """
    check_pasts(pasts)
    period, furthest = pasts[0].period, c.FURTHEST[pasts[0].period]
    if not 1 <= steps <= furthest:
        unit = Message(f"periods.{period}")
        raise EstimationError(
            Message("cannot_estimate.reach", most=furthest, unit=unit, steps=steps)
        )
    reading, units = read(pasts)
    periods = math.ceil(steps / 7) if period == "day" else steps
    forecasts = [logs for member in _MEMBERS if (logs := member(reading, periods)) is not None]
    logs = _stretched(np.mean(forecasts, axis=0), _stretch_factors(reading, pasts[0].measure))
    logs = _with_tails(_covering_both(logs, reading.either))
    doubts = np.array([past.doubt for past in pasts])
    if doubts.any():
        logs = _widened(logs, doubts)
    if period == "day" and pasts[0].measure == "level":
        daily = [past.grid.values / (unit or 1) for past, unit in zip(pasts, units, strict=True)]
        logs = np.array([fill_days(*each)[:steps] for each in zip(daily, logs, strict=True)])
    return Prediction(pasts[0], steps, seed, reading, units, logs)


def _stretch_factors(reading: Reading, measure: Measure) -> Array:
    """By origin, the factors by which the lower and the upper side are to be stretched."""
    factors = np.full((len(reading.periods), 1, 2), _LEVEL_STRETCH if measure == "level" else 1.0)
    if not reading.monthly:
        has_cases = reading.periods > 0
        weeks = np.where(
            has_cases.any(axis=1), has_cases.shape[1] - has_cases.argmax(axis=1), np.inf
        )
        factors[:, 0, 1] *= np.interp(weeks, _YOUNG_WEEKS, [_YOUNG_STRETCH, 1])
    return factors


def _covering_both(logs: Array, either: Array) -> Array:
    """Stretch each side until the 95% band holds both readings of a last count that is in doubt."""
    median = logs[..., HUB_LEVELS.size // 2, None]
    return _stretched(logs, np.fmax((either[:, None] - median) / (logs[..., [1, -2]] - median), 1))


def _stretched(logs: Array, factors: Array) -> Array:
    """The last axis of `factors` has one for the quantiles below the median, and one for above."""
    distances = logs - logs[..., HUB_LEVELS.size // 2, None]
    return np.asarray(logs + distances * (factors[..., (HUB_LEVELS > 0.5).astype(np.int64)] - 1))


def _with_tails(logs: Array) -> Array:
    low, high = logs[..., :1], logs[..., -1:]
    below = low + (low - logs[..., 2:3]) * _TAIL_SPANS
    above = high + (high - logs[..., -3:-2]) * _TAIL_SPANS[::-1]
    return np.concatenate([below, logs, above], axis=-1)


def _widened(logs: Array, doubts: Array) -> Array:
    """Add each origin's doubt to the distance of its quantiles from the median, in quadrature."""
    distance = np.abs(logs - logs[..., _MEDIAN, None])
    wider = np.hypot(distance, doubts[:, None, None] * _NORMAL_SCORES)
    return np.asarray(logs + np.sign(_NORMAL_SCORES) * (wider - distance))


def _checked(levels: Array) -> Array:
    wanted = np.asarray(levels, dtype=np.float64)
    if not ((wanted >= _LEVELS[0]) & (wanted <= _LEVELS[-1])).all():
        raise EstimationError(Message("cannot_estimate.levels", low=_LEVELS[0], high=_LEVELS[-1]))
    return wanted
