"""Recovery of the two simulated cases of Gutiérrez et al., and coverage of the intervals.

python -m benchmarks.diffusion_recovery [--seeds N]
"""

import argparse
from collections.abc import Callable
from functools import partial

import numpy as np

from ogive.engine.diffusion import (
    DiffusionFit,
    Process,
    Sample,
    Start,
    diffusion_parameters,
    fit_diffusion,
    fit_iteratively,
)
from ogive.engine.types import Array, EstimationError

CASES = (Process(3, 2.9, 0.15, 0.001), Process(5, 1.5, 0.15, 0.001))
NAMES = ("m", "beta", "c", "sigma2")
# The largest relative errors among the paper's own estimates.
TOLERANCES = np.array([0.07, 0.07, 0.07, 0.13])
TIMES = np.linspace(0, 10, 1001)
START = Start(0.0, 0.0, 0.0)


def values(process: Process) -> Array:
    return np.array([getattr(process, name) for name in NAMES])


def percentages(shares: Array) -> str:
    return " ".join(f"{100 * share:6.1f}" for share in shares)


def report(
    label: str, estimator: Callable[[Sample], DiffusionFit], truth: Process, samples: list[Sample]
) -> None:
    fits = []
    for sample in samples:
        try:
            fits.append(estimator(sample))
        except EstimationError:
            continue
    errors = np.abs([values(fit.process) / values(truth) - 1 for fit in fits])
    within = (errors <= TOLERANCES).all(axis=1).sum() / len(samples)
    line = f"  {label:<22} {percentages(np.median(errors, axis=0))} {within:8.1%}"
    line += f" {len(samples) - len(fits):6}"
    if fits[0].iterations is None:
        covered = [
            [found[name].lower <= getattr(truth, name) <= found[name].upper for name in NAMES]
            for found in map(diffusion_parameters, fits)
        ]
        line += f"  {percentages(np.mean(covered, axis=0))}"
    print(line)


def quantile_coverage(truth: Process, seeds: int) -> None:
    """Fresh paths against the quantile function of a process fitted to others."""
    start, levels = Start(0.0, 0.0, 0.01), np.array([0.025, 0.25, 0.5, 0.75, 0.975])
    t, shares = TIMES[::10], []
    for seed in range(seeds):
        drawn = truth.simulate(start, t, paths=300, seed=seed)
        fit = fit_diffusion("mixed", Sample.of([(t, x) for x in drawn[:100]]))
        quantiles = fit.process.marginal(fit.sample.start, t).quantiles(levels)
        shares.append((drawn[100:, :, None] <= quantiles).mean(axis=(0, 1)))
    print(f"  below the fitted quantiles {percentages(levels)}: ", end="")
    print(percentages(np.mean(shares, axis=0)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=200)
    seeds = parser.parse_args().seeds
    print(f"Median error (%) of {', '.join(NAMES)}; seeds with all within the paper's error;")
    print("failures; coverage (%) of the 95% intervals")
    for truth in CASES:
        turn = truth.inflections()["concave_to_convex"]
        for paths in (1, 10):
            print(f"{values(truth).tolist()}, paths: {paths}")
            samples = [
                Sample.of([(TIMES, x) for x in truth.simulate(START, TIMES, paths=paths, seed=s)])
                for s in range(seeds)
            ]
            report("maximum likelihood", partial(fit_diffusion, "mixed"), truth, samples)
            for label, time in (("true time", turn), ("5% late", 1.05 * turn)):
                estimator = partial(fit_iteratively, concave_to_convex=time)
                report(f"iterative, {label}", estimator, truth, samples)
        quantile_coverage(truth, seeds)


if __name__ == "__main__":
    main()
