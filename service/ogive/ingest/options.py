"""The options for reading a file, and the limits on its size."""

import datetime as dt
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from ogive.errors import InvalidInput, TooLarge
from ogive.series import Kind

Name = Annotated[str, StringConstraints(max_length=1000)]
WeekSystem = Literal["iso", "cdc"]

EVERY_COLUMN = "*"
LONGEST_NAME = 300
LARGEST_NUMBER = 1e100


class ReadOptions(BaseModel):
    """How to read a file. Each option is needed only where the file leaves the matter open."""

    model_config = ConfigDict(frozen=True)

    date_column: Name | None = Field(
        None,
        description="The column of dates or periods. Join the parts of a date with commas: "
        "`year,week`. In a file with dates across the header, the first of them to read.",
    )
    t_column: Name | None = Field(
        None,
        description="A column of numbers to use as time, as they are, in place of dates. "
        "Durations written `h:mm:ss` become hours.",
    )
    value_column: Name | None = Field(
        None,
        description="The column of values, where several hold numbers and none is named `value`. "
        "Ages, ids and dates are taken only if named here. In an import, `*` makes a series of "
        "every column of numbers.",
    )
    path_column: Name | None = Field(
        None, description="The column that names each trajectory of one series; by default, `path`."
    )
    series_column: list[Name] = Field(
        [], max_length=20, description="In an import, a column that names the series. Repeatable."
    )
    where: list[Name] = Field(
        [],
        max_length=1000,
        description="`COLUMN:VALUE` keeps the rows with that text; an empty VALUE matches empty "
        "cells. Repeatable: a row must match every column named, in any of its values.",
    )
    where_not: list[Name] = Field(
        [],
        max_length=1000,
        description="`COLUMN:VALUE` leaves out the rows with that text. Repeatable.",
    )
    aggregate: Literal["sum", "count"] | None = Field(
        None,
        description="`sum` adds the rows of one series and period. `count` counts them, a row "
        "being a case, with 0 where there is none.",
    )
    period: Literal["day", "week", "month"] | None = Field(
        None,
        description="With `aggregate`, the period to gather dates into. With `absent=zero` alone, "
        "the period that the dates stand for. Weeks follow `week_system`, or else are ISO.",
    )
    total: Annotated[str, StringConstraints(max_length=LONGEST_NAME)] | None = Field(
        None, description="In an import, also stores the sum of the series under this name."
    )
    zero: list[Name] = Field(
        [], max_length=50, description="A text that means 0; it may be empty. Repeatable."
    )
    absent: Literal["zero", "missing"] | None = Field(
        None, description="What a period with no row means. By default it is missing."
    )
    through: dt.date | None = Field(
        None,
        description="The last day that the file covers, up to which zeros are filled in. A "
        "gathered week or month that goes on after it is passed over.",
    )
    report_date_column: Name | None = Field(
        None,
        description="The column that says when each row became known. Each report date makes a "
        "revision, dated then.",
    )
    year: Annotated[str, StringConstraints(pattern=r"^[0-9]{4}([-/][0-9]{2,4})?$")] | None = Field(
        None, description="The year of dates that have none, or their season, such as `2023-24`."
    )
    date: Name | None = Field(None, description="The date or period of a file that has none.")
    calendar: Literal["gregorian", "buddhist"] | None = Field(
        None, description="In the `buddhist` calendar, the year 2567 or 67 is 2024."
    )
    date_format: Name | None = Field(
        None,
        description="A pattern such as `%d/%m/%Y` or `DD/MM/YYYY`, or one of `dmy`, `mdy`, `ymd`, "
        "`week`, `month`, `excel`, `unix`. In a URL, write `%` as `%25`.",
    )
    week_system: WeekSystem | None = Field(
        None,
        description="How weeks are numbered: `iso` (Monday to Sunday) or `cdc` (Sunday to "
        "Saturday: MMWR and PAHO epidemiological weeks).",
    )
    decimal: Literal[".", ",", "point", "comma"] | None = Field(
        None, description="The decimal mark. The other mark then groups thousands."
    )
    missing: list[Name] = Field(
        [], max_length=50, description="A further text that stands for no value. Repeatable."
    )
    delimiter: Name | None = Field(
        None,
        description="The character between cells, or `comma`, `semicolon`, `tab`, `pipe`, `space`.",
    )
    encoding: Name | None = Field(None, description="The text encoding, such as `cp1251`.")
    sheet: Name | None = Field(None, description="A workbook's sheet, by name or number from 1.")
    member: Name | None = Field(None, description="The file to read, of those in a zip archive.")
    header_row: int | None = Field(
        None, ge=0, le=10_000, description="The row of column names, from 1; 0 if there is none."
    )

    @property
    def fills_zeros(self) -> bool:
        return self.absent == "zero" or (self.aggregate == "count" and self.absent is None)

    @property
    def columns_named(self) -> list[str]:
        names = [self.value_column, self.t_column, self.path_column, self.report_date_column]
        names += [*self.series_column, self.date_column, *(self.date_column or "").split(",")]
        names += [condition.partition(":")[0] for condition in (*self.where, *self.where_not)]
        return [name for name in names if name]

    def check(self, *, many: bool) -> None:
        """Refuses options that contradict each other, or need `many` series to be read."""
        if self.series_column and not many:
            raise InvalidInput("bad_option.one_series", option="series_column")
        if self.total is not None and not many:
            raise InvalidInput("bad_option.one_series", option="total")
        if sum(map(bool, [self.date_column, self.t_column, self.date])) > 1:
            raise InvalidInput("bad_option.two_times", option="date" if self.date else "t_column")
        if self.period and not (self.aggregate or self.fills_zeros):
            raise InvalidInput("bad_option.period_alone", option="period")
        if self.through and not (self.fills_zeros or self.period):
            raise InvalidInput("bad_option.through_alone", option="through")
        if self.value_column and self.aggregate == "count":
            raise InvalidInput("bad_option.count_of_values", option="value_column")

    def check_kind(self, kind: Kind) -> None:
        """Refuses options that would make nonsense of a series of this `kind`."""
        if kind == "incident":
            return
        if self.aggregate == "count":
            raise InvalidInput("bad_option.counted_kind", kind=kind, option="kind")
        if self.aggregate and self.period in ("week", "month"):
            raise InvalidInput("bad_option.summed_kind", kind=kind, option="period")
        if self.fills_zeros and kind == "cumulative":
            raise InvalidInput("bad_option.zeros_in_totals", kind=kind, option="absent")


@dataclass(frozen=True, kw_only=True)
class ReadLimits:
    """The most that a file may have: bytes unpacked, levels of JSON, points in all, and series."""

    unpacked_bytes: int = 256 * 2**20
    json_depth: int = 32
    points: int = 10_000_000
    series: int = 50_000

    # These keep a parsed table to about `unpacked_bytes` of memory, in any format.
    @property
    def cells(self) -> int:
        return self.unpacked_bytes // 8

    @property
    def rows(self) -> int:
        return self.unpacked_bytes // 32

    def check_points(self, found: int) -> None:
        """Refuse if too many points were `found`."""
        if found > self.points:
            raise TooLarge("too_many_points.in_file", limit=self.points)

    def check_series(self, found: int) -> None:
        """Refuse if too many series were `found`."""
        if found > self.series:
            raise TooLarge(
                "too_many_series.in_file", found=found, limit=self.series, option="series_column"
            )

    def check_unpacked(self, size: int) -> None:
        """Refuse an unpacked `size`, in bytes, that is too large."""
        if size > self.unpacked_bytes:
            raise self.unpacks_too_large()

    def unpacks_too_large(self) -> TooLarge:
        return TooLarge("unpacked_too_large.bytes", limit=self.unpacked_bytes)
