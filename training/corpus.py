"""The forecaster's examples: origins drawn from real series, variants of them, and simulations."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.random import Generator

from ogive.engine.forecasting import DailyCounts
from ogive.engine.forecasting._reading import read_days
from ogive.engine.forecasting._step_features import step_features
from ogive.engine.forecasting.constants import MAX_WEEKS
from ogive.engine.forecasting.features import STEPS
from ogive.engine.forecasting.members.learned import DAY_FEATURES, inputs
from ogive.engine.kernels.lookback import WEEKS_A_YEAR
from ogive.engine.types import Array
from training import simulated
from training.reference import FOLDS, Record, outbreak_totals, outbreaks, surveillance
from training.simulated import between

_REAL_DRAWS, _SIMULATED_DRAWS, _DAILY_DRAWS = 20_000, 8_500, 3_500
_ORIGINS = 32


@dataclass(frozen=True)
class Examples:
    """A row for each: the network's `inputs`, the `last` count and the `outcome`.

    `allowed` has a column for each fold, true where its weights may learn from the row.
    """

    inputs: np.ndarray
    last: Array
    outcome: Array
    allowed: np.ndarray


@cache
def examples(seed: int = 0) -> Examples:
    makers = enumerate((_real, _simulated, _daily))
    parts = [rows for index, make in makers for rows in make(np.random.default_rng([seed, index]))]
    return Examples(*(np.concatenate(column) for column in zip(*parts, strict=True)))


Rows = tuple[np.ndarray, ...]
Variant = Callable[[Generator, Record, list[Record]], Record]


def _plain(random: Generator, record: Record, siblings: list[Record]) -> Record:
    return record


def _short(random: Generator, record: Record, siblings: list[Record]) -> Record:
    """A short stretch of the history, as if the series had just begun."""
    size = int(between(random, 6, 30 if record.monthly else 130)) + STEPS
    start = random.integers(max(record.counts.size - size, 1))
    return replace(record, counts=record.counts[start : start + size])


def _thinned(random: Generator, record: Record, siblings: list[Record]) -> Record:
    """Binomial thinning, as if few of the cases were found."""
    whole = np.nan_to_num(record.counts).round().astype(np.int64)
    found = random.binomial(whole, between(random, 0.05, 0.6))
    return replace(record, counts=np.where(np.isnan(record.counts), np.nan, found))


def _summed(random: Generator, record: Record, siblings: list[Record]) -> Record:
    """Several districts as one region."""
    if len(siblings) < 14 or not record.is_routine:
        return record
    size = int(between(random, 2, min(len(siblings), 40)))
    total = np.zeros(record.counts.size)
    for index in random.choice(len(siblings), size, replace=False):
        other = siblings[index]
        shift = round((record.days[0] - other.days[0]) / (365.25 / 12 if record.monthly else 7))
        at = np.arange(total.size) + shift
        total += np.where(
            (at >= 0) & (at < other.counts.size), other.counts.take(at, mode="clip"), np.nan
        )
    return replace(record, counts=total)


def _by_month(random: Generator, record: Record, siblings: list[Record]) -> Record:
    """Weeks gathered into months, which gives monthly examples of other countries."""
    if record.monthly or record.counts.size < 40:
        return record
    edges = np.arange(random.uniform(0, 4), record.counts.size, WEEKS_A_YEAR / 12)
    sums, lost = (
        np.diff(np.interp(edges, np.arange(weekly.size + 1), np.r_[0, weekly.cumsum()]))
        for weekly in (np.nan_to_num(record.counts), np.isnan(record.counts))
    )
    return replace(record, counts=np.where(lost > 0, np.nan, sums.round()), monthly=True)


def _occupancy(random: Generator, record: Record, siblings: list[Record]) -> Record:
    """The cases still in hospital, which move more smoothly than new ones."""
    if record.monthly:
        return record
    staying = random.uniform(0.3, 0.7) ** np.arange(8)
    return replace(record, counts=np.convolve(record.counts, staying)[: record.counts.size].round())


_VARIANTS: dict[Variant, float] = {
    _plain: 0.42, _short: 0.17, _thinned: 0.1, _summed: 0.16, _by_month: 0.09, _occupancy: 0.06,
}  # fmt: skip
_EPIDEMICS = {
    simulated.emerging: 0.3,
    simulated.seasonal: 0.38,
    simulated.endemic: 0.22,
    simulated.steady: 0.1,
}
_DAILY_EPIDEMICS = {
    simulated.emerging: 0.6,
    simulated.seasonal: 0.18,
    simulated.endemic: 0.07,
    simulated.steady: 0.15,
}


def _pick(random: Generator, chances: dict) -> Callable:
    return list(chances)[random.choice(len(chances), p=list(chances.values()))]


def _real(random: Generator) -> Iterator[Rows]:
    """A file is drawn in proportion to the fourth root of its size, and a series by its length."""
    files = defaultdict(list)
    for record in surveillance() + outbreaks():
        files[record.file].append(record)
    groups = list(files.values())
    lengths = [np.array([np.isfinite(each.counts).sum() for each in group]) for group in groups]
    # An outbreak has seven records, one for each weekday that a week can end on.
    sizes = [
        n.sum() / (1 if group[0].is_routine else 7)
        for n, group in zip(lengths, groups, strict=True)
    ]
    chances = np.array(sizes) ** 0.25
    for index in random.choice(len(groups), _REAL_DRAWS, p=chances / chances.sum()):
        group, variant = groups[index], _pick(random, _VARIANTS)
        record = group[random.choice(len(group), p=lengths[index] / lengths[index].sum())]
        yield from _of_periods(random, variant(random, record, group))


def _simulated(random: Generator) -> Iterator[Rows]:
    for _ in range(_SIMULATED_DRAWS):
        epidemic = _pick(random, _EPIDEMICS)
        daily = epidemic(random)
        weekly = daily[daily.size % 7 :].reshape(-1, 7).sum(axis=1)
        record = Record("simulated", "", np.empty(0), weekly)
        monthly = 0.5 if epidemic is simulated.endemic else 0.15
        variant = _pick(random, {_plain: 0.9 - monthly, _by_month: monthly, _occupancy: 0.1})
        yield from _of_periods(random, variant(random, record, []))


def _steps(random: Generator, furthest: int, size: tuple[int, ...]) -> np.ndarray:
    """Near steps are drawn most often, since plans rest on them."""
    step = np.arange(1, furthest + 1)
    chances = np.where(step <= 4, 0.7, step**-0.9)
    return random.choice(step, size, p=chances / chances.sum())


def _of_periods(random: Generator, record: Record) -> Iterator[Rows]:
    counts = np.maximum(record.counts, 0)
    known = np.flatnonzero(np.isfinite(counts))
    if not known.size:
        return
    origins = random.choice(known, _ORIGINS)
    steps = _steps(random, STEPS - record.monthly, (_ORIGINS,))
    outcome = np.r_[counts, np.full(STEPS, np.nan)][origins + steps]
    # A year without a case teaches little, so few such origins are kept.
    totals, year = np.r_[0, np.nancumsum(counts)], 12 if record.monthly else 52
    active = totals[origins + 1] > totals[np.maximum(origins + 1 - year, 0)]
    kept = np.isfinite(outcome) & (active | (random.random(_ORIGINS) < 0.2))
    if kept.any():
        rows = step_features(counts, origins[kept], steps[kept, None], monthly=record.monthly)
        padded = np.pad(rows[:, 0], ((0, 0), (0, DAY_FEATURES)))
        yield _rows(padded, counts[origins[kept]], outcome[kept], record)


def _daily(random: Generator) -> Iterator[Rows]:
    totals = outbreak_totals()
    per_file = {file: sum(file == other for other, _ in totals) for file, _ in totals}
    for (file, name), (days, values) in totals.items():
        record = Record(file, name, days, values)
        # Each file gets origins by the square root of its number of series.
        size = int(min(1500 / per_file[file] ** 0.5, 2 * days.size))
        yield _of_days(random, DailyCounts.from_totals(days, values), size, record)
    for _ in range(_DAILY_DRAWS):
        epidemic = _pick(random, _DAILY_EPIDEMICS)
        daily = simulated.reported(random, epidemic(random))
        record = Record("simulated", "", np.empty(0), daily)
        counts = DailyCounts.from_counts(np.arange(daily.size), daily)
        yield _of_days(random, counts, _ORIGINS, record)


def _of_days(random: Generator, counts: DailyCounts, size: int, record: Record) -> Rows:
    reports = np.flatnonzero(counts.reported)
    # Early origins are drawn more often, and one in eight has its history cut short.
    places = 2 + ((reports.size - 2) * random.random(size) ** 1.3).astype(np.int64)
    back = np.where(random.random(size) < 1 / 8, random.integers(3, 40, size), reports.size)
    origins, starts = reports[places], np.r_[0, reports + 1][np.maximum(places + 1 - back, 0)]
    reading = read_days(counts, origins, starts)
    steps = np.column_stack([_steps(random, weeks, (size,)) for weeks in (2, MAX_WEEKS)])
    totals = np.r_[counts.evenly().cumsum(), np.full(7 * MAX_WEEKS, np.nan)]
    ends = origins[:, None] + 7 * steps
    outcome = np.maximum(totals[ends] - totals[ends - 7], 0)
    last, kept = np.broadcast_to(reading.periods[:, -1:], steps.shape), np.isfinite(outcome)
    return _rows(inputs(reading, steps)[kept], last[kept], outcome[kept], record)


def _rows(features: Array, last: Array, outcome: Array, record: Record) -> Rows:
    allowed = np.tile([record.trains(fold) for fold in FOLDS], (last.size, 1))
    return features.astype(np.float32), last, outcome, allowed
