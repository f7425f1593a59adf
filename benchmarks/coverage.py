"""How often do the 95% intervals cover the truth, under least squares and under GLS?

The series are a Gompertz curve, observed past its inflection, plus AR(1) errors with phi = 0.8.
"""

import argparse
from collections.abc import Callable

import numpy as np
from scipy.signal import lfilter

from ogive.engine import Estimate, Fit, fit_curve, fit_gls, sample_paths
from ogive.engine.types import Array

TRUTH = {"K": 5000.0, "r": 0.06, "ti": 40.0}
PHI, SIGMA, AHEAD = 0.8, 15.0, 7
ESTIMATORS: dict[str, Callable[[Array, Array], Fit]] = {
    "least squares": lambda t, y: fit_curve(t, y, "gompertz"),
    "GLS, ar=1": lambda t, y: fit_gls(t, y, "gompertz", ar=1),
    "GLS, ar=auto": lambda t, y: fit_gls(t, y, "gompertz"),
    "GLS, ar=1, iterate": lambda t, y: fit_gls(t, y, "gompertz", ar=1, iterate=True),
}


def covers(figure: Estimate, truth: float) -> bool:
    lower = -np.inf if figure.lower is None else figure.lower
    return bool(lower <= truth <= (np.inf if figure.upper is None else figure.upper))


def hits(fit: Fit, later: float) -> list[bool]:
    size = fit.parameters["K"]
    low, high = np.quantile(sample_paths(fit, fit.t[-1] + AHEAD), [0.025, 0.975])
    return [
        *(covers(fit.parameters[name], truth) for name, truth in TRUTH.items()),
        abs((size.estimate or 0) - TRUTH["K"]) <= 1.96 * (size.se or 0),
        low <= later <= high,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=1000)
    count = parser.parse_args().series
    columns = (*TRUTH, "K +- 1.96 se", f"{AHEAD} steps on")
    print(f"{'points':8}{'estimator':20}", *(f"{name:>13}" for name in columns))
    for n in (50, 80, 150):
        t = np.arange(1.0, n + AHEAD + 1)
        curve = TRUTH["K"] * np.exp(-np.exp(-TRUTH["r"] * (t - TRUTH["ti"])))
        shocks = np.random.default_rng(n).normal(0, SIGMA, (count, 100 + t.size))
        series = curve + lfilter([1], [1, -PHI], shocks)[:, 100:]
        for name, estimate in ESTIMATORS.items():
            shares = np.mean([hits(estimate(t[:n], y[:n]), y[-1]) for y in series], axis=0)
            print(f"{n:<8}{name:20}", *(f"{share:13.1%}" for share in shares), flush=True)


if __name__ == "__main__":
    main()
