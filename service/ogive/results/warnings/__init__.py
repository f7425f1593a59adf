"""The registry of warnings. The files beside this one declare each code, under its severity.

`serious` warnings put the coming figures in doubt. A `note` concerns old data, a parameter or a
lesser model; nearly every run has some. A code with `twin_of` borrows the words of another.
"""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ogive.results.fans import ENSEMBLE


@dataclass(frozen=True)
class Declared:
    """`topic` names the file that declares it, and `words` says what it means, by language."""

    code: str
    severity: Literal["serious", "note"]
    topic: str
    words: dict[str, str]
    twin_of: str | None


def _read_registry() -> dict[str, Declared]:
    entries: list[tuple[str, Any, str, dict[str, str]]] = [
        (code, severity, path.stem, entry)
        for path in sorted(Path(__file__).parent.glob("*.toml"))
        for severity, section in tomllib.loads(path.read_text(encoding="utf-8")).items()
        for code, entry in section.items()
    ]
    words = {code: entry for code, _, _, entry in entries}
    return {
        code: Declared(
            code, severity, topic, words[entry.get("twin_of", code)], entry.get("twin_of")
        )
        for code, severity, topic, entry in entries
    }


WARNINGS = _read_registry()


@dataclass(frozen=True)
class Caution:
    """A run's warnings of one code. `details` gives each message, with the models it is about."""

    code: str
    is_serious: bool
    details: dict[str, list[str]]


def cautions(notices: Iterable[Mapping[str, Any]], *, best_model: str | None) -> list[Caution]:
    """A warning about a model other than the best is never serious."""
    details: dict[str, dict[str, list[str]]] = {}
    serious = set()
    for notice in notices:
        code, model = notice["code"], notice["model"]
        models = details.setdefault(code, {}).setdefault(notice["message"], [])
        if model not in (None, ENSEMBLE):
            models.append(model)
        if WARNINGS[code].severity == "serious" and model in (None, ENSEMBLE, best_model):
            serious.add(code)
    return [Caution(code, code in serious, messages) for code, messages in details.items()]
