"""False alarms and delays of the `alarms` table, beside Farrington's method and EARS C2.

The detector's constants were chosen on the weekly cases of `data/alerts`. The other suites, of
weeks, months and days, had no part in that. Their outbreaks are added here.
"""

import csv
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import get_args

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from benchmarks.forecasting.outbreaks import load_scorer
from benchmarks.forecasting.runs import dated, run_forecast
from ogive.analyses.contract import Context
from ogive.analyses.forecast.alarms import alarms_table
from ogive.analyses.forecast.complete import Completions, complete
from ogive.analyses.forecast.request import ForecastRequest
from ogive.analyses.window import select_window
from ogive.engine.types import Array
from ogive.results.findings import Findings
from ogive.results.outlook.happened import what_happened
from ogive.results.outlook.reading import history_of
from ogive.results.outlook.table import outlook_table
from ogive.results.tables import Table, to_rows
from ogive.series import Series
from ogive.series.alerting import Alerting, Sensitivity
from ogive.series.history import History
from ogive.store.codec.packing import pack
from training.reference import SHARED, read_series, surveillance

Flags = NDArray[np.bool_]

ALERTS, COUNTRIES = SHARED / "data/alerts", SHARED / "data/countries"
SENSITIVITIES: tuple[Sensitivity, ...] = get_args(Sensitivity)
# At most so many false alarms a year, with at least this share of the 10 sd outbreaks found.
TARGETS = {"simulated": (0.7, 0.95), "short": (1.0, 0.85), "real": (1.6, 0.82)}
BACKGROUNDS = 200
# The share of a week's cases that is reported on each day.
WEEKDAYS = np.array([0.21, 0.18, 0.17, 0.16, 0.16, 0.08, 0.04])
# How a brief outbreak is spread over its periods.
BRIEF = np.array([0.5, 0.35, 0.15])
DOUBLINGS = 6


@dataclass(frozen=True)
class Background:
    """Five years or fewer, and then the `year` that is watched, in weeks or months."""

    days: NDArray[np.int64]
    counts: Array
    year: int


def completions_of(series: Series) -> Completions:
    return complete(Context(series), select_window(series, ForecastRequest(kind="forecast")))


def table_of(series: Series, sensitivity: Sensitivity) -> Table:
    """As a run makes it, without the forecast."""
    return alarms_table(completions_of(series), Alerting(sensitivity))


def weekly_cases() -> bool:
    """Whether the targets are met."""
    scorer = load_scorer("score_alerts")
    cases = list(scorer.load_cases(ALERTS))
    methods: dict[str, dict[str, set[int]]] = defaultdict(dict)
    for case in cases:
        days = case.last_date.toordinal() + 7 * np.arange(1 - case.counts.size, 1)
        series = dated(days, case.counts.astype(np.float64), "incident")
        for name in SENSITIVITIES:
            whole = run_forecast(series).tables["alarms"] if name == "normal" else None
            alarms = np.array((whole or table_of(series, name))["alarm"])
            methods[name][case.id] = set(np.flatnonzero(alarms).tolist())
    for row in scorer.read(ALERTS / "peers.csv"):
        methods[row["method"]][row["case"]] = set(scorer.numbers(row["flagged"]).tolist())
    is_met = True
    for suite, (most, least) in TARGETS.items():
        own = [case for case in cases if case.suite == suite]
        for method, flagged in methods.items():
            if own[0].id in flagged:
                false, small, large, delay = scorer.figures(own, flagged)
                show(suite, method, false, small, large, delay)
                is_met &= method != "normal" or (false <= most and large >= least)
    return is_met


def show(suite: str, method: str, *figures: float) -> None:
    print(f"{suite:12}{method:16}" + "".join(f"{figure:8.2f}" for figure in figures))


def backgrounds(series: list[tuple[NDArray[np.int64], Array]], year: int) -> Iterator[Background]:
    """At random, among the stretches of three to six years that lack no count."""
    random, longest = np.random.default_rng(0), 366 // year + 1
    for _ in range(BACKGROUNDS):
        while True:
            days, counts = series[random.integers(len(series))]
            end = int(random.integers(counts.size + 1))
            gaps = np.flatnonzero((np.diff(days[:end]) > longest) | np.isnan(counts[:end][1:]))
            start = max(end - 6 * year, int(gaps.max(initial=-1)) + 2)
            if end - start >= 3 * year:
                break
        yield Background(days[start:end], counts[start:end], year)


def outbreaks(
    background: Background, random: np.random.Generator
) -> Iterator[tuple[str, int, Array]]:
    """Each kind, its first period, and the cases that it adds. Its size is in standard deviations
    of the 13 periods before it, taken from their differences."""
    counts = background.counts
    yield "none", 0, np.zeros(0)
    shapes = {"5sd": 5 * BRIEF, "10sd": 10 * BRIEF, "doubling": 2.0 ** np.arange(DOUBLINGS)}
    for kind, shape in shapes.items():
        start = counts.size - int(random.integers(DOUBLINGS, background.year + 1))
        before = counts[start - 13 : start]
        noise = max(np.diff(before).std() / np.sqrt(2), np.sqrt(before.mean()), 1)
        yield kind, start, random.poisson(noise * shape).astype(np.float64)


def ears_c2(counts: Array) -> Flags:
    """Three standard deviations above the seven counts before a gap of two, with three cases."""
    before = sliding_window_view(counts[:-3], 7)
    limits = before.mean(axis=1) + 3 * before.std(axis=1, ddof=1)
    return np.asarray(np.r_[np.zeros(9, dtype=np.bool_), counts[9:] > limits] & (counts >= 3))


def by_period(days: NDArray[np.int64], counts: Array, name: Sensitivity) -> Flags:
    return np.array(table_of(dated(days, counts, "incident"), name)["alarm"])


def by_day(days: NDArray[np.int64], counts: Array, name: Sensitivity) -> Flags:
    """What a run on each day of the last year would say of the week that ends then."""
    ends = range(counts.size - 6, counts.size + 1)
    return np.column_stack([by_period(days[:end], counts[:end], name) for end in ends]).ravel()


def added_cases(suite: str, found: Iterator[Background], *, daily: bool = False) -> None:
    """False alarms are counted by week or month, and delays are in those too."""
    judge, steps = (by_day, 7) if daily else (by_period, 1)
    methods: dict[str, Callable[[NDArray[np.int64], Array], Flags]] = {
        name: lambda days, counts, name=name: judge(days, counts, name)  # type: ignore[misc]
        for name in SENSITIVITIES
    }
    methods["EARS C2"] = lambda _, counts: ears_c2(counts)
    random, figures = np.random.default_rng(1), defaultdict(list)
    for background in found:
        year, size = background.year, background.counts.size
        for kind, start, added in outbreaks(background, random):
            days, counts = background.days, background.counts.copy()
            counts[start : start + added.size] += added
            if daily:
                days = np.arange(days[0] - 6, days[-1] + 1)
                counts = random.multinomial(counts.astype(np.int64), WEEKDAYS).ravel() * 1.0
            for method, flags in methods.items():
                watched = flags(days, counts)[-year * steps :].reshape(year, steps).any(axis=1)
                during = np.flatnonzero(watched[start - size + year :][: added.size])
                special = {"none": watched.sum(), "doubling": during.min(initial=DOUBLINGS)}
                figures[method, kind].append(special.get(kind, during.size > 0))
    for method in methods:
        kinds = ("none", "5sd", "10sd", "doubling")
        show(suite, method, *(float(np.mean(figures[method, kind])) for kind in kinds))


def seconds_added(series: Series, findings: Findings, history: History) -> float:
    """By the alarms, their packing and the trend."""
    known = completions_of(series)
    started = time.perf_counter()
    pack(alarms_table(known, Alerting()))
    what_happened(findings, history)
    return time.perf_counter() - started


def share_flagged() -> None:
    """What the outlook of each country says at each of its origins, and the time that takes."""
    origins = defaultdict(list)
    with (COUNTRIES / "origins.csv").open(newline="", encoding="utf-8") as handle:
        for row in csv.DictReader(handle):
            origins[row["file"]].append(date.fromisoformat(row["origin"]).toordinal())
    names = ("above_expected", "below_expected", "above_usual", "up", "new alert", "trend up")
    print(f"\n{'rows':>26}" + "".join(f"{name:>16}" for name in names))
    added = whole = 0.0
    for file, ends in origins.items():
        said: Counter[str | None] = Counter()
        for days, counts in read_series(COUNTRIES / file).values():
            for end in (end for end in ends if end in days[12:]):
                series = dated(days[days <= end], counts[days <= end], "incident")
                started = time.perf_counter()
                made = run_forecast(series)
                parts = ({"kind": "forecast"}, made.data_through, made.warnings, made.stored())
                findings = Findings.by_end(*parts, series.meaning)
                table, signs = outlook_table(findings, history := history_of(series, findings))
                whole += time.perf_counter() - started
                added += seconds_added(series, findings, history)
                (row,) = to_rows(table)
                said.update(["rows", signs.signal, f"trend {row['trend']}"])
                said["new alert"] += row["periods"] == 1
        shares = "".join(f"{said[name] / said['rows']:16.1%}" for name in names)
        print(f"{file:20}{said['rows']:6}{shares}")
        each = 1000 / said["rows"]
        print(f"{'':26}Alarms and trend take {added * each:.1f} of a run's {whole * each:.1f} ms.")
        added = whole = 0.0


def main() -> int:
    print(f"{'suite':12}{'method':16}{'false':>8}{'5sd':>8}{'10sd':>8}{'delay':>8}")
    is_met = weekly_cases()
    panels = {
        path.name: read_series(path)
        for path in sorted(COUNTRIES.glob("?_??_*.csv"))
        if path.suffixes == [".csv"]
    }
    weeks = [one for name, panel in panels.items() if name[0] == "w" for one in panel.values()]
    months = [(one.days, one.counts) for one in surveillance() if one.monthly]
    months += panels["m_ug_malaria.csv"].values()
    added_cases("districts", backgrounds(weeks, 52))
    added_cases("months", backgrounds(months, 12))
    added_cases("days", backgrounds(weeks, 52), daily=True)
    share_flagged()
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
