"""A run's warnings, gathered by code, and which of them should change what a reader does."""

from collections.abc import Iterable
from dataclasses import dataclass

from ogive.analyses.common.forecast_table import ENSEMBLE
from ogive.store.series import Json

# These put the coming figures in doubt. The rest concern old data, a parameter or a lesser model,
# and nearly every run has some: a sign that they lit would always be lit.
_SERIOUS = frozenset(
    {
        "changing_variance",
        "correlated_residuals",
        "forecast_incomplete",
        "looks_cumulative",
        "looks_incident",
        "looks_weekly",
        "low_recent_coverage",
        "no_recent_counts",
        "projection_held",
        "projection_overflows",
        "recent_counts_cleaned",
        "seasonal_residuals",
        "second_wave",
        "short_history",
        "trend_reaches_zero",
    }
)


@dataclass(frozen=True)
class Caution:
    """`details` gives each message of this code, with the models that it is about."""

    code: str
    is_serious: bool
    details: dict[str, list[str]]


def cautions(notices: Iterable[Json], *, best_model: str | None = None) -> list[Caution]:
    details: dict[str, dict[str, list[str]]] = {}
    serious = set()
    for notice in notices:
        code, model = notice["code"], notice["model"]
        models = details.setdefault(code, {}).setdefault(notice["message"], [])
        if model not in (None, ENSEMBLE):
            models.append(model)
        if code in _SERIOUS and model in (None, ENSEMBLE, best_model):
            serious.add(code)
    return [Caution(code, code in serious, messages) for code, messages in details.items()]
