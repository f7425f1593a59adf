"""What reading a file gives."""

from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, Field

from ogive.engine.types import Notice
from ogive.ingest.options import WeekSystem
from ogive.series import Frequency, Points


class PassedOver(BaseModel):
    row: int
    reason: str


class ReadReport(BaseModel):
    """How a file was read. Rows are numbered from 1, as an editor or a spreadsheet shows them."""

    format: Literal["csv", "json", "xlsx", "xls", "ods"]
    compression: Literal["gzip", "zip"] | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    layout: Literal["long", "wide"] = "long"
    header_row: int | None = None
    date_column: str | None = None
    t_column: str | None = None
    date_format: str | None = None
    week_system: WeekSystem | None = None
    value_column: str | None = None
    path_column: str | None = None
    series_columns: list[str] = []
    blank_values: int = Field(0, description="Dates with no value: missing, not zero.")
    repeated_values: int = Field(0, description="Dates given again with the same value.")
    rows_not_selected: int = Field(0, description="Rows that `where` left out.")
    rows_passed_over: int = Field(0, description="Titles, blank rows, totals and footnotes.")
    passed_over: list[PassedOver] = Field([], description="The first 20 of them.")


@dataclass(frozen=True)
class FoundSeries:
    """`key` holds the cells that name the series; `frequency` is what the periods' notation says."""

    key: tuple[str, ...]
    points: Points
    frequency: Frequency | None = None
    blank_values: int = 0


@dataclass(frozen=True)
class Reading:
    series: list[FoundSeries]
    report: ReadReport
    warnings: list[Notice]
