"""Importing a country and refreshing it, beside the engine's own time for the same work."""

import argparse
import multiprocessing
import sqlite3
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

import numpy as np

from benchmarks.districts import (
    FIRST_DAY,
    as_file,
    district_totals,
    peak_memory,
    send,
    wait_until_idle,
)
from ogive.analyses import analyse, parse_request
from ogive.analyses.contract import Context
from ogive.engine.types import Array
from ogive.errors import Problem
from ogive.series import Points, Series
from tests.processes import Server

CORES = 2
PLAN = ({"kind": "gls"}, {"kind": "forecast"})


def next_total(totals: Array) -> float:
    """Run the default plan with no service; the median of tomorrow's total checks the answers."""
    points = Points.sorted(FIRST_DAY.toordinal() + np.arange(totals.size), totals, dated=True)
    context = Context(Series("district", "cumulative", "day", points))
    median = np.nan
    for request in PLAN:
        try:
            fans = analyse(parse_request(request), context).fans
        except Problem:
            continue
        fan = next(f for f in fans if (f.model, f.target) == ("ensemble", "cumulative"))
        median = fan.quantiles[0, fan.levels == 0.5].item()
    return float(median)


def engine_alone(totals: Array) -> tuple[float, list[float]]:
    with ProcessPoolExecutor(CORES, multiprocessing.get_context("spawn")) as pool:
        list(pool.map(next_total, totals[:40]))
        started = time.perf_counter()
        medians = list(pool.map(next_total, totals, chunksize=5))
        return time.perf_counter() - started, medians


def stored_megabytes(file: Path) -> float:
    with closing(sqlite3.connect(file)) as connection:
        pages, size = (
            connection.execute(f"PRAGMA page_{x}").fetchone()[0] for x in ("count", "size")
        )
    return float(pages * size / 1e6)


def warm_server(folder: Path, totals: Array) -> Server:
    """As the engine's processes are: every worker has done a run."""
    server = Server(f"sqlite:///{folder}/ogive.db", folder, workers=CORES, refresh_delay_seconds=1)
    server.http.post("/v1/imports?kind=cumulative&prefix=warm-", content=as_file(totals[:40]))
    wait_until_idle(server)
    return server


def refresh(server: Server, totals: Array) -> tuple[float, float, float]:
    """Seconds to import, seconds until all is fresh, and peak megabytes."""
    file = as_file(totals)
    with peak_memory(server) as peak:
        started = time.perf_counter()
        importing = send(server, file)
        wait_until_idle(server)
        return importing, time.perf_counter() - started, peak[0]


def country(count: int) -> None:
    totals = district_totals(count, 201)
    with tempfile.TemporaryDirectory() as name:
        server, file = warm_server(Path(name), totals), Path(name, "ogive.db")
        try:
            for label, days in (("first import", 200), ("next day", 201)):
                # Half of the engine's work on each side, as a shared machine's speed drifts.
                before, medians = engine_alone(totals[: count // 2, :days])
                size = stored_megabytes(file)
                importing, seconds, memory = refresh(server, totals[:, :days])
                after, later_medians = engine_alone(totals[count // 2 :, :days])
                print(
                    f"{label}: import {importing:.1f} s, all fresh {seconds:.0f} s, "
                    f"the engine alone {before + after:.0f} s ({seconds / (before + after):.2f}x), "
                    f"peak {memory:.0f} MB, database +{stored_megabytes(file) - size:.0f} MB"
                )
                check_answers(server, medians + later_medians)
            print(f"the same file again: {refresh(server, totals)[1]:.1f} s")
            assert not server.get("/v1/runs", status="failed")["runs"]
        finally:
            server.stop()


def check_answers(server: Server, medians: list[float]) -> None:
    started = time.perf_counter()
    rows = server.rows("/v1/forecasts", prefix="d", target="cumulative")
    print(f"/v1/forecasts, {len(rows)} rows, uncached: {time.perf_counter() - started:.1f} s")
    served = [row["median"] for row in rows if row["step"] == 1]
    assert not any(row["stale"] for row in rows)
    np.testing.assert_allclose(served, [one for one in medians if one == one], rtol=1e-4)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=3000)
    country(parser.parse_args().series)
