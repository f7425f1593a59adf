"""Past forecasts beside what happened, and the `scores` and `hindcasts` tables made of them.

Errors are those of the median, and `mape` is a percentage that leaves out outcomes of 0. WIS uses
the 23 hub levels; a single curve's are interpolated from the 9 that it keeps.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from ogive.engine.predictive import interpolate
from ogive.engine.scoring import Scores, score
from ogive.engine.types import HUB_LEVELS, Array
from ogive.results.fans import BANDS, Target
from ogive.results.tables import DIGITS, Cell, Table, cells, from_rows
from ogive.series import Timeline

BASELINE = "baseline"
_SCORE_DIGITS = 4


@dataclass(frozen=True)
class Hindcast:
    """One model's forecast of one target from one origin, by step, at the hub levels."""

    model: str
    target: Target
    origin: float
    t: Array
    quantiles: Array
    observed: Array
    baseline: Array


@dataclass(frozen=True)
class Trials:
    """Every forecast of one model and target that can be scored, one to a row."""

    model: str
    target: Target
    origin: Array
    step: Array
    t: Array
    quantiles: Array
    observed: Array
    baseline: Array

    @cached_property
    def overall(self) -> Scores:
        return score(self.quantiles, self.observed, self.baseline)

    def score(self, step: int | None) -> Scores:
        if step is None:
            return self.overall
        rows = self.step == step
        return score(self.quantiles[rows], self.observed[rows], self.baseline[rows])


def gather(hindcasts: Sequence[Hindcast]) -> list[Trials]:
    groups: dict[tuple[str, Target], list[Hindcast]] = {}
    for hindcast in hindcasts:
        groups.setdefault((hindcast.model, hindcast.target), []).append(hindcast)
    gathered = []
    for (model, target), group in groups.items():
        quantiles = np.concatenate([each.quantiles for each in group])
        observed = np.concatenate([each.observed for each in group])
        scorable = np.isfinite(observed) & np.isfinite(quantiles).all(axis=1)
        if scorable.any():
            columns = (
                np.repeat([each.origin for each in group], [each.t.size for each in group]),
                np.concatenate([np.arange(1.0, each.t.size + 1) for each in group]),
                np.concatenate([each.t for each in group]),
                quantiles,
                observed,
                np.concatenate([each.baseline for each in group]),
            )
            gathered.append(Trials(model, target, *(column[scorable] for column in columns)))
    return gathered


def scores_table(trials: Sequence[Trials]) -> Table:
    """A row for each model, target and step, after one for all steps whose `step` is null."""
    rows: list[dict[str, Cell]] = [
        {"model": each.model, "target": each.target, "step": step, **rounded(each.score(step))}
        for each in trials
        for step in [None, *np.unique(each.step).astype(int).tolist()]
    ]
    return from_rows(rows, ["model", "target", "step", *(field.name for field in fields(Scores))])


def rounded(scores: Scores) -> dict[str, float | None]:
    figures = {
        name: float(f"{value:.{_SCORE_DIGITS}g}") if np.isfinite(value) else None
        for name, value in vars(scores).items()
    }
    return figures | {"n": scores.n}


def hindcasts_table(trials: Sequence[Trials], timeline: Timeline) -> Table:
    def joined(name: str) -> Array:
        return np.concatenate([getattr(each, name) for each in trials] or [np.empty(0)])

    origin, t = joined("origin"), joined("t")
    quantiles = joined("quantiles").reshape(-1, HUB_LEVELS.size)
    limits = interpolate(quantiles, HUB_LEVELS, np.array(list(BANDS.values()))).T
    return {
        "model": [each.model for each in trials for _ in each.t],
        "target": [each.target for each in trials for _ in each.t],
        "origin": timeline.dates(origin) if timeline.dated else cells(origin),
        "step": joined("step").astype(int).tolist(),
        "t": cells(t),
        "date": timeline.dates(t),
        "observed": cells(joined("observed"), 12),
        **{name: cells(column, DIGITS) for name, column in zip(BANDS, limits, strict=True)},
    }
