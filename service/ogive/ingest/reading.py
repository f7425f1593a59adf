"""What reading a file gives."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from pydantic import BaseModel, Field

from ogive.engine.types import Notice
from ogive.ingest.grid import Indices
from ogive.ingest.options import ReadLimits, ReadOptions, WeekSystem
from ogive.series import Frequency, Points
from ogive.series.source import Source

Format = Literal["csv", "json", "xlsx", "xls", "ods", "parquet"]
Reason = Literal[
    "above the header",
    "repeats the header",
    "blank",
    "a note",
    "a total",
    "no date",
    "no values",
    "deleted",
]

_ROWS_LISTED = 20


class PassedOver(BaseModel):
    row: int
    reason: str


class ReadReport(BaseModel):
    """How a file was read. Rows are numbered from 1, as an editor or a spreadsheet shows them."""

    format: Format
    compression: Literal["gzip", "zip"] | None = None
    member: str | None = Field(None, description="The file that was read, of a zip archive.")
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    layout: Literal["long", "wide"] = "long"
    dhis2: bool = Field(False, description="Whether the table was taken for an export of DHIS2.")
    header_row: int | None = None
    date_column: str | None = None
    t_column: str | None = None
    date_format: str | None = None
    week_system: WeekSystem | None = None
    value_column: str | None = None
    path_column: str | None = None
    report_date_column: str | None = None
    series_columns: list[str] = []
    blank_values: int = Field(0, description="Dates with no value: missing, not zero.")
    repeated_values: int = Field(0, description="Dates given again with the same value.")
    zeros_added: int = Field(0, description="Periods with no row that were taken as 0.")
    rows_not_selected: int = Field(0, description="Rows that `where` or `where_not` left out.")
    rows_passed_over: int = Field(0, description="Titles, blank rows, totals and footnotes.")
    passed_over: list[PassedOver] = Field([], description="The first 20 of them.")


@dataclass(frozen=True)
class FoundSeries:
    """A series' `points`, with the cells that name it as `key`.

    `frequency` is what the notation of its dates says; `blank_values` counts dates with no value.
    `name` is what the file calls the series, if `key` is a code. `source` is what else the file
    says of the points: their rows, its span, and what was reported when.
    """

    key: tuple[str, ...]
    points: Points
    frequency: Frequency | None = None
    blank_values: int = 0
    name: str | None = None
    source: Source = field(default_factory=Source)


@dataclass(frozen=True)
class Reading:
    """The `series` in a file, a `report` of how it was read, and `warnings` of what was unsure."""

    series: list[FoundSeries]
    report: ReadReport
    warnings: list[Notice]


@dataclass(frozen=True)
class Attempt:
    """The options and limits of one reading, with the report and warnings that its steps add to.

    `used` names options that have had an effect which the report does not show.
    """

    options: ReadOptions
    limits: ReadLimits
    many: bool
    report: ReadReport
    warnings: list[Notice] = field(default_factory=list)
    used: set[str] = field(default_factory=set)

    def warn(self, key: str, **fields: object) -> None:
        if (notice := Notice.of(key, None, **fields)) not in self.warnings:
            self.warnings.append(notice)

    def pass_over(self, row_numbers: Indices, reason: Reason) -> None:
        more = [PassedOver(row=int(row), reason=reason) for row in row_numbers[:_ROWS_LISTED]]
        listed = sorted(self.report.passed_over + more, key=lambda passed: passed.row)
        self.report.passed_over = listed[:_ROWS_LISTED]
        self.report.rows_passed_over += row_numbers.size


def moment(position: float, *, dated: bool) -> date | float:
    """A position as the field of a message."""
    return date.fromordinal(int(position)) if dated else position
