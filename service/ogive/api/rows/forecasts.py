"""The rows of forecasts and their record."""

from pydantic import Field

from ogive.api.rows.common import Bands, Day, Figure, ModelRow, TableRow, TimedRow


class StepRow(Bands, TimedRow):
    target: str
    step: int


class FanRow(StepRow):
    quantile: float | None = Field(None, description="With `quantiles`, in place of the bands.")
    value: Figure = None


class ForecastRow(FanRow):
    sample: int | None = Field(None, description="With `samples`: the path that has this `value`.")
    path: str | None = Field(None, description="Diffusions: the observed path that it continues.")
    cone_lower: Figure = Field(None, description="Curves: the lowest of the models' medians.")
    cone_upper: Figure = None
    chance_full: Figure = Field(None, description="That this step is at the series' ceiling.")
    recent_relative_wis: Figure = Field(None, description="Below 1 beat the flat baseline.")
    recent_coverage_95: Figure = None
    calibrated_on_record: bool | None = None
    money: str | None = Field(None, description="Deflated trends: what the bands are in.")
    price_index: Figure = None
    nominal_median: Figure = None
    nominal_lower_50: Figure = None
    nominal_upper_50: Figure = None
    nominal_lower_95: Figure = None
    nominal_upper_95: Figure = None


class SeriesForecastRow(ForecastRow):
    series_id: str
    name: str | None


class NowcastRow(FanRow):
    reported: Figure = None
    share: Figure = Field(None, description="Of the final count, reported so far.")


class HindcastRow(StepRow):
    origin: str | float = Field(description="The last date or t that the forecast used.")
    observed: Figure


class ScoreRow(ModelRow):
    target: str
    step: int | None = Field(description="Null for all steps together.")
    n: int
    rmse: Figure
    mae: Figure
    mape: Figure
    wis: Figure
    relative_wis: Figure
    relative_wis_log: Figure
    coverage_50: Figure
    coverage_95: Figure


class CleaningRow(TimedRow):
    reported: Figure
    used: Figure
    reason: str
    explanation: str


class WaveRow(TableRow):
    wave: int
    start: Day
    peak: Day
    end: Day = Field(description="Null while it is under way.")
    size: Figure
    finished: bool
    start_t: Figure
    peak_t: Figure
    end_t: Figure


class WaveForecastRow(Bands, TableRow):
    quantity: str = Field(description="`remaining`, `size`, or `peak` in days from the last count.")
    chance_peaked: Figure
    too_wide: bool
    wave: int
    so_far: Figure
    median_date: Day
    lower_50_date: Day
    upper_50_date: Day
    lower_95_date: Day
    upper_95_date: Day
