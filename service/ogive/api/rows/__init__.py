"""The rows of every table, as the OpenAPI document gives them. A test holds them to real rows."""

from ogive.api.rows import fits, forecasts, outlook
from ogive.api.rows.common import TableRow

ROWS: dict[str, type[TableRow]] = {
    "alarms": outlook.AlarmRow,
    "cleaning": forecasts.CleaningRow,
    "diagnostics": fits.DiagnosticRow,
    "fitted": fits.FittedRow,
    "forecast": forecasts.ForecastRow,
    "functions": fits.FunctionRow,
    "growth": fits.QuantityRow,
    "hindcasts": forecasts.HindcastRow,
    "inflections": fits.InflectionRow,
    "nowcast": forecasts.NowcastRow,
    "outlook": outlook.OutlookRow,
    "parameters": fits.ParameterRow,
    "quantiles": fits.QuantileRow,
    "reproduction": fits.QuantityRow,
    "scores": forecasts.ScoreRow,
    "simulations": fits.SimulationRow,
    "wave_forecast": forecasts.WaveForecastRow,
    "waves": forecasts.WaveRow,
    "weights": fits.WeightRow,
}
