"""Chap's own evaluation of `ogive chap`, out of fold, beside two of Chap's baselines.

    python -m benchmarks.chap_scores PATH_TO_CHAP [FOLD_WEIGHTS]

Chap needs an environment of its own. `python -m training --folds` writes the weights.
"""

import csv
import os
import shlex
import subprocess
import sys
import tempfile
from datetime import date
from pathlib import Path

from training.reference import FOLD_WEIGHTS, ROOT, SHARED, fold_of

# Periods ahead, splits, and periods between splits: about the last two years of each file.
BACKTESTS = {"m_vn_dengue.csv": (3, 12, 2), "w_lk_dengue.csv": (4, 13, 8)}
BASELINES = ("builtin:persistence", "builtin:seasonal_median")
METRICS = ("crps", "crps_log1p", "mae", "coverage_25_75", "coverage_10_90")
# Stands in for `-m ogive`, with the weights in the folder that is its first argument.
WITH_WEIGHTS = """import pathlib, sys
from ogive.cli import main
from ogive.engine.forecasting.network import using_weights
with using_weights(pathlib.Path(sys.argv.pop(1))):
    main()
"""


def period(day: date, file: str) -> str:
    """Chap has no weeks that end on a Friday, so each is named for the ISO week it ends in."""
    return f"{day:%Y-%m}" if file.startswith("m_") else f"{day:%G-W%V}"


def write_cases(file: str, target: Path) -> None:
    with (SHARED / "data" / "surveillance" / file).open(newline="", encoding="utf-8") as source:
        cases = {(row["series"], row["date"]): row["value"] for row in csv.DictReader(source)}
    places, days = (sorted(set(column)) for column in zip(*cases, strict=True))
    with target.open("w", newline="", encoding="utf-8") as handle:
        writer = csv.writer(handle)
        writer.writerow(["time_period", "location", "disease_cases"])
        for place in places:
            for day in days:
                name = period(date.fromisoformat(day), file)
                writer.writerow([name, place, cases.get((place, day), "")])


def write_model(folder: Path, weights: Path) -> None:
    subprocess.run([sys.executable, "-m", "ogive", "chap", "init", folder], check=True)
    (folder / "with_weights.py").write_text(WITH_WEIGHTS)
    project = folder / "MLproject"
    program = shlex.join(["with_weights.py", str(weights)])
    project.write_text(project.read_text().replace("-m ogive", program))


def evaluate(chap: str, file: str, folds: Path, folder: Path) -> None:
    def run(*arguments: object) -> None:
        variables = os.environ | {"PYTHONPATH": str(ROOT / "service")}
        ran = subprocess.run(
            [chap, *map(str, arguments)], cwd=folder, env=variables, capture_output=True, text=True
        )
        if ran.returncode:
            sys.exit(ran.stdout[-3000:] + ran.stderr[-3000:])

    write_cases(file, folder / "cases.csv")
    write_model(folder / "model", folds / fold_of(file))
    names = ("n-periods", "n-splits", "stride")
    options = [f"--backtest-params.{n}={v}" for n, v in zip(names, BACKTESTS[file], strict=True)]
    models = {"ogive": folder / "model"} | {name.partition(":")[2]: name for name in BASELINES}
    for name, model in models.items():
        run("eval", model, "cases.csv", f"{name}.nc", *options)
    inputs = [f"--input-files={name}.nc" for name in models]
    metrics = [f"--metric-ids={metric}" for metric in METRICS]
    run("export-metrics", *inputs, *metrics, "--output-file=scores.csv")
    with (folder / "scores.csv").open(newline="") as handle:
        for name, row in zip(models, csv.DictReader(handle), strict=True):
            scores = " | ".join(f"{float(row[metric]):.3g}" for metric in METRICS)
            print(f"| {file} | {name} | {scores} |", flush=True)


def main() -> None:
    chap = str(Path(sys.argv[1]).absolute())
    folds = Path(sys.argv[2]).absolute() if sys.argv[2:] else FOLD_WEIGHTS
    print("| Data | Model | " + " | ".join(METRICS) + " |")
    for file in BACKTESTS:
        with tempfile.TemporaryDirectory() as folder:
            evaluate(chap, file, folds, Path(folder))


if __name__ == "__main__":
    main()
