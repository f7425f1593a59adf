"""The run kinds. Each module of this package is one: it bears its name and declares `ANALYSIS`."""

import importlib
import pkgutil
from typing import Any

from ogive.analyses.common.contract import Analysis


def _discover() -> dict[str, Analysis[Any]]:
    names = [module.name for module in pkgutil.iter_modules(__path__) if not module.ispkg]
    return {name: importlib.import_module(f"{__name__}.{name}").ANALYSIS for name in names}


ANALYSES = _discover()
