"""The count to expect in each period, and its variance, from the periods before it.

Twelve exponentially weighted levels, of four memories and three kinds of season, are averaged by
their recent record. This is the dynamic model averaging of Raftery, Kárný and Ettler, "Online
prediction under model uncertainty via dynamic model averaging". The variance is learnt from the
errors of that average, and is never below that of a Poisson count.
"""

import math
from typing import NamedTuple

import numpy as np

from ogive.engine.detection._season import Season
from ogive.engine.kernels.compiler import Kernel, Matrix, inner
from ogive.engine.types import Array


class Constants(NamedTuple):
    """Chosen on the weekly reference outbreaks, which `benchmarks/alarm_skill.py` scores."""

    shortest_half_life: float = 0.7  # in periods
    half_life_ratio: float = 3.0
    record_kept: float = 0.98  # the share of each level's score that is kept each period
    learning_rate: float = 1.8
    prior_count: float = 0.4  # what keeps a level of zeros above 0
    usual_variation: float = 0.2  # the coefficient of variation that the dispersion multiplies
    least_variation: float = 0.08
    prior_dispersion: float = 1.0
    prior_periods: float = 3.0  # how many periods the prior dispersion counts for
    # The dispersion is a geometric mean of one with a long memory and one with a short one.
    long_kept: float = 0.985
    short_kept: float = 0.87
    short_share: float = 0.5
    largest_error: float = 8.0  # in variances: what one period can add to the dispersion
    largest_step: float = 15.0  # in standard deviations: what one count can add to the levels
    degrees_per_period: float = 2.0


CONSTANTS = Constants()
_MEMORIES = 4
# What a stray case adds to the variance where next to none is expected.
_STRAY_VARIANCE = 0.15
# Levels are scored as by Student's t with so many degrees, so that one outbreak decides little.
_LOSS_DEGREES = 5.0
# The first counts enter whole, since nothing is known yet of what is large.
_UNCAPPED = 4
# Counts under this share of the lowest level are set aside if each has the first deviance, and are
# far below the expected once together they have the second.
_FAR_BELOW, _SUSPECT, _LOW = 2 / 3, 6.0, 18.0


class Baseline(NamedTuple):
    """A column for each period. `levels` has a row for each kind of season: the mean is their sum,
    each times its factor. `degrees` are the variance's degrees of freedom, and `seen` counts the
    periods learnt from.

    `lowest` is the least that any level expects, and `recurring` what this time of year has always
    reached. `low` is 1 where the count is far below the lowest.
    """

    mean: Array
    variance: Array
    degrees: Array
    seen: Array
    lowest: Array
    recurring: Array
    low: Array
    levels: Matrix


def baseline_of(
    counts: Array, most: Array, season: Season, fewest_seen: int, year: int
) -> Baseline:
    """`most` is what each count may yet come to.

    Counts far below the expected are not learnt from, so a return to normal is no outbreak. They
    are taken for the new level after a quarter of a `year`, or after a whole one if they are 0.
    """
    rows = np.zeros((len(Baseline._fields) + 2, counts.size))
    found = Baseline(*rows[:-3], rows[-3:])  # type: ignore[call-arg]
    _follow(counts, most, season, CONSTANTS, fewest_seen, year, found)
    return found


@inner
def _error(count: float, mean: float) -> float:
    """On Anscombe's square-root scale, so that errors up and down weigh alike."""
    return 2 * (math.sqrt(count + 0.375) - math.sqrt(mean + 0.375))


@inner
def _shortfall(count: float, mean: float, size: float) -> float:
    """The deviance of a negative binomial count, if it is below the mean."""
    if count >= mean:
        return 0.0
    own = count * math.log(max(count, 1e-9) / mean)
    return 2 * (own - (count + size) * math.log1p((count - mean) / (mean + size)))


@Kernel
def _follow(
    counts: Array,
    most: Array,
    season: Season,
    c: Constants,
    fewest_seen: int,
    year: int,
    found: Baseline,
) -> None:
    size = _MEMORIES * season.factors.shape[0]
    kept, means, losses = np.empty(size), np.zeros(size), np.zeros(size)
    sums, exposures, squares = np.zeros(size), np.zeros(size), np.zeros(size)
    weights = np.full(size, 1 / size)
    for k in range(size):
        kept[k] = 0.5 ** (1 / (c.shortest_half_life * c.half_life_ratio ** (k % _MEMORIES)))
    long_sum = long_periods = short_sum = short_periods = evidence = 0.0
    seen = set_aside = 0

    for t in range(counts.size):
        count = counts[t]
        found.seen[t] = seen
        if seen:
            mean = square = doubt = level = 0.0
            lowest = math.inf
            for k in range(size):
                level = (sums[k] + c.prior_count * (1 - kept[k])) / exposures[k]
                means[k] = level * season.factors[k // _MEMORIES, t]
                found.levels[k // _MEMORIES, t] += weights[k] * level
                mean += weights[k] * means[k]
                square += weights[k] * means[k] ** 2
                doubt += weights[k] * squares[k] / exposures[k] ** 2
                lowest = min(lowest, means[k])
            # The last level has the sharp season and the longest memory.
            lowest = min(lowest, level * season.trough[t])
            usual = (mean + (c.usual_variation * mean) ** 2 + _STRAY_VARIANCE) * (1 + doubt)
            usual += max(square - mean**2, 0.0)
            degrees = long_periods + c.prior_periods
            long = (long_sum + c.prior_periods * c.prior_dispersion) / degrees
            short = (short_sum + long) / (short_periods + 1)
            least = (mean + (c.least_variation * mean) ** 2) * (1 + doubt)
            variance = max(usual * long ** (1 - c.short_share) * short**c.short_share, least)
            found.mean[t], found.variance[t] = mean, variance
            found.degrees[t], found.lowest[t] = c.degrees_per_period * degrees, lowest
            found.recurring[t] = level * season.crest[t]
            if math.isnan(count):
                continue

            shortfall = _shortfall(most[t], lowest, mean**2 / (variance - mean))
            if (
                count < _FAR_BELOW * lowest
                and (shortfall > _SUSPECT or evidence > _LOW)
                and seen >= fewest_seen
                and set_aside < (year if count == 0 else year // 4)
            ):
                evidence, set_aside = evidence + shortfall, set_aside + 1
                found.low[t] = evidence > _LOW
                continue
            evidence, set_aside = 0.0, set_aside * (count < _FAR_BELOW * lowest)

            # A period in which next to nothing is expected tells little of the dispersion.
            told, scale = mean / (mean + 0.5), (mean + 0.375) / variance
            surprise = min(scale * _error(count, mean) ** 2, c.largest_error + 1 / variance)
            error = told * surprise * variance / usual
            long_sum, short_sum = c.long_kept * long_sum + error, c.short_kept * short_sum + error
            long_periods = c.long_kept * long_periods + told
            short_periods = c.short_kept * short_periods + told
            for k in range(size):
                loss = math.log(1 + scale * _error(count, means[k]) ** 2 / _LOSS_DEGREES)
                losses[k] = c.record_kept * losses[k] + loss
            _weigh(losses, c.learning_rate, weights)
            if seen >= _UNCAPPED:
                count = min(count, mean + c.largest_step * math.sqrt(variance) + 1)
        elif math.isnan(count):
            continue
        seen += 1
        for k in range(size):
            factor = season.factors[k // _MEMORIES, t]
            sums[k], exposures[k] = kept[k] * sums[k] + count, kept[k] * exposures[k] + factor
            squares[k] = kept[k] ** 2 * squares[k] + factor**2


@inner
def _weigh(losses: Array, rate: float, weights: Array) -> None:
    best, total = math.inf, 0.0
    for k in range(losses.size):
        best = min(best, losses[k])
    for k in range(losses.size):
        weights[k] = math.exp(rate * (best - losses[k]))
        total += weights[k]
    for k in range(losses.size):
        weights[k] /= total
