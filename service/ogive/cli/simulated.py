"""Made-up data for the demo: a country's dengue and polio, a shop's sales, and seedlings."""

from calendar import SATURDAY
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import product

import numpy as np

from ogive.engine.types import Array
from ogive.series import Points
from ogive.store.register import Registration

TAG = "simulated"

_REGIONS = ("North", "South", "East", "West", "Central")
_PLACES = ("Bay", "Hills", "Lakes", "Plains", "Port", "Valley")
_SURGING, _CLUSTER, _SILENT, _STOPPED = "East Port", "North Lakes", "South Plains", "West Hills"
_WEEKS, _WEEKS_A_YEAR = 6 * 52, 365.25 / 7
_EDITIONS, _WEEKS_STOPPED, _WEEKS_SILENT = 14, 5, 4
# The chance that a case has been reported by the end of its week, a week later, and so on.
_REPORTED_BY = np.array([0.6, 0.87, 0.97, 1.0])


@dataclass(frozen=True)
class Simulated:
    """`editions` are the pushes that it arrived in, oldest first."""

    id: str
    registration: Registration
    editions: list[Points]


def simulate(today: date) -> Iterator[Simulated]:
    yield from (district for _, district in _country(today))
    yield _rare_disease(today)
    yield from _shop(today)
    yield _seedlings()


def country_file(today: date) -> Iterator[str]:
    """The districts as lines of CSV: a count has a further row each time that it was revised."""
    yield "district,week_ending,reported,cases"
    for name, district in _country(today):
        known: dict[float, float] = {}
        for edition in district.editions:
            reported = date.fromordinal(int(edition.positions[-1]) + 1)
            for day, cases in zip(edition.positions, edition.values, strict=True):
                if known.get(day) != cases:
                    known[day] = cases
                    yield f"{name} (simulated),{date.fromordinal(int(day))},{reported},{cases:.0f}"


def _country(today: date) -> Iterator[tuple[str, Simulated]]:
    for seed, (region, place) in enumerate(product(_REGIONS, _PLACES)):
        name = f"{region} {place}"
        yield name, _district(region, name, _last_saturday(today), np.random.default_rng(seed))


def _last_saturday(today: date) -> int:
    return today.toordinal() - 1 - (today.weekday() - SATURDAY - 1) % 7


def _district(region: str, name: str, saturday: int, rng: np.random.Generator) -> Simulated:
    weeks = np.arange(1 - _WEEKS, 1)
    # The season reaches each region a little later, so some are rising now and some falling.
    phase = (weeks + 7 * _REGIONS.index(region) - 14 + rng.normal(0, 1.5)) / _WEEKS_A_YEAR
    drift = np.convolve(rng.normal(0, 0.07, _WEEKS + 11), np.hanning(12), "valid")
    means = rng.lognormal(3.2, 0.8) * np.exp(1.1 * np.cos(2 * np.pi * phase) + drift)
    means *= 1 + rng.uniform(0, 3) * np.exp(-(((weeks + rng.uniform(60, 280)) / 6) ** 2))
    if name == _SURGING:
        means *= np.exp(0.3 * np.maximum(weeks + 6, 0))
    elif name == _CLUSTER:
        means[-1] *= 8
    elif name == _SILENT:
        means[-_WEEKS_SILENT:] = 0
    counts = rng.poisson(means * rng.gamma(60, 1 / 60, _WEEKS))
    known = rng.multinomial(counts, np.diff(_REPORTED_BY, prepend=0)).cumsum(axis=1)

    def edition(size: int) -> Points:
        ages = np.minimum(np.arange(size)[::-1], _REPORTED_BY.size - 1)
        return Points.sorted(saturday + 7 * weeks[:size], known[np.arange(size), ages], dated=True)

    last = _WEEKS - (_WEEKS_STOPPED if name == _STOPPED else 0)
    registration = Registration(
        kind="incident",
        name=f"Dengue, {name} (simulated)",
        unit="cases",
        tags=[TAG, "dengue", region.lower()],
    )
    editions = [edition(size) for size in range(last - _EDITIONS + 1, last + 1)]
    return Simulated(f"dengue-{name.lower().replace(' ', '-')}", registration, editions)


def _rare_disease(today: date) -> Simulated:
    """Three cases in six years, the last of them last week."""
    counts = np.zeros(_WEEKS)
    counts[[-200, -35, -1]] = 1
    registration = Registration(
        kind="incident",
        name="Polio, South Port (simulated)",
        unit="cases",
        tags=[TAG, "polio", "south"],
        alerting={"fewest": 1},
    )
    days = _last_saturday(today) + 7 * np.arange(1 - _WEEKS, 1)
    return Simulated("polio-south-port", registration, [Points.sorted(days, counts, dated=True)])


def _shop(today: date) -> Iterator[Simulated]:
    rng, age = np.random.default_rng(100), np.arange(20.0)
    ends = [date(year, 12, 31).toordinal() for year in range(today.year - age.size, today.year)]
    prices = 100 * np.exp(np.cumsum(rng.normal(0.035, 0.012, age.size)))
    sales = 900 / (1 + np.exp(-(age - 9) / 3)) * rng.lognormal(0, 0.03, age.size) * prices / 100

    def yearly(values: Array) -> list[Points]:
        return [Points.sorted(ends, values.round(1), dated=True)]

    index = Registration(kind="level", name="Price index (simulated)", tags=[TAG, "sales"])
    yield Simulated("shop-prices", index, yearly(prices))
    plan = [{"kind": "trend", "deflator": "shop-prices", "index_base": 100, "inflation": 0.035}]
    shop = Registration(
        kind="incident", name="A shop's sales (simulated)", tags=[TAG, "sales"], plan=plan
    )
    yield Simulated("shop-sales", shop, yearly(sales))


def _seedlings() -> Simulated:
    rng, t, paths = np.random.default_rng(101), np.arange(25.0), 8
    steps = 0.5 * np.exp(-0.25 * t) + 0.02 + rng.normal(0, 0.02, (paths, t.size))
    heights = np.exp(np.cumsum(steps, axis=1)).round(2)
    names = [f"plant {number + 1}" for number in range(paths) for _ in t]
    registration = Registration(
        kind="level",
        name="Heights of seedlings (simulated)",
        unit="cm",
        tags=[TAG],
        plan=[{"kind": "diffusion"}],
    )
    points = Points.sorted(np.tile(t, paths), heights.ravel(), names, dated=False)
    return Simulated("seedlings", registration, [points])
