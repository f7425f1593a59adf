"""Two forms of `RunProcess` that start at once, where a new interpreter takes seconds."""

import atexit
import multiprocessing
import os
import threading
from contextlib import suppress
from ctypes import c_int64
from functools import partial

from ogive.errors import Unavailable
from ogive.jobs.execution import execute
from ogive.jobs.workers import process
from ogive.jobs.workers.process import Reply, RunProcess
from ogive.store.database import Database

_FORKING = multiprocessing.get_context("forkserver")
_FORKING.set_forkserver_preload(["tests.warm_worker"])


class ForkedWorker(RunProcess):
    """A real worker process, forked from one that has loaded the libraries and the kernels."""

    def __init__(self, settings, log_file=None):
        self._pipe, theirs = _FORKING.Pipe()
        self._current = _FORKING.RawValue(c_int64)
        arguments = (log_file, theirs, self._current, settings)
        self._process = _FORKING.Process(target=_serve_with_log, args=arguments, daemon=True)
        self._process.start()
        self.pid = self._process.pid
        theirs.close()
        atexit.register(self.kill)


def _serve_with_log(log_file, *arguments):
    if log_file:
        with log_file.open("a") as log:
            os.dup2(log.fileno(), 2)
    process._serve(*arguments)


class ThreadWorker(RunProcess):
    """Executes runs in a thread. Once killed, it ends at its next use of the database."""

    def __init__(self, settings):
        self._pipe, theirs = multiprocessing.Pipe()
        self._current = c_int64()
        self._database = _Revocable(settings.database_url, durable=False)
        self._process = threading.Thread(target=self._serve, args=[theirs], daemon=True)
        self._process.start()

    def kill(self):
        self._database.is_revoked = True
        self._pipe.close()
        self._process.join()
        self._database.close()

    def _serve(self, pipe):
        with pipe, suppress(EOFError, ConnectionError, SystemExit):
            pipe.send(Reply.READY)
            while True:
                keys, until = pipe.recv()
                may_begin = partial(process._may_begin, self._current, until)
                try:
                    is_done = execute(self._database, keys, may_begin)
                    pipe.send(Reply.READY if is_done else Reply.STOPPED_EARLY)
                except Unavailable:
                    pipe.send(Reply.DATABASE_UNAVAILABLE)


class _Revocable(Database):
    is_revoked = False

    def read(self):
        if self.is_revoked:
            raise SystemExit
        return super().read()
