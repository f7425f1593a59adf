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
    totals = _values("outbreaks", "covid_cases_countries.csv", "covid_deaths_us_states.csv")
    sources = [np.maximum(np.diff(one), 0).astype(int) for one in totals if len(one) > 250]
    random = np.random.default_rng(0)
    rows = []
    for index in range(count):
        counts = np.resize(sources[index % len(sources)][random.integers(40) :], days)
        rows.append(random.binomial(counts, random.uniform(0.1, 1)).cumsum())
    return np.array(rows, dtype=np.float64)


def district_weeks(count: int, weeks: int) -> Array:
    """Stretches of real weekly counts of dengue, influenza and others, thinned likewise."""
    counts = _values("surveillance", "w_jp_ehec.csv", "w_lk_dengue.csv", "w_us_ili.csv")
    sources = [np.maximum(one, 0).astype(int) for one in counts if len(one) > weeks]
    random = np.random.default_rng(0)
    rows = []
    for index in range(count):
        source = sources[index % len(sources)]
        stretch = source[random.integers(source.size - weeks) :][:weeks]
        rows.append(random.binomial(stretch, random.uniform(0.1, 1)))
    return np.array(rows, dtype=np.float64)


def _values(folder: str, *names: str) -> list[list[float]]:
    values: dict[str, list[float]] = defaultdict(list)
    for name in names:
        with (SHARED / "data" / folder / name).open(encoding="utf-8") as handle:
            for row in csv.DictReader(handle):
                values[name + row["series"]].append(float(row["value"]))
    return list(values.values())


def as_file(values: Array, first: date = FIRST_DAY, days_apart: int = 1) -> bytes:
    days = [str(first + timedelta(step * days_apart)) for step in range(values.shape[1])]
    lines = (
        f"d{index:05},{day},{value:.0f}\n"
        for index, row in enumerate(values.tolist())
        for day, value in zip(days, row, strict=True)
    )
    return ("series,date,value\n" + "".join(lines)).encode()


def send(server: Server, file: bytes, **query: str) -> float:
    """Import the file, and return the seconds that it took."""
    started = time.perf_counter()
    query = {"kind": "cumulative"} | query
    server.http.post("/v1/imports", params=query, content=file, timeout=None).raise_for_status()
    return time.perf_counter() - started


def wait_until_idle(server: Server, **which: str) -> None:
    """Until no run is queued or running; with `kind`, no run of that kind."""
    # Queued twice, since a running run can go back to the queue between two looks.
    statuses = ("queued", "running", "queued")
    while any(server.get("/v1/runs", status=one, limit=1, **which)["runs"] for one in statuses):
        time.sleep(0.2)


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
