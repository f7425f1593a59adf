"""Start-up, and reading a stored forecast beside /healthz."""

import http.client
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from benchmarks.districts import as_file, district_totals, send, wait_until_idle
from ogive.engine.types import Array
from tests.processes import Cluster, Server

SERIES = 300


def milliseconds(server: Server, paths: Iterable[str]) -> Array:
    """With the standard library's bare client: a heavier one would flatter the ratio."""
    connection = http.client.HTTPConnection("127.0.0.1", server.settings["port"])
    times = []
    for path in paths:
        started = time.perf_counter()
        connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
        response = connection.getresponse()
        response.read()
        times.append(time.perf_counter() - started)
        assert response.status == 200, path
    connection.close()
    return np.array(times) * 1000


def start_up(folder: Path, totals: Array) -> None:
    for number, kind in enumerate(["forecast", "gls"] * 3):
        started = time.perf_counter()
        server = Server(f"sqlite:///{folder}/{number}.db", folder, workers=2)
        try:
            server.run(server.series(as_file(totals[:1])), kind=kind)
            print(f"new database to first {kind} result: {time.perf_counter() - started:.1f} s")
        finally:
            server.stop()


def reading(database_url: str, folder: Path, totals: Array) -> None:
    server = Server(database_url, folder, workers=2)
    try:
        send(server, as_file(totals[:, :200]))
        wait_until_idle(server)
        paths = [f"/v1/series/d{index:05}/forecast" for index in range(SERIES)]
        first = np.median(milliseconds(server, paths))
        mixed = milliseconds(server, (one for path in paths * 3 for one in ("/healthz", path)))
        health, again = np.median(mixed[::2]), np.median(mixed[1::2])
        send(server, as_file(totals))
        busy = []
        while not server.is_idle():
            busy.extend(milliseconds(server, np.random.default_rng(len(busy)).choice(paths, 200)))
            time.sleep(0.2)
    finally:
        server.stop()
    print(
        f"{database_url.partition(':')[0]}: /healthz {health:.2f} ms, a forecast {again:.2f} ms "
        f"({again / health:.2f}x), its first read {first:.2f} ms ({first / health:.1f}x), "
        f"p99 in a bulk refresh {np.percentile(busy, 99):.1f} ms of {len(busy)} reads"
    )


def main() -> None:
    totals = district_totals(SERIES, 201)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        start_up(folder, totals)
        reading(f"sqlite:///{folder}/ogive.db", folder, totals)
        cluster = Cluster(fsync=True)
        try:
            reading(cluster.new_database(), folder, totals)
        finally:
            cluster.remove()


if __name__ == "__main__":
    main()
