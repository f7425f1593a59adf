"""Time of the default forecast run beside statsforecast's AutoETS and AutoARIMA, on one core.

python -m benchmarks.forecast_speed

Each forecasts two weeks from the first 200 days of real outbreaks. The peers get ln(1 + x) of
the rolling 7-day sums, as when their skill was scored, and give 23 quantiles of one target; ours
gives all four targets and the recent record. Exits with status 1 if a target is missed, or if the
answers disagree. The methods differ, so that means a median of week 1 that is not a number, or
medians that are typically more than a quarter apart.
"""

import sys
import time
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from statsforecast.models import AutoARIMA, AutoETS  # type: ignore[import-not-found, unused-ignore]

from benchmarks.forecasting.outbreaks import Outbreak, load_outbreaks
from benchmarks.forecasting.runs import as_series, hub_quantiles, run_forecast
from ogive.engine.scoring import central_interval
from ogive.series import Series

DAYS = 200
INTERVALS = [10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 98]
PEERS = {"AutoETS": (AutoETS, 112, 1.0), "AutoARIMA": (AutoARIMA, 56, 15.0)}
REPEATS = 3
FURTHEST_APART = 0.25


def ours(series: Series) -> float:
    fan = next(fan for fan in run_forecast(series).fans if fan.target == "weekly")
    return float(central_interval(hub_quantiles(fan), 0.0)[0][0])


def peer(name: str, outbreak: Outbreak) -> float:
    model, window, _ = PEERS[name]
    totals = outbreak.totals[:DAYS]
    sums = np.log1p(np.maximum(totals[7:] - totals[:-7], 0))[-window:]
    return float(np.expm1(model().forecast(sums, h=14, level=INTERVALS)["mean"][6]))


def timed(work: Callable[[], float]) -> tuple[float, float]:
    """The least CPU time of a few calls, and the median of week 1."""
    seconds = []
    for _ in range(REPEATS):
        started = time.process_time()
        median = work()
        seconds.append(time.process_time() - started)
    return min(seconds), median


def main() -> int:
    warnings.simplefilter("ignore")
    outbreaks = [each for each in load_outbreaks() if each.days.size >= DAYS][::3]
    rows = []
    for outbreak in outbreaks:
        works = [partial(peer, name, outbreak) for name in PEERS]
        series = as_series(outbreak, outbreak.days[:DAYS])
        rows.append([timed(work) for work in (partial(ours, series), *works)])
    seconds, medians = np.transpose(rows, (2, 1, 0))
    print(f"{len(outbreaks)} series of {DAYS} days; ours takes {1000 * seconds[0].mean():.1f} ms")
    missed = False
    for row, (name, (_, _, target)) in enumerate(PEERS.items(), start=1):
        ratio = seconds[row].sum() / seconds[0].sum()
        apart = np.median(np.abs((medians[row] + 1) / (medians[0] + 1) - 1))
        agree = np.isfinite(medians[[0, row]]).all() and apart <= FURTHEST_APART
        missed |= ratio < target or not agree
        print(
            f"{name:10}{1000 * seconds[row].mean():7.1f} ms {ratio:6.1f}x (target {target:g}x); "
            f"week-1 medians typically differ from ours by {apart:.0%}"
            + ("" if agree else ": THE ANSWERS DISAGREE")
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
