"""A country's worth of series cut from real outbreaks, and what the service benchmarks share."""

import csv
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, timedelta

import numpy as np
import psutil

from ogive.engine.types import Array
from tests.processes import Server
from tests.support import SHARED

FIRST_DAY = date(2020, 3, 1)


def district_totals(count: int, days: int) -> Array:
    """Stretches of real daily COVID-19 counts, thinned at random to the size of a district.

    A history longer than its source repeats it, as further waves.
    """
    totals: dict[str, list[float]] = defaultdict(list)
    for name in ("covid_cases_countries.csv", "covid_deaths_us_states.csv"):
        with (SHARED / "data/outbreaks" / name).open(encoding="utf-8") as handle:
            for row in csv.DictReader(handle):
                totals[name + row["series"]].append(float(row["value"]))
    sources = [np.maximum(np.diff(one), 0).astype(int) for one in totals.values() if len(one) > 250]
    random = np.random.default_rng(0)
    rows = []
    for index in range(count):
        counts = np.resize(sources[index % len(sources)][random.integers(40) :], days)
        rows.append(random.binomial(counts, random.uniform(0.1, 1)).cumsum())
    return np.array(rows, dtype=np.float64)


def as_file(totals: Array) -> bytes:
    days = [str(FIRST_DAY + timedelta(day)) for day in range(totals.shape[1])]
    lines = (
        f"d{index:05},{day},{value:.0f}\n"
        for index, row in enumerate(totals.tolist())
        for day, value in zip(days, row, strict=True)
    )
    return ("series,date,value\n" + "".join(lines)).encode()


def send(server: Server, file: bytes, plan: str | None = None) -> float:
    """Import the file, and return the seconds that it took."""
    started = time.perf_counter()
    query = {"kind": "cumulative"} | ({"plan": plan} if plan else {})
    server.http.post("/v1/imports", params=query, content=file, timeout=None).raise_for_status()
    return time.perf_counter() - started


def wait_until_idle(server: Server) -> None:
    while not server.is_idle():
        time.sleep(0.25)


@contextmanager
def peak_memory(server: Server) -> Iterator[list[float]]:
    """Its one item becomes the peak, in MB, of the summed resident sizes of all the processes."""
    peak, done = [0.0], threading.Event()
    parent = psutil.Process(server.process.pid)
    processes = [parent, *parent.children()]

    def watch() -> None:
        while not done.wait(0.1):
            with suppress(psutil.Error):
                peak[0] = max(peak[0], sum(one.memory_info().rss for one in processes) / 1e6)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peak
    finally:
        done.set()
        watcher.join()
