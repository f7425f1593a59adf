"""Imports, refreshes and submitted runs under random kill -9. It exits with 1 if anything is lost.

python -m benchmarks.soak [--runs N] [--database sqlite|postgresql]
"""

import argparse
import json
import random
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import httpx
import psutil
from sqlalchemy import func, select

from benchmarks.districts import as_file, district_totals
from ogive.engine.types import Array
from ogive.store.database import Database
from ogive.store.schema import results, runs
from tests.processes import Cluster, Process, Server, until

SETTINGS = {"stalled_seconds": 3}
SERIES, FIRST_DAYS = 100, 60
PLAN = [{"kind": "forecast"}, {"kind": "trend", "models": ["linear"]}]
SUBMITTED_A_DAY = 5
# Counted in runs, since on a busy machine kills by the clock would leave no worker time to start.
RUNS_BETWEEN_KILLS = (50, 500)
PATIENCE_SECONDS = 300


def insist(client: httpx.Client, path: str, **request: Any) -> dict[str, Any]:  # noqa: ANN401
    """As a careful client does: the same request again until it is acknowledged."""
    for _ in range(10 * PATIENCE_SECONDS):
        with suppress(httpx.TransportError):
            response = client.post(path, **request)
            if response.status_code not in (429, 503):
                document: dict[str, Any] = response.raise_for_status().json()
                return document
        time.sleep(0.1)
    raise TimeoutError(path)


def count_runs(database: Database, *statuses: str) -> int:
    query = select(func.count()).where(runs.c.status.in_(statuses))
    with database.read() as connection:
        return connection.execute(query).scalar_one()


def produce(
    url: str, database: Database, totals: Array, count: int
) -> tuple[int, set[str], set[str]]:
    """A day after another. Returns the days sent, and the refreshes and submitted runs accepted."""
    days, refreshes, submitted = FIRST_DAYS, set[str](), set[str]()
    options = {"kind": "cumulative", "plan": json.dumps(PLAN)}
    with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
        while len(refreshes) + len(submitted) < count:
            days += 1
            reply = insist(client, "/v1/imports", params=options, content=as_file(totals[:, :days]))
            refreshes.update(run for one in reply["series"] for run in one["runs"])
            for index in range(SUBMITTED_A_DAY):
                path, key = f"/v1/series/d{index:05}/runs", {"Idempotency-Key": str(days)}
                submitted.add(insist(client, path, json={"kind": "forecast"}, headers=key)["id"])
            # The next day's file finds some runs still waiting, and some running.
            until(lambda: count_runs(database, "queued") < SERIES / 4, PATIENCE_SECONDS, 0.1)
    return days, refreshes, submitted


def kill_one(processes: Sequence[Process], dice: random.Random) -> str:
    victim = dice.choice(processes)
    children = victim.run_processes()
    if children and dice.random() < 0.6:
        with suppress(psutil.NoSuchProcess):
            dice.choice(children).kill()
        return "run process"
    victim.kill()
    victim.start()
    return str(victim.arguments[0])


def soak(database_url: str, folder: Path, count: int) -> int:
    is_sqlite = database_url.startswith("sqlite")
    server = Server(database_url, folder, workers=2 if is_sqlite else 0, **SETTINGS)
    workers = [
        Process(["worker"], database_url, folder, **SETTINGS) for _ in range(2 * (not is_sqlite))
    ]
    database, totals = (
        Database(database_url),
        district_totals(SERIES, FIRST_DAYS + count // SERIES + 1),
    )
    dice, kills = random.Random(0), Counter[str]()
    try:
        with ThreadPoolExecutor(1) as pool:
            producing = pool.submit(produce, server.url, database, totals, count)
            next_kill = dice.randint(*RUNS_BETWEEN_KILLS)
            while not producing.done():
                time.sleep(dice.uniform(0.1, 0.5))
                if (done := count_runs(database, "succeeded")) >= next_kill:
                    kills[kill_one([server, *workers], dice)] += 1
                    next_kill = done + dice.randint(*RUNS_BETWEEN_KILLS)
        days, refreshes, submitted = producing.result()
        until(server.is_idle, PATIENCE_SECONDS, 0.5)
        listed = server.get("/v1/series", limit=SERIES)["series"]
        forecasts = server.rows("/v1/forecasts", target="cumulative")
    finally:
        for process in (server, *workers):
            process.stop()

    with database.read() as connection:
        stored = connection.execute(select(runs)).all()
        tables = Counter(connection.scalars(select(results.c.run_key)))
    whole = {
        run.id for run in stored if run.status == "succeeded" and tables[run.key] == len(run.tables)
    }
    distinct = {(run.series_key, run.kind, run.revision, run.idempotency_key) for run in stored}
    fresh = {row["series_id"] for row in forecasts if not row["stale"]}
    losses = {
        "points lost": SERIES * days - sum(one["points"] for one in listed),
        "runs without a result": len({*refreshes, *submitted, *(run.id for run in stored)} - whole),
        "runs doubled": len(stored) - len(distinct),
        "series left stale": SERIES - len(fresh),
    }
    print(
        f"{database_url.partition(':')[0]}: {len(stored)} runs, kills {dict(kills)}, "
        f"{sum(run.attempts > 1 for run in stored)} runs restarted; {losses}"
    )
    for run in stored:
        if run.id not in whole:
            print(f"  {run.kind} {run.id}: {run.status} at attempt {run.attempts}, {run.error}")
    return sum(map(abs, losses.values()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10_000)
    parser.add_argument("--database", choices=["sqlite", "postgresql"])
    arguments, losses = parser.parse_args(), 0
    with tempfile.TemporaryDirectory() as name:
        if arguments.database != "postgresql":
            losses += soak(f"sqlite:///{name}/ogive.db", Path(name), arguments.runs)
        if arguments.database != "sqlite":
            cluster = Cluster(fsync=True)
            try:
                losses += soak(cluster.new_database(), Path(name), arguments.runs)
            finally:
                cluster.remove()
    return min(losses, 1)


if __name__ == "__main__":
    sys.exit(main())
