"""Weekly series made from the real ones, and simulated outbreaks."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from scipy.interpolate import PchipInterpolator
from scipy.signal import lfilter
from scipy.special import expit

from ogive.engine.types import Array
from ogive.engine.waves._rule import filled
from training.reference import Record
from training.simulated import between

_WEEK_IN_MONTHS = 7 / (365.25 / 12)
_FEWEST_PLACES, _SUMS_A_FILE = 13, 12


def at_pace(counts: Array, pace: float, random: Generator) -> Array:
    """The same course, with `pace` of its weeks in each week."""
    totals = np.append(0, filled(counts).cumsum())
    edges = np.arange(random.random(), counts.size, pace)
    return _counted(np.diff(np.interp(edges, np.arange(totals.size), totals)), 0.08, random)


def weeks_of_months(counts: Array, random: Generator) -> Array:
    """Weeks that follow the monthly `counts`, which bring diseases that no weekly file has."""
    totals = np.append(0, filled(counts).cumsum())
    curve = PchipInterpolator(np.arange(totals.size), totals)
    means = np.diff(curve(np.arange(0, counts.size, _WEEK_IN_MONTHS)))
    return _counted(means, random.uniform(0.03, 0.25), random)


def sums(places: list[Record], random: Generator) -> Iterator[Array]:
    """Larger regions, each of some of the `places`, over the weeks when most of them report."""
    if len(places) < _FEWEST_PLACES:
        return
    first, last = min(one.days[0] for one in places), max(one.days[-1] for one in places)
    table = np.full((len(places), (last - first) // 7 + 1), np.nan)
    for row, place in zip(table, places, strict=True):
        row[(place.days[0] - first) // 7 :][: place.counts.size] = place.counts
    for _ in range(_SUMS_A_FILE):
        chosen = random.permutation(table)[: int(between(random, 2.2, 33))]
        is_known = np.isfinite(chosen).mean(axis=0) > 0.7
        if (known := np.flatnonzero(is_known)).size > 30:
            yield np.where(is_known, np.nansum(chosen, axis=0), np.nan)[known[0] : known[-1] + 1]


def simulated_outbreak(random: Generator) -> Array:
    """Growth that turns into a slower decline, wanders, and most often picks up again."""
    week = np.arange(90)
    rise, fall = between(random, 0.15, 2), between(random, 0.08, 0.7)
    turn = random.uniform(2, 9) / rise
    growth = (rise + fall) * expit((turn - week) / (random.uniform(0.1, 0.35) * turn + 0.3)) - fall
    if random.random() < 0.7:
        return_week = turn + random.uniform(5, 35)
        growth += (fall + random.normal(0.05, 0.1)) * expit((week - return_week) / 3)
    growth += lfilter([1], [1, -0.75], random.normal(0, random.uniform(0.02, 0.1), week.size))
    unchecked = np.append(0, np.exp(random.uniform(-1, 2) + growth.cumsum()).cumsum())
    # An outbreak slows as it nears the number of people that it can reach.
    reach = between(random, 1e4, 3e7)
    means = np.diff(reach * unchecked / (reach + unchecked)) + random.random()
    return _counted(means, random.uniform(0.03, 0.3), random)


def _counted(means: Array, noise: float, random: Generator) -> Array:
    return random.poisson(np.maximum(means, 0) * random.lognormal(0, noise, means.size)) * 1.0
