"""What a run found, as rows. For the outlook and pages, periods are dated by their last days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from ogive.engine.types import Notice
from ogive.results.cautions import Caution, cautions
from ogive.results.fans import ENSEMBLE, FAN_TABLES, chance_above, select_fans, table_rows
from ogive.results.period_ends import tables_by_end
from ogive.series.meaning import Meaning
from ogive.wording.warnings import Code

Row = Mapping[str, Any]


@dataclass(frozen=True)
class Findings:
    """`stored` holds tables in their stored form, by name."""

    request: Mapping[str, Any]
    data_through: float
    notices: Sequence[Notice]
    stored: Mapping[str, Any]
    _rows: dict[str, Sequence[Row]] = field(default_factory=dict, init=False)

    @staticmethod
    def by_end(
        request: Row, through: float, notices: Sequence[Notice], stored: Row, meaning: Meaning
    ) -> "Findings":
        """From the tables of a run on a series with this `meaning`."""
        return Findings(request, meaning.last_day(through), notices, tables_by_end(stored, meaning))

    def rows(self, table: str, *, model: str | None = None, target: str | None = None) -> list[Row]:
        """None of them if the run lacks the table."""
        if table not in self.stored:
            return []
        if table in FAN_TABLES:
            return [*table_rows(table, self.stored[table], model=model, target=target)]
        if table not in self._rows:
            self._rows[table] = table_rows(table, self.stored[table])
        return [
            row
            for row in self._rows[table]
            if model in (None, row.get("model")) and target in (None, row.get("target"))
        ]

    def fan(self, target: str, model: str = ENSEMBLE) -> list[Row]:
        return self.rows("forecast", model=model, target=target)

    def completed(self, target: str) -> Row | None:
        """The nowcast of the period that ends at the last observation."""
        rows = self.rows("nowcast", model=ENSEMBLE, target=target)
        return next((row for row in rows if row["step"] == 0 and row["median"] is not None), None)

    def quantiles(self, table: str, target: str, step: int, *levels: float) -> list[float]:
        """Of one step of the combined `forecast` or `nowcast`."""
        stored = self.stored[table]
        rows: Sequence[Row] = table_rows(
            table, stored, model=ENSEMBLE, target=target, quantiles=levels
        )
        return [row["value"] for row in rows if row["step"] == step]

    def chance_above(
        self, target: str, value: float, *, step: int = 1, table: str = "forecast"
    ) -> float | None:
        """That a step of the combined `forecast` or `nowcast` exceeds `value`; None if unknown."""
        fans = select_fans(self.stored.get(table, ()), target=target, model=ENSEMBLE)
        return chance_above(fans[0], value, step) if fans else None

    def warns(self, code: Code, model: str | None = None) -> bool:
        return any(one.code == code and one.model == model for one in self.notices)

    @property
    def ranking(self) -> list[Row]:
        """The rows of `weights` for the models that were fitted, best first."""
        fitted = [row for row in self.rows("weights") if row["status"] == "ok"]
        return sorted(fitted, key=lambda row: -(row["weight"] or 0))

    @property
    def cautions(self) -> list[Caution]:
        return cautions(self.notices, best_model=next((row["model"] for row in self.ranking), None))

    @property
    def is_conditional(self) -> bool:
        """Only a `forecast` of counts is calibrated; the rest say what follows if curves hold."""
        return self.request["kind"] != "forecast" or self.warns(Code.CURVE_PROJECTION, ENSEMBLE)

    @property
    def tested_kind(self) -> str:
        """The kind of run that made the hindcasts."""
        request = self.request
        if request["kind"] != "backtest":
            return str(request["kind"])
        default = {"kind": "fit" if request.get("models") else "forecast"}
        return str((request.get("request") or default)["kind"])

    @property
    def is_deflated(self) -> bool:
        return self.request.get("deflator") is not None


def is_determined(inflection: Row) -> bool:
    """Trends and diffusions have no such flag: they leave out the limits of a time in doubt."""
    has_limits = inflection["t_lower"] is not None and inflection["t_upper"] is not None
    return inflection["t"] is not None and bool(inflection.get("identified", has_limits))


def position_of(when: str | float) -> float:
    return float(date.fromisoformat(when).toordinal() if isinstance(when, str) else when)


def when_of(row: Row) -> str | float:
    """A row's date, or its t in a series without dates."""
    when: str | float = row.get("date") or row["t"]
    return when
