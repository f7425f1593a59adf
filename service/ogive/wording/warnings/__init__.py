"""The registry of warnings. The files beside this one declare each code, under its severity.

`serious` warnings put the coming figures in doubt. A `note` concerns old data, a parameter or a
lesser model; nearly every run has some. A code with `twin_of` borrows the words of another.
"""

from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any, Literal

from ogive.wording.catalogue import entries


class Code(StrEnum):
    """The warnings that other code acts on. A stored run has nothing else to tell these by."""

    CURVE_PROJECTION = auto()
    INCOMPLETE_END = auto()
    K_BELOW_TOTAL = auto()
    NO_WAVE_FORECAST = auto()
    NO_WAVES = auto()
    NOT_BETTER_THAN_BASELINE = auto()
    NOT_EXPONENTIAL = auto()
    NOT_IDENTIFIED = auto()
    PROJECTION_HELD = auto()
    SECOND_WAVE = auto()
    TOTALS_FROM_START = auto()


@dataclass(frozen=True)
class Declared:
    """`topic` names the file that declares it, and `words` says what it means, by language."""

    code: str
    severity: Literal["serious", "note"]
    topic: str
    words: dict[str, str]
    twin_of: str | None


def _read_registry() -> dict[str, Declared]:
    found: list[Any] = [(topic, *key.split("."), one) for topic, key, one in entries("warnings")]
    words = {code: one for _, _, code, one in found}
    return {
        code: Declared(code, severity, topic, words[one.get("twin_of", code)], one.get("twin_of"))
        for topic, severity, code, one in found
    }


WARNINGS = _read_registry()
