"""A refresh at ten times the series and the points, and with one PostgreSQL worker against two.

python -m benchmarks.scaling [--only data|workers]
"""

import argparse
import tempfile
import time
from pathlib import Path

from benchmarks.daily_loop import refresh, warm_server
from benchmarks.districts import as_file, district_totals, send, wait_until_idle
from ogive.engine.types import Array
from ogive.store import workers
from ogive.store.database import Database
from tests.processes import Cluster, Process, Server, until

SERIES = 200


def more_data(folder: Path) -> None:
    print("series  days  seconds  peak MB")
    for count, days in ((100, 200), (1000, 200), (100, 2000)):
        totals = district_totals(count, days)
        server = warm_server(Path(tempfile.mkdtemp(dir=folder)), totals[:, :200])
        try:
            done = refresh(server, totals)
        finally:
            server.stop()
        print(f"{count:6} {days:5} {done.plan:8.1f} {done.megabytes:8.0f}")


def runs_a_second(url: str, folder: Path, totals: Array, count: int) -> float:
    """Of the default plan, from the commit of an import until the queue is empty."""
    server, database = Server(url, folder, workers=0), Database(url)
    running = [Process(["worker"], url, folder) for _ in range(count)]
    try:
        until(lambda: list(workers.census(database)[0].values()) == ["ready"] * count)
        send(server, as_file(totals[:10]), prefix="warm-")
        wait_until_idle(server)
        send(server, as_file(totals))
        started = time.perf_counter()
        wait_until_idle(server)
        return 2 * len(totals) / (time.perf_counter() - started)
    finally:
        database.close()
        for process in (server, *running):
            process.stop()


def more_workers(folder: Path) -> None:
    totals, cluster = district_totals(SERIES, 200), Cluster(fsync=True)
    try:
        # In this order, a steady drift of the machine's speed cancels.
        rates = [runs_a_second(cluster.new_database(), folder, totals, n) for n in (1, 2, 2, 1)]
    finally:
        cluster.remove()
    one, two = (rates[0] + rates[3]) / 2, (rates[1] + rates[2]) / 2
    print(f"PostgreSQL, runs a second: one worker {one:.1f}, two {two:.1f} ({two / one:.2f}x)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["data", "workers"])
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as name:
        if only != "workers":
            more_data(Path(name))
        if only != "data":
            more_workers(Path(name))


if __name__ == "__main__":
    main()
