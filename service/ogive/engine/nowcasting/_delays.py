"""Estimate the share of a count that is reported at each age, and how much that share varies.

Shares come from the chain ladder (Mack, "Distribution-free calculation of the standard error of
chain ladder reserve estimates"), extended to editions at uneven intervals.
"""

import math

import numpy as np

from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.nowcasting._medians import weighted_median
from ogive.engine.nowcasting._triangle import OPEN_PERIODS
from ogive.engine.types import Array

# Half-lives of a link's weight, in periods.
_LATELY, _USUALLY, _REPLAYED = 0.5, 6.0, 8.0
# Pseudo-counts in a period. The first shrink the recent shares towards the long-run ones, and the
# second keep a ratio of zeros defined.
_USUAL_COUNTS, _UNREVISED_COUNTS = 20.0, 0.5
_LEAST_SHARE, _MOST_SHARE = 0.002, 5.0
# The newest periods, whose links show whether delays drift.
_DRIFTING_PERIODS = 3


@Kernel
def learn_shares(
    counts: Matrix, lags: Integers, period: int, lately: Array, usually: Array
) -> None:
    """By age, the share reported in recent editions (`lately`) and in the long run (`usually`).

    It is the counts of that age over the same dates' final counts. Both must start as ones.
    """
    weights = np.empty((2, lags.size - 1))
    _weigh(lags, period, _LATELY, weights[0])
    _weigh(lags, period, _USUALLY, weights[1])
    unrevised, usual = _UNREVISED_COUNTS / period, _USUAL_COUNTS / period
    for age in range(OPEN_PERIODS * period - 1, -1, -1):
        next_age = age + lags[1]
        reported, final = _sum_links(counts, lags, age, weights[1], usually)
        share = (reported + unrevised) / (final + unrevised / usually[next_age])
        expected = share * lately[next_age] / usually[next_age]
        usually[age] = min(max(share, _LEAST_SHARE), _MOST_SHARE)
        reported, final = _sum_links(counts, lags, age, weights[0], lately)
        share = (reported + usual * expected) / (final + usual)
        lately[age] = min(max(share, _LEAST_SHARE), _MOST_SHARE)


@inner
def _weigh(lags: Integers, period: int, half_life: float, weights: Array) -> None:
    """A link that spans part of a period counts for that part."""
    for link in range(weights.size):
        part = min((lags[link + 1] - lags[link]) / period, 1.0)
        weights[link] = part * 0.5 ** (lags[link] / period / half_life)


@inner
def _sum_links(
    counts: Matrix, lags: Integers, age: int, weights: Array, shares: Array
) -> tuple[float, float]:
    reported = final = 0.0
    for link in range(weights.size):
        date = lags[link + 1] + age
        before, after = counts[link + 1, date], counts[link, date]
        if not math.isnan(before + after):
            reported += weights[link] * before
            final += weights[link] * after / shares[date - lags[link]]
    return reported, final


@Kernel
def measure_drift(counts: Matrix, lags: Integers, period: int) -> float:
    """Near 1 if delays change steadily from link to link, and near 0 if they only scatter.

    It is one less half of von Neumann's ratio of successive differences.
    """
    drift = 0.0
    for back in range(_DRIFTING_PERIODS):
        count, total, squares, steps, previous = 0, 0.0, 0.0, 0.0, math.nan
        for link in range(lags.size - 1):
            old = new = 0.0
            for date in range(lags[link + 1] + back * period, lags[link + 1] + (back + 1) * period):
                if not math.isnan(counts[link + 1, date] + counts[link, date]):
                    old, new = old + counts[link + 1, date], new + counts[link, date]
            growth = math.log((1 + new) / (1 + old)) if old > 0 else math.nan
            if old > 0:
                count, total, squares = count + 1, total + growth, squares + growth**2
                steps += 0.0 if math.isnan(previous) else (growth - previous) ** 2
            previous = growth
        scatter = squares - total**2 / max(count, 1)
        drift += 1 - steps / (2 * scatter) if scatter > 1e-12 else 0.0
    return drift / _DRIFTING_PERIODS


@Kernel
def replay_editions(
    counts: Matrix, lags: Integers, period: int, shares: Array, out: Matrix
) -> None:
    """Backtest the shares: compare each past edition with what they predict for it.

    `out` must start as zeros. It has a row for each field of `Replay`, by period back.
    """
    work = np.empty((3, lags.size - 1))
    recency, weights, errors = work[0], work[1], work[2]
    _weigh(lags, period, _REPLAYED, recency)
    for back in range(OPEN_PERIODS):
        editions = chance = unchanged = 0.0
        for link in range(weights.size):
            then = now = final = expected = 0.0
            for age in range(back * period, (back + 1) * period):
                date = lags[link + 1] + age
                if not math.isnan(counts[link + 1, date] + counts[0, date]):
                    then, now = then + counts[link + 1, date], now + counts[0, date]
                    final += counts[0, date] / shares[date]
                    expected += counts[0, date] / shares[date] * shares[age]
            errors[link] = math.log((1 + then) / (1 + expected))
            # An edition whose dates are still filling in cannot yet show all of its error.
            weights[link] = recency[link] * min((now + 1) / (final + 1), 1.0) * (final > 0)
            editions += weights[link]
            chance += weights[link] * abs(final - expected) / (final + 1) / (expected + 1)
            unchanged += weights[link] * (abs(now - then) < 1e-6)
        if editions:
            for link in range(weights.size):
                weights[link] /= editions
            bias = out[0, back] = weighted_median(errors, weights)
            for link in range(weights.size):
                out[1, back] += weights[link] * abs(errors[link] - bias)
            out[2, back], out[3, back], out[4, back] = (
                chance / editions,
                editions,
                unchanged / editions,
            )
