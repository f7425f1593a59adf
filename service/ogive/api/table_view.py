"""The query parameters that choose a table's rows and form."""

import datetime as dt
import re
from calendar import SATURDAY
from collections.abc import Collection, Iterator
from functools import cache, cached_property
from typing import Annotated, Any, Literal, Self

from fastapi import Request
from pydantic import Field, StringConstraints, ValidationError

from ogive.analyses import ANALYSES
from ogive.api.dependencies import Options
from ogive.api.schemas import Label
from ogive.errors import InvalidInput
from ogive.results.blocks import Block
from ogive.results.exports.dhis2 import Element
from ogive.results.exports.samples import MOST_SAMPLES, sample_blocks
from ogive.results.fans import BANDS, ENSEMBLE, FAN_TABLES, HUB, Target, select_fans, table_blocks
from ogive.validation import invalid_options
from ogive.wording import Message

Stored = Any

EXPORTS = ("hubverse", "dhis2")
# The formats that each of these options belongs to. The other options belong to all.
FORMATS_OF = {
    "target": ("json", "csv", "dhis2"),
    "quantiles": ("json", "csv"),
    # Not hubverse: FluSight asks that samples not be drawn from quantiles, as ours are.
    "samples": ("json", "csv"),
    "reference_date": ("hubverse",),
    "hub_target": ("hubverse",),
    "hub_model": ("hubverse",),
    "data_element": ("dhis2",),
    "attribute_option_combo": ("dhis2",),
    "step": ("dhis2",),
    "location": EXPORTS,
    "complete": EXPORTS,
}
# The tables that each of these options belongs to.
TABLES_OF = {"quantiles": FAN_TABLES, "samples": ("forecast",)}

_MOST_QUANTILES = 199
_ELEMENT = re.compile(r"([^:]+):([\w-]{1,50})(?:\.([\w-]{1,50}))?", re.ASCII)

Identifier = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_-]{1,50}$")]
ModelId = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_+]{1,50}-[A-Za-z0-9_+]{1,50}$")]


class TableView(Options):
    format: Literal["json", "csv", "hubverse", "dhis2"] = Field(
        "json",
        description="`hubverse` is the forecast as the CSV that forecast hubs take, and `dhis2` as "
        "the JSON that DHIS2 imports. One series' own URL also gives a hub any weeks forecast "
        "beyond horizon 3.",
    )
    model: str | None = Field(None, description="One model's rows.")
    target: Target | None = Field(
        None,
        description="`weekly`: new counts in 7-day blocks after the last observation. "
        "`epiweek`: in Sunday-to-Saturday weeks. By default, all but `epiweek`; for DHIS2, "
        "`incident` or `level`.",
    )
    quantiles: list[str] = Field(
        [],
        description="`hub`, or levels such as `0.1,0.5,0.9`, for `quantile` and `value` rows. An "
        "ensemble is stored at 27 levels and a single model at 9; others are interpolated.",
    )
    samples: int | None = Field(
        None,
        ge=1,
        le=MOST_SAMPLES,
        description="So many joint paths, as `sample` and `value` rows.",
    )
    reference_date: dt.date | None = Field(
        None, description="Hubverse: a Saturday. By default, the end of the first week forecast."
    )
    hub_target: Label | None = Field(None, description="Hubverse: `target`; by default `wk inc`.")
    hub_model: ModelId | None = Field(
        None, description="Hubverse: `team-model`, for the file's name; by default `ogive-MODEL`."
    )
    data_element: list[str] = Field(
        [],
        max_length=_MOST_QUANTILES,
        description="DHIS2: where a quantile goes, as `median:ELEMENT`, `upper_95:ELEMENT` or "
        "`0.9:ELEMENT.CATEGORY_OPTION_COMBO`. Repeatable.",
    )
    attribute_option_combo: Identifier | None = Field(
        None, description="DHIS2: for every value, if not the default one."
    )
    step: int | None = Field(
        None,
        ge=1,
        description="DHIS2: only this step ahead. To keep past forecasts there, send each step to "
        "an `attribute_option_combo` of its own.",
    )

    def check(self, table: str) -> None:
        """Refuse a parameter that would otherwise be ignored."""
        if self.format in EXPORTS and table != "forecast":
            raise InvalidInput("invalid_request.not_a_forecast", option="format")
        for name, tables in TABLES_OF.items():
            if getattr(self, name) and table not in tables:
                plurals = [Message(f"plural.{one}") for one in tables]
                raise InvalidInput("invalid_request.other_table", tables=plurals, option=name)
        for name, formats in FORMATS_OF.items():
            if getattr(self, name, None) and self.format not in formats:
                raise InvalidInput("invalid_request.other_format", formats=formats, option=name)
        if self.samples and self.levels:
            raise InvalidInput("invalid_request.with_quantiles", option="samples")
        if self.reference_date and self.reference_date.weekday() != SATURDAY:
            raise InvalidInput("invalid_request.not_saturday", option="reference_date")
        if self.format == "dhis2" and not self.elements:
            raise InvalidInput("invalid_request.no_element", option="data_element")
        self.levels  # noqa: B018

    def blocks(self, table: str, stored: Stored, series_id: str) -> Iterator[Block]:
        if not self.samples:
            return table_blocks(
                table, stored, model=self.model, target=self.target, quantiles=self.levels
            )
        chosen = select_fans(stored, target=self.target, model=self.model)
        return sample_blocks(chosen, stored, self.samples, series_id)

    def check_model(self, held: Collection[str]) -> None:
        """Refuses an unknown model, since an empty table would read as "nothing to report".

        `held` lists the models in the table, if they are known.
        """
        if held:
            check_held("model", self.model, held)
        elif self.model and self.model not in _model_names():
            raise InvalidInput("invalid_request.no_such_model", name=self.model, option="model")

    @cached_property
    def levels(self) -> tuple[float, ...]:
        if self.quantiles == ["hub"]:
            return HUB
        levels = {_level(level) for given in self.quantiles for level in given.split(",")}
        if len(levels) > _MOST_QUANTILES or not all(levels):
            raise InvalidInput("invalid_request.levels", most=_MOST_QUANTILES, option="quantiles")
        return tuple(sorted(levels))

    @cached_property
    def elements(self) -> list[Element]:
        elements = []
        for given in self.data_element:
            parts = _ELEMENT.fullmatch(given)
            if not (parts and (level := BANDS.get(parts[1]) or _level(parts[1]))):
                raise InvalidInput("invalid_request.element", bands=[*BANDS], option="data_element")
            elements.append(Element(level, parts[2], parts[3]))
        if len({(one.data_element, one.category_option_combo) for one in elements}) < len(elements):
            raise InvalidInput("invalid_request.shared_element", option="data_element")
        if len({one.category_option_combo is None for one in elements}) > 1:
            raise InvalidInput("invalid_request.some_combos", option="data_element")
        return elements


class OneSeriesView(TableView):
    location: Label | None = Field(None, description="Hubverse, DHIS2: in place of the `code`.")

    @classmethod
    def of(cls, request: Request, *, without: str | None = None) -> Self:
        """`without` is a parameter that the route has read for itself."""
        query = request.query_params
        given = {name: value for name, value in query.items() if name != without}
        repeatable = {name: query.getlist(name) for name in ("quantiles", "data_element")}
        try:
            return cls.model_validate({**given, **repeatable})
        except ValidationError as error:
            raise invalid_options(error.errors()) from error


def check_held(option: str, wanted: str | None, held: Collection[str]) -> None:
    if wanted and wanted not in held:
        key = "invalid_request.not_held" if held else "invalid_request.none_held"
        raise InvalidInput(key, wanted=wanted, held=list(held), option=option)


def _level(text: str) -> float:
    """0 for anything but a number between 0 and 1."""
    try:
        return float(text) if 0 < float(text) < 1 else 0.0
    except ValueError:
        return 0.0


@cache
def _model_names() -> set[str]:
    described = (one for analysis in ANALYSES.values() for one in analysis.describe_models())
    return {ENSEMBLE, *(one["model"] for one in described)}
