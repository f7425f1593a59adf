"""Alarms: a count, or the last two together, beyond what the baseline makes likely."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ogive.engine.detection._baseline import Baseline, baseline_of
from ogive.engine.detection._season import Season, season_of
from ogive.engine.detection._tail import upper_tail
from ogive.engine.types import Array

Flags = NDArray[np.bool_]

_WEEKS_A_YEAR = 365.25 / 7
# Periods of history before the first is judged: weeks, or longer periods.
_FEWEST_WEEKS, _FEWEST_LONGER = 8, 4
# Older periods no longer move the baseline, and would cost time.
_PERIODS_READ = 520
# An outbreak grows, so the first count of a pair has only this weight. The second must itself be
# so many standard deviations above the expected.
_FIRST_OF_A_PAIR, _SECOND_OF_A_PAIR = 0.7, 1.0
# What the last two counts may yet be multiplied by, where nothing tells how complete they are.
_UNTOLD_GROWTH = (2.0, 6.0)
# After so many periods of an episode, the variance around its baseline has doubled.
_DRIFT_PERIODS = 26


@dataclass(frozen=True)
class Detection:
    """One entry for each period of the last year, oldest first; NaN where history is too short.

    `expected` comes from the periods before, and a reported count above `limit` is an `alarm`.
    `chance` is that of so high a count, or of so high a pair with the one before it.

    The expected follows an outbreak up, so its alarms soon stop. `high` marks each period from an
    alarm until the counts return, and `baseline` is what was expected of it before that alarm.
    `low` marks the counts that are far below the expected. An unknown count changes neither.
    """

    expected: Array
    limit: Array
    chance: Array
    alarm: Flags
    high: Flags
    low: Flags
    baseline: Array


def detect(
    counts: ArrayLike,
    *,
    year: float = _WEEKS_A_YEAR,
    chance: float = 0.007,
    fewest: int = 3,
    reported: ArrayLike | None = None,
    doubts: ArrayLike | None = None,
    end_is_untold: bool = False,
) -> Detection:
    """`counts` are of consecutive periods, NaN where unknown. A `year` has so many periods, or 0
    if there is no calendar. An alarm is rarer than `chance`, and has the `fewest` cases or more;
    if that is 1, any case is an alarm where less than one is expected.

    Where counts are estimates, `reported` is what has come so far, and `doubts` are the standard
    deviations of their logarithms. `end_is_untold` if the last counts may be incomplete by an
    unknown amount: they must then be lower still to be `low`.
    """
    values = _read(counts)
    sent = values if reported is None else _read(reported)
    spreads = np.zeros(values.size) if doubts is None else np.fmax(_read(doubts), 0)
    most = values * np.exp(2 * spreads)
    if end_is_untold:
        most[-2:] *= _UNTOLD_GROWTH[-most.size :]
    shown = max(round(year or _WEEKS_A_YEAR), _FEWEST_LONGER)
    fewest_seen = _FEWEST_LONGER if 0 < year <= 12 else _FEWEST_WEEKS
    # A negative count corrects earlier ones, and says nothing of its own period.
    usable = np.where(values < 0, np.nan, values)
    season = season_of(usable, year)
    whole = baseline_of(usable, most, season, fewest_seen, shown)

    # One more period than is shown, for the pair that the first one ends.
    recent = np.arange(max(values.size - shown, 0) - 1, values.size).clip(0)
    base = Baseline._make(each[..., recent] for each in whole)
    base.mean[base.seen < fewest_seen] = np.nan
    season = Season._make(each[..., recent] for each in season)
    values, sent, spreads = values[recent], sent[recent], spreads[recent]

    judge = _Judge(base, season.factors, chance, fewest)
    own, limit, found = judge(sent, np.zeros_like(spreads))
    alarm = sent[1:] > limit
    if spreads.any():
        _, completed_limit, completed_chance = judge(values, spreads)
        alarm |= (values[1:] > completed_limit) & (sent[1:] >= fewest)
        found = np.fmin(found, completed_chance)
    high, baseline = _episodes(judge, alarm, own, (values * np.exp(spreads))[1:])
    low = _carried(base.low[1:] > 0, np.isnan(values[1:])) & ~high
    return Detection(base.mean[1:], limit, found, alarm, high, low, baseline)


def _read(given: ArrayLike) -> Array:
    return np.asarray(given, dtype=np.float64)[-_PERIODS_READ:]


@dataclass(frozen=True)
class _Judge:
    """Its arrays begin one period before those that it judges."""

    base: Baseline
    factors: Array
    chance: float
    fewest: int

    def __call__(self, counts: Array, doubts: Array) -> tuple[Array, Array, Array]:
        """The limit of each count alone, its limit given the count before, and its chance."""
        base, before, now = self.base, counts[:-1], counts[1:]
        mean, share = base.mean[1:], _FIRST_OF_A_PAIR
        variance = base.variance[1:] + mean**2 * np.expm1(doubts[1:] ** 2)
        # Both counts of a pair are judged by what was known before the first.
        first, second = base.mean[:-1], (base.levels[:, :-1] * self.factors[:, 1:]).sum(axis=0)
        spread = base.variance[:-1] * (share**2 + second / first)
        spread += (share * first * doubts[:-1] + second * doubts[1:]) ** 2
        (own, of_pair), (alone, paired) = upper_tail(
            np.array([now, share * before + now]),
            np.array([mean, share * first + second]),
            np.array([variance, spread]),
            base.degrees[1:],
            self.chance,
        )
        least, left = mean + _SECOND_OF_A_PAIR * np.sqrt(variance), of_pair - share * before
        found = np.where(now > least, np.fmin(alone, paired), alone)
        limit = np.minimum(own, np.where(np.isnan(left), own, np.maximum(left, least)))
        # What a low period lacked may come with the next.
        limit = np.where(base.low[:-1] > 0, own + first - before, limit)
        floor = np.maximum(base.recurring[1:] + 3 * np.sqrt(base.recurring[1:]), self.fewest - 1)
        own, limit = np.maximum(own, floor), np.maximum(limit, floor)
        if self.fewest == 1:
            is_rare = base.lowest[1:] < 1
            own[is_rare] = limit[is_rare] = 0
        return own, limit, found


def _episodes(judge: _Judge, alarm: Flags, limits: Array, counts: Array) -> tuple[Flags, Array]:
    """From each alarm on, counts are held to the limit that it broke, moved with the season."""
    base = judge.base
    high, baseline = alarm.copy(), base.mean[1:].copy()
    end = 0
    for onset in np.flatnonzero(alarm).tolist():
        if onset < end:
            continue
        means = base.levels[:, onset + 1] @ judge.factors[:, onset + 1 :]
        held = np.zeros(means.size)
        if limits[onset] > 0:
            ratios = means / means[0]
            drift = np.sqrt(1 + np.arange(means.size) / _DRIFT_PERIODS)
            margins = (limits[onset] - means[0]) * np.maximum(ratios, np.sqrt(ratios))
            # The part of the margin that only the fewest cases ask for does not drift.
            fixed = max(judge.fewest - 1 - means[0], 0)
            held = means + np.maximum((margins - fixed) * drift, 0) + fixed
        has_returned = (counts[onset:] <= held) & ~alarm[onset:]
        end = onset + int(np.append(has_returned, True).argmax())
        high[onset:end] = True
        if not math.isnan(baseline[onset]):
            baseline[onset:end] = means[: end - onset]
    return high, baseline


def _carried(flags: Flags, is_unknown: Flags) -> Flags:
    """Each unknown period takes the flag of the last known one."""
    return flags[np.maximum.accumulate(np.arange(flags.size) * ~is_unknown)]
