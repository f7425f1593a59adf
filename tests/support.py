"""Helpers for tests of every layer."""

import csv
import os
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from ogive.series import Points, Series, infer_frequency

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("OGIVE_SHARED", ROOT.parent / "shared"))
ABSENT = "the reference data are absent"
requested = set()  # tells tests/skips.py which modules need the data to be imported


def shared(relative):
    """A file of the reference data, which live beside the checkout; skips the test without it."""
    requested.add(relative)
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"{ABSENT}: {relative}", allow_module_level=True)
    return path


def make_series(values, kind="cumulative", *, first="2020-03-01", every=1, t=None, paths=None):
    """A series dated from `first`, a point `every` so many days, or on the numbers `t`."""
    dated = t is None
    at = date.fromisoformat(first).toordinal() + every * np.arange(len(values)) if dated else t
    return _series(Points.sorted(at, values, paths, dated=dated), kind)


def paper_series(name, kind="cumulative"):
    with shared(f"data/papers/{name}").open(newline="", encoding="utf-8") as handle:
        rows = list(csv.DictReader(handle))
    dated = "date" in rows[0]
    at = [date.fromisoformat(row["date"]).toordinal() if dated else float(row["t"]) for row in rows]
    values = [float(row["value"]) for row in rows]
    paths = [row.get("path", "") for row in rows]
    return _series(Points.sorted(at, values, paths, dated=dated), kind)


def _series(points, kind):
    return Series("test", kind, infer_frequency(points.positions, dated=points.dated), points)


def analyse(series, request, **context):
    """Validate, check and run a request as a worker does, with no database or server."""
    from ogive.analyses import ANALYSES
    from ogive.analyses.contract import Context

    analysis = ANALYSES[request["kind"]]
    parsed, given = analysis.request.model_validate(request), Context(series, **context)
    analysis.check(parsed, given)
    return analysis.run(parsed, given)


def outlook_of(series, result, *, is_stale=False):
    """As a page reads it."""
    from ogive.results.outlook.reading import history_of
    from ogive.results.outlook.summary import Outlook

    row, history = outlook_row(series, result), history_of(series, result)
    return Outlook.of(row, result, history, is_stale=is_stale)


def outlook_row(series, result):
    """As a worker stores it."""
    from ogive.results.outlook.reading import history_of
    from ogive.results.outlook.table import outlook_table
    from ogive.results.tables import to_rows

    (row,) = to_rows(outlook_table(result, history_of(series, result))[0])
    return row
