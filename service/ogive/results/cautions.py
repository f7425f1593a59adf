"""A run's warnings, gathered by code and judged serious or not."""

from collections.abc import Iterable
from dataclasses import dataclass

from ogive.engine.types import Notice
from ogive.results.fans import ENSEMBLE
from ogive.wording.warnings import WARNINGS


@dataclass(frozen=True)
class Caution:
    """A run's warnings of one code. `details` gives each message, with the models it is about."""

    code: str
    is_serious: bool
    details: dict[str, list[str]]


def cautions(notices: Iterable[Notice], *, best_model: str | None) -> list[Caution]:
    """A warning about a model other than the best is never serious."""
    details: dict[str, dict[str, list[str]]] = {}
    serious = set()
    for notice in notices:
        code, model = notice.code, notice.model
        models = details.setdefault(code, {}).setdefault(notice.message, [])
        if model and model != ENSEMBLE:
            models.append(model)
        if WARNINGS[code].severity == "serious" and model in (None, ENSEMBLE, best_model):
            serious.add(code)
    return [Caution(code, code in serious, messages) for code, messages in details.items()]
