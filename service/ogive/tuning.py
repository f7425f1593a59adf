"""Settings for Ogive's own processes, to be made before the numerical libraries are imported."""

import gc
import os


def tune_interpreter() -> None:
    # Runs are small and many; threads inside BLAS would only fight the other workers.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # At its default pace the collector scans the libraries again and again while they load.
    gc.set_threshold(50_000)
