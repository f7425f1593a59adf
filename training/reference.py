"""The reference series that weights are fitted on, and the folds that they are tested in.

The forecast hub's season and the vintages are never read here: they are kept for testing.
"""

import csv
import os
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from ogive.engine.forecasting import DailyCounts
from ogive.engine.types import Array

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("OGIVE_SHARED", ROOT.parent / "shared"))
FOLD_WEIGHTS = ROOT / "build" / "folds"

# Routine data are left out by country, and outbreaks by disease.
FOLDS = {
    "a": ("de", "ph"),
    "b": ("us", "mpox"),
    "c": ("jp", "th", "ebola"),
    "d": ("lk", "uk", "covid"),
    "e": ("americas", "vn"),
}

# The outbreak series of countries that have routine data too.
_COUNTRIES = {
    "Germany": "de",
    "Philippines": "ph",
    "US": "us",
    "United States": "us",
    "Bangladesh": "us",  # Dhaka's cholera shares a file with New York and Baltimore
    "Japan": "jp",
    "Thailand": "th",
    "Sri Lanka": "lk",
    "United Kingdom": "uk",
    "Vietnam": "vn",
    **dict.fromkeys(
        (
            *("Argentina", "Bolivia", "Brazil", "Chile", "Colombia", "Costa Rica", "Cuba"),
            *("Dominican Republic", "Ecuador", "El Salvador", "Guatemala", "Honduras", "Mexico"),
            *("Nicaragua", "Panama", "Paraguay", "Peru", "Puerto Rico", "Uruguay", "Venezuela"),
            *("Barbados", "Belize", "Grenada", "Jamaica"),
        ),
        "americas",
    ),
}


def group_of(file: str) -> str:
    """The country of a file of routine data, or the disease of a file of outbreaks."""
    words = Path(file).stem.split("_")
    if words[0] not in ("w", "m"):
        return words[0]
    return "us" if words[1] == "historic" else words[1]


def fold_of(file: str) -> str:
    """The fold whose weights never saw this file's group."""
    return next(name for name, groups in FOLDS.items() if group_of(file) in groups)


@dataclass(frozen=True)
class Record:
    """New counts in consecutive weeks or months, NaN where unknown. `days` are their last days."""

    file: str
    name: str
    days: np.ndarray
    counts: Array
    monthly: bool = False

    @property
    def is_routine(self) -> bool:
        return self.file.startswith(("w_", "m_"))

    def trains(self, fold: str | None) -> bool:
        """Whether that fold's weights may see this series. The shipped ones, None, see all."""
        groups = {group_of(self.file)}
        if not self.is_routine:
            groups.add(_COUNTRIES.get(self.name, ""))
            groups.add("us" if "_us_" in self.file else "")
        return fold is None or groups.isdisjoint(FOLDS[fold])


def read_series(path: Path) -> dict[str, tuple[np.ndarray, Array]]:
    """The day numbers and values of each series in a file of `series,date,value`."""
    rows = defaultdict(list)
    with path.open(newline="", encoding="utf-8") as handle:
        for name, day, value in list(csv.reader(handle))[1:]:
            rows[name].append((date.fromisoformat(day).toordinal(), float(value)))
    tables = {name: np.array(sorted(points)) for name, points in rows.items()}
    return {name: (table[:, 0].astype(np.int64), table[:, 1]) for name, table in tables.items()}


@cache
def surveillance() -> list[Record]:
    """The routine weekly and monthly series."""
    records = []
    for path in sorted((SHARED / "data/surveillance").glob("[wm]_*.csv")):
        monthly = path.name.startswith("m_")
        period = 365.25 / 12 if monthly else 7
        for name, (days, values) in read_series(path).items():
            slots = np.round((days - days[0]) / period).astype(np.int64)
            counts = np.full(slots[-1] + 1, np.nan)
            counts[slots] = values
            every = np.round(np.interp(np.arange(counts.size), slots, days)).astype(np.int64)
            records.append(Record(path.name, name, every, counts, monthly))
    if not records:
        raise SystemExit(f"The reference data are not in {SHARED}: set OGIVE_SHARED.")
    return records


@cache
def outbreak_totals() -> dict[tuple[str, str], tuple[np.ndarray, Array]]:
    """The days and running totals of each emerging outbreak, by file and series."""
    paths = sorted((SHARED / "data/outbreaks").glob("*_*_*.csv"))
    return {(path.name, name): got for path in paths for name, got in read_series(path).items()}


@cache
def outbreaks() -> list[Record]:
    """Weekly sums of the emerging outbreaks: seven records for each, one for each last weekday."""
    records = []
    for (file, name), (days, totals) in outbreak_totals().items():
        daily = DailyCounts.from_totals(days, totals).evenly()
        for skipped in range(7):
            weeks = (daily.size - skipped) // 7
            sums = daily[skipped : skipped + 7 * weeks].reshape(weeks, 7).sum(axis=1)
            ends = days[0] + skipped + 7 * np.arange(1, weeks + 1)
            records.append(Record(file, name, ends, np.where(sums < 0, np.nan, sums)))
    return records


def draw_chances(files: np.ndarray) -> Array:
    """The chance of each row, such that a file is drawn by the fourth root of its size."""
    _, index, sizes = np.unique(files, return_inverse=True, return_counts=True)
    chances = sizes[index] ** -0.75
    return chances / chances.sum()
