"""Loading the kernels. Where they are not compiled yet, one process does it for all."""

import logging
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, suppress
from functools import cache

from filelock import FileLock
from numba.core import event

from ogive.engine import compile_kernels
from ogive.engine.kernels.cache import _directories
from ogive.logs import fields

log = logging.getLogger(__name__)

_NEWS = "Compiling the numerical kernels, once for this installation. It takes a minute or two."


class _NotCached(BaseException):
    """Not an `Exception`, which the cache would take for a fault of its own."""


class _Listener(event.Listener):  # type: ignore[misc]
    def __init__(self, callback: Callable[[], object]) -> None:
        self._callback = callback

    def on_start(self, _: object) -> None:
        self._callback()

    def on_end(self, _: object) -> None:
        pass


def _before_compiling(callback: Callable[[], object]) -> AbstractContextManager[object]:
    """Calls back before each function that is compiled, but not for those found in the cache."""
    return event.install_listener("numba:compile", _Listener(callback))  # type: ignore[no-any-return]


def compiling_announced() -> AbstractContextManager[object]:
    """For a command that compiles only the kernels that it comes to need."""
    return _before_compiling(cache(lambda: log.warning(_NEWS)))


def load_kernels(on_wait: Callable[[], object] = lambda: None) -> None:
    """`on_wait` is called if they are not all in the cache."""

    def give_way() -> None:
        raise _NotCached

    with suppress(_NotCached), _before_compiling(give_way):
        return compile_kernels()
    log.warning(_NEWS)
    on_wait()
    started, compiled = time.monotonic(), list[None]()
    with _one_at_a_time(), _before_compiling(lambda: compiled.append(None)):
        compile_kernels()
    if compiled:
        log.info("kernels compiled", extra=fields(seconds=round(time.monotonic() - started, 1)))
    return None


def _one_at_a_time() -> ExitStack:
    """With no cache to write to, there is nothing to wait for."""
    held = ExitStack()
    for directory in _directories():
        with suppress(OSError):
            held.enter_context(FileLock(directory / "compiling.lock"))
            break
    return held
