"""Pushes and runs under random kill -9, counting what is lost. It exits with 1 if anything is."""

import argparse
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
from sqlalchemy import select

from benchmarks.districts import as_file, district_totals
from ogive.store.database import Database
from ogive.store.schema import results, runs
from tests.processes import Cluster, Process, Server, until

SETTINGS = {"stalled_seconds": 3, "max_queued_runs": 50}


def insist(client: httpx.Client, path: str, body: object, key: str) -> dict[str, Any]:
    """As a careful client does: the same request again until it is acknowledged."""
    for _ in range(3000):
        with suppress(httpx.TransportError):
            response = client.post(path, json=body, headers={"Idempotency-Key": key})
            if response.status_code not in (429, 503):
                document: dict[str, Any] = response.raise_for_status().json()
                return document
        time.sleep(0.1)
    raise TimeoutError(path)


def produce(url: str, fitted: str, growing: str, count: int) -> list[str]:
    accepted = []
    with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
        for index in range(count):
            point = {"observations": [{"t": index, "value": index}]}
            insist(client, f"{growing}/observations", point, "push")
            accepted.append(insist(client, f"{fitted}/runs", {"kind": "gls"}, str(index))["id"])
    return accepted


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
    dice, kills = random.Random(0), Counter[str]()
    try:
        fitted, growing = server.series(as_file(district_totals(1, 200))), server.series()
        with ThreadPoolExecutor(1) as pool:
            producing = pool.submit(produce, server.url, fitted, growing, count)
            while not producing.done():
                time.sleep(dice.uniform(1, 6))
                kills[kill_one([server, *workers], dice)] += 1
        accepted = producing.result()
        until(server.is_idle, seconds=300, every=0.5)
        lost_pushes = count - server.get(growing)["points"]
    finally:
        for process in (server, *workers):
            process.stop()

    with Database(database_url).read() as connection:
        stored = {run.id: run for run in connection.execute(select(runs))}
        tables = Counter(connection.scalars(select(results.c.run_key)))
    whole = {
        run.id
        for run in stored.values()
        if run.status == "succeeded" and tables[run.key] == len(run.tables)
    }
    lost_runs, doubled = len(set(accepted) - whole), len(stored) - count
    print(
        f"{database_url.partition(':')[0]}: {count} runs, kills {dict(kills)}, "
        f"{sum(run.attempts > 1 for run in stored.values())} runs restarted; pushes lost "
        f"{lost_pushes}, runs without a result {lost_runs}, runs doubled {doubled}"
    )
    return int(lost_pushes + lost_runs + abs(doubled))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000)
    count = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as name:
        losses = soak(f"sqlite:///{name}/ogive.db", Path(name), count)
        cluster = Cluster(fsync=True)
        try:
            losses += soak(cluster.new_database(), Path(name), count)
        finally:
            cluster.remove()
    return min(losses, 1)


if __name__ == "__main__":
    sys.exit(main())
