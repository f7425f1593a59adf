"""The rows of fitted curves, trends and diffusions."""

from pydantic import Field

from ogive.api.rows.common import Bands, Day, Figure, ModelRow, TimedRow


class ParameterRow(ModelRow):
    parameter: str
    estimate: Figure
    se: Figure
    lower: Figure = Field(description="Of the 95% interval; null for an open end.")
    upper: Figure
    identified: bool | None
    fixed: bool | None = None


class EventRow(TimedRow):
    t_lower: Figure
    t_upper: Figure
    date_lower: Day = None
    date_upper: Day = None
    value: Figure
    identified: bool | None = None


class InflectionRow(EventRow):
    point: str
    rate: Figure
    within_data: bool | None = Field(None, description="False for an extrapolated point.")


class QuantityRow(EventRow):
    quantity: str
    lower: Figure
    upper: Figure


class WeightRow(ModelRow):
    status: str = Field(description="`ok` or `failed`.")
    reason: str | None
    n: int | None
    sse: Figure
    sae: Figure
    rmse: Figure
    r2: Figure
    loglik: Figure
    aic: Figure
    aicc: Figure
    delta: Figure = Field(description="AICc less the best model's.")
    weight: Figure
    k: int | None = Field(None, description="Parameters estimated.")
    ar: int | None = None
    ma: int | None = None
    outcome: str | None = None
    r: Figure = Field(None, description="Trends: the correlation on the linearized scale.")
    n_used: int | None = None
    refined: bool | None = None
    loglik_start: Figure = Field(None, description="Diffusions: of the paths' first values.")
    paths: int | None = None
    estimator: str | None = None


class FittedRow(TimedRow):
    observed: Figure
    fitted: Figure
    residual: Figure
    rate: Figure
    nominal: Figure = Field(None, description="Deflated trends: the value as it was sent.")
    price_index: Figure = None
    path: str | None = None
    innovation: Figure = Field(None, description="Diffusions: the step's standardized error.")


class DiagnosticRow(ModelRow):
    test: str
    lag: int | None
    statistic: Figure
    p_value: Figure
    passed: bool | None
    limit: Figure
    verdict: str | None


class FunctionRow(Bands, TimedRow):
    mean: Figure
    mode: Figure


class QuantileRow(TimedRow):
    quantile: float
    value: Figure


class SimulationRow(TimedRow):
    path: str
    value: Figure
