"""The models on offer, and which of them a run takes when it names none."""

from ogive.engine import CURVES

DEFAULT_MODELS = ("exponential", "logistic", "gompertz", "richards", "von_bertalanffy")


def describe_models() -> list[dict[str, object]]:
    return [
        {
            "model": curve.name,
            "formula": curve.formula,
            "parameters": [
                {"name": name, "meaning": quantity.meaning}
                for name, quantity in curve.parameters.items()
            ],
            "use": curve.use,
            "default": curve.name in DEFAULT_MODELS,
        }
        for curve in CURVES.values()
    ]
