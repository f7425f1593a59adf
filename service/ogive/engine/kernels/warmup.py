"""Compiling ahead of the first fit."""

import importlib

from ogive.engine.kernels.compiler import KERNELS


def compile_kernels() -> None:
    """Load every kernel from the cache, compiling and storing those that are not there."""
    # Importing these declares every kernel that there is.
    for module in ("fitting.estimators", "fitting.diagnostics", "forecasting", "nowcasting", "waves"):
        importlib.import_module(f"ogive.engine.{module}")
    for kernel in KERNELS:
        kernel.load()
