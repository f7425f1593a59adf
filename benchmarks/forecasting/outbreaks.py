"""The real outbreaks beside the checkout, and the origins that they are forecast from."""

import csv
import importlib.util
import sys
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from types import ModuleType

import numpy as np

from ogive.engine.forecasting.counts import Days
from ogive.engine.types import Array
from training.reference import SHARED

FOLDER = SHARED / "data" / "outbreaks"


@dataclass(frozen=True)
class Outbreak:
    """`totals[d]` is the last total known d days after `first`; `days` are those with a report."""

    file: str
    name: str
    first: int
    days: Days
    totals: Array
    listed_origins: Days

    @property
    def disease(self) -> str:
        return self.file.split("_")[0]

    def origins(self) -> Days:
        """Every day that meets the rule of the listed origins; of COVID-19's, one in three.

        Without that thinning COVID-19 would be nine tenths of the cases.
        """
        days = self.days[self.days >= np.argmax(self.totals >= 50) + 21]
        kept = np.isin(days + 7, self.days) & np.isin(days + 14, self.days)
        kept &= self.totals[days] - self.totals[days - 21] >= 10
        if self.disease == "covid":
            kept &= (days % 3 == 0) | np.isin(days, self.listed_origins)
        return np.asarray(days[kept])

    def ahead(self, origins: Days, offsets: Days) -> Array:
        """The totals so many days after each origin, NaN where there was no report."""
        days = origins[:, None] + offsets
        return np.where(np.isin(days, self.days), self.totals.take(days, mode="clip"), np.nan)

    def weeks_ahead(self, origins: Days) -> Array:
        return np.maximum(np.diff(self.ahead(origins, 7 * np.arange(5))), 0)


def load_outbreaks() -> list[Outbreak]:
    if not FOLDER.exists():
        sys.exit(f"The outbreak data are absent: {FOLDER}. Set OGIVE_SHARED to where they are.")
    listed: dict[tuple[str, str], list[int]] = defaultdict(list)
    for row in _rows("origins.csv"):
        listed[row["file"], row["series"]].append(date.fromisoformat(row["origin"]).toordinal())
    reports: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
    for file in sorted({file for file, _ in listed}):
        for row in _rows(file):
            day = date.fromisoformat(row["date"]).toordinal()
            reports[file, row["series"]][day] = float(row["value"])
    outbreaks = []
    for (file, name), reported in reports.items():
        first = min(reported)
        days = np.array(sorted(reported)) - first
        latest = days[np.searchsorted(days, np.arange(days[-1] + 1), side="right") - 1]
        totals = np.array([reported[first + day] for day in latest.tolist()])
        origins = np.array(listed[file, name], dtype=np.int64) - first
        outbreaks.append(Outbreak(file, name, first, days, totals, origins))
    return outbreaks


def load_scorer(name: str = "score_forecasts") -> ModuleType:
    spec = importlib.util.spec_from_file_location(name, SHARED / f"{name}.py")
    if spec is None or spec.loader is None:
        sys.exit(f"The scorer {name} cannot be loaded from {SHARED}.")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    sys.dont_write_bytecode = True
    spec.loader.exec_module(module)
    return module


def _rows(name: str) -> list[dict[str, str]]:
    with (FOLDER / name).open(newline="", encoding="utf-8") as handle:
        return list(csv.DictReader(handle))
