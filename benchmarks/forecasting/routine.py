"""Coverage on routine weekly and monthly series: far ahead, in totals, on rises, and as rates."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from benchmarks.forecasting.runs import dated, forecast_alone, target_quantiles, unseen
from ogive.engine.scoring import central_interval, weighted_interval_score
from ogive.engine.types import Array
from training.reference import Record, surveillance

_ORIGINS_A_FILE = 60
_RISES_A_FILE = 25


def marks(quantiles: Array, observed: Array) -> Array:
    """A row for each outcome: in the 50% band, in the 95% band, and above it; NaN if unknown."""
    inner, outer = (central_interval(quantiles, mass) for mass in (0.5, 0.95))
    inside = [(lower <= observed) & (observed <= upper) for lower, upper in (inner, outer)]
    found = np.column_stack([*inside, observed > outer[1]])
    return np.where(np.isfinite(observed)[:, None], found, np.nan)


def routine_coverage() -> tuple[dict[tuple[str, str], Array], float]:
    """`marks` by group and target, and the score of rates over that of the counts behind them."""
    found: dict[tuple[str, str], list[Array]] = defaultdict(list)
    scores = []
    for record, origin, is_rise in _origins():
        period, near = ("month", 3) if record.monthly else ("week", 4)
        horizon = 36 if record.monthly else 13
        known = np.flatnonzero(np.isfinite(record.counts[: origin + 1]))
        days, counts = record.days[known], record.counts[known]
        observed = np.r_[record.counts, np.full(horizon, np.nan)][origin + 1 :][:horizon]
        with unseen(record.file):
            result = forecast_alone(dated(days, counts, "incident"), {"horizon": horizon})
        new, totals = (target_quantiles(result, name) for name in ("incident", "cumulative"))
        for target, rows in (
            ("incident", marks(new, observed)),
            ("cumulative", marks(totals, counts.sum() + observed.cumsum())),
        ):
            if is_rise:
                found[f"doubled in a {period}", target].append(rows[:near])
                continue
            for step, row in enumerate(rows, start=1):
                steps = f"{step:2}" if step <= horizon / 3 or horizon == 13 else _year(step)
                found[f"{period} {steps}", target].append(row[None])
        if not is_rise:
            # Cases per 100,000 of a population that grows, to three decimals.
            people = 3.7 * (1 + (days - days[-1]) / 1e5)
            with unseen(record.file):
                result = forecast_alone(dated(days, np.round(counts / people, 3), "incident"))
            scaled = np.round(3.7 * target_quantiles(result, "incident")[:near])
            found[f"as rates, by {period}", "incident"].append(marks(scaled, observed[:near]))
            truth = np.log1p(observed[:near])
            scores.append(
                [weighted_interval_score(np.log1p(q[:near]), truth) for q in (scaled, new)]
            )
    rates, plain = np.nansum(np.concatenate(scores, axis=1), axis=1)
    return {key: np.concatenate(parts) for key, parts in found.items()}, rates / plain


def _year(step: int) -> str:
    return "13 to 24" if step <= 24 else "25 to 36"


def _origins() -> Iterator[tuple[Record, int, bool]]:
    """From each file: origins with a case in the past year, and some just after a doubling."""
    random = np.random.default_rng(0)
    files = defaultdict(list)
    for record in surveillance():
        files[record.file].append(record)
    for records in files.values():
        usual, rises = [], []
        for record in records:
            counts, year = record.counts, 12 if record.monthly else 52
            active = np.convolve(np.nan_to_num(counts), np.ones(year))[: counts.size] > 0
            unbroken = np.convolve(np.isfinite(counts), np.ones(6))[: counts.size] == 6
            doubled = counts >= np.maximum(2 * np.roll(counts, 1), 20)
            usual += [(record, at, False) for at in np.flatnonzero(unbroken & active)]
            rises += [(record, at, True) for at in np.flatnonzero(unbroken & doubled)]
        for origins, size in ((usual, _ORIGINS_A_FILE), (rises, _RISES_A_FILE)):
            yield from (origins[k] for k in random.permutation(len(origins))[:size])
