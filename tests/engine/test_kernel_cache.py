"""The compile cache, seen from fresh processes."""

import os
import shutil
import subprocess
import sys

import pytest

from ogive.engine import compile_kernels
from tests.support import ROOT

COUNTED = """
import numpy as np
from numba.core.event import install_recorder
with install_recorder("numba:compile") as recorder:
    answer = work()
print(answer, bool(recorder.buffer))
"""
# Permissions do not bind the superuser, so the interpreter refuses the writes instead.
READ_ONLY = """
import os, sys
def refuse(event, arguments):
    if event == "os.mkdir" or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)):
        raise PermissionError("read-only")
sys.addaudithook(refuse)
"""
ONE_KERNEL = """
def work():
    from ogive.engine.kernels.probe import probe
    return probe(np.array([3.0]))
"""
PROBE = """
from ogive.engine.kernels.compiler import Kernel
from ogive.engine.kernels.elementary import dot
from ogive.engine.types import Array

@Kernel
def probe(x: Array) -> float:
    return dot(x, x)
"""
# Each change to numba meets a newly loaded cache module, and then a kernel that calls another.
CHANGED_NUMBA = """
import importlib, sys, warnings
from unittest.mock import patch
import numba
from numba.core.compiler import CompileResult
from numba.core.dispatcher import Dispatcher
from ogive.engine.kernels import cache, compiler

def attempt(name):
    importlib.reload(cache)
    Kernel = importlib.reload(compiler).Kernel
    @Kernel
    def callee(x: float) -> float:
        return x * x
    @Kernel
    def caller(x: float) -> float:
        return callee(x) + 1
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        print(name, caller(3.0), callee(2.0), [w.category.__name__ for w in caught])

def without_its_cache(self, *arguments, original=Dispatcher.__init__, **options):
    original(self, *arguments, **options)
    self.renamed = vars(self).pop("_cache")

def with_another_argument(self, sig, original=Dispatcher.compile):
    if isinstance(self._cache, cache.KernelCache):
        self._cache.load_overload(sig, self.targetctx, "new")
    return original(self, sig)

with patch.object(CompileResult, "_reduce", side_effect=ValueError):
    attempt("saving")
with patch.dict(sys.modules, {"numba.misc.appdirs": None}):
    attempt("module")
attempt("unchanged")
with patch.object(CompileResult, "_rebuild", lambda: None):
    attempt("loading")
with patch.object(Dispatcher, "compile", with_another_argument):
    attempt("signature")
with (
    patch.object(Dispatcher, "__init__", without_its_cache),
    patch.object(Dispatcher, "_cache", numba.core.caching.NullCache(), create=True),
):
    attempt("attribute")

importlib.reload(cache)
@importlib.reload(compiler).Kernel
def faulty(x: float) -> float:
    return x.missing
warnings.simplefilter("error")
try:
    faulty(1.0)
except numba.TypingError:
    print("a faulty kernel is not blamed on the cache")
"""


def output(script, **variables):
    environment = os.environ | variables
    done = subprocess.run(
        [sys.executable, "-B", "-c", script], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.fixture
def install(tmp_path):
    """A copy of the engine with one small kernel added, whose callee is in another file."""
    package = tmp_path / "ogive"
    ignored = shutil.ignore_patterns("__pycache__")
    for part in ("engine", "wording"):
        shutil.copytree(ROOT / "service/ogive" / part, package / part, ignore=ignored)
    (package / "__init__.py").touch()
    (package / "engine/kernels/probe.py").write_text(PROBE)
    return package / "engine"


def run(install, prelude=""):
    root = str(install.parents[1])
    script = prelude + ONE_KERNEL + COUNTED
    return output(script, PYTHONPATH=root, NUMBA_CACHE_DIR="", XDG_CACHE_HOME=root, HOME=root)


def test_nothing_compiles_after_compile_kernels():
    compile_kernels()
    script = """
def work():
    import ogive.engine as engine
    from ogive.engine.kernels.compiler import KERNELS
    engine.compile_kernels()
    loaded = len(KERNELS)
    import ogive.analyses
    assert len(KERNELS) == loaded, "a run declares a kernel that was not compiled"
    t, y = np.arange(1, 21), np.arange(1, 21) ** 2 + np.arange(20) % 3
    for model in engine.CURVES:
        engine.sample_paths(engine.fit_gls(t, y, model, ar=1, ma=1), [21])
    return engine.fit_batch(t, [y], "logistic").outcomes[0].value
"""
    assert output(script + COUNTED) == "converged False"


@pytest.mark.slow
def test_the_cache_follows_callees_and_nothing_else(install):
    assert run(install) == "9.0 True"
    with (install / "types.py").open("a") as unrelated:
        unrelated.write("# changed\n")
    assert run(install, READ_ONLY) == "9.0 False"
    callee = install / "kernels/elementary.py"
    callee.write_text(callee.read_text().replace("left[i] * right[i]", "left[i] + right[i]"))
    assert run(install) == "6.0 True"
    assert len(list(install.rglob("*.kernel"))) == 1


@pytest.mark.slow
def test_a_read_only_install_with_no_cache_still_works(install):
    assert run(install, READ_ONLY) == "9.0 True"
    assert not list(install.parents[1].rglob("*.kernel"))


@pytest.mark.slow
def test_an_install_that_cannot_be_written_to_caches_for_the_user(install):
    (install / "kernels/__pycache__").touch()
    assert [run(install), run(install)] == ["9.0 True", "9.0 False"]


@pytest.mark.slow
def test_a_changed_numba_costs_one_warning_and_no_answer(tmp_path):
    (tmp_path / "changed.py").write_text(CHANGED_NUMBA)
    script = f"import runpy; runpy.run_path({str(tmp_path / 'changed.py')!r})"
    assert output(script, NUMBA_CACHE_DIR=str(tmp_path)).splitlines() == [
        "saving 10.0 4.0 ['RuntimeWarning']",
        "module 10.0 4.0 ['RuntimeWarning']",
        "unchanged 10.0 4.0 []",
        "loading 10.0 4.0 ['RuntimeWarning']",
        "signature 10.0 4.0 ['RuntimeWarning']",
        "attribute 10.0 4.0 ['RuntimeWarning']",
        "a faulty kernel is not blamed on the cache",
    ]


def test_importing_loads_no_kernel_and_nothing_heavy():
    script = """
import sys
import ogive.engine.types
light = "numba" not in sys.modules
import ogive.analyses
from ogive.engine.kernels.compiler import KERNELS
heavy = {"statsmodels", "pandas", "scipy.stats"} & sys.modules.keys()
print(light, sorted(heavy), any("compiled" in vars(kernel) for kernel in KERNELS))
"""
    assert output(script) == "True [] False"
