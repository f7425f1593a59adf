"""What a caller can say about a file, and how much of one is read."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from ogive.errors import TooLarge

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
        None, description="A column of numbers to use as time, as they are, in place of dates."
    )
    value_column: Name | None = Field(
        None,
        description="The column of values. In an import, `*` makes a series of every column of "
        "numbers.",
    )
    path_column: Name | None = Field(
        None, description="The column that names each trajectory of one series."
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
    date_format: Name | None = Field(
        None,
        description="A pattern such as `%d/%m/%Y` or `DD/MM/YYYY`, or one of `dmy`, `mdy`, `ymd`, "
        "`week`, `month`, `excel`, `unix`.",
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
    header_row: int | None = Field(
        None, ge=0, le=10_000, description="The row of column names, from 1; 0 if there is none."
    )


@dataclass(frozen=True, kw_only=True)
class ReadLimits:
    """The most that a file may have: bytes unpacked, levels of JSON, points in all, and series."""

    unpacked_bytes: int = 256 * 2**20
    json_depth: int = 32
    points: int = 10_000_000
    series: int = 50_000

    # A table may take about as much memory as an unpacked file, however it arrived.
    @property
    def cells(self) -> int:
        return self.unpacked_bytes // 8

    @property
    def rows(self) -> int:
        return self.unpacked_bytes // 32

    def check_points(self, found: int) -> None:
        """Refuse if too many points were `found`."""
        if found > self.points:
            detail = (
                f"The file has over {self.points:,} points. Send fewer, or pick some with `where`."
            )
            raise TooLarge("too_many_points", detail, limit=self.points)

    def check_series(self, found: int) -> None:
        """Refuse if too many series were `found`."""
        if found > self.series:
            detail = f"The file holds {found:,} series; an import takes at most {self.series:,}."
            raise TooLarge("too_many_series", detail, limit=self.series, option="series_column")

    def check_unpacked(self, size: int) -> None:
        """Refuse an unpacked `size`, in bytes, that is too large."""
        if size > self.unpacked_bytes:
            raise self.unpacks_too_large()

    def unpacks_too_large(self) -> TooLarge:
        detail = (
            f"Unpacked, the file takes more than {self.unpacked_bytes:,} bytes. Send it in parts; "
            "in a workbook, look for a stray cell far from the table."
        )
        return TooLarge("unpacked_too_large", detail, limit=self.unpacked_bytes)
