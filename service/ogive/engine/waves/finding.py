"""Divide a series of counts into waves.

The data must rise or fall threefold, beyond chance, or 1.5-fold if they span six months or less.
Months and longer periods are not smoothed.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.types import Array
from ogive.engine.waves import _rule as rule
from ogive.engine.waves._rates import checked, even_rates

_FEWEST_COUNTS = 3
# Data this short may hold only a part of a wave, so a smaller change is enough to show one.
_SHORT_DAYS, _SHORT_SWING = 182, 1.5
# How far a change must exceed chance, in standard deviations.
_BEYOND_CHANCE = 3.0
# A first total that would have taken longer to build up at the first rate is of earlier waves.
_BUILD_UP_DAYS, _BUILD_UP_STEPS = 56, 4
_NEGLIGIBLE_TOTAL, _NEGLIGIBLE_SHARE = 10.0, 0.01


@dataclass(frozen=True)
class Wave:
    """One wave, with its times on the axis that was given.

    `start` and `end` are the times of its first and last observations, so far if it is not
    `finished`. `peak` is when the smoothed count was highest, or None if that is at either end of
    the data. `size` is the count reported within the wave, and `before` the total before it.
    """

    start: float
    peak: float | None
    end: float
    size: float
    finished: bool
    before: float


def find_waves(
    t: ArrayLike,
    values: ArrayLike,
    *,
    days_per_step: float = 1,
    cumulative: bool = False,
    is_count: bool | None = None,
) -> list[Wave]:
    """The waves in order. Each observation is in one of them, unless the series has none.

    A series has none if it is steady, has only mild seasons, or has too few cases to tell.

    `t` holds increasing times in steps, without the steps that have no report. `values` are the new
    counts of those steps, or rates in proportion to them. With `cumulative` they are running
    totals, so a report covers the gap before it. `days_per_step` is 1, 7, or 30.4 for months.
    `is_count` tells counts from rates; by default they are counts if most of them are whole.
    """
    t, values = checked(t, values, days_per_step)
    if t.size - cumulative < _FEWEST_COUNTS:
        return []
    totals = values if cumulative else values.cumsum()
    case = _one_case(np.diff(values) if cumulative else values, is_count)
    origin, rates = even_rates(t, values / case, days_per_step, cumulative=cumulative)
    if rates.size < _FEWEST_COUNTS:
        return []

    width = max(round(7 / days_per_step), 1)
    weekly = _weekly(rates, min(width, rates.size // 2), days_per_step)
    level = rule.smoothed(weekly, width) if days_per_step <= 7 else weekly
    peaks, ends = rule.peaks_and_ends(level)
    if not peaks or not _varies_enough(weekly, level, width, days_per_step):
        return []

    lasts = np.searchsorted(t, origin + np.array(ends[: len(peaks) - 1]), side="right") - 1
    before = 0.0
    if cumulative:
        grown = totals[lasts[0] if lasts.size else -1] - totals[0]
        is_earlier = _is_earlier_total(totals[0] / case, grown / case, weekly[0], days_per_step)
        before = float(totals[0]) if is_earlier else 0.0
    waves: list[Wave] = []
    start = 0
    for number, (peak, last) in enumerate(zip(peaks, [*lasts.tolist(), t.size - 1], strict=True)):
        if last < start:
            continue
        is_inside = width // 2 < peak < level.size - 1 - width // 2
        when = float(origin + peak) if is_inside else None
        size = float(totals[last]) - before
        waves.append(Wave(float(t[start]), when, float(t[last]), size, number < len(ends), before))
        start, before = last + 1, float(totals[last])
    return waves


def _one_case(counts: Array, is_count: bool | None) -> float:
    """The size of one case: 1 for counts, and for rates about the least gap between two values."""
    if is_count is None:
        is_count = bool(np.count_nonzero(counts % 1) <= np.count_nonzero(counts) / 2)
    if is_count or not counts.any():
        return 1.0
    least = np.diff(np.unique(np.append(counts, 0))).min()
    return float(max(least, np.abs(counts).max() / 1000))


def _weekly(rates: Array, width: int, days_per_step: float) -> Array:
    """The count per week around each step. A mean of 7 days cancels the weekday pattern."""
    means = np.convolve(rates, np.full(width, 7 / days_per_step / width), "valid")
    return rule.held(means, width // 2, (width - 1) // 2)


def _varies_enough(weekly: Array, level: Array, width: int, days_per_step: float) -> bool:
    """Whether the data themselves show a rise or a fall. `_rule` assumes zeros outside them."""
    if weekly.size * days_per_step <= _SHORT_DAYS:
        cases = max(days_per_step / 7, 1)
        low, high = float(weekly.min()) * cases, float(weekly.max()) * cases
        # The roots of two Poisson counts differ with a variance of a half.
        is_real = math.sqrt(high) - math.sqrt(low) > _BEYOND_CHANCE * math.sqrt(0.5)
        return is_real and high >= _SHORT_SWING * low
    # Second differences of independent normal errors have a mean size of 1.95 standard deviations.
    noise = float(np.abs(np.diff(np.log1p(weekly[::width]), 2)).mean()) / 1.95
    if days_per_step <= 7:
        noise *= float(np.linalg.norm(rule.WEIGHTS))
    swing = math.log1p(level.max()) - math.log1p(level.min())
    return swing >= math.log(rule.SWING) + _BEYOND_CHANCE * noise


def _is_earlier_total(total: float, grown: float, first_week: float, days_per_step: float) -> bool:
    """Whether the first total is too large to be the beginning of the wave that follows it."""
    weeks = max(_BUILD_UP_DAYS, _BUILD_UP_STEPS * days_per_step) / 7
    return total > max(weeks * first_week + _NEGLIGIBLE_TOTAL, _NEGLIGIBLE_SHARE * grown)
