"""The real outbreak series, read in place from the reference data beside the checkout."""

import csv
import os
import sys
from collections import defaultdict
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from ogive.engine.types import Array

_SHARED = Path(os.environ.get("OGIVE_SHARED", Path(__file__).resolve().parents[2] / "shared"))


def _rows(name: str) -> list[dict[str, str]]:
    path = _SHARED / "data" / "outbreaks" / name
    if not path.exists():
        sys.exit(f"{path} is absent: set OGIVE_SHARED to the reference data.")
    with path.open(newline="", encoding="utf-8") as handle:
        return list(csv.DictReader(handle))


@cache
def series_in(name: str) -> dict[str, Array]:
    """Each series of a file: a row of day numbers, and a row of totals."""
    points = defaultdict(list)
    for row in _rows(name):
        day = date.fromisoformat(row["date"]).toordinal()
        points[row["series"]].append((day, float(row["value"])))
    return {series: np.array(pairs).T.copy() for series, pairs in points.items()}


def histories() -> list[tuple[Array, Array]]:
    """t from 1 and the totals, up to each forecast origin."""
    found = []
    for row in _rows("origins.csv"):
        days, totals = series_in(row["file"])[row["series"]]
        known = days <= date.fromisoformat(row["origin"]).toordinal()
        found.append((days[known] - days[0] + 1, totals[known]))
    return found
