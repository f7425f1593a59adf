"""The `weights` table, and what to do about models that fail."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ogive.engine.selection import aicc, akaike_weights
from ogive.engine.types import Array, EstimationError, Notice
from ogive.results.tables import Row, Table, from_rows
from ogive.wording import Message

_COLUMNS = ("model", "status", "reason", "n", "sse", "sae", "rmse", "r2", "loglik", "aic", "aicc")


@dataclass(frozen=True)
class Ranking:
    """`weights` holds the models that did not fail, in the order of the table.

    `unscored` are those of them that have no AICc. Without `is_ranked`, all weigh the same.
    """

    weights: dict[str, float]
    table: Table
    unscored: list[str]
    is_ranked: bool


def score(observed: Array, fitted: Array, loglik: float, size: int) -> Row:
    """How well one model fits. `size` counts its parameters, the variance included."""
    n, errors = observed.size, observed - fitted
    sse = np.sum(errors**2)
    return {
        "n": n,
        "sse": sse,
        "sae": np.abs(errors).sum(),
        "rmse": np.sqrt(sse / (n - size + 1)),
        "r2": 1 - sse / (n * observed.var()),
        "loglik": loglik,
        "aic": 2 * size - 2 * loglik,
        "aicc": aicc(loglik, size, n),
    }


def rank(
    scores: Mapping[str, Mapping[str, Any]],
    failures: Sequence[Notice],
    columns: Sequence[str] = (*_COLUMNS, "delta", "weight"),
    *,
    best_first: bool = False,
) -> Ranking:
    """Weigh by AICc, if two models have one. A failed model's score is shown but has no weight."""
    reasons = {str(failure.model): failure.message for failure in failures}
    rivals = {name: row["aicc"] for name, row in scores.items() if name not in reasons}
    if not rivals:
        raise EstimationError(_explained(failures))
    unscored = [name for name, value in rivals.items() if value == math.inf]
    is_ranked = not unscored or len(rivals) - len(unscored) >= 2
    compared = rivals if is_ranked else dict.fromkeys(rivals, math.inf)
    names = sorted(compared, key=compared.__getitem__) if best_first else list(compared)
    shares = akaike_weights([compared[name] for name in names])
    weights, best = dict(zip(names, shares.tolist(), strict=True)), min(compared.values())
    # The only model that so few points can carry has not earned a weight of 1.
    is_by_default = not is_ranked and len(rivals) == 1 and bool(reasons)
    rows = [
        {"model": name, "status": "ok", **scores[name], "delta": compared[name] - best}
        | {"weight": None if is_by_default else own}
        for name, own in weights.items()
    ]
    table = from_rows([*rows, *_failed(failures, scores)], columns)
    return Ranking(weights, table, unscored, is_ranked)


def failures_table(failures: Sequence[Notice], columns: Sequence[str]) -> Table:
    """The `weights` of a run that fitted nothing."""
    return from_rows(_failed(failures, {}), columns)


def _failed(failures: Sequence[Notice], scores: Mapping[str, Mapping[str, Any]]) -> list[Row]:
    reasons = {str(failure.model): failure.message for failure in failures}
    return [
        {"model": name, "status": "failed", "reason": reason, **scores.get(name, {}), "weight": 0.0}
        for name, reason in reasons.items()
    ]


def _explained(failures: Sequence[Notice]) -> Message:
    models: dict[str, list[str]] = {}
    for failure in failures:
        models.setdefault(failure.message, []).append(str(failure.model))
    causes = [
        Message("cannot_estimate.models_failed", names=names, cause=cause)
        for cause, names in models.items()
    ]
    return Message("cannot_estimate.no_model_fitted", causes=causes)


def unranked_notices(ranking: Ranking, *, of_curves: bool = False) -> list[Notice]:
    """Growth curves were released with a code of their own for this."""
    case, models = ("one", ranking.unscored) if ranking.is_ranked else ("all", [None])
    return [
        Notice.of(f"too_few_for_aicc.{case}" if of_curves else f"too_few_to_rank.{case}", model)
        for model in models
    ]
