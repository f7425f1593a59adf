"""Writes the dumps of the current schema: `python -m tests.store.freeze`, once for each release."""

import json
import re
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

from ogive.store.migrate import known_revisions
from tests.processes import Cluster, Server, command, until
from tests.service.samples import BROAD_STREET, ENGLAND, QUICK, weekly

DUMPS = Path(__file__).parent / "dumps"


def fill(url, folder):
    server = Server(url, folder)
    soho = server.series(kind="incident", series_id="soho", name="Sōho", tags=["london"])
    server.push(soho, BROAD_STREET)
    server.push(soho, [{"date": "1854-09-29", "value": 2}])
    server.http.delete(f"{soho}/observations?date=1854-09-30")
    server.run(soho, kind="forecast", horizon=7)
    winter = b"\n".join(ENGLAND.split()[:66])
    england = server.series(winter, "incident", series_id="england", plan=[QUICK])
    reports = (
        "series,date,known,value\nHill,1854-09-01,1854-09-02,3\nHill,1854-09-01,1854-09-03,5\n"
    )
    query = {"kind": "incident", "plan": "[]", "report_date_column": "known"}
    server.http.post("/v1/imports", content=reports, params=query).raise_for_status()
    server.http.post("/v1/series/hill/revisions/1/restore").raise_for_status()
    declared = {
        "kind": "incident",
        "plan": [],
        "threshold": 4.5,
        "code": "H1",
        "allow_future": True,
    }
    server.http.put("/v1/series/hill", json=declared).raise_for_status()
    mondays = "".join(f"2024-01-{day:02},{70 + day}.5\n" for day in range(1, 30, 7))
    ward = server.series(f"week_start,value\n{mondays}", "level", series_id="ward", unit="%")
    server.http.patch(ward, json={"ceiling": 99.9}).raise_for_status()
    server.run(ward, kind="forecast")
    rare = {"plan": [{"kind": "forecast"}], "alerting": {"fewest": 1, "since": "2020-01-01"}}
    polio = server.series(weekly([0, 0, 0, 1]), "incident", series_id="polio", **rare)
    until(server.is_idle)
    (alert,) = server.get("/v1/alerts")["alerts"]
    seen = {"acknowledged": True, "note": "Sample sent"}
    server.http.patch(f"/v1/alerts/{alert['id']}", json=seen).raise_for_status()
    paths = [
        "/v1/series?tag=london",
        f"{soho}/observations?as_of=1&limit=3",
        f"{soho}/revisions?limit=2",
        "/v1/series/hill",
        "/v1/series/hill/revisions",
        "/v1/series/hill/observations?as_of=1854-09-03",
        f"{soho}/runs",
        f"{soho}/forecast?target=weekly",
        f"{england}/parameters",
        f"{england}/fitted?format=json",
        ward,
        *(f"{ward}/{part}" for part in ("revisions", "runs", "forecast")),
        *(polio, f"{polio}/alarms", "/v1/alerts"),
    ]
    answers = {path: server.http.get(path).raise_for_status().json() for path in paths}
    server.stop()
    server.settings["workers"] = 0
    server.start()
    queued = server.submit(england, kind="forecast")
    server.stop()
    key = command("keys", "create", "--scope", "write", database_url=url).stdout.strip()
    return {"key": key, "queued": queued, "answers": answers}


def write(dialect, sql, facts):
    file = DUMPS / f"{known_revisions()[-1]}.{dialect}.sql"
    with file.open("x", encoding="utf-8") as handle:
        handle.write(sql)
    file.with_suffix(".json").write_text(json.dumps(facts) + "\n", encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        facts = fill(f"sqlite:///{name}/ogive.db", name)
        with closing(sqlite3.connect(f"{name}/ogive.db")) as connection:
            write("sqlite", "\n".join(connection.iterdump()) + "\n", facts)
        cluster = Cluster()
        try:
            facts = fill(url := cluster.new_database(), name)
            sql = subprocess.check_output([cluster.binaries / "pg_dump", "-O", url], text=True)
            write("postgresql", re.sub(r"(?m)^(--.*|\\(un)?restrict.*|)\n", "", sql), facts)
        finally:
            cluster.remove()
