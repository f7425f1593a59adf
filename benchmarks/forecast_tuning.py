"""Find the forecaster's fitted constants, and cross-validate them by series and by disease.

python -m benchmarks.forecast_tuning [--no-folds]
"""

import argparse
from dataclasses import asdict

import numpy as np

from benchmarks.forecasting.fitting import fit_constants, gather_cases
from benchmarks.forecasting.outbreaks import load_outbreaks, load_scorer
from benchmarks.forecasting.situations import situations
from ogive.engine.forecasting.constants import FITTED
from ogive.engine.scoring import score
from ogive.engine.types import HUB_LEVELS, Array

SERIES_FOLDS = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-folds", action="store_true", help="skip the cross-validation")
    arguments = parser.parse_args()
    outbreaks, flat = load_outbreaks(), load_scorer().baseline
    cases = gather_cases(list(situations(outbreaks)))
    usual = [(each, origin) for each in outbreaks for origin in each.origins().tolist()]
    baseline = np.array([[flat(o.totals[: day + 1], week) for week in (1, 2)] for o, day in usual])
    diseases = np.array([each.disease for each in outbreaks])[cases.series]
    groups = {
        "all": np.ones(len(usual), dtype=np.bool_),
        **{name: diseases[cases.is_usual] == name for name in np.unique(diseases).tolist()},
        "listed": np.array([day in each.listed_origins for each, day in usual]),
    }

    def report(label: str, quantiles: Array) -> None:
        columns = quantiles[cases.is_usual, :2], cases.observed[cases.is_usual, :2], baseline
        scores = [
            score(*(np.concatenate(column[rows]) for column in columns)) for rows in groups.values()
        ]
        figures = [each.relative_wis_log for each in scores]
        figures += [scores[0].coverage_50, scores[0].coverage_95]
        print(f"{label:28}" + "".join(f"{figure:9.3f}" for figure in figures), flush=True)

    best = fit_constants(cases, np.ones(cases.series.size, dtype=np.bool_))
    print(f"Fitted on {cases.series.size} origins{'found':>14}{'in use':>9}")
    in_use = asdict(FITTED.trend) | asdict(FITTED.weeks)
    for name, value in (asdict(best.trend) | asdict(best.weeks)).items():
        print(f"  {name:26}{value:9.3g}{in_use[name]:9.3g}")
    print(f"\nrelWIS-log of weeks 1 and 2, on {len(usual)} origins")
    print(" " * 28 + "".join(f"{title:>9}" for title in [*groups, "cover50", "cover95"]))
    report("constants in use", cases.model(FITTED).quantiles(HUB_LEVELS))
    if arguments.no_folds:
        return
    for label, folds in (("series", cases.series % SERIES_FOLDS), ("disease", diseases)):
        quantiles = np.empty((*cases.observed.shape, HUB_LEVELS.size))
        for fold in np.unique(folds):
            unseen = folds == fold
            fitted = fit_constants(cases, ~unseen)
            quantiles[unseen] = cases.model(fitted).quantiles(HUB_LEVELS)[unseen]
        report(f"own {label} left out", quantiles)


if __name__ == "__main__":
    main()
