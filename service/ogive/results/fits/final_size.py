"""What the curves of a run, taken together, say of the final size."""

from dataclasses import dataclass
from typing import Literal

from ogive.results.findings import Findings, Row
from ogive.wording.warnings import Code

_PLAUSIBLE_WEIGHT = 0.05


@dataclass(frozen=True)
class FinalSize:
    """`outgrown`: a plausible curve levels off below the total `reached`."""

    verdict: Literal["determined", "outgrown", "undetermined"]
    reached: float
    lower: float | None = None
    upper: float | None = None


def size_of(findings: Findings, model: str) -> Row | None:
    rows = findings.rows("parameters", model=model)
    return next((row for row in rows if row["parameter"] == "K"), None)


def final_size_of(findings: Findings) -> FinalSize:
    """The span of the plausible models' intervals of K, unless any of them leaves it open."""
    observed = findings.stored["fitted"]["observed"]
    reached = float(observed[-1]) if observed else 0.0
    models = [row["model"] for row in findings.ranking if (row["weight"] or 0) >= _PLAUSIBLE_WEIGHT]
    if any(findings.warns(Code.K_BELOW_TOTAL, model) for model in models):
        return FinalSize("outgrown", reached)
    sizes = [size_of(findings, model) or {} for model in models]
    limits = [size.get(end) for size in sizes for end in ("lower", "upper")]
    known = [max(limit, reached) for limit in limits if limit is not None]
    is_open = not known or None in limits or not all(size["identified"] for size in sizes)
    if is_open or findings.warns(Code.SECOND_WAVE):
        return FinalSize("undetermined", reached)
    return FinalSize("determined", reached, min(known), max(known))
