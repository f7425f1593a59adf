"""The skill of `wave_forecast` on real waves, each data set left out of its own training.

python -m benchmarks.wave_skill

Needs the weights of every fold, from `python -m training --folds`. Exits with status 1 if a target
is missed.
"""

import csv
import runpy
import subprocess
import sys
import tempfile
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.forecasting.runs import run_forecast
from ogive.engine.forecasting.network import using_weights
from ogive.engine.waves import LEVELS, forecast_wave, weekly_counts
from ogive.results.fans import BANDS
from ogive.results.tables import Row, to_rows
from ogive.series import Points, Series, infer_frequency
from training.reference import FOLD_WEIGHTS, SHARED, fold_of, read_series

DATA, SCORER = SHARED / "data", SHARED / "score_waves.py"
ORDER = sorted(BANDS, key=BANDS.get)
MOST = {"size": 0.28, "peak": 5.0, "Brier": 0.14}
LEAST_COVERAGE, LEAST_COVERAGE_OF_A_ROW = 0.92, 0.88

Key = tuple[str, str, str]  # file, series, origin
Answer = tuple[ArrayLike, ArrayLike, float]  # remaining, days to the peak, chance of having peaked

series_of = cache(read_series)


def listed(name: str) -> list[dict[str, str]]:
    with (DATA / "waves" / name).open(newline="", encoding="utf-8") as handle:
        return list(csv.DictReader(handle))


@cache
def outcomes() -> dict[Key, Any]:
    """The scorer's own record of what followed each origin."""
    return runpy.run_path(str(SCORER))["load_cases"](DATA)


def series_at(file: str, name: str, origin: str) -> Series:
    days, values = series_of(DATA / file)[name]
    known = days <= date.fromisoformat(origin).toordinal()
    points = Points.sorted(days[known], values[known], dated=True)
    kind = "cumulative" if file.startswith("outbreaks") else "incident"
    return Series(name, kind, infer_frequency(points.positions, dated=True), points)


def wave_forecast(file: str, name: str, origin: str) -> dict[str, Row]:
    """The rows of the product's table by quantity, from the series as it stood at the origin."""
    with using_weights(FOLD_WEIGHTS / fold_of(file)):
        table = run_forecast(series_at(file, name, origin)).tables["wave_forecast"]
    return {row["quantity"]: row for row in to_rows(table)}


def of_run(key: Key) -> Answer | None:
    if not (rows := wave_forecast(*key)):
        return None
    remaining, peak = ([rows[name][band] for band in ORDER] for name in ("remaining", "peak"))
    return remaining, peak, rows["peak"]["chance_peaked"]


def of_engine(key: Key) -> Answer:
    """What the model says of a series in which the run sees no wave."""
    series = series_at(*key)
    is_total, days = series.kind == "cumulative", series.points.positions
    step = 1 if is_total else 7
    weekly = weekly_counts(
        days / step, series.points.values, days_per_step=step, cumulative=is_total
    )
    with using_weights(FOLD_WEIGHTS / fold_of(key[0])):
        made = forecast_wave(weekly)
    return made.remaining, np.maximum(7 * made.weeks_to_peak, -364), made.chance_peaked


def by_phase() -> dict[Key, Answer]:
    """A peer that has seen the answers: their quantiles, for each of the scorer's three phases."""
    cases, answers = outcomes(), {}
    for phase in {case.phase for case in cases.values()}:
        alike = {key: case for key, case in cases.items() if case.phase == phase}
        ratios = np.quantile([case.remaining / case.so_far for case in alike.values()], LEVELS)
        days = 7 * np.array([case.weeks_to_peak for case in alike.values()])
        peak = np.quantile(days, LEVELS), np.mean(days <= 0)
        answers |= {key: (ratios * case.so_far, *peak) for key, case in alike.items()}
    return answers


def scored(title: str, answers: dict[Key, Answer]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "forecasts.csv"
        with path.open("w", newline="", encoding="utf-8") as handle:
            writer = csv.writer(handle)
            writer.writerow(["file", "series", "origin", "quantity", *ORDER])
            for key, (remaining, peak, chance) in answers.items():
                rows = {"remaining": remaining, "peak": peak, "peaked": [chance] * len(ORDER)}
                writer.writerows([*key, name, *row] for name, row in rows.items())
        command = [sys.executable, str(SCORER), str(DATA), str(path)]
        report = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False).stdout
    print(title, report, sep="\n")
    return report


def misses(report: str) -> list[str]:
    found = [] if report else ["a report from the scorer"]
    for line in report.splitlines()[2:]:
        name, (_, score, *coverages) = line[:24].strip(), map(float, line[24:].split())
        if score > MOST.get(name, np.inf):
            found.append(f"{name} at most {MOST[name]}")
        least = LEAST_COVERAGE if name in MOST else LEAST_COVERAGE_OF_A_ROW
        if coverages and coverages[1] < least:
            found.append(f"95% coverage of {least} in the row {name}")
    return found


def print_files(answers: dict[Key, Answer]) -> None:
    print(f"{'remaining, by file':52}{'cover95':>9}{'median too high':>17}")
    for file in sorted({key[0] for key in answers}):
        keys = [key for key in answers if key[0] == file]
        lower, _, median, _, upper = np.transpose([answers[key][0] for key in keys])
        truth = np.array([outcomes()[key].remaining for key in keys])
        held = np.mean((lower <= truth) & (truth <= upper))
        print(f"  {file:50}{held:9.2f}{np.mean(median > truth):17.2f}")


def print_first_waves() -> None:
    """These waves end by another rule than the model's, and the cuts depend on the outcome."""
    waves = {(wave["file"], wave["series"]): wave for wave in listed("first_waves.csv")}
    held: dict[str, list[tuple[bool, bool, float, bool]]] = {}
    for cut in listed("first_wave_cuts.csv"):
        file, wave = f"outbreaks/{cut['file']}", waves[cut["file"], cut["series"]]
        if rows := wave_forecast(file, cut["series"], cut["origin"]):
            size, peak = rows["size"], rows["peak"]
            wait = (date.fromisoformat(wave["peak_date"]) - date.fromisoformat(cut["origin"])).days
            figures = (
                size["lower_95"] <= float(wave["final_size"]) <= size["upper_95"],
                # The table names the last day of the highest week.
                peak["lower_95"] - 6 <= wait <= peak["upper_95"],
                size["upper_95"] / size["lower_95"],
                size["too_wide"],
            )
            for label in (cut["fraction"], "all"):
                held.setdefault(label, []).append(figures)
    print(f"{'first waves, cut at':24}{'n':>6}{'size':>9}{'peak':>9}{'width':>9}{'too wide':>9}")
    for label, figures in sorted(held.items()):
        size, peak, _, wide = np.mean(figures, axis=0)
        width = np.median(figures, axis=0)[2]
        print(f"  {label:22}{len(figures):6}{size:9.3f}{peak:9.3f}{width:9.1f}{wide:9.2f}")
    germany = wave_forecast("outbreaks/covid_cases_countries.csv", "Germany", "2020-03-23")
    for quantity, row in germany.items():
        print(f"Germany, 23 March 2020, {quantity}:", *(row[band] for band in ORDER))


def main() -> int:
    keys = [(row["file"], row["series"], row["origin"]) for row in listed("origins.csv")]
    given = {key: answer for key in keys if (answer := of_run(key))}
    every = {key: given.get(key) or of_engine(key) for key in keys}
    missed = misses(scored("The run, where it sees a wave", given))
    missed += misses(scored("With the model's answers where it sees none", every))
    scored("Quantiles by phase, in sample", by_phase())
    print_files(every)
    print_first_waves()
    for target in missed:
        print(f"MISSED: {target}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
