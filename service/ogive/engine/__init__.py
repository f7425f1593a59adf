"""Pure numerics: arrays in, frozen dataclasses out.

    >>> from ogive.engine import fit_curve
    >>> fit = fit_curve(range(1, 10), [2, 5, 12, 27, 50, 73, 88, 95, 98], "logistic")
    >>> round(fit.parameters["K"].estimate)
    100

The names below are imported on first use, so that code which needs only `ogive.engine.types` does
not pay for numba.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ogive.engine.curves import CURVES as CURVES
    from ogive.engine.fitting._milestones import falls_below as falls_below
    from ogive.engine.fitting._milestones import lag_and_highest_rate as lag_and_highest_rate
    from ogive.engine.fitting.batch import Batch as Batch
    from ogive.engine.fitting.batch import fit_batch as fit_batch
    from ogive.engine.fitting.diagnostics import Check as Check
    from ogive.engine.fitting.diagnostics import diagnose as diagnose
    from ogive.engine.fitting.estimators import fit_curve as fit_curve
    from ogive.engine.fitting.estimators import fit_gls as fit_gls
    from ogive.engine.fitting.fit import Fit as Fit
    from ogive.engine.fitting.problem import Outcome as Outcome
    from ogive.engine.fitting.projection import sample_paths as sample_paths
    from ogive.engine.fitting.reproduction import doubling_time as doubling_time
    from ogive.engine.fitting.reproduction import early_r0 as early_r0
    from ogive.engine.fitting.reproduction import effective_reproduction as effective_reproduction
    from ogive.engine.fitting.uncertainty import Estimate as Estimate
    from ogive.engine.fitting.waves import second_wave as second_wave
    from ogive.engine.kernels.warmup import compile_kernels as compile_kernels
    from ogive.engine.selection import akaike_weights as akaike_weights
    from ogive.engine.types import EstimationError as EstimationError
    from ogive.engine.types import Notice as Notice

_EXPORTS = {
    "curves": ("CURVES",),
    "fitting.batch": ("Batch", "fit_batch"),
    "fitting.diagnostics": ("Check", "diagnose"),
    "fitting.estimators": ("fit_curve", "fit_gls"),
    "fitting.fit": ("Fit",),
    "fitting._milestones": ("falls_below", "lag_and_highest_rate"),
    "fitting.problem": ("Outcome",),
    "fitting.projection": ("sample_paths",),
    "fitting.reproduction": ("doubling_time", "early_r0", "effective_reproduction"),
    "fitting.uncertainty": ("Estimate",),
    "fitting.waves": ("second_wave",),
    "kernels.warmup": ("compile_kernels",),
    "selection": ("akaike_weights",),
    "types": ("EstimationError", "Notice"),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
