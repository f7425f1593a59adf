"""The query parameters that choose a table's rows and form."""

import datetime as dt
from calendar import SATURDAY
from typing import Any, Literal, Self

from fastapi import Request
from pydantic import Field, ValidationError

from ogive.api.dependencies import Options
from ogive.api.schemas import Label
from ogive.errors import InvalidInput
from ogive.results.fans import (
    ENSEMBLE,
    FAN_TABLES,
    HUB,
    Target,
    hubverse_rows,
    select_fans,
    table_rows,
)
from ogive.results.tables import Row
from ogive.validation import invalid_options

Stored = Any

_MOST_QUANTILES = 199
_FOR_HUBVERSE = ("reference_date", "hub_target", "location")


class TableView(Options):
    format: Literal["json", "csv", "hubverse"] = Field(
        "json", description="`hubverse` is the forecast as the CSV that forecast hubs take."
    )
    model: str | None = Field(None, description="One model's rows.")
    target: Target | None = Field(
        None,
        description="`weekly`: new counts in 7-day blocks after the last observation. "
        "`epiweek`: in Sunday-to-Saturday weeks. By default, all but `epiweek`.",
    )
    quantiles: list[str] = Field(
        [], description="`hub`, or levels such as `0.1,0.5,0.9`, for `quantile` and `value` rows."
    )
    reference_date: dt.date | None = Field(
        None, description="Hubverse: a Saturday. By default, the end of the first week forecast."
    )
    hub_target: Label | None = Field(None, description="Hubverse: `target`; by default `wk inc`.")

    def check(self, table: str) -> None:
        """Refuse a parameter that would otherwise be ignored."""
        is_hubverse = self.format == "hubverse"
        if is_hubverse and table != "forecast":
            raise _refusal("format", "applies to forecasts only")
        if self.quantiles and table not in FAN_TABLES:
            raise _refusal("quantiles", "applies to forecasts and nowcasts only")
        for name in ("target", "quantiles") if is_hubverse else _FOR_HUBVERSE:
            if getattr(self, name, None):
                verb = "is fixed by" if is_hubverse else "needs"
                raise _refusal(name, f"{verb} format=hubverse")
        if self.reference_date and self.reference_date.weekday() != SATURDAY:
            raise _refusal("reference_date", "must be a Saturday")
        self._levels()

    def rows(self, table: str, stored: Stored, *, location: str) -> list[Row]:
        if self.format != "hubverse":
            return table_rows(
                table, stored, model=self.model, target=self.target, quantiles=self._levels()
            )
        return [
            row
            for fan in select_fans(stored, target="epiweek", model=self.model or ENSEMBLE)
            for row in hubverse_rows(
                fan,
                location=location,
                target=self.hub_target or "wk inc",
                reference_date=self.reference_date,
            )
        ]

    def explain_no_rows(self, table: str, stored: Stored) -> None:
        """An empty answer to a misspelt or impossible filter would pass for "nothing to report"."""
        if self.format == "hubverse":
            raise _refusal(
                "format",
                "hubverse needs a run of kind forecast on daily counts, or on weekly counts dated "
                "by their Saturdays, with a horizon that reaches the end of a week",
            )
        for name, wanted in (("target", self.target), ("model", self.model)):
            held = [fan[name] for fan in stored] if table in FAN_TABLES else stored.get(name, [])
            if wanted and held and wanted not in held:
                listing = ", ".join(dict.fromkeys(map(str, held)))
                raise _refusal(name, f"{wanted} is not in this table, which has {listing}")

    def _levels(self) -> tuple[float, ...]:
        if self.quantiles == ["hub"]:
            return HUB
        try:
            levels = {float(level) for given in self.quantiles for level in given.split(",")}
        except ValueError:
            levels = {-1.0}
        if len(levels) > _MOST_QUANTILES or not all(0 < level < 1 for level in levels):
            cause = f"must be `hub`, or up to {_MOST_QUANTILES} numbers between 0 and 1"
            raise _refusal("quantiles", cause)
        return tuple(sorted(levels))


class OneSeriesView(TableView):
    location: Label | None = Field(None, description="Hubverse: by default the series' id.")

    @classmethod
    def of(cls, request: Request) -> Self:
        query = request.query_params
        try:
            return cls.model_validate({**query, "quantiles": query.getlist("quantiles")})
        except ValidationError as error:
            raise invalid_options(error.errors()) from error


def _refusal(option: str, cause: str) -> InvalidInput:
    return InvalidInput("invalid_request", f"{option}: {cause}.", option=option)
