"""The reference data's counts as they were published, edition by edition."""

import csv
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from pathlib import Path

import numpy as np

from ogive.engine.types import Array
from training.reference import SHARED

FOLDER = SHARED / "data" / "vintages"


@dataclass(frozen=True)
class Vintages:
    """One series: `counts` has a row for each date in `published` and a column for each of `days`.

    `origins` are the rows from which the reference scorer asks for forecasts.
    """

    file: str
    name: str
    days: Array
    published: list[str]
    counts: Array
    origins: list[int]

    @property
    def period(self) -> int:
        """The steps in a week."""
        return 7 // int(self.days[1] - self.days[0])

    @property
    def clocks(self) -> Array:
        """The column of each edition's last date."""
        return self.days.size - 1 - np.isfinite(self.counts)[:, ::-1].argmax(axis=1)

    def final_week(self, edition: int, week: int) -> float:
        """What the week came to that ends `week` weeks after an edition's last date."""
        end = self.clocks[edition] + week * self.period + 1
        return float(np.nansum(self.counts[-1, max(end - self.period, 0) : max(end, 0)]))


def data_sets() -> dict[str, list[Vintages]]:
    """By the name of their file."""
    asked: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for row in _read(FOLDER / "origins.csv"):
        asked[row["file"]].add((row["series"], row["as_of"]))
    return {file: _series_in(file, asked[file]) for file in sorted(asked)}


def _series_in(file: str, asked: set[tuple[str, str]]) -> list[Vintages]:
    reports = defaultdict(list)
    for row in _read(FOLDER / file):
        day = date.fromisoformat(row["date"]).toordinal()
        reports[row["series"]].append((row["as_of"], day, float(row["value"])))
    step = np.diff(np.unique([day for rows in reports.values() for _, day, _ in rows])).min()
    found = []
    for name, rows in reports.items():
        as_of, at, values = (np.array(column) for column in zip(*rows, strict=True))
        published, edition = np.unique(as_of, return_inverse=True)
        days = np.arange(at.min(), at.max() + 1.0, step)
        counts = np.full((published.size, days.size), np.nan)
        counts[edition, (at - at.min()) // step] = values
        for earlier, later in pairwise(counts):
            np.copyto(later, earlier, where=np.isnan(later))
        origins = [index for index, day in enumerate(published) if (name, day) in asked]
        found.append(Vintages(file, name, days, published.tolist(), counts, origins))
    return found


def _read(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as handle:
        return list(csv.DictReader(handle))
