"""Runs that between them give every table and every column, made with no server."""

from dataclasses import replace

import numpy as np

from ogive.api.table_view import TableView
from ogive.results.blocks import rows_of
from ogive.results.fans import FAN_TABLES
from ogive.store.codec.packing import pack, unpack
from tests.service.samples import QUICK, wave
from tests.support import analyse, make_series


def runs():
    rng = np.random.default_rng(1)
    totals = [point["value"] for point in wave(70)]
    dated, numbered = make_series(totals), make_series(totals, t=np.arange(70.0))
    counts = rng.poisson(40, 90).astype(float)
    counts[-10] = 900
    yield analyse(dated, {"kind": "gls", "models": ["gompertz", "exponential"], "ar": 1})
    yield analyse(dated, {"kind": "fit", "models": ["sir"], "population": 1e5})
    yield analyse(numbered, {"kind": "fit", "models": ["logistic"]})
    yield analyse(make_series(counts, "incident"), {"kind": "forecast"})
    yield analyse(replace(dated, ceiling=2 * totals[-1]), {"kind": "forecast"})
    yield analyse(dated, {"kind": "backtest", "origins": 2})
    yield analyse(numbered, {"kind": "backtest", "origins": 2, "request": QUICK})

    sales = make_series(totals[10:50:2], "incident", every=7)
    index = make_series(100 + np.arange(20.0), "level", every=7)
    yield analyse(
        sales, {"kind": "trend", "deflator": "cpi", "inflation": 0.05}, related={"deflator": index}
    )

    t = np.tile(np.arange(30.0), 2)
    grown = np.exp(3 * (1 - np.exp(-0.3 * t)) + rng.normal(0, 0.02, (2, 30)).cumsum(axis=1).ravel())
    paths = make_series(grown, "level", t=t, paths=["a"] * 30 + ["b"] * 30)
    yield analyse(paths, {"kind": "diffusion", "quantiles": [0.1], "simulations": 2})


def every_table():
    """Each table's name and rows, in each view."""
    for result in runs():
        for table, stored in result.stored().items():
            views = [TableView()]
            if table in FAN_TABLES:
                views.append(TableView(quantiles=["0.3"]))
            if table == "forecast":
                views.append(TableView(samples=2))
            for view in views:
                blocks = view.blocks(table, unpack(pack(stored)), "test")
                yield table, [row for block in blocks for row in rows_of(block)]
