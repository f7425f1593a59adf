"""The skill of `wave_forecast` on real waves, each data set left out of its own training.

python -m benchmarks.wave_skill

Needs the weights of every fold, from `python -m training --folds`. Exits with status 1 if a target
is missed.
"""

import csv
import subprocess
import sys
import tempfile
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.forecasting.runs import run_forecast
from ogive.engine.forecasting.network import using_weights
from ogive.results.fans import BANDS
from ogive.results.tables import Row, to_rows
from ogive.series import Points, Series, infer_frequency
from training.reference import FOLD_WEIGHTS, SHARED, fold_of, read_series

DATA = SHARED / "data"
MOST = {"size": 0.28, "peak": 5.0, "Brier": 0.14}
LEAST_COVERAGE, LEAST_COVERAGE_OF_A_ROW = 0.92, 0.88

series_of = cache(read_series)


def listed(name: str) -> list[dict[str, str]]:
    with (DATA / "waves" / name).open(newline="", encoding="utf-8") as handle:
        return list(csv.DictReader(handle))


def wave_forecast(file: str, name: str, origin: str) -> dict[str, Row]:
    """The rows of the product's table by quantity, from the series as it stood at the origin."""
    days, values = series_of(DATA / file)[name]
    known = days <= date.fromisoformat(origin).toordinal()
    points = Points.sorted(days[known], values[known], dated=True)
    kind = "cumulative" if file.startswith("outbreaks") else "incident"
    series = Series(name, kind, infer_frequency(points.positions, dated=True), points)
    with using_weights(FOLD_WEIGHTS / fold_of(file)):
        table = run_forecast(series).tables.get("wave_forecast", {})
    return {row["quantity"]: row for row in to_rows(table)}


def scorer_report() -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "forecasts.csv"
        with path.open("w", newline="", encoding="utf-8") as handle:
            columns = ["file", "series", "origin", "quantity", *BANDS]
            writer = csv.DictWriter(handle, columns, extrasaction="ignore")
            writer.writeheader()
            for key in listed("origins.csv"):
                if rows := wave_forecast(*key.values()):
                    peaked = {"quantity": "peaked", "median": rows["peak"]["chance_peaked"]}
                    writer.writerows(key | row for row in (*rows.values(), peaked))
        command = [sys.executable, str(SHARED / "score_waves.py"), str(DATA), str(path)]
        return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False).stdout


def misses(report: str) -> list[str]:
    found = []
    for line in report.splitlines()[2:]:
        name, (_, score, *coverages) = line[:24].strip(), map(float, line[24:].split())
        if score > MOST.get(name, np.inf):
            found.append(f"{name} at most {MOST[name]}")
        least = LEAST_COVERAGE if name in MOST else LEAST_COVERAGE_OF_A_ROW
        if coverages and coverages[1] < least:
            found.append(f"95% coverage of {least} in the row {name}")
    return found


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
    print("Germany, 23 March 2020:", *germany.values(), sep="\n")


def main() -> int:
    report = scorer_report()
    print(report)
    print_first_waves()
    for target in (missed := misses(report)):
        print(f"MISSED: {target}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
