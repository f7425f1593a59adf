"""The memory that the longest replies take, over an idle server's. Linux only.

    python -m benchmarks.reply_memory [DATABASE_URL]

The database must be empty. Each read has a new server, capped at 300 MB more than it has when idle.
"""

import re
import sys
import tempfile
from pathlib import Path

import numpy as np
import psutil

from ogive.engine import CURVES
from tests.processes import Server, until
from tests.service.test_large_replies import MANY_LEVELS, memory_cap

CAP, SERIES, POINTS, CORRECTIONS = 300, 3000, 200_000, 8
MODELS = list(CURVES)
READS = {
    "3,000 forecasts at the hubs' levels": "/v1/forecasts?prefix=d-&quantiles=hub",
    "Those as a hub's file": "/v1/forecasts?prefix=d-&format=hubverse",
    "Horizon 1000, 199 quantiles": f"/v1/series/far/forecast?quantiles={MANY_LEVELS}",
    "Horizon 1000, 1000 samples": "/v1/series/far/forecast?samples=1000&model=ensemble",
    "`fitted`, 200,000 points": "/v1/series/long/fitted?format=csv",
    "Its observations": "/v1/series/long/observations",
    "Its revisions, each of every point": "/v1/series/long/revisions",
    "One of those": "/v1/series/long/revisions/2",
}


def as_file(values: np.ndarray) -> str:
    return "t,value\n" + "".join(f"{t},{value:.3f}\n" for t, value in enumerate(values))


def fill(server: Server) -> None:
    rng = np.random.default_rng(0)
    days = np.datetime64("2024-01-01") + np.arange(30)
    rows = (f"{name},{day},{rng.poisson(50)}\n" for name in range(SERIES) for day in days)
    query = {"kind": "incident", "prefix": "d-", "plan": '[{"kind": "forecast"}]'}
    file = "series,date,value\n" + "".join(rows)
    server.http.post("/v1/imports", params=query, content=file).raise_for_status()

    def totals(size: int) -> np.ndarray:
        return 1e6 * np.exp(-np.exp(2 - 6 * np.arange(size) / size)) + rng.normal(0, 50, size)

    far = server.series(as_file(totals(100)), series_id="far")
    server.run(far, kind="fit", models=MODELS, horizon=1000)
    long = server.series(series_id="long")
    for _ in range(CORRECTIONS):
        server.push(long, as_file(totals(POINTS)))
    server.submit(long, kind="fit", models=MODELS)
    until(server.is_idle, seconds=1800, every=1)


def measure(server: Server, url: str) -> tuple[float, float, float]:
    """Megabytes sent, megabytes over idle at the peak, and the server's CPU seconds."""
    process, status = psutil.Process(server.process.pid), Path(f"/proc/{server.process.pid}/status")
    idle, started = process.memory_info().rss, sum(process.cpu_times()[:2])
    plain = {"Accept-Encoding": "identity"}
    with memory_cap(server, CAP), server.http.stream("GET", url, headers=plain) as reply:
        size = sum(map(len, reply.raise_for_status().iter_raw()))
    peak = 1024 * int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0])
    return size / 2**20, (peak - idle) / 2**20, sum(process.cpu_times()[:2]) - started


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        database_url = sys.argv[1] if sys.argv[1:] else f"sqlite:///{folder}/ogive.db"
        server = Server(database_url, folder)
        try:
            fill(server)
        finally:
            server.stop()
        print("| Read | Reply, MB | Over idle, MB | CPU, s |\n| --- | --- | --- | --- |")
        for name, url in READS.items():
            server = Server(database_url, folder, workers=0)
            try:
                size, memory, seconds = measure(server, url)
            finally:
                server.stop()
            print(f"| {name} | {size:.0f} | {memory:.0f} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
