"""The default forecast's skill beside its peers, and the coverage of all its bands.

python -m benchmarks.forecast_skill [--no-coverage]

Exits with status 1 if a target is missed.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from benchmarks.forecasting.calibration import coverage
from benchmarks.forecasting.outbreaks import FOLDER, SCORER, Outbreak, load_outbreaks
from benchmarks.forecasting.runs import as_series, hub_quantiles, run_forecast
from ogive.engine.types import HUB_LEVELS

TARGETS = ("weekly", "epiweek", "incident", "cumulative")
LEAST_COVERAGE = 0.90


def write_forecasts(outbreaks: Sequence[Outbreak], path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as handle:
        writer = csv.writer(handle)
        writer.writerow(["file", "series", "origin", "week", "quantile", "value"])
        for outbreak in outbreaks:
            for origin in outbreak.listed_origins.tolist():
                result = run_forecast(as_series(outbreak, outbreak.days[outbreak.days <= origin]))
                fan = next(fan for fan in result.fans if fan.target == "weekly")
                key = outbreak.file, outbreak.name, date.fromordinal(outbreak.first + origin)
                writer.writerows(
                    [*key, week, level, value]
                    for week, row in enumerate(hub_quantiles(fan).tolist(), start=1)
                    for level, value in zip(HUB_LEVELS.tolist(), row, strict=True)
                )


def skill_misses(outbreaks: Sequence[Outbreak]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "forecasts.csv"
        write_forecasts(outbreaks, path)
        command = [sys.executable, str(SCORER), str(FOLDER), str(path)]
        scored = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    print(scored.stdout)
    if scored.returncode:
        return ["a forecast from every origin"]
    line = next(line for line in scored.stdout.splitlines() if line.startswith("submitted"))
    relative, _, cover_50, cover_95 = map(float, line.split()[2:])
    targets = {
        "relWIS-log at most 0.77": relative <= 0.77,
        "50% coverage of 0.45 to 0.55": 0.45 <= cover_50 <= 0.55,
        "95% coverage of 0.92 to 0.97": 0.92 <= cover_95 <= 0.97,
    }
    return [name for name, is_met in targets.items() if not is_met]


def coverage_misses(outbreaks: Sequence[Outbreak]) -> list[str]:
    hits, misses = coverage(outbreaks), []
    print("Share of outcomes within the 50% band, within the 95% band, and above it")
    print(" " * 32 + "".join(f"{target:>19}" for target in TARGETS))
    for group in sorted({group for group, _ in hits}):
        shares = {
            target: hits[group, target].mean(axis=0)
            for target in TARGETS
            if (group, target) in hits
        }
        cells = ("{:.2f} {:.3f} {:.3f}".format(*shares[t]) if t in shares else "" for t in TARGETS)
        print(f"{group:32}" + "".join(f"{cell:>19}" for cell in cells))
        misses += [
            f"95% coverage of at least {LEAST_COVERAGE}: {group}, {target}"
            for target, share in shares.items()
            if share[1] < LEAST_COVERAGE
        ]
    return misses


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-coverage", action="store_true", help="score the 498 origins only")
    arguments = parser.parse_args()
    outbreaks = load_outbreaks()
    misses = skill_misses(outbreaks)
    if not arguments.no_coverage:
        misses += coverage_misses(outbreaks)
    for miss in misses:
        print("Missed:", miss)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
