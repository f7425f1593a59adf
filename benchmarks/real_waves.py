"""On real first waves cut short, when is a curve's final size `identified`, and is it then right?

Each wave is cut where it reached 15, 30, 50, 70 and 90% of its final size. The default curves are
fitted to each cut, and the one of least AICc is judged.
"""

import argparse
import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from benchmarks.coverage import covers
from benchmarks.forecasting.outbreaks import SHARED
from ogive.analyses.curves.catalogue import DEFAULT_MODELS
from ogive.engine import Estimate, EstimationError, Fit, fit_curve, fit_gls, sample_paths
from ogive.engine.types import Array

ESTIMATORS: dict[str, Callable[[Array, Array, str], Fit]] = {
    "gls": fit_gls,
    "ols": fit_curve,
    "negative_binomial": lambda t, y, model: fit_curve(t, y, model, loss="negative_binomial"),
}
COLUMNS = (
    *("K identified", "then in 25%", "then held", "ti identified", "then in 7 days", "then held"),
    *("K held", "ti held", "week ahead"),
)


@dataclass(frozen=True)
class Cut:
    """`t` counts days from 1, and `peak` is on that axis. `later` is the total a week on."""

    fraction: float
    t: Array
    totals: Array
    size: float
    peak: float
    later: float


def _rows(name: str) -> list[dict[str, str]]:
    with (SHARED / "data" / name).open(encoding="utf-8") as handle:
        return list(csv.DictReader(handle))


def _day(text: str) -> int:
    return date.fromisoformat(text).toordinal()


def cuts() -> Iterator[Cut]:
    waves = {(row["file"], row["series"]): row for row in _rows("waves/first_waves.csv")}
    reports: dict[tuple[str, str], list[tuple[int, float]]] = {key: [] for key in waves}
    for file in {file for file, _ in waves}:
        for row in _rows(f"outbreaks/{file}"):
            if (file, row["series"]) in waves:
                reports[file, row["series"]].append((_day(row["date"]), float(row["value"])))
    for row in _rows("waves/first_wave_cuts.csv"):
        wave = waves[row["file"], row["series"]]
        days, totals = np.array(reports[row["file"], row["series"]]).T
        kept, zero = days <= _day(row["origin"]), days[0] - 1
        size, peak = float(wave["final_size"]), _day(wave["peak_date"]) - zero
        later = float(np.interp(days[kept][-1] + 7, days, totals))
        yield Cut(float(row["fraction"]), days[kept] - zero, totals[kept], size, peak, later)


def judged(cut: Cut, estimate: Callable[[Array, Array, str], Fit]) -> list[float]:
    """One figure for each of `COLUMNS`; NaN where it is not identified, or there is no limit."""
    fits = []
    for model in DEFAULT_MODELS:
        try:
            fits.append(estimate(cut.t, cut.totals, model))
        except EstimationError:
            continue
    best = min(fits, key=lambda fit: fit.aicc, default=None)
    figures = best.parameters if best else {}
    found: list[float] = []
    held: list[float] = []
    for name, truth, near in (("K", cut.size, cut.size / 4), ("ti", cut.peak, 7.0)):
        figure = figures.get(name, Estimate(None))
        is_near = figure.estimate is not None and abs(figure.estimate - truth) <= near
        verdicts = [is_near, covers(figure, truth)] if figure.identified else [np.nan] * 2
        found += [figure.identified, *verdicts]
        has_limits = figure.lower is not None and figure.upper is not None
        held.append(covers(figure, truth) if has_limits else np.nan)
    if best is None:
        return [*found, *held, np.nan]
    low, high = np.quantile(sample_paths(best, cut.t[-1] + 7), [0.025, 0.975])
    return [*found, *held, low <= cut.later <= high]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "estimators", nargs="*", default=list(ESTIMATORS), help=", ".join(ESTIMATORS)
    )
    every = list(cuts())
    fractions = np.array([cut.fraction for cut in every])
    groups = {"to 30%": fractions <= 0.3}
    groups |= {f"{share:.0%}": fractions == share for share in (0.5, 0.7, 0.9)}
    print(f"{'estimator':19}{'cut':8}", *(f"{name:>15}" for name in COLUMNS))
    for name in parser.parse_args().estimators:
        table = np.array([judged(cut, ESTIMATORS[name]) for cut in every])
        for label, rows in (groups | {"all": fractions > 0}).items():
            cells = [
                f"{np.nansum(each):.0f} of {np.isfinite(each).sum()}" for each in table[rows].T
            ]
            print(f"{name:19}{label:8}", *(f"{cell:>15}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
