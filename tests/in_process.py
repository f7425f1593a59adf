"""The service and its command in the test's own process, which spares seconds of imports.

Only the processes are left out. The routes, HTTP, the databases, the queue, and the supervision
and execution of runs are the real ones.
"""

import io
import logging
import os
import secrets
import subprocess
import sys
import threading
from contextlib import ExitStack, chdir, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import psutil

from ogive import cli
from ogive.api.server import DrainingServer, listen, refuse_to_expose
from ogive.app import create_app, wire
from ogive.cli.demo import load as load_demo
from ogive.jobs.publishing import add_missing_outlooks
from ogive.jobs.workers import supervision
from ogive.logs import _JsonFormatter
from ogive.settings import Settings
from ogive.store.migrate import migrate
from tests.processes import Client, environment
from tests.quick_workers import ForkedWorker, ThreadWorker

_starters = {}  # by the id of a running server's settings


def _start_worker(settings, spawn=supervision.RunProcess):
    return _starters.get(id(settings), spawn)(settings)


# For good, since a supervisor may replace its worker at any time.
supervision.RunProcess = _start_worker


class LocalServer(Client):
    """What `ogive serve` runs, in threads, on a loopback port.

    With `fork` its workers are processes, which a test can freeze or kill. Its `log` also gets
    the entries of whatever else runs in this process meanwhile.
    """

    def __init__(self, database_url, folder, *, demo=False, fork=False, **settings):
        self.database_url, self.folder = database_url, Path(folder)
        defaults = {"port": 0, "workers": 1, "refresh_delay_seconds": 0, "drain_seconds": 0}
        self.settings = defaults | settings
        self.log_file = self.folder / f"serve-{secrets.token_hex(3)}.log"
        self._demo, self._fork, self._workers = demo, fork, []
        self.start()

    def start(self):
        with patch.dict(os.environ, environment(self.database_url, **self.settings), clear=True):
            settings = Settings()
        with ExitStack() as stack:
            handler = logging.FileHandler(self.log_file)
            handler.setFormatter(_JsonFormatter())
            stack.enter_context(_logged_to(handler, settings.log_level))
            _starters[id(settings)] = self._start_worker
            stack.callback(_starters.pop, id(settings))

            backend, pool = wire(settings)
            stack.callback(backend.database.close)
            migrate(backend.database)
            refuse_to_expose(backend)
            add_missing_outlooks(backend.database)
            listener = stack.enter_context(listen(settings))
            if pool:
                stack.callback(pool._backend.database.close)
                pool.start()
                stack.callback(pool.stop)
            if self._demo:
                load_demo(backend)

            server = DrainingServer(create_app(backend), pool, settings)
            serving = threading.Thread(target=server.run, args=[[listener]])
            serving.start()
            stack.callback(serving.join)
            stack.callback(setattr, server, "should_exit", True)
            self.connect(listener.getsockname()[1])
            self._running = stack.pop_all()

    def stop(self):
        self._running.close()

    kill = stop

    def run_processes(self):
        assert self._fork, "its workers are threads"
        return [psutil.Process(one.pid) for one in self._workers if one.is_alive]

    def _start_worker(self, settings):
        worker = ForkedWorker(settings, self.log_file) if self._fork else ThreadWorker(settings)
        self._workers.append(worker)
        return worker


def invoke(*arguments, database_url=None, cwd=".", **settings):
    """As `processes.command`, for a command that ends by itself. One at a time."""
    arguments, code = ["ogive", *map(str, arguments)], 0
    with (
        patch.dict(os.environ, environment(database_url, **settings), clear=True),
        patch.object(sys, "argv", arguments),
        # `serve` and `worker` would take over the logging of this whole process.
        patch("ogive.logs.configure_logging"),
        patch("ogive.app._running", side_effect=AssertionError("it would run for ever")),
        chdir(cwd),
        redirect_stdout(io.StringIO()) as stdout,
        redirect_stderr(io.StringIO()) as stderr,
    ):
        handler, ours = logging.StreamHandler(stderr), threading.get_ident()
        handler.addFilter(lambda record: record.thread == ours)
        try:
            with _logged_to(handler, "warning"):
                cli.main()
        except SystemExit as ending:
            code = ending.code or 0
        if isinstance(code, str):  # as the interpreter does
            print(code, file=stderr)
            code = 1
    return subprocess.CompletedProcess(arguments, code, stdout.getvalue(), stderr.getvalue())


@contextmanager
def _logged_to(handler, level):
    handler.setLevel(level.upper())
    logging.getLogger("ogive").setLevel(logging.DEBUG)  # each handler has a level of its own
    logging.root.addHandler(handler)
    try:
        yield
    finally:
        logging.root.removeHandler(handler)
        handler.close()
