"""Real servers, workers and PostgreSQL clusters, for tests and benchmarks."""

import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import httpx
import psutil
import psycopg

OGIVE = [sys.executable, "-m", "ogive"]


def until(condition, seconds=90, every=0.02):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s: {condition}"
        time.sleep(every)
        # Each look at a server takes time from the process that is being waited for.
        every = max(every, min(1.2 * every, 0.1))
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def environment(database_url=None, **settings):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("OGIVE_")}
    given = {"database_url": database_url, **settings}
    return inherited | {f"OGIVE_{k.upper()}": str(v) for k, v in given.items() if v is not None}


def command(*arguments, database_url=None, cwd=None, **settings):
    return subprocess.run(
        [*OGIVE, *map(str, arguments)],
        env=environment(database_url, **settings),
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )


class Process:
    """`ogive` with these arguments and settings, logging to a file in `folder`."""

    def __init__(self, arguments, database_url, folder, **settings):
        self.arguments, self.database_url, self.folder = list(arguments), database_url, Path(folder)
        self.settings = settings
        self.log_file = self.folder / f"{arguments[0]}-{secrets.token_hex(3)}.log"
        self.start()

    def start(self):
        with self.log_file.open("a") as log:
            self.process = subprocess.Popen(
                [*OGIVE, *self.arguments],
                env=environment(self.database_url, **self.settings),
                cwd=self.folder,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )

    @property
    def log(self):
        return self.log_file.read_text()

    def run_processes(self):
        found = []
        for child in psutil.Process(self.process.pid).children():
            with suppress(psutil.Error):
                if "--multiprocessing-fork" in child.cmdline():
                    found.append(child)
        return found

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        code = self.process.wait(90)
        self.process.stdout.close()
        return code

    def kill(self):
        self.stop(signal.SIGKILL)


class Client:
    """What tests ask of a server, whether it is a process or a `LocalServer`."""

    def connect(self, port):
        self.settings["port"] = port  # it is kept across restarts
        self.url = f"http://127.0.0.1:{port}"
        # Plain HTTP, so there is no need to load the certificates.
        self.http = httpx.Client(base_url=self.url, timeout=180, trust_env=False, verify=False)
        self.http.get("/healthz").raise_for_status()

    @property
    def log(self):
        return self.log_file.read_text()

    def get(self, path, **query):
        response = self.http.get(path, params=query or None)
        assert response.status_code == 200, response.text
        return response.json()

    def rows(self, path, **query):
        return self.get(path, **query)["rows"]

    def series(self, data=None, kind="cumulative", *, series_id=None, **declared):
        """Register a series, with no plan unless one is given, and push to it. Returns its path."""
        path = f"/v1/series/{series_id or secrets.token_hex(4)}"
        response = self.http.put(path, json={"kind": kind, "plan": [], **declared})
        assert response.status_code == 201, response.text
        if data is not None:
            self.push(path, data)
        return path

    def push(self, path, data, **query):
        """`data` is a file's contents, or a list of observations."""
        body = {"json": {"observations": data}} if isinstance(data, list) else {"content": data}
        response = self.http.post(f"{path}/observations", params=query, **body)
        assert response.status_code == 200, response.text
        return response.json()

    def submit(self, path, **request):
        response = self.http.post(f"{path}/runs", json=request)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def finished(self, run_id):
        run = self.http.get(f"/v1/runs/{run_id}", headers={"Prefer": "wait=150"}).json()
        assert run["status"] not in ("queued", "running"), self.log
        return run

    def run(self, path, **request):
        run = self.finished(self.submit(path, **request))
        assert run["status"] == "succeeded", (run["error"], self.log[-3000:])
        return run

    def status(self, run_id):
        return self.get(f"/v1/runs/{run_id}")["status"]

    def is_idle(self):
        # Queued twice, since a running run can go back to the queue between two looks.
        statuses = ("queued", "running", "queued")
        return not any(self.get("/v1/runs", status=s, limit=1)["runs"] for s in statuses)


class Server(Process, Client):
    """`ogive serve` on a loopback port."""

    def __init__(self, database_url, folder, *arguments, workers=1, **settings):
        settings = {"port": 0, "workers": workers, "refresh_delay_seconds": 0} | settings
        super().__init__(["serve", *arguments], database_url, folder, **settings)

    def start(self):
        super().start()
        announced = re.search(r"http://\S+:(\d+)/", self.process.stdout.readline())
        assert announced, self.log
        self.connect(int(announced[1]))


def postgres_binaries():
    on_path = shutil.which("initdb")
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    found = Path(on_path).resolve() if on_path else next(reversed(debian), None)
    return found and found.parent


class Cluster:
    """A PostgreSQL of our own in a temporary folder, so that it can be stopped and harms none."""

    def __init__(self, *, fsync=False):
        self.binaries, self.port, self.fsync = postgres_binaries(), free_port(), fsync
        self.folder = Path(tempfile.mkdtemp(prefix="ogive-postgres-"))
        self.owner = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        if self.owner:
            shutil.chown(self.folder, self.owner)
        self._run("initdb", "-D", "data", "-U", "ogive", "-A", "trust", "-E", "UTF8", "--no-sync")
        self.start()

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -k {self.folder} -c fsync={self.fsync}"
        self._run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", options)

    def stop(self):
        """With no checkpoint and no goodbye, as in a crash."""
        self._run("pg_ctl", "stop", "-w", "-D", "data", "-m", "immediate")

    def remove(self):
        with suppress(subprocess.CalledProcessError):
            self.stop()
        shutil.rmtree(self.folder)

    def url(self, name):
        return f"postgresql://ogive@127.0.0.1:{self.port}/{name}"

    def new_database(self):
        name = f"ogive_{secrets.token_hex(4)}"
        self.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def execute(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def _run(self, program, *arguments):
        subprocess.run(
            [self.binaries / program, *arguments],
            cwd=self.folder,
            user=self.owner,
            check=True,
            capture_output=True,
        )
