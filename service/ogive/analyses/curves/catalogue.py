"""The models on offer, and which of them a run takes when it names none."""

from ogive.analyses.models import describe
from ogive.engine import CURVES

DEFAULT_MODELS = ("exponential", "logistic", "gompertz", "richards", "von_bertalanffy")


def describe_models() -> list[dict[str, object]]:
    return [
        describe(name, curve.formula, meanings, curve.use, default=name in DEFAULT_MODELS)
        for name, curve in CURVES.items()
        for meanings in [{key: one.meaning for key, one in curve.parameters.items()}]
    ]
