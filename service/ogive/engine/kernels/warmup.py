"""Compiling ahead of the first fit."""

import importlib

from ogive.engine.kernels.compiler import KERNELS


def compile_kernels() -> None:
    """Load every kernel from the cache, compiling and storing those that are not there."""
    # Importing these declares every kernel that there is.
    fitting = ("fitting.estimators", "fitting.diagnostics")
    modules = (*fitting, "detection", "forecasting", "nowcasting", "waves")
    for module in modules:
        importlib.import_module(f"ogive.engine.{module}")
    for kernel in KERNELS:
        kernel.load()
