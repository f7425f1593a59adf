"""Each file in dumps/ is a database as a release wrote it. Add one per schema; never edit one."""

import json
import sqlite3
import subprocess
from contextlib import closing
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import MetaData, event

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


def load_dump(revision, database_url, request):
    """Returns what the release that wrote it answered."""
    dialect = database_url.partition(":")[0]
    dump = DUMPS / f"{revision}.{dialect}.sql"
    if dialect == "sqlite":
        with closing(sqlite3.connect(database_url.removeprefix("sqlite:///"))) as connection:
            connection.executescript(dump.read_text(encoding="utf-8"))
    else:
        psql = request.getfixturevalue("cluster").binaries / "psql"
        subprocess.run([psql, "-qv", "ON_ERROR_STOP=1", "-f", dump, database_url], check=True)
    return json.loads(dump.with_suffix(".json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("revision", known_revisions())
def test_a_database_of_every_release_opens_whole(revision, database_url, serve, request):
    then = load_dump(revision, database_url, request)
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
        for language in ("en", "es"):
            assert server.http.get(page, headers={"Accept-Language": language}).is_success, page
    assert server.finished(then["queued"])["status"] == "succeeded"
    assert server.push("/v1/series/soho", [{"date": "1854-10-01", "value": 0}])["revision"] == 4
    soho = server.get("/v1/series/soho")
    assert (soho["allow_future"], soho["threshold"], soho["code"]) == (False, None, None)
    assert server.http.post("/v1/series/soho/revisions/1/restore").json()["revision"] == 5
    first, restored = (server.get("/v1/series/soho/observations", as_of=at) for at in (1, 5))
    assert restored["observations"] == first["observations"]


WEEKS = [date(2024, 1, day) for day in (1, 8, 15)]
FIRSTS = [date(2024, month, 1) for month in (1, 2, 3)]
LASTS = [date(2024, 1, 31), date(2024, 2, 29), date(2024, 3, 31)]
# What schema 0002 held of a series, and the `dated_by`, `measure` and `ceiling` that it should get.
UNDESCRIBED = {
    "weeks": (("incident", "week", None, WEEKS, [3, 5.5, 4]), ("end", "count", None)),
    "firsts": (("incident", "month", None, FIRSTS, [0.3, 0, 0.4]), ("start", "rate", None)),
    "lasts": (("cumulative", "month", "l", LASTS, [0.3, 1.5, 2]), ("end", "amount", None)),
    "share": (("level", "week", " %", WEEKS, [30, 35, 100]), ("end", "percent", 100)),
    "index": (("level", "month", "%", FIRSTS, [90, 105, 110.5]), ("start", "amount", None)),
}


def store_as_schema_0002(database_url):
    database, tables, moment = Database(database_url), MetaData(), datetime(2024, 4, 1, tzinfo=UTC)
    with closing(database), database.write() as connection:
        tables.reflect(connection, only=["series", "revisions", "observations"])

        def insert(table, **row):
            return connection.execute(tables.tables[table].insert(), row).inserted_primary_key[0]

        for series_id, ((kind, frequency, unit, days, values), _) in UNDESCRIBED.items():
            positions = [day.toordinal() for day in days]
            both = {"kind": kind, "frequency": frequency, "revision": 1, "created_at": moment}
            both["last_position"] = positions[-1]
            own = {"id": series_id, "unit": unit, "tags": [], "plan": [], "updated_at": moment}
            key = insert("series", **both, **own, dated=True, points=3, paths=1)
            insert("revisions", **both, series_key=key, added=3, changed=0, withdrawn=0)
            for at, value in zip(positions, values, strict=True):
                insert(
                    "observations", series_key=key, path="", position=at, revision=1, value=value
                )


def test_a_stored_series_gets_the_meaning_that_its_values_show(database_url, serve, request):
    key = load_dump("0002", database_url, request)["key"]
    store_as_schema_0002(database_url)
    server = serve(database_url)
    server.http.headers["X-API-Key"] = key
    for series_id, ((*_, days, values), meaning) in UNDESCRIBED.items():
        path = f"/v1/series/{series_id}"
        again = server.push(path, [{"date": str(days[0]), "value": values[0]}])
        assert again["revision"] == 1, "the next push must agree with the migration"
        for shown in (server.get(path), server.get(f"{path}/revisions/1")):
            assert (shown["dated_by"], shown["measure"], shown["ceiling"]) == meaning, series_id
