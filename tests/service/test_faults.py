"""Real processes are killed, frozen and cut off; nothing that was acknowledged may be lost."""

import signal
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx
import psutil
import pytest

from tests.daemons import accepts_connections
from tests.processes import Cluster, command, until
from tests.service.samples import problem, start_slow_run, wave

QUICK = {"kind": "forecast"}
HASTY = {"stalled_seconds": 2}


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def attempt(server, run_id):
    run = server.get(f"/v1/runs/{run_id}")
    return run["attempts"] if run["status"] == "running" else 0


def hold_a_run(server):
    """A run that stays running until its frozen process, which is returned with it, resumes."""
    path = server.series(wave(60))
    server.run(path, **QUICK)
    (process,) = server.run_processes()
    process.suspend()
    run_id = server.submit(path, **QUICK)
    until(lambda: server.status(run_id) != "queued")
    # One frozen between storing its result and saying so is replaced, so it holds nothing.
    return hold_a_run(server) if is_gone(process) else (run_id, process)


def test_killing_the_server_mid_push_and_mid_run(serve_process, serve, database_url):
    server = serve_process(database_url, **HASTY)
    path, acknowledged = server.series(), []
    running, worker = hold_a_run(server)
    queued = server.submit(server.series(wave(60)), **QUICK)

    def push_until_refused():
        with suppress(httpx.TransportError):
            for batch in range(300):
                server.push(path, [{"t": batch * 500 + t, "value": t} for t in range(500)])
                acknowledged.append(batch)

    with ThreadPoolExecutor(1) as pool:
        pool.submit(push_until_refused)
        until(lambda: len(acknowledged) >= 3)
        server.kill()
    worker.kill()
    server = serve(database_url, **server.settings)

    # The push in flight is there whole or not at all.
    assert server.get(path)["points"] / 500 in (len(acknowledged), len(acknowledged) + 1)
    assert server.finished(queued)["status"] == "succeeded"
    run = server.finished(running)
    assert (run["status"], run["attempts"]) == ("succeeded", 2)


def test_a_run_that_keeps_crashing_its_worker_fails_and_blocks_nothing(serve, database_url):
    server = serve(database_url, fork=True)
    doomed = start_slow_run(server)
    behind = server.submit(server.series(wave(60)), **QUICK)
    for number in (1, 2, 3):
        until(lambda number=number: attempt(server, doomed) == number)
        server.run_processes()[0].kill()
    run = server.finished(doomed)
    assert (run["status"], run["error"]["type"]) == ("failed", "urn:ogive:problem:worker_crashed")
    assert server.finished(behind)["status"] == "succeeded"


def test_a_worker_that_never_returns_is_timed_out_and_replaced(serve, database_url):
    server = serve(database_url, fork=True, max_run_seconds=2)
    stuck, frozen = hold_a_run(server)
    assert server.finished(stuck)["error"]["type"] == "urn:ogive:problem:timed_out"
    server.run(server.series(wave(60)), **QUICK)
    assert is_gone(frozen)


def test_sigterm_drains(serve_process, serve, database_url):
    server = serve_process(database_url, drain_seconds=80)
    running, worker = hold_a_run(server)
    waiting = server.submit(server.series(wave(1200)), kind="backtest", origins=1000, every=1)
    server.process.terminate()
    until(lambda: not accepts_connections(server.settings["port"]))
    worker.resume()
    assert server.process.wait(90) == 0
    server = serve(database_url, fork=True, drain_seconds=0)
    run = server.get(f"/v1/runs/{running}")
    assert (run["status"], run["attempts"]) == ("succeeded", 1)

    # Past the drain time a run is handed back, and that is not held against it.
    until(lambda: attempt(server, waiting))
    server.stop()
    server = serve(database_url, workers=0)
    run = server.get(f"/v1/runs/{waiting}")
    assert (run["status"], run["attempts"]) == ("queued", 0)


def test_several_machines_take_over_from_a_dead_and_a_frozen_one(cluster, serve, start_worker):
    url = cluster.new_database()
    with ThreadPoolExecutor(2) as pool:
        twice = list(pool.map(lambda _: command("migrate", database_url=url), range(2)))
    assert sorted((one.returncode, "Created" in one.stderr) for one in twice) == [(0, 0), (0, 1)]
    one_api, other_api = serve(url, workers=0), serve(url, workers=0)

    dead = start_worker(url, **HASTY)
    run_id = start_slow_run(one_api, origins=150)
    dead.kill()
    frozen = start_worker(url, **HASTY)
    until(lambda: attempt(other_api, run_id) == 2)
    processes = [psutil.Process(frozen.process.pid), *frozen.run_processes()]
    for process in processes:
        process.suspend()
    rescuer = serve(url, **HASTY)
    run = other_api.finished(run_id)
    assert (run["status"], run["attempts"]) == ("succeeded", 3)

    # The frozen one wakes, finds its run done, and goes on serving.
    for process in processes:
        process.resume()
    rescuer.stop()
    one_api.run(other_api.series(wave(60)), **QUICK)
    assert one_api.get(f"/v1/runs/{run_id}") == run
    assert frozen.stop() == 0


@pytest.fixture
def own_cluster(cluster):
    started = Cluster()
    yield started
    started.remove()


def test_postgresql_crashes_and_comes_back(own_cluster, serve):
    server = serve(own_cluster.new_database(), fork=True, **HASTY)
    path = server.series(wave(60))
    running, worker = hold_a_run(server)
    queued = server.submit(path, **QUICK)

    own_cluster.stop()
    worker.resume()
    assert server.http.get("/healthz").status_code == 200
    problem(server.http.get("/readyz"), 503)
    refused = server.http.post(f"{path}/observations", json={"observations": wave(61)})
    assert "127.0.0.1" not in problem(refused, 503, "database_unavailable")["detail"]
    assert "retry-after" in refused.headers
    own_cluster.start()

    assert server.get(path)["points"] == 60
    assert [server.finished(one)["status"] for one in (running, queued)] == ["succeeded"] * 2
    server.run(path, **QUICK)


def survives_being_unwritable(server, forbid, allow):
    path = server.series(wave(60), plan=[QUICK])
    until(server.is_idle)
    running, worker = hold_a_run(server)
    forbid()
    worker.resume()
    problem(server.http.post(f"{path}/observations", json={"observations": wave(61)}), 503)
    problem(server.http.post(f"{path}/runs", json=QUICK), 503)
    assert server.get(f"{path}/forecast")["stale"] is False
    until(lambda: "cannot be used now" in server.log)
    allow()
    assert server.finished(running)["status"] == "succeeded"
    assert server.push(path, wave(61))["revision"] == 2


@pytest.mark.skipif(sys.platform != "linux", reason="filling the disk needs Linux's prlimit")
def test_sqlite_on_a_full_disk(serve_process, sqlite_url, tmp_path):
    server = serve_process(sqlite_url, log_level="warning")

    def cap_files(size):
        for process in (psutil.Process(server.process.pid), *server.run_processes()):
            process.rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY))

    # The log stays under this cap, and SQLite's write-ahead file is past it.
    survives_being_unwritable(
        server, lambda: cap_files(100_000), lambda: cap_files(psutil.RLIM_INFINITY)
    )
    with closing(sqlite3.connect(tmp_path / "ogive.db")) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_postgresql_turned_read_only(cluster, serve):
    url = cluster.new_database()
    name = url.rpartition("/")[2]

    def set_read_only(value):
        cluster.execute(f"ALTER DATABASE {name} SET default_transaction_read_only = {value}")
        cluster.execute(
            f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'"
        )

    server = serve(url, fork=True, **HASTY)
    survives_being_unwritable(server, lambda: set_read_only("on"), lambda: set_read_only("off"))


def test_an_interrupt_stops_the_server_cleanly(serve_process, sqlite_url):
    server = serve_process(sqlite_url)
    workers = until(server.run_processes)
    assert server.stop(signal.SIGINT) == 0
    assert "Traceback" not in server.log
    assert all(is_gone(worker) for worker in workers)


def test_workers_do_not_outlive_a_killed_server(serve_process, sqlite_url):
    server = serve_process(sqlite_url)
    start_slow_run(server)
    (worker,) = server.run_processes()
    server.kill()
    assert until(lambda: is_gone(worker), seconds=5)
