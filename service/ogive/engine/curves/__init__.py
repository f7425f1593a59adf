"""The curves. Any `Curve` that a module of this package declares under a public name is a model."""

import importlib
import pkgutil

from ogive.engine.curves.curve import Curve
from ogive.engine.types import EstimationError
from ogive.wording import Message


def _discover() -> dict[str, Curve]:
    found = {
        declared.name: declared
        for module in pkgutil.iter_modules(__path__)
        for name, declared in vars(importlib.import_module(f"{__name__}.{module.name}")).items()
        if isinstance(declared, Curve) and not name.startswith("_")
    }
    return dict(sorted(found.items()))


CURVES = _discover()


def curve_named(name: str, *, level: bool = False) -> Curve:
    """The model of this `name`; its form for a stock such as active cases, if `level`."""
    if name not in CURVES:
        raise EstimationError(
            Message("cannot_estimate.unknown_model", name=repr(name), known=[*CURVES])
        )
    curve = CURVES[name]
    return curve.for_levels if level and curve.for_levels else curve
