"""How often do the 95% intervals cover the truth, when the curve is the true one?

The curve is Gompertz. Its errors either fade, as AR(1) with phi = 0.8, or add up, as those of
Poisson or negative binomial new counts do.
"""

import argparse
from collections.abc import Callable

import numpy as np
from scipy.signal import lfilter

from ogive.engine import Estimate, Fit, fit_curve, fit_gls, sample_paths
from ogive.engine.types import Array

TRUTH = {"K": 5000.0, "r": 0.06, "ti": 40.0}
PHI, SIGMA, DISPERSION, AHEAD = 0.8, 15.0, 0.1, 7
ESTIMATORS: dict[str, Callable[[Array, Array], Fit]] = {
    "least squares": lambda t, y: fit_curve(t, y, "gompertz"),
    "GLS, ar=1": lambda t, y: fit_gls(t, y, "gompertz", ar=1),
    "GLS, ar=auto": lambda t, y: fit_gls(t, y, "gompertz"),
    "GLS, ar=1, iterate": lambda t, y: fit_gls(t, y, "gompertz", ar=1, iterate=True),
    "poisson": lambda t, y: fit_curve(t, y, "gompertz", loss="poisson"),
    "negative_binomial": lambda t, y: fit_curve(t, y, "gompertz", loss="negative_binomial"),
}
FOR_COUNTS = ("GLS, ar=auto", "poisson", "negative_binomial")
# The errors, the last day, the days between reports, and the estimators.
CASES = [
    *(("fading", days, 1, tuple(ESTIMATORS)[:4]) for days in (50, 80, 150)),
    *(
        (errors, days, every, FOR_COUNTS)
        for errors in ("poisson", "negative_binomial")
        for days, every in ((40, 1), (50, 1), (80, 1), (150, 1), (84, 7))
    ),
]


def simulated(errors: str, t: Array, count: int) -> Array:
    """A row of totals for each series."""
    curve = TRUTH["K"] * np.exp(-np.exp(-TRUTH["r"] * (t - TRUTH["ti"])))
    generator = np.random.default_rng(int(t[-1]) - AHEAD)
    if errors == "fading":
        shocks = generator.normal(0, SIGMA, (count, 100 + t.size))
        return np.asarray(curve + lfilter([1], [1, -PHI], shocks)[:, 100:])
    means = np.tile(np.diff(curve, prepend=0), (count, 1))
    if errors == "negative_binomial":
        means = generator.gamma(1 / DISPERSION, DISPERSION * means)
    return generator.poisson(means).cumsum(axis=1, dtype=np.float64)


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
        size.upper is None,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=500)
    count = parser.parse_args().series
    columns = (*TRUTH, "K +- 1.96 se", f"{AHEAD} days on", "K open")
    print(f"{'errors':19}{'days':6}{'every':7}{'estimator':20}", *(f"{c:>12}" for c in columns))
    for errors, days, every, names in CASES:
        t = np.arange(every, days + AHEAD + 1, every, dtype=np.float64)
        series, n = simulated(errors, t, count), days // every
        for name in names:
            shares = np.mean([hits(ESTIMATORS[name](t[:n], y[:n]), y[-1]) for y in series], axis=0)
            cells = (f"{share:12.1%}" for share in shares)
            print(f"{errors:19}{days:<6}{every:<7}{name:20}", *cells, flush=True)


if __name__ == "__main__":
    main()
