"""The `weights` table, and what to do about models that fail."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ogive.engine.selection import aicc, akaike_weights
from ogive.engine.types import Array, EstimationError, Notice
from ogive.results.tables import Row, Table, from_rows

_COLUMNS = ("model", "status", "reason", "n", "sse", "sae", "rmse", "r2", "loglik", "aic", "aicc")


@dataclass(frozen=True)
class Ranking:
    """`weights` holds the models that did not fail, in the order of the table."""

    weights: dict[str, float]
    table: Table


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
    """Weigh by AICc. A failed model may have a score too, which is shown but earns no weight."""
    reasons = {str(failure.model): failure.message for failure in failures}
    rivals = {name: row["aicc"] for name, row in scores.items() if name not in reasons}
    if not rivals:
        raise EstimationError(f"No model could be fitted. {_explained(failures)}")
    names = sorted(rivals, key=rivals.__getitem__) if best_first else list(rivals)
    shares = akaike_weights([rivals[name] for name in names])
    weights, best = dict(zip(names, shares.tolist(), strict=True)), min(rivals.values())
    rows = [
        {"model": name, "status": "ok", **scores[name], "delta": rivals[name] - best, "weight": own}
        for name, own in weights.items()
    ]
    rows += [
        {"model": name, "status": "failed", "reason": reason, **scores.get(name, {}), "weight": 0.0}
        for name, reason in reasons.items()
    ]
    return Ranking(weights, from_rows(rows, columns))


def _explained(failures: Sequence[Notice]) -> str:
    models: dict[str, list[str]] = {}
    for failure in failures:
        models.setdefault(failure.message, []).append(str(failure.model))
    return " ".join(f"{', '.join(names)}: {reason}" for reason, names in models.items())


def unranked_notices(scores: Mapping[str, Row], ranking: Ranking) -> list[Notice]:
    short = [name for name, row in scores.items() if row["aicc"] == math.inf]
    short = [name for name in short if name in ranking.weights]
    is_all = len(short) == len(ranking.weights)
    outcome = "the models weigh the same" if is_all else "it gets no weight"
    message = f"There are too few points for this model's AICc, so {outcome}."
    return [Notice("too_few_to_rank", message, name) for name in short]
