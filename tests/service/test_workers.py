"""Several workers, on one machine or more: who takes which run, and who is seen to be alive."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from urllib.parse import quote

import psutil
import psycopg
import pytest
from filelock import FileLock

from ogive.engine import compile_kernels
from ogive.engine.kernels._correlogram import autocorrelations
from ogive.engine.kernels.cache import _directories
from ogive.store import workers
from ogive.store.database import Database
from tests.daemons import pgbouncer
from tests.in_process import invoke
from tests.processes import until
from tests.service.samples import QUICK, problem, start_slow_run, wave

HASTY = {"stalled_seconds": 2}
HEAVY = {"kind": "backtest", "origins": 1000, "every": 1}


def states(server):
    database = Database(server.database_url)
    living, _ = workers.census(database)
    database.close()
    return sorted(living.values())


def standing(server, run_id):
    run = server.get(f"/v1/runs/{run_id}")
    return run["status"], run["attempts"]


@contextmanager
def frozen_run(server):
    """A run that stays running, at no cost, in a server with one process."""
    until(lambda: "starting" not in states(server))
    (process,) = server.run_processes()
    process.suspend()
    run_id = server.submit(server.series(wave(60)), **QUICK)
    until(lambda: server.status(run_id) == "running")
    yield run_id
    with suppress(psutil.NoSuchProcess):
        process.resume()


def refreshes_keep_a_worker(server):
    until(lambda: states(server) == ["ready", "ready"])
    first, second = start_slow_run(server), server.submit(server.series(wave(1200)), **HEAVY)
    (refresh,) = server.push(server.series(plan=[QUICK]), wave(60))["runs"]
    assert server.finished(refresh)["status"] == "succeeded"
    assert [server.status(one) for one in (first, second)] == ["running", "queued"]
    for one in (second, first):
        server.http.post(f"/v1/runs/{one}/cancel").raise_for_status()


@pytest.mark.smoke
def test_two_workers_compile_once_say_so_and_leave_refreshes_one(
    serve_process, sqlite_url, tmp_path, monkeypatch
):
    compile_kernels()
    cache = tmp_path / "ogive"
    cache.mkdir()
    for directory in _directories():
        for file in directory.glob("*.kernel"):
            shutil.copy(file, cache)
    # This one is quick to compile, and the API's process never calls it.
    for file in cache.glob(f"{autocorrelations._cache._name}-*"):
        file.unlink()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    with FileLock(cache / "compiling.lock"):  # as if a third process were at it
        server = serve_process(sqlite_url, workers=2)
        run_id = server.submit(server.series(wave(60)), **QUICK)
        until(lambda: states(server) == ["compiling", "compiling"])
        assert "compiling" in server.get(f"/v1/runs/{run_id}")["waiting_reason"]
        assert "Compiling the numerical kernels" in server.log
    assert server.finished(run_id)["waiting_reason"] is None
    refreshes_keep_a_worker(server)
    assert server.log.count("kernels compiled") == 1


def test_a_second_server_on_one_file_takes_only_the_runs_of_a_dead_one(
    serve_process, serve, sqlite_url, tmp_path
):
    first = serve_process(sqlite_url, **HASTY)
    with frozen_run(first) as run_id:
        second = serve(sqlite_url, **HASTY)
        (refresh,) = second.push(second.series(plan=[QUICK]), wave(60))["runs"]
        assert second.finished(refresh)["status"] == "succeeded"
        assert standing(second, run_id) == ("running", 1)
        first.kill()
        second.finished(run_id)
    assert standing(second, run_id) == ("succeeded", 2)
    second.stop()
    assert list(tmp_path.glob("*.lock")) == []


def test_behind_pgbouncer_with_a_password_that_no_log_shows(cluster, serve_process):
    password, name = "correct horse@100%", cluster.new_database().rpartition("/")[2]
    with pgbouncer(cluster, password) as port:
        url = f"postgresql://ogive:{quote(password)}@127.0.0.1:{port}/{name}"
        server = serve_process(url, log_level="debug")
        paths = [server.series(plan=[QUICK]) for _ in range(6)]

        def push_daily(path):
            return [server.push(path, wave(days))["runs"] for days in range(55, 60)][-1]

        with ThreadPoolExecutor(6) as pool:
            last_runs = list(pool.map(push_daily, paths))
        assert [server.finished(one)["status"] for (one,) in last_runs] == ["succeeded"] * 6
        assert "Traceback" not in server.log
        unescaped = invoke("migrate", database_url=url.replace("%40", "@127.0.0.1/horse@"))
        assert "%40" in unescaped.stderr
    problem(server.http.get("/readyz"), 503)
    server.http.get(f"/v1/{quote(password)}")
    assert server.stop() == 0
    assert "horse" not in server.log + unescaped.stderr
    assert all(json.loads(line) for line in server.log.splitlines())


@pytest.fixture
def pair(cluster, serve):
    """Two workers on PostgreSQL, in a schema of their own."""
    url = cluster.new_database()
    with psycopg.connect(url) as connection:
        connection.execute("CREATE SCHEMA og")
    url += "?options=-c%20search_path%3Dog"
    return serve(url, fork=True, workers=2, **HASTY)


def execute(server, statement):
    with psycopg.connect(server.database_url, autocommit=True) as connection:
        connection.execute(statement)


def test_a_run_survives_any_error_in_taking_it_and_the_loss_of_its_job(pair):
    execute(pair, "ALTER TABLE og.runs ADD CONSTRAINT fault CHECK (status <> 'running')")
    run_id = pair.submit(pair.series(wave(60)), **QUICK)
    until(lambda: "violates check constraint" in pair.log)
    execute(pair, "DELETE FROM procrastinate_jobs; ALTER TABLE runs DROP CONSTRAINT fault")
    assert pair.finished(run_id)["status"] == "succeeded"
    assert "had no job" in pair.log


def test_readiness_covers_the_queue_and_a_failed_write_logs_its_cause(pair):
    path = pair.series(wave(60))
    execute(pair, "ALTER TABLE procrastinate_jobs RENAME TO elsewhere")
    try:
        assert "queue" in problem(pair.http.get("/readyz"), 503, "schema_outdated")["detail"]
        request_id = pair.http.post(f"{path}/runs", json=QUICK).headers["x-request-id"]
    finally:
        execute(pair, "ALTER TABLE elsewhere RENAME TO procrastinate_jobs")
    pair.get("/readyz")
    cause, request = [json.loads(line) for line in pair.log.splitlines() if request_id in line]
    assert '"procrastinate_jobs" does not exist' in cause["message"]
    assert (request["status"], request["problem"]) == (503, "database_unavailable")


def test_after_an_outage_a_free_worker_goes_on_beside_a_long_run(cluster, pair):
    name = pair.database_url.partition("?")[0].rpartition("/")[2]
    long_run = start_slow_run(pair)
    cluster.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
    cluster.execute(
        f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'"
    )
    until(lambda: "not currently accepting connections" in pair.log)
    cluster.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    until(lambda: pair.http.get("/readyz").is_success)
    (refresh,) = pair.push(pair.series(plan=[QUICK]), wave(60))["runs"]
    assert pair.finished(refresh)["status"] == "succeeded"
    assert pair.status(long_run) == "running"
    pair.http.post(f"/v1/runs/{long_run}/cancel").raise_for_status()


def test_over_two_machines_refreshes_keep_a_worker_and_a_drain_keeps_its_run(
    cluster, serve_process, serve
):
    url = cluster.new_database()
    draining = serve_process(url, drain_seconds=80, **HASTY)
    with frozen_run(draining) as run_id:
        other = serve(url, **HASTY)
        waiting = other.submit(other.series(wave(60)), **QUICK)
        (refresh,) = other.push(other.series(plan=[QUICK]), wave(60))["runs"]
        assert other.finished(refresh)["status"] == "succeeded"
        assert other.status(waiting) == "queued"

        draining.process.terminate()
        assert other.finished(waiting)["status"] == "succeeded"
        # Longer than the silence after which the other would take it.
        other.http.get(f"/v1/runs/{run_id}", headers={"Prefer": "wait=3.5"})
        assert states(other) == ["draining", "ready"]
    assert draining.process.wait(90) == 0
    assert standing(other, run_id) == ("succeeded", 1)
