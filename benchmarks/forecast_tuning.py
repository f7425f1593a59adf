"""Find the count filter's constants: from all outbreaks, and with each disease left out.

python -m benchmarks.forecast_tuning

The first are printed beside those in use. The others are written with the folds' weights, for the
skill benchmark.
"""

from dataclasses import asdict

import numpy as np

from benchmarks.forecasting.fitting import fit_constants, gather_cases
from benchmarks.forecasting.outbreaks import load_outbreaks
from benchmarks.forecasting.situations import situations
from ogive.engine.forecasting.constants import FITTED
from ogive.engine.forecasting.members.count_filter import WEIGHTS, as_figures
from training.reference import FOLD_WEIGHTS, fold_of


def main() -> None:
    outbreaks = load_outbreaks()
    cases = gather_cases(list(situations(outbreaks)))
    folds = np.array([fold_of(each.file) for each in outbreaks])[cases.series]
    for fold in np.unique(folds).tolist():
        (FOLD_WEIGHTS / fold).mkdir(parents=True, exist_ok=True)
        figures = as_figures(fit_constants(cases, folds != fold))
        np.savez(FOLD_WEIGHTS / fold / f"{WEIGHTS}.npz", figures=figures)
    best = fit_constants(cases, np.ones(folds.size, dtype=np.bool_))
    print(f"Fitted on {folds.size} origins{'found':>14}{'in use':>9}")
    in_use = asdict(FITTED.trend) | asdict(FITTED.weeks)
    for name, value in (asdict(best.trend) | asdict(best.weeks)).items():
        print(f"  {name:26}{value:9.3g}{in_use[name]:9.3g}")


if __name__ == "__main__":
    main()
