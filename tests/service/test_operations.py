import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import text

from ogive.store.database import Database
from tests.in_process import invoke
from tests.processes import command, until
from tests.service.samples import QUICK, problem, wave


def test_metrics(server):
    server.run(server.series(wave(60)), **QUICK)
    until(server.is_idle)
    samples = [
        sample
        for family in text_string_to_metric_families(server.http.get("/metrics").text)
        for sample in family.samples
    ]

    def value(name, **labels):
        (found,) = [s.value for s in samples if s.name == name and s.labels == labels]
        return found

    assert value("ogive_requests_total", method="POST", route="/v1/series/{id}/runs", status="202")
    assert value("ogive_queue_depth") == 0
    assert value("ogive_run_seconds_gcount", kind="fit", status="succeeded") >= 1
    assert value("ogive_workers") == 1
    assert value("ogive_forecast_age_seconds", which="newest") > 0


def test_the_histogram_of_run_times_counts_each_run_once_and_never_falls(server):
    def count():
        text = server.http.get("/metrics").text
        assert "# TYPE ogive_run_seconds histogram" in text
        return float(re.search(r'seconds_count{kind="fit",status="succeeded"} (.*)', text)[1])

    path = server.series(wave(60))
    server.run(path, **QUICK)
    until(server.is_idle)
    before = count()
    server.run(path, **QUICK)
    assert [count(), count()] == [before + 1] * 2
    server.http.delete(path).raise_for_status()
    assert count() == before + 1


def test_a_newer_database_is_refused(serve, database_url):
    server = serve(database_url, workers=0)
    problem(server.http.get("/readyz"), 503, "no_worker")
    assert server.get("/readyz", workers=False)["status"] == "ok"
    run_id = server.submit(server.series(wave(60)), **QUICK)
    assert "No worker" in server.get(f"/v1/runs/{run_id}")["waiting_reason"]
    with Database(database_url).write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    problem(server.http.get("/readyz"), 503, "schema_newer")
    for run, name in ((invoke, "serve"), (command, "worker")):
        refused = run(name, database_url=database_url, workers=0)
        assert (refused.returncode, "newer than Ogive" in refused.stderr) == (1, True)


def test_a_backup_of_a_live_database_restores(serve, sqlite_url, tmp_path):
    server, copy = serve(sqlite_url), tmp_path / "copy.db"
    path, busy = server.series(wave(60)), server.series()
    server.run(path, **QUICK)
    with ThreadPoolExecutor(1) as pool:
        backup = pool.submit(command, "backup", copy, database_url=sqlite_url)
        t = 0
        while not backup.done():
            server.push(busy, [{"t": (t := t + 1), "value": 1}])
    assert backup.result().stdout == f"{copy}\n"
    assert "exists already" in invoke("backup", copy, database_url=sqlite_url).stderr

    restored = serve(f"sqlite:///{copy}", workers=0)
    for route in ("observations", "forecast", "runs"):
        assert restored.get(f"{path}/{route}") == server.get(f"{path}/{route}")
    assert restored.get(busy)["points"] == restored.get(busy)["revision"] > 0


def test_pg_dump_restores_with_its_queue(cluster, serve, tmp_path):
    source, target, dump = cluster.new_database(), cluster.new_database(), tmp_path / "ogive.dump"
    server = serve(source, workers=0)
    queued = server.submit(server.series(wave(60)), **QUICK)
    subprocess.run([cluster.binaries / "pg_dump", "-Fc", "-f", dump, source], check=True)
    subprocess.run([cluster.binaries / "pg_restore", "--no-owner", "-d", target, dump], check=True)
    assert serve(target).finished(queued)["status"] == "succeeded"


def test_retention_keeps_the_latest_results_and_all_observations(serve, database_url):
    server = serve(database_url, retention_days=1e-5, stalled_seconds=2)
    other = server.series(wave(60))
    kept = server.submit(other, **QUICK)
    assert server.http.patch(f"/v1/runs/{kept}", json={"keep": True}).json()["keep"] is True
    (planned,) = server.push(failing := server.series(plan=[QUICK]), wave(60))["runs"]
    server.finished(planned)
    server.run(failing, **QUICK)  # this answers for the series now, in place of the planned run
    server.http.patch(failing, json={"plan": [QUICK | {"start": "2020-04-29"}]}).raise_for_status()
    server.run(other, **QUICK)

    path = server.series(plan=[QUICK])
    for days in (58, 59, 60):
        (newest,) = server.push(path, wave(days))["runs"]
        server.finished(newest)
    server.push(path, [{"date": "2020-04-29", "value": 4600}])
    until(lambda: len(server.get(f"{path}/runs")["runs"]) == 1 and server.is_idle())
    assert server.get(f"{path}/forecast")["stale"] is False
    assert len(server.get(f"{path}/observations", as_of=1)["observations"]) == 58

    statuses = [run["status"] for run in server.get(f"{failing}/runs")["runs"] if run["planned"]]
    assert statuses == ["failed", "succeeded"]
    server.http.patch(f"/v1/runs/{kept}", json={"keep": False}).raise_for_status()
    until(lambda: server.http.get(f"/v1/runs/{kept}").status_code == 404)
