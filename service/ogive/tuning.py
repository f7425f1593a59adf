"""Settings for Ogive's own processes, to be made before the numerical libraries are imported."""

import gc
import os
import re
from contextlib import suppress
from pathlib import Path


def tune_interpreter() -> None:
    # Runs are small and many; threads inside BLAS would only fight the other workers.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # numpy refuses to start with both of its lists of features.
    if "NPY_ENABLE_CPU_FEATURES" not in os.environ and sorts_slowly_with_avx512(_processor()):
        os.environ.setdefault("NPY_DISABLE_CPU_FEATURES", "X86_V4 AVX512_ICL AVX512_SPR")
    # At its default pace the collector scans the libraries again and again while they load.
    gc.set_threshold(50_000)


def sorts_slowly_with_avx512(cpuinfo: str) -> bool:
    """On AMD's Zen 4, numpy's AVX-512 sort takes five times as long as its AVX2 one."""
    signs = (r"vendor_id\s*: AuthenticAMD$", r"cpu family\s*: 25$", r"flags\s*:.* avx512f ")
    return all(re.search(sign, cpuinfo, re.MULTILINE) for sign in signs)


def _processor() -> str:
    with suppress(OSError), Path("/proc/cpuinfo").open(encoding="ascii", errors="replace") as file:
        return file.read(4096)
    return ""
