"""The memory that the longest replies take, with the server capped at 300 MB over idle. Linux only.

python -m benchmarks.reply_memory
"""

import re
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil

from ogive.analyses.contract import Result
from ogive.engine import CURVES
from ogive.jobs.publishing import Publication, publish
from ogive.store import lifecycle, runs
from ogive.store.codec.packing import pack
from ogive.store.database import Database
from ogive.store.latest import Precedence
from tests.processes import Server
from tests.service.test_large_replies import MANY_LEVELS, memory_cap
from tests.support import analyse, make_series

CAP, SERIES, POINTS, REVISIONS = 300, 3000, 200_000, 3
READS = {
    "3,000 daily forecasts, `quantiles=hub`": "/v1/forecasts?prefix=d-&quantiles=hub",
    "Those as a hub's file": "/v1/forecasts?prefix=d-&format=hubverse",
    "Every curve, horizon 1000, 199 quantiles": f"/v1/series/far/forecast?quantiles={MANY_LEVELS}",
    "Their ensemble, 1,000 samples": "/v1/series/far/forecast?samples=1000&model=ensemble",
    "`fitted`: every curve at 200,000 points, as CSV": "/v1/series/long/fitted?format=csv",
    "That series' observations": "/v1/series/long/observations",
    "Its three revisions, each of every point": "/v1/series/long/revisions",
    "One of them": "/v1/series/long/revisions/2",
    "Its page": "/series/long",
}


def store(server: Server, run_ids: list[str], made: Result) -> None:
    """Finish these queued runs with one result, which spares computing each."""
    stored = made.stored()
    bodies = {name: pack(table) for name, table in stored.items()}
    ranks = dict.fromkeys(stored, Precedence.CURRENT)
    columns = {"data_through": made.data_through, "tables": list(stored)}
    with Database(server.database_url).write() as connection:
        for run_id in run_ids:
            run = runs.get(connection, run_id)
            lifecycle.claim(connection, [run.key], "seeding")
            assert lifecycle.conclude(
                connection, runs.get(connection, run_id), "succeeded", columns
            )
            publish(connection, Publication(run, made.data_through, bodies, ranks, columns))


def add_districts(server: Server) -> None:
    counts = np.random.default_rng(0).poisson(50, 30)
    days = list(zip(np.datetime64("2020-03-01") + np.arange(counts.size), counts, strict=True))
    rows = (f"{name},{day},{count}\n" for name in range(SERIES) for day, count in days)
    query = {"kind": "incident", "prefix": "d-", "plan": '[{"kind": "forecast"}]'}
    reply = server.http.post(
        "/v1/imports", params=query, content="series,date,value\n" + "".join(rows)
    )
    made = analyse(make_series(counts, "incident"), {"kind": "forecast"})
    store(server, [one["runs"][0] for one in reply.raise_for_status().json()["series"]], made)


def add_curves(server: Server) -> None:
    """The long series gets the short one's tables, with a `fitted` of its own length."""
    rng = np.random.default_rng(0)

    def curve(size: int, noise: float) -> np.ndarray:
        exact = 1e6 * np.exp(-np.exp(2 - 6 * np.arange(size) / size))
        return np.round(exact + rng.normal(0, noise, size), 3)

    def as_file(values: np.ndarray) -> str:
        return "t,value\n" + "".join(f"{t},{value}\n" for t, value in enumerate(values.tolist()))

    request, short = {"kind": "fit", "models": list(CURVES), "horizon": 1000}, curve(100, 50)
    made = analyse(make_series(short, t=np.arange(100.0)), request)
    store(server, [server.submit(server.series(as_file(short), series_id="far"), **request)], made)

    long, fitted = server.series(series_id="long"), curve(POINTS, 0)
    for _ in range(REVISIONS):
        server.push(long, as_file(observed := curve(POINTS, 50)))
    numbers = {"observed": observed, "fitted": fitted, "residual": np.round(observed - fitted, 3)}
    numbers |= {"t": np.arange(POINTS, dtype=float), "rate": np.round(np.gradient(fitted), 3)}
    table = {
        "model": [name for name in CURVES for _ in range(POINTS)],
        "date": [None] * POINTS * len(CURVES),
        **{name: column.tolist() * len(CURVES) for name, column in numbers.items()},
    }
    made = replace(made, tables={**made.tables, "fitted": table})
    store(server, [server.submit(long, kind="fit")], made)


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
        # The second server has done no writing, so its idle memory is low.
        for steps in ((add_curves, add_districts), (measure,)):
            settings = {"workers": 0, "max_queued_runs": 2 * SERIES, "refresh_delay_seconds": 0}
            server = Server(f"sqlite:///{folder}/ogive.db", folder, **settings)
            try:
                for step in steps:
                    step(server)
            finally:
                server.stop()


if __name__ == "__main__":
    main()
