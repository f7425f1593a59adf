"""Data and checks that the service's tests share."""

import csv
import io
import math
from datetime import date, timedelta

import numpy as np
import pytest

from tests.processes import until
from tests.support import ROOT

ENGLAND = (ROOT / "examples/cholera_england_1849.csv").read_bytes()
BROAD_STREET = (ROOT / "examples/cholera_broad_street_1854.csv").read_bytes()

QUICK = {"kind": "fit", "models": ["gompertz"]}

on_sqlite = pytest.mark.parametrize("server", ["sqlite"], indirect=True)


def daily(values, first="2020-03-01", every=1):
    start = date.fromisoformat(first)
    return [
        {"date": (start + timedelta(index * every)).isoformat(), "value": value}
        for index, value in enumerate(values)
    ]


def wave(days, size=5000):
    """Totals along a Gompertz curve with its inflection on day 30, a little off it."""
    return daily(
        round(size * math.exp(-math.exp(-0.08 * (t - 30))) + 0.001 * size * (1 + math.sin(t)))
        for t in range(1, days + 1)
    )


def problem(response, status, code=None):
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    document = response.json()
    assert document["status"] == status
    assert document["detail"]
    assert code is None or document["type"] == f"urn:ogive:problem:{code}", document
    return document


def csv_rows(response):
    assert response.status_code == 200, response.text
    assert response.headers["content-type"].startswith("text/csv")
    return list(csv.DictReader(io.StringIO(response.text, newline="")))


def codes(reply):
    return {warning["code"] for warning in reply["warnings"]}


def start_slow_run(server, origins=1000):
    """A backtest that takes a few seconds for every hundred origins."""
    path = server.series(wave(1200))
    run_id = server.submit(path, kind="backtest", origins=origins, every=1)
    until(lambda: server.status(run_id) == "running")
    return run_id


def weekly(counts, weeks_ago=0):
    first = date.today() - timedelta(1 + 7 * (len(counts) - 1 + weeks_ago))
    return daily([int(count) for count in counts], first.isoformat(), every=7)


def years(level, last=(), seed=0):
    counts = np.random.default_rng(seed).poisson(level, 260)
    return [*counts[: counts.size - len(last)], *last]
