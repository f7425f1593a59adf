"""Skill and coverage on beds, rates and percentages as Italy and France published them."""

import csv
from collections.abc import Iterator
from datetime import date

import numpy as np

from benchmarks.forecasting.runs import dated, unseen
from ogive.analyses import ANALYSES
from ogive.analyses.contract import Context
from ogive.results.tables import Row, to_rows
from ogive.series import Kind
from training.reference import SHARED

_ITALY = ("italy-dpc-national.csv", ",", "data")
_FRANCE = ("france-sidep-national.csv", ";", "jour")
_SERIES: dict[str, tuple[tuple[str, str, str], str, Kind]] = {
    "Italy, beds on wards": (_ITALY, "ricoverati_con_sintomi", "level"),
    "Italy, intensive care": (_ITALY, "terapia_intensiva", "level"),
    "Italy, active cases": (_ITALY, "totale_positivi", "level"),
    "France, % positive": (_FRANCE, "Tp", "level"),
    "France, per 100,000": (_FRANCE, "Ti", "incident"),
}


def published_scores() -> Iterator[tuple[str, list[Row]]]:
    """For each series, the scores of a backtest from every fifth day: all steps, then each."""
    backtest = ANALYSES["backtest"]
    request = backtest.request.model_validate(
        {"kind": "backtest", "origins": 100, "every": 5, "min_points": 10, "horizon": 28}
    )
    for name, ((file, separator, day), column, kind) in _SERIES.items():
        with (SHARED / "data/as-published" / file).open(newline="", encoding="utf-8") as handle:
            rows = list(csv.DictReader(handle, delimiter=separator))
        days = np.array([date.fromisoformat(row[day][:10]).toordinal() for row in rows])
        values = np.array([float(row[column].replace(",", ".")) for row in rows])
        with unseen("covid"):
            scores = backtest.run(request, Context(dated(days, values, kind))).tables["scores"]
        wanted = "ensemble", "level" if kind == "level" else "weekly"
        yield name, [row for row in to_rows(scores) if (row["model"], row["target"]) == wanted]
