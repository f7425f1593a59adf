"""Stored tables with each period dated by its last day, as the outlook, pages and exports show it.

A table dates its periods as the series does. Moments, such as an inflection, and epidemiological
weeks are dated alike in every series.
"""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from ogive.results.fans import FAN_TABLES, StoredFan
from ogive.results.tables import Cell
from ogive.series.meaning import Meaning

_OF_PERIODS = (
    "alarms",
    "cleaning",
    "fitted",
    "functions",
    "hindcasts",
    "quantiles",
    "simulations",
    "waves",
)
_DATES = ("date", "origin", "start", "peak", "end")


def tables_by_end(stored: Mapping[str, Any], meaning: Meaning) -> dict[str, Any]:
    tables = dict(stored)
    for name, table in stored.items() if meaning.by_start else ():
        if name in FAN_TABLES:
            tables[name] = [fan_by_end(fan, meaning) for fan in table]
        elif name in _OF_PERIODS:
            tables[name] = table | {n: _ends(table[n], meaning) for n in _DATES if n in table}
    return tables


def fan_by_end(fan: StoredFan, meaning: Meaning) -> StoredFan:
    if not meaning.by_start or fan["target"] == "epiweek":
        return fan
    return {**fan, "columns": {**fan["columns"], "date": _ends(fan["columns"]["date"], meaning)}}


def _ends(days: Sequence[Cell], meaning: Meaning) -> list[Cell]:
    def end(day: str) -> str:
        last = meaning.last_day(date.fromisoformat(day).toordinal())
        return date.fromordinal(int(last)).isoformat()

    return [end(day) if isinstance(day, str) else day for day in days]
