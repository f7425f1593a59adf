"""Simulated epidemics, reported with the usual faults. They show shapes that the real data lack.

Without them the network trusts a single earlier season too much, and smooth growth too little.
"""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from ogive.engine.types import Array

_YEAR = 365.25


def between(random: Generator, low: float, high: float) -> float:
    """Uniform on the log scale."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _wander(random: Generator, days: int, spread: float, memory: float) -> Array:
    """A stationary autoregression that forgets in about `memory` days."""
    kept = np.exp(-1 / memory)
    shocks = random.normal(0, spread * np.sqrt(1 - kept**2), days)
    shocks[0] = random.normal(0, spread)
    return lfilter([1], [1, -kept], shocks)


def emerging(random: Generator) -> Array:
    """Daily counts of a new outbreak: growth from one case, a turn, and whatever follows."""
    day = np.arange(random.integers(90, 330))
    early, late = between(random, 0.03, 0.35), -abs(random.normal(0, 0.04))
    turn = random.uniform(2, 8) / early
    turned = np.minimum((day - turn) / (random.uniform(0.1, 0.5) * turn), 50)
    growth = (early - late) / (1 + np.exp(turned))
    growth += late * np.exp(-np.maximum(day - 1.5 * turn, 0) / between(random, 30, 200))
    growth += _wander(random, day.size, between(random, 0.01, 0.045), between(random, 15, 60))
    return _counted(random, np.exp(np.clip(growth.cumsum() + random.normal(0, 0.7), -6, 12)))


def seasonal(random: Generator) -> Array:
    """Daily counts of a disease with a wave or two each year, of varying date, width and height."""
    years = random.integers(2, 7)
    day = np.arange(365 * years)
    usual, shifts = random.uniform(0, _YEAR), between(random, 7, 50)
    width, heights = between(random, 14, 55), random.uniform(0.2, 1)
    means = between(random, 0.003, 0.15) * np.exp(_wander(random, day.size, 0.5, 150))
    for year in range(-1, years + 1):
        for second in range(random.integers(1, 3)):
            peak = (
                usual + _YEAR * year + random.normal(0, shifts) + second * random.uniform(30, 100)
            )
            x = 2 * (day - peak) / (width * np.exp(random.normal(0, 0.25)))
            height = random.normal(0.7 - 0.8 * second, heights)
            means += np.exp(height - np.logaddexp(-x, between(random, 0.5, 1.2) * x))
    drift = _wander(random, day.size, between(random, 0.03, 0.2), 40)
    return _counted(random, means * between(random, 3, 3000) * np.exp(drift))


def endemic(random: Generator) -> Array:
    """Daily counts of a disease that is always there, with a regular season or none."""
    day = np.arange(int(between(random, 400, 4000)))
    angles = 2 * np.pi * (day / _YEAR + random.random((2, 1)))
    season = np.sin(angles[0]) + random.normal(0, 0.25) * np.sin(2 * angles[1])
    drift = _wander(random, day.size, between(random, 0.01, 0.4), between(random, 60, 1000))
    means = between(random, 0.05, 300) * np.exp(between(random, 0.1, 2) * season + drift)
    return random.poisson(means) * 1.0 if random.random() < 0.3 else _counted(random, means)


def steady(random: Generator) -> Array:
    """Daily counts that hardly move, with no more noise than counting brings, or with none."""
    day = np.arange(int(between(random, 40, 1200)))
    trend = random.choice([0, 0, 1]) * random.normal(0, 0.5) * day / max(day.size, 100)
    means = round(between(random, 1, 3000)) * np.exp(trend)
    # Now and then the level shifts for good, and as often for one week only.
    for start in np.flatnonzero(random.random(day.size) < 0.002):
        means[start : random.choice([start + 7, day.size])] *= np.exp(random.normal(0, 1))
    return np.round(means) if random.random() < 0.5 else random.poisson(means).astype(np.float64)


def _counted(random: Generator, means: Array) -> Array:
    """Overdispersed daily counts, in clusters, now and then with a backlog.

    One series in twenty is as smooth as its means, as an estimate or a level can be.
    """
    if random.random() < 0.05:
        return np.round(means)
    shape, cluster = between(random, 2, 300), max(between(random, 0.3, 6), 1.001)
    effort = np.exp(_wander(random, means.size, between(random, 0.01, 0.25), 5))
    means = np.minimum(means * random.gamma(shape, 1 / shape, means.size) * effort, 1e8)
    means *= np.where(random.random(means.size) < 0.001, between(random, 5, 50), 1)
    return random.poisson(random.gamma(means / (cluster - 1), cluster - 1)).astype(np.float64)


def reported(random: Generator, counts: Array) -> Array:
    """The daily `counts` with a weekday pattern, and with days whose cases are sent later."""
    weeks = counts.size // 7 + 1
    pattern = np.exp(random.normal(0, between(random, 0.02, 0.4), 7))
    if random.random() < 0.7:
        chances = np.tile(pattern / pattern.max(), weeks)[: counts.size]
        counts = random.binomial(counts.astype(np.int64), chances).astype(np.float64)
    sent = np.ones(counts.size, dtype=np.bool_)
    if random.random() < 0.25:
        open_days = np.roll(np.arange(7) < random.choice([1, 5, 5, 6]), random.integers(7))
        sent &= np.tile(open_days, weeks)[: counts.size]
    if random.random() < 0.15:
        counts = counts * sent  # on closed days nothing is counted, instead of being sent later
    if random.random() < 0.4:
        sent &= random.random(counts.size) > between(random, 0.02, 0.5)
    return np.diff(np.maximum.accumulate(counts.cumsum() * sent), prepend=0)
