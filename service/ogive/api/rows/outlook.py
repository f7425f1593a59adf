"""The rows that say how series stand."""

from pydantic import BaseModel, Field

from ogive.api.rows.common import Bands, Day, Figure, TableRow
from ogive.results.outlook.concern import Status


class Prospect(Bands):
    target: str | None
    reported: Figure = Field(description="The last period, as it was reported.")
    completed: Figure = Field(description="The last period, with the reports still to come.")
    period_end: str | float | None = Field(
        description="Of the next period, which the bands are for."
    )
    conditional: bool | None = Field(description="True for a projection of curves.")
    direction: str | None = Field(description="`rising`, `falling` or `unclear`.")
    chance_rising: Figure
    usual_lower: Figure
    usual_upper: Figure
    chance_above_usual: Figure
    chance_peaked: Figure
    warnings: str | None = Field(description="Codes, separated by spaces.")
    serious_warnings: str | None
    chance_full: Figure = Field(None, description="That the period ends at the series' ceiling.")


class OutlookRow(Prospect, TableRow):
    pass


class SeriesOutlookRow(Prospect):
    series_id: str
    name: str | None
    run_id: str | None
    data_through: str | float | None
    overdue: bool = Field(description="Its feed has stopped.")
    stale: bool
    failed: bool
    threshold: Figure
    chance_above_threshold: Figure
    status: Status


class UsualRow(BaseModel):
    step: int = Field(description="Periods from the last observation.")
    date: Day
    observed: Figure
    year_before: Figure
    usual_lower: Figure
    usual_median: Figure
    usual_upper: Figure
