"""Each file in dumps/ is a database as a release wrote it. Add one per schema; never edit one."""

import json
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import event

from ogive.store import lifecycle, runs
from ogive.store.database import Database
from ogive.store.migrate import known_revisions, migrate
from ogive.store.schema import metadata

DUMPS = Path(__file__).parent / "dumps"


def test_the_migrations_build_the_schema_that_the_code_uses(database_url):
    database = Database(database_url)
    migrate(database)
    ours = {"include_name": lambda name, *_: not str(name).startswith("procrastinate")}
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection, opts=ours), metadata) == []


def test_taking_from_a_long_queue_neither_scans_nor_sorts_it(sqlite_url):
    database, seen = Database(sqlite_url), []
    migrate(database)
    with database.read() as connection:
        event.listen(connection, "before_cursor_execute", lambda *call: seen.append(call[2:4]))
        lifecycle.next_due(connection, planned=True)
        lifecycle.next_due(connection, planned=False)
        runs.waiting_refreshes(connection, [1])
        runs.count_submitted_and_waiting(connection)
        for statement, parameters in seen[:]:
            (step,) = connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {statement}", parameters)
            assert "INDEX runs_waiting" in step.detail


def holds(now, then):
    """Later releases may add members, but keep all that were there."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], value) for name, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("revision", known_revisions())
def test_a_database_of_every_release_opens_whole(revision, database_url, serve, request):
    dialect = database_url.partition(":")[0]
    dump = DUMPS / f"{revision}.{dialect}.sql"
    if dialect == "sqlite":
        with closing(sqlite3.connect(database_url.removeprefix("sqlite:///"))) as connection:
            connection.executescript(dump.read_text(encoding="utf-8"))
    else:
        psql = request.getfixturevalue("cluster").binaries / "psql"
        subprocess.run([psql, "-qv", "ON_ERROR_STOP=1", "-f", dump, database_url], check=True)
    then = json.loads(dump.with_suffix(".json").read_text(encoding="utf-8"))

    server = serve(database_url)
    assert server.http.get("/v1/series").status_code == 401
    server.http.headers["X-API-Key"] = then["key"]
    for path, answer in then["answers"].items():
        assert holds(server.http.get(path).json(), answer), path
    (outlook,) = server.rows("/v1/series/soho/outlook")
    week = then["answers"]["/v1/series/soho/forecast?target=weekly"]["rows"][0]
    assert (outlook["median"], outlook["upper_95"]) == (week["median"], week["upper_95"])
    assert server.rows("/v1/outlook", sort="size", tag="london") == [outlook]
    sizes = [row["median"] for row in server.rows("/v1/outlook", sort="size") if row["median"]]
    assert sizes == sorted(sizes, reverse=True)
    runs_then = [run["id"] for run in server.get("/v1/runs", series_id="soho")["runs"]]
    for page in ("/", "/series/england", *(f"/series/soho?run={run}" for run in runs_then)):
        assert server.http.get(page).status_code == 200, page
    assert server.finished(then["queued"])["status"] == "succeeded"
    assert server.push("/v1/series/soho", [{"date": "1854-10-01", "value": 0}])["revision"] == 4
    soho = server.get("/v1/series/soho")
    assert (soho["allow_future"], soho["threshold"], soho["code"]) == (False, None, None)
    assert server.http.post("/v1/series/soho/revisions/1/restore").json()["revision"] == 5
    first, restored = (server.get("/v1/series/soho/observations", as_of=at) for at in (1, 5))
    assert restored["observations"] == first["observations"]
