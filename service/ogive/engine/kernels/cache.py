"""A disk cache for compiled kernels.

Numba's own watches only the file that defines a function, so it serves stale code when a callee
changes, and it refuses a directory that it cannot write to even when that holds what is needed.
This one needs numba's private parts, so it imports them only where their failure is caught.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import re
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

_ENGINE = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^from ogive\.engine\.(kernels|curves)\.(\w+) import", re.MULTILINE)


@functools.cache
def _source_digest(path: Path) -> bytes:
    """Covers the file and, in turn, every module of kernels or curves that it imports."""
    source = path.read_bytes()
    imported = [
        _source_digest(_ENGINE / package.decode() / f"{module.decode()}.py")
        for package, module in _IMPORT.findall(source)
    ]
    return hashlib.sha256(b"".join([source, *imported])).digest()


def _directories() -> list[Path]:
    from numba.misc.appdirs import user_cache_dir

    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen) / "ogive"]
    install = hashlib.sha256(bytes(_ENGINE)).hexdigest()[:12]
    return [_ENGINE / "kernels" / "__pycache__", Path(user_cache_dir("ogive")) / install]


class KernelCache:
    """Reads from any of the directories, and writes to the first that allows it, if one does."""

    _usable = True

    def __init__(self, function: Callable[..., object]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        # Taken now: by the time of compiling, the file may no longer be what was imported.
        self._source = _source_digest(Path(function.__code__.co_filename)).hex()[:16]

    def compile(self, new_dispatcher: Callable[[], Any], types: tuple[object, ...]) -> Any:  # noqa: ANN401
        """A dispatcher from `new_dispatcher`, compiled for `types`, from the cache if it works."""
        failure = None
        if KernelCache._usable:
            dispatcher = new_dispatcher()
            try:
                del dispatcher._cache  # raises if numba no longer looks here
                dispatcher._cache = self
                dispatcher.compile(types)
                return dispatcher
            except Exception as error:
                failure = repr(error)
        dispatcher = new_dispatcher()
        dispatcher.compile(types)  # if the kernel itself was at fault, this raises
        if KernelCache._usable:
            KernelCache._usable = False
            message = f"Compiling without a cache under numba {numba.__version__}: {failure}"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        return dispatcher

    def _file_name(self, signature: Any, codegen: Any) -> str:  # noqa: ANN401
        arguments = tuple(getattr(signature, "args", signature))
        target = (arguments, codegen.magic_tuple(), numba.__version__, sys.version_info[:2])
        digest = hashlib.sha256(repr(target).encode()).hexdigest()[:16]
        return f"{self._name}-{self._source}-{digest}.kernel"

    def load_overload(self, sig: Any, target_context: Any) -> Any:  # noqa: ANN401
        from numba.core.compiler import CompileResult

        target_context.refresh()
        name = self._file_name(sig, target_context.codegen())
        for directory in _directories():
            with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
                payload = pickle.loads((directory / name).read_bytes())
                return CompileResult._rebuild(target_context, *payload)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:  # noqa: ANN401
        from numba.core.serialize import dumps

        if cres.library.has_dynamic_globals:
            raise TypeError(f"{self._name} holds an address of this process and cannot be cached.")
        name = self._file_name(sig, cres.codegen)
        for directory in _directories():
            with contextlib.suppress(OSError):
                directory.mkdir(parents=True, exist_ok=True)
                partial = directory / f"{os.urandom(8).hex()}.partial"
                partial.write_bytes(dumps(cres._reduce()))
                partial.replace(directory / name)
                for other in directory.glob(f"{self._name}-*.kernel"):
                    if self._source not in other.name:
                        other.unlink(missing_ok=True)
                return
