"""The default forecast's skill beside its peers, and the coverage of all its bands.

python -m benchmarks.forecast_skill [PART ...]

Each series is forecast with weights that never saw its country or, for an outbreak, its disease.
Build those first: `python -m training --folds` and `python -m benchmarks.forecast_tuning`.
Exits with status 1 if a target is missed.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks.forecasting.calibration import coverage
from benchmarks.forecasting.outbreaks import FOLDER, load_outbreaks, load_scorer
from benchmarks.forecasting.published import published_scores
from benchmarks.forecasting.routine import routine_coverage
from benchmarks.forecasting.runs import as_series, dated, forecast_alone, target_quantiles, unseen
from ogive.engine.types import HUB_LEVELS, Array
from training.reference import SHARED

SURVEILLANCE = SHARED / "data" / "surveillance"
HUB = SURVEILLANCE / "hub_flu_2023_24"
TARGETS = ("weekly", "epiweek", "incident", "cumulative")
LEAST_COVERAGE = 0.90

Weights = Callable[[str], AbstractContextManager[None]]
Forecasts = Iterable[tuple[tuple[str, str, str], Array]]


def shipped(file: str) -> AbstractContextManager[None]:
    return nullcontext()


def routine_forecasts(folder: Path, weights: Weights) -> Forecasts:
    for case in load_scorer("score_surveillance").load_cases(folder):
        days = np.array([date.fromisoformat(day).toordinal() for day in case.history])
        with weights(case.file):
            result = forecast_alone(dated(days, np.array([*case.history.values()]), "incident"))
        quantiles = target_quantiles(result, "incident")[: len(case.outcomes)]
        yield (case.file, case.series, case.origin), quantiles


def outbreak_forecasts(weights: Weights) -> Forecasts:
    for outbreak in load_outbreaks():
        for origin in outbreak.listed_origins.tolist():
            with weights(outbreak.file):
                result = forecast_alone(as_series(outbreak, outbreak.days[outbreak.days <= origin]))
            day = date.fromordinal(outbreak.first + origin).isoformat()
            yield (outbreak.file, outbreak.name, day), target_quantiles(result, "weekly")


def misses_of(forecasts: Forecasts, folder: Path, limits: list[float]) -> Iterator[str]:
    """Print the reference scorer's tables. `limits` has the worst relative WIS for each table."""
    scorer, step = ("forecasts", "week") if folder == FOLDER else ("surveillance", "step")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "forecasts.csv"
        with path.open("w", newline="", encoding="utf-8") as handle:
            writer = csv.writer(handle)
            writer.writerow(["file", "series", "origin", step, "quantile", "value"])
            writer.writerows(
                [*key, number, level, value]
                for key, quantiles in forecasts
                for number, row in enumerate(quantiles.tolist(), start=1)
                for level, value in zip(HUB_LEVELS.tolist(), row, strict=True)
            )
        command = [sys.executable, "-B", SHARED / f"score_{scorer}.py", folder, path]
        scored = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    print(scored.stdout, flush=True)
    if scored.returncode:
        yield f"{folder.name}: a forecast from every origin"
    remaining = iter(limits)
    for line in scored.stdout.splitlines():
        if line.startswith("submitted"):
            relative, _, _, covered = map(float, line.split()[2:6])
            if relative > (limit := next(remaining)):
                yield f"{folder.name}: relWIS-log at most {limit}"
            if not 0.93 <= covered <= 0.97:
                yield f"{folder.name}: 95% coverage of 0.93 to 0.97"
        elif line.startswith("  ") and "_" in line and float(line.split()[2]) > 1:
            yield f"{line.split()[0]}: no worse than the baseline"


def coverage_misses(marks: dict[tuple[str, str], Array]) -> Iterator[str]:
    print("Share of outcomes within the 50% band, within the 95% band, and above it")
    print(" " * 32 + "".join(f"{target:>19}" for target in TARGETS))
    for group in sorted({group for group, _ in marks}):
        shares = {t: np.nanmean(marks[group, t], axis=0) for t in TARGETS if (group, t) in marks}
        cells = ("{:.2f} {:.3f} {:.3f}".format(*shares[t]) if t in shares else "" for t in TARGETS)
        print(f"{group:32}" + "".join(f"{cell:>19}" for cell in cells))
        for target, share in shares.items():
            if share[1] < LEAST_COVERAGE:
                yield f"95% coverage of at least {LEAST_COVERAGE}: {group}, {target}"


def hub_misses() -> Iterator[str]:
    print("With the shipped weights, which never saw this season")
    yield from misses_of(routine_forecasts(HUB, shipped), HUB, [0.72])
    print("With weights that never saw the United States")
    yield from misses_of(routine_forecasts(HUB, lambda file: unseen("w_us")), HUB, [0.72])


def routine_misses() -> Iterator[str]:
    marks, ratio = routine_coverage()
    yield from coverage_misses(marks)
    print(f"As rates, the score is {ratio:.3f} of that of the counts.")


def published_misses() -> Iterator[str]:
    print(f"{'':24}{'n':>6}{'relWIS':>8}{'cover50':>9}{'cover95':>9}{'worst':>7}")
    for name, (overall, *steps) in published_scores():
        worst = min(float(row["coverage_95"] or 0) for row in steps)
        figures = "{n:6}{relative_wis:8.3f}{coverage_50:9.2f}{coverage_95:9.3f}"
        print(f"{name:24}{figures.format(**overall)}{worst:7.2f}")
        if float(overall["coverage_95"] or 0) < LEAST_COVERAGE:
            yield f"95% coverage of at least {LEAST_COVERAGE}: {name}"


PARTS: dict[str, Callable[[], Iterator[str]]] = {
    "surveillance": lambda: misses_of(
        routine_forecasts(SURVEILLANCE, unseen), SURVEILLANCE, [0.715, 0.66]
    ),
    "hub": hub_misses,
    "outbreaks": lambda: misses_of(outbreak_forecasts(unseen), FOLDER, [0.74]),
    "outbreak-coverage": lambda: coverage_misses(coverage(load_outbreaks())),
    "routine-coverage": routine_misses,
    "levels": published_misses,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    misses = []
    for part in parts:
        print(f"== {part}")
        misses += PARTS[part]()
    for miss in misses:
        print("Missed:", miss)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
