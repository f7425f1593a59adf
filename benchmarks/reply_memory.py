"""The memory that the longest replies take, with the server capped at 300 MB over idle. Linux only.

python -m benchmarks.reply_memory
"""

import re
import tempfile
from pathlib import Path

import numpy as np
import psutil

from ogive.engine import CURVES
from ogive.store import lifecycle, results, runs
from ogive.store.database import Database
from ogive.store.packing import pack
from ogive.store.results import Precedence, StoredTable
from tests.processes import Server
from tests.service.test_large_replies import MANY_LEVELS, memory_cap
from tests.support import analyse, make_series

CAP, SERIES, POINTS, REVISIONS = 300, 3000, 200_000, 4
READS = {
    "3,000 daily forecasts, `quantiles=hub`": "/v1/forecasts?prefix=d-&quantiles=hub",
    "Those as a hub's file": "/v1/forecasts?prefix=d-&format=hubverse",
    "Every curve, horizon 1000, 199 quantiles": f"/v1/series/far/forecast?quantiles={MANY_LEVELS}",
    "Their ensemble, 1,000 samples": "/v1/series/far/forecast?samples=1000&model=ensemble",
    "`fitted`: every curve at 200,000 points, as CSV": "/v1/series/long/fitted?format=csv",
    "That series' observations": "/v1/series/long/observations",
    "Its four revisions, each of every point": "/v1/series/long/revisions",
    "One of them": "/v1/series/long/revisions/2",
    "Its page": "/series/long",
}


def add_districts(server: Server) -> None:
    """All have the same counts, so one forecast is made and stored for each."""
    counts = np.random.default_rng(0).poisson(50, 30)
    days = list(zip(np.datetime64("2020-03-01") + np.arange(counts.size), counts, strict=True))
    rows = (f"{name},{day},{count}\n" for name in range(SERIES) for day, count in days)
    query = {"kind": "incident", "prefix": "d-", "plan": '[{"kind": "forecast"}]'}
    reply = server.http.post(
        "/v1/imports", params=query, content="series,date,value\n" + "".join(rows)
    )
    made = analyse(make_series(counts, "incident"), {"kind": "forecast"})
    stored = made.stored()
    tables = [StoredTable(name, pack(table), Precedence.CURRENT) for name, table in stored.items()]
    with Database(server.database_url).write() as connection:
        for series in reply.raise_for_status().json()["series"]:
            run = runs.get(connection, series["runs"][0])
            lifecycle.claim(connection, run.key)
            columns = {"data_through": made.data_through, "tables": list(stored)}
            lifecycle.succeed(connection, run, columns)
            results.save(connection, run, tables, made.data_through)


def add_curves(server: Server) -> None:
    rng = np.random.default_rng(0)

    def totals(size: int) -> str:
        values = 1e6 * np.exp(-np.exp(2 - 6 * np.arange(size) / size)) + rng.normal(0, 50, size)
        return "t,value\n" + "".join(f"{t},{value:.3f}\n" for t, value in enumerate(values))

    far, long = server.series(totals(100), series_id="far"), server.series(series_id="long")
    server.run(far, kind="fit", models=list(CURVES), horizon=1000)
    for _ in range(REVISIONS):
        server.push(long, totals(POINTS))
    server.run(long, kind="fit", models=list(CURVES))


def measure(server: Server) -> None:
    process, files = psutil.Process(server.process.pid), Path(f"/proc/{server.process.pid}")
    idle = process.memory_info().rss
    print("| Read | Reply, MB | Peak over idle, MB | CPU, s |\n| --- | --- | --- | --- |")
    with memory_cap(server, CAP):
        for name, url in READS.items():
            (files / "clear_refs").write_text("5")  # resets the recorded peak
            started = sum(process.cpu_times()[:2])
            with server.http.stream("GET", url, headers={"Accept-Encoding": "identity"}) as reply:
                size = sum(map(len, reply.raise_for_status().iter_raw()))
            peak = 1024 * int(re.findall(r"VmHWM:\s*(\d+)", (files / "status").read_text())[0])
            seconds = sum(process.cpu_times()[:2]) - started
            figures = f"{size / 2**20:.0f} | {(peak - idle) / 2**20:.0f} | {seconds:.1f}"
            print(f"| {name} | {figures} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for step, workers in ((add_curves, 1), (add_districts, 0), (measure, 0)):
            server = Server(f"sqlite:///{folder}/ogive.db", folder, workers=workers)
            try:
                step(server)
            finally:
                server.stop()


if __name__ == "__main__":
    main()
