"""Compiling ahead of the first fit."""

import importlib

from ogive.engine.kernels.compiler import KERNELS


def compile_kernels() -> None:
    """Load every kernel from the cache, compiling and storing those that are not there."""
    # Importing the estimators declares every kernel that there is.
    importlib.import_module("ogive.engine.fitting.estimators")
    for kernel in KERNELS:
        kernel.load()
