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
    direction: str | None = Field(description="Of the forecast: `rising`, `falling` or `unclear`.")
    chance_rising: Figure
    usual_lower: Figure
    usual_upper: Figure
    chance_above_usual: Figure
    chance_peaked: Figure
    warnings: str | None = Field(description="Codes, separated by spaces.")
    serious_warnings: str | None
    chance_full: Figure = Field(None, description="That the period ends at the series' ceiling.")
    expected: Figure = Field(None, description="Of the last period, before it or its episode came.")
    periods: int | None = Field(None, description="How long counts have been high, or far below.")
    trend: str | None = Field(
        None, description="What the completed counts have done: `up`, `down`, `flat` or `unclear`."
    )
    trend_periods: int | None = Field(None, description="The last periods that the trend is of.")
    growth: Figure = Field(None, description="Of the logarithm, a day; without dates, a unit of t.")
    growth_lower: Figure = Field(None, description="With `growth_upper`, its 95% limits.")
    growth_upper: Figure = None
    doubling_time: Figure = Field(None, description="In days, or in t. Null unless steady.")
    halving_time: Figure = None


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
    late: bool = Field(description="A later period has ended, and has not been reported.")
    alert: str | None = Field(description="The id of its open alert.")
    acknowledged: bool | None
    status: Status
    reason: str = Field(description="Why it stands where it does. More codes may be added.")
    explanation: str = Field(description="The reason in one line, with its figures.")


class AlarmRow(TableRow):
    t: Figure
    date: Day
    observed: Figure = Field(description="As reported. A daily series goes by the week.")
    completed: Figure = Field(description="With the reports still to come.")
    expected: Figure = Field(description="From the periods before it. Null if they are too few.")
    limit: Figure = Field(description="A reported count over it is an alarm.")
    chance: Figure = Field(description="Of so high a count, or pair of counts, with no outbreak.")
    alarm: bool
    reason: str | None = Field(
        description="In an episode: `above_expected`, `above_threshold` or `below_expected`."
    )
    baseline: Figure = Field(description="What was expected of it before its episode began.")


class UsualRow(BaseModel):
    step: int = Field(description="Periods from the last observation.")
    date: Day
    observed: Figure
    completed: Figure = Field(description="With the reports still to come, by the latest forecast.")
    year_before: Figure
    usual_lower: Figure
    usual_median: Figure
    usual_upper: Figure
