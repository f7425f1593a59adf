"""A finished run and its tables, read as the API would give them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self
from urllib.parse import urlencode

from sqlalchemy import Connection

from ogive.analyses.common.forecast_table import ENSEMBLE
from ogive.analyses.common.views import table_rows
from ogive.store import results
from ogive.store.runs import RunRecord

Row = Mapping[str, Any]


@dataclass(frozen=True)
class Result:
    run: RunRecord
    stored: Mapping[str, Any]
    _rows: dict[str, Sequence[Row]] = field(default_factory=dict, init=False)

    @classmethod
    def load(cls, connection: Connection, run: RunRecord, *tables: str) -> Self:
        held = [name for name in tables if name in (run.tables or ())]
        return cls(run, {name: results.load(connection, run.key, name) for name in held})

    def rows(self, table: str, *, model: str | None = None, target: str | None = None) -> list[Row]:
        """None of them if the run lacks the table."""
        if table not in self.stored:
            return []
        if table == "forecast":
            return [*table_rows(table, self.stored[table], model=model, target=target)]
        if table not in self._rows:
            self._rows[table] = table_rows(table, self.stored[table])
        return [
            row
            for row in self._rows[table]
            if model in (None, row["model"]) and target in (None, row.get("target"))
        ]

    def fan(self, target: str, model: str = ENSEMBLE) -> list[Row]:
        return self.rows("forecast", model=model, target=target)

    def thirds(self, target: str) -> list[float]:
        """The combined forecast's quantiles at 1/3 and 2/3, for its first step."""
        stored, levels = self.stored["forecast"], (1 / 3, 2 / 3)
        rows: Sequence[Row] = table_rows(
            "forecast", stored, model=ENSEMBLE, target=target, quantiles=levels
        )
        return [row["value"] for row in rows[:2]]

    def url(self, table: str, **query: str) -> str:
        return f"/v1/runs/{self.run.id}/{table}?{urlencode(query)}".rstrip("?")

    def warns(self, code: str, model: str | None = None) -> bool:
        return any(one["code"] == code and one["model"] == model for one in self.run.notices)

    @property
    def ranking(self) -> list[Row]:
        """The rows of `weights` for the models that were fitted, best first."""
        fitted = [row for row in self.rows("weights") if row["status"] == "ok"]
        return sorted(fitted, key=lambda row: -(row["weight"] or 0))

    @property
    def is_conditional(self) -> bool:
        """Only a `forecast` of counts is calibrated; the rest say what follows if curves hold."""
        return self.run.kind != "forecast" or self.warns("curve_projection", ENSEMBLE)

    @property
    def tested_kind(self) -> str:
        """The kind of run that made the hindcasts."""
        request = self.run.request
        if self.run.kind != "backtest":
            return self.run.kind
        default = {"kind": "fit" if request.get("models") else "forecast"}
        return str((request.get("request") or default)["kind"])

    @property
    def is_deflated(self) -> bool:
        return self.run.request.get("deflator") is not None


def position_of(when: str | float) -> float:
    return float(date.fromisoformat(when).toordinal() if isinstance(when, str) else when)


def when_of(row: Row) -> str | float:
    """A row's date, or its t in a series without dates."""
    when: str | float = row.get("date") or row["t"]
    return when
