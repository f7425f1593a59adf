"""The `weights` table, and what to do about models that fail."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ogive.analyses.common.tables import Cell, Row, Table, from_rows
from ogive.engine.selection import aicc, akaike_weights
from ogive.engine.types import Array, EstimationError, Notice

_COLUMNS = ("model", "status", "reason", "n", "sse", "sae", "rmse", "r2", "loglik", "aic", "aicc")


@dataclass(frozen=True)
class Score:
    """How well one model fits. `size` counts its parameters, the variance included."""

    observed: Array
    fitted: Array
    loglik: float
    size: int
    columns: Mapping[str, Cell]

    @property
    def aicc(self) -> float:
        return aicc(self.loglik, self.size, self.observed.size)

    def row(self) -> Row:
        n, errors = self.observed.size, self.observed - self.fitted
        with np.errstate(all="ignore"):
            sse = np.sum(errors**2)
            return {
                "n": n,
                "sse": sse,
                "sae": np.abs(errors).sum(),
                "rmse": np.sqrt(sse / (n - self.size + 1)),
                "r2": 1 - sse / (n * self.observed.var()),
                "loglik": self.loglik,
                "aic": 2 * self.size - 2 * self.loglik,
                "aicc": self.aicc,
                **self.columns,
            }


@dataclass(frozen=True)
class Ranking:
    """`weights` holds the models that did not fail, best first."""

    weights: dict[str, float]
    table: Table
    notices: list[Notice]


def rank(scores: Mapping[str, Score], failures: Sequence[Notice]) -> Ranking:
    """Weigh by AICc. A failed model may have a score too, which is shown but earns no weight."""
    reasons = {str(failure.model): failure.message for failure in failures}
    rivals = {name: score.aicc for name, score in scores.items() if name not in reasons}
    if not rivals:
        raise EstimationError(f"No model could be fitted. {_explained(failures)}")
    ranked = sorted(rivals, key=rivals.__getitem__)
    shares = akaike_weights([rivals[name] for name in ranked])
    weights = dict(zip(ranked, shares.tolist(), strict=True))
    rows: list[Row] = [
        {"model": name, "status": "ok", **scores[name].row()}
        | {"delta": rivals[name] - rivals[ranked[0]], "weight": weight}
        for name, weight in weights.items()
    ]
    for name, reason in reasons.items():
        shown = scores[name].row() if name in scores else {}
        rows.append({"model": name, "status": "failed", "reason": reason, **shown, "weight": 0.0})
    table = from_rows(rows, (*_COLUMNS, "delta", "weight"))
    return Ranking(weights, table, [*failures, *_unranked(rivals)])


def _explained(failures: Sequence[Notice]) -> str:
    models: dict[str, list[str]] = {}
    for failure in failures:
        models.setdefault(failure.message, []).append(str(failure.model))
    return " ".join(f"{', '.join(names)}: {reason}" for reason, names in models.items())


def _unranked(rivals: Mapping[str, float]) -> list[Notice]:
    short = [name for name, score in rivals.items() if score == math.inf]
    outcome = "the models weigh the same" if len(short) == len(rivals) else "it gets no weight"
    message = f"There are too few points for this model's AICc, so {outcome}."
    return [Notice("too_few_to_rank", message, name) for name in short]
