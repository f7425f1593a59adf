"""Importing a country's next period and refreshing it, beside statsforecast's AutoETS.

python -m benchmarks.daily_loop [--series N] [--country daily|weekly] [--rounds N]

Ogive reads the whole CSV file over HTTP, and stores every table of the default plan. The peer
gets the new counts as arrays in two warm processes, and returns one target with two intervals.
It is an error if a served forecast is stale, or differs from that of the same run with no service.
"""

import argparse
import multiprocessing
import sqlite3
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.districts import (
    FIRST_DAY,
    as_file,
    district_totals,
    district_weeks,
    peak_memory,
    send,
    wait_until_idle,
)
from ogive.analyses import analyse, parse_request
from ogive.analyses.contract import Context
from ogive.engine.types import Array
from ogive.series import Kind, Points, Series
from tests.processes import Server

CORES = 2
WARMING_SERIES = 40
CHECKED_SERIES = 100


@dataclass(frozen=True)
class Country:
    """`periods` are stored before the first round. The peer is given each of the `seasons`."""

    make: Callable[[int, int], Array]
    series: int
    periods: int
    kind: Kind
    first: date
    days_apart: int
    seasons: tuple[int, ...]

    def file(self, values: Array) -> bytes:
        return as_file(values, self.first, self.days_apart)


DAILY = Country(district_totals, 3000, 200, "cumulative", FIRST_DAY, 1, (1, 7))
WEEKLY = Country(district_weeks, 1000, 520, "incident", date(2014, 1, 5), 7, (1,))
COUNTRIES = {"daily": DAILY, "weekly": WEEKLY}


class Refresh(NamedTuple):
    """Seconds from the start of the upload until each stage ended, and the peak of memory."""

    imported: float
    forecasts: float
    plan: float
    megabytes: float


def warm_server(folder: Path, values: Array, country: Country = DAILY) -> Server:
    """As the peer's processes are: every worker has done a run."""
    server = Server(f"sqlite:///{folder}/ogive.db", folder, workers=CORES, refresh_delay_seconds=1)
    send(server, country.file(values[:WARMING_SERIES]), kind=country.kind, prefix="warm-")
    wait_until_idle(server)
    return server


def refresh(server: Server, values: Array, country: Country = DAILY) -> Refresh:
    file = country.file(values)
    with peak_memory(server) as peak:
        started = time.perf_counter()
        imported = send(server, file, kind=country.kind)
        wait_until_idle(server, kind="forecast")
        forecasts = time.perf_counter() - started
        wait_until_idle(server)
        return Refresh(imported, forecasts, time.perf_counter() - started, peak[0])


def auto_ets(season: int, counts: Array) -> None:
    from statsforecast.models import AutoETS  # type: ignore[import-not-found, unused-ignore]

    warnings.simplefilter("ignore")
    AutoETS(season_length=season).forecast(counts, h=14, level=[50, 95])


def peer_seconds(counts: Array, season: int) -> float:
    forecast = partial(auto_ets, season)
    with ProcessPoolExecutor(CORES, multiprocessing.get_context("spawn")) as pool:
        list(pool.map(forecast, counts[: 3 * WARMING_SERIES]))
        started = time.perf_counter()
        list(pool.map(forecast, counts, chunksize=10))
        return time.perf_counter() - started


def stored_bytes(file: Path) -> int:
    with closing(sqlite3.connect(file)) as connection:
        query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        return int(connection.execute(query).fetchone()[0])


def next_median(country: Country, values: Array) -> float:
    """Of the coming period, from a run with no service."""
    positions = country.first.toordinal() + country.days_apart * np.arange(values.size)
    points = Points.sorted(positions, values, dated=True)
    series = Series("district", country.kind, "day" if country.days_apart == 1 else "week", points)
    fans = analyse(parse_request({"kind": "forecast"}), Context(series)).fans
    fan = next(one for one in fans if (one.model, one.target) == ("ensemble", country.kind))
    return float(fan.quantiles[0, fan.levels == 0.5].item())


def check_answers(server: Server, country: Country, values: Array) -> None:
    assert not server.get("/v1/runs", status="failed", kind="forecast")["runs"]
    started = time.perf_counter()
    rows = server.rows("/v1/forecasts", prefix="d", target=country.kind)
    print(f"  /v1/forecasts, {len(rows)} rows, uncached: {time.perf_counter() - started:.1f} s")
    assert not any(row["stale"] for row in rows)
    served = [row["median"] for row in rows if row["step"] == 1]
    assert len(served) == len(values)
    every = max(1, len(values) // CHECKED_SERIES)
    expected = [next_median(country, one) for one in values[::every]]
    np.testing.assert_allclose(served[::every], expected, rtol=1e-3, atol=1e-3)


def outlook_milliseconds(server: Server) -> float:
    times = []
    for _ in range(21):
        started = time.perf_counter()
        server.http.get("/v1/outlook").raise_for_status()
        times.append(time.perf_counter() - started)
    return 1000 * float(np.median(times))


def report(label: str, done: Refresh, peer: float) -> None:
    print(
        f"  {label}: AutoETS {peer:.1f} s, imported {done.imported:.1f} s, forecasts fresh "
        f"{done.forecasts:.1f} s ({done.forecasts / peer:.2f}x), plan done {done.plan:.1f} s "
        f"({done.plan / peer:.2f}x), peak {done.megabytes:.0f} MB"
    )


def measure(country: Country, count: int, rounds: int) -> None:
    values = country.make(count, country.periods + rounds)
    counts = np.diff(values, prepend=0) if country.kind == "cumulative" else values
    with tempfile.TemporaryDirectory() as name:
        server, file = warm_server(Path(name), values, country), Path(name, "ogive.db")
        try:
            first = refresh(server, values[:, :-rounds], country)
            size, peers, later = stored_bytes(file), [peer_seconds(counts, 1)], []
            report("first import", first, peers[0])
            for more in range(1, rounds + 1):
                later.append(refresh(server, values[:, : country.periods + more], country))
                # On both sides of ours, as a shared machine's speed drifts.
                peers.append(peer_seconds(counts, 1))
                report(f"period {more}", later[-1], float(np.mean(peers[-2:])))
            report("median", Refresh(*np.median(later, axis=0)), float(np.median(peers)))
            print(f"  stored: {(stored_bytes(file) - size) / rounds / count / 1e3:.1f} kB a series")
            print(f"  the same file again: {refresh(server, values, country).plan:.1f} s")
            print(f"  first page of /v1/outlook: {outlook_milliseconds(server):.0f} ms")
            check_answers(server, country, values)
        finally:
            server.stop()
    for season in country.seasons[1:]:
        fifth = counts[::5]
        seconds = peer_seconds(fifth, season) * len(counts) / len(fifth)
        print(f"  AutoETS with a season of {season}, scaled from a fifth: {seconds:.0f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, help="by default 3,000 daily and 1,000 weekly")
    parser.add_argument("--country", choices=COUNTRIES)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    for name in [arguments.country] if arguments.country else COUNTRIES:
        count = arguments.series or COUNTRIES[name].series
        print(f"{name}: {count} series of {COUNTRIES[name].periods} periods")
        measure(COUNTRIES[name], count, arguments.rounds)


if __name__ == "__main__":
    main()
