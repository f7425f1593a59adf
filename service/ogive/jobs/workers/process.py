"""A child process that executes runs, and that can be killed without harming any other.

`concurrent.futures` cannot stop one task, and breaks its whole pool when a process dies.
"""

import atexit
import importlib
import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from ctypes import c_int64
from enum import Enum, auto
from functools import partial
from multiprocessing.connection import Connection

from ogive.errors import Unavailable
from ogive.logs import configure_logging
from ogive.settings import Settings
from ogive.tuning import tune_interpreter

log = logging.getLogger(__name__)

# The engine imports these on first use. A new process with nothing to do gets that over with.
_SLOW_IMPORTS = ("statsmodels.tsa.adfvalues", "statsmodels.stats.diagnostic")
_IDLE_SECONDS = 1.0


class Reply(Enum):
    COMPILING = auto()
    READY = auto()
    STOPPED_EARLY = auto()
    DATABASE_UNAVAILABLE = auto()
    DIED = auto()


class RunProcess:
    """It says `READY` once started, and again after each batch of runs that it has ended.

    It says `COMPILING` first if it must compile the kernels, or wait for a process that does.
    """

    def __init__(self, settings: Settings) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._current = context.RawValue(c_int64)
        arguments = (theirs, self._current, settings)
        self._process = context.Process(target=_serve, args=arguments, daemon=True)
        self._process.start()
        theirs.close()
        atexit.register(self.kill)  # multiprocessing would send a SIGTERM, and wait for ever

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    @property
    def current(self) -> int:
        """The key of the run that it began last."""
        return int(self._current.value)

    def send(self, keys: Sequence[int], seconds: float) -> None:
        """It begins the first run in any case, and the others only within these `seconds`."""
        self._current.value = keys[0]
        with suppress(OSError):  # the death shows in the reply
            self._pipe.send((keys, time.monotonic() + seconds))

    def reply(self, timeout: float) -> Reply | None:
        try:
            return self._pipe.recv() if self._pipe.poll(timeout) else None
        except (EOFError, OSError):
            return Reply.DIED

    def kill(self) -> None:
        atexit.unregister(self.kill)
        self._process.kill()
        self._process.join()
        self._pipe.close()


def _serve(pipe: Connection, current: c_int64, settings: Settings) -> None:
    # A terminal or an init system signals the whole group; draining is the parent's decision.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    tune_interpreter()
    configure_logging(settings.log_level)
    try:
        _execute_runs(pipe, current, settings)
    except Exception:  # multiprocessing would print it, unmasked and not as JSON
        log.exception("a worker process raised")


def _execute_runs(pipe: Connection, current: c_int64, settings: Settings) -> None:
    from ogive.jobs.execution import execute
    from ogive.jobs.workers.compiling import load_kernels
    from ogive.store.database import Database

    database = Database(settings.database_url, durable=False)
    load_kernels(on_wait=lambda: pipe.send(Reply.COMPILING))
    if hasattr(os, "nice"):
        os.nice(5)  # answers to dashboards go ahead of a bulk refresh
    with suppress(EOFError, ConnectionError):
        pipe.send(Reply.READY)
        if not pipe.poll(_IDLE_SECONDS):
            for module in _SLOW_IMPORTS:
                importlib.import_module(module)
        while True:
            keys, until = pipe.recv()
            try:
                is_done = execute(database, keys, partial(_may_begin, current, until))
                pipe.send(Reply.READY if is_done else Reply.STOPPED_EARLY)
            except Unavailable as outage:
                log.warning(outage.detail)
                pipe.send(Reply.DATABASE_UNAVAILABLE)


def _may_begin(current: c_int64, until: float, key: int) -> bool:
    if key != current.value and time.monotonic() > until:
        return False
    current.value = key
    return True


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
