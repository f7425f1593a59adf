"""Columns that several tables have. One with a default is absent from some runs or views."""

import datetime as dt

from pydantic import BaseModel, Field

# Null where it cannot be estimated.
Figure = float | None
# Null in a series without dates.
Day = dt.date | None


class TableRow(BaseModel):
    run_id: str | None = Field(None, description="With the next three: in a series' latest table.")
    data_through: str | float | None = Field(None, description="The last date or t used.")
    stale: bool | None = None
    stale_reason: str | None = None


class ModelRow(TableRow):
    model: str


class TimedRow(ModelRow):
    t: Figure
    date: Day


class Bands(BaseModel):
    median: Figure = None
    lower_50: Figure = None
    upper_50: Figure = None
    lower_95: Figure = None
    upper_95: Figure = None
