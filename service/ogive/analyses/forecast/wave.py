"""The `waves` and `wave_forecast` tables of a forecast run."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.analyses.ceiling import room_above
from ogive.analyses.contract import Result
from ogive.analyses.forecast.past import measure_of
from ogive.analyses.waves import DESCRIPTION, reports, waves_of, waves_table
from ogive.analyses.window import Window
from ogive.engine.types import Array, EstimationError, Notice
from ogive.engine.waves import LEVELS, Wave, WaveForecast, forecast_wave, weekly_counts
from ogive.results.fans import BANDS, ENSEMBLE, Fan
from ogive.results.tables import Row, from_rows
from ogive.series.history import History
from ogive.wording import Message
from ogive.wording.warnings import Code

TABLES = {
    "waves": DESCRIPTION,
    "wave_forecast": "What is left of the wave under way, its size, and when it peaks",
}
_COLUMNS = (
    *("quantity", *BANDS, "chance_peaked", "too_wide", "wave", "so_far"),
    *(f"{band}_date" for band in BANDS),
)
# A 95% range is too wide to plan on beyond these: a ratio of counts, and a span of days.
_WIDEST_RATIO, _WIDEST_DAYS = 3, 56
_HORIZON_DAYS = 364


def with_waves(
    result: Result, reported: Window, completed: History | None = None, doubt: float = 0.0
) -> Result:
    """The `result` with its waves and, for daily or weekly counts, the rest of the latest.

    `completed` is the `reported` window with the nowcast's counts, and `doubt` the standard
    deviation of ln(1 + its last week).
    """
    history = completed or reported
    waves = waves_of(history)
    if waves is None:
        return result
    tables = {**result.tables, "waves": waves_table(waves, history)}
    ahead = _weeks_ahead(result.fans)
    if ahead is None or history.days_per_step is None or measure_of(reported) != "count":
        return replace(result, tables=tables)

    steps, values, cumulative = reports(history)
    weekly = weekly_counts(
        steps, values, days_per_step=history.days_per_step, cumulative=cumulative
    )
    rows: list[Row] = []
    reason: str = Message("no_wave_forecast.flat")
    suspect = any(notice.code == Code.INCOMPLETE_END for notice in result.warnings)
    try:
        forecast = forecast_wave(weekly, ahead=ahead, doubt=doubt, suspect=suspect)
        rows = _rows(forecast, waves, history) if waves else []
    except EstimationError as error:
        reason = error.message
    notices = [] if rows else [Notice.of("no_wave_forecast.because", reason=reason)]
    tables["wave_forecast"] = from_rows(rows, _COLUMNS)
    return replace(result, tables=tables, warnings=[*result.warnings, *notices])


def _weeks_ahead(fans: Sequence[Fan]) -> Array | None:
    for fan in fans:
        if (fan.model, fan.target) == (ENSEMBLE, "weekly"):
            return fan.quantiles[:, np.searchsorted(fan.levels, LEVELS)]
    return None


def _rows(forecast: WaveForecast, waves: Sequence[Wave], history: History) -> list[Row]:
    number, so_far = _wave_so_far(forecast, waves, history)
    days = np.maximum(7 * forecast.weeks_to_peak, -_HORIZON_DAYS)
    remaining = np.minimum(forecast.remaining, room_above(history, float(history.totals[-1])))
    shared: Row = {
        "chance_peaked": round(forecast.chance_peaked, 3),
        "wave": number,
        "so_far": so_far,
    }
    rows: list[Row] = [
        {
            "quantity": quantity,
            **_bands(counts.tolist()),
            "too_wide": counts[-1] > _WIDEST_RATIO * counts[0],
            **shared,
        }
        for quantity, counts in (("remaining", remaining), ("size", so_far + remaining))
    ]
    dates = history.timeline.by_end.dates(history.t[-1] + history.week * forecast.weeks_to_peak)
    return [
        *rows,
        {
            "quantity": "peak",
            **_bands(days.tolist()),
            "too_wide": days[-1] - days[0] > _WIDEST_DAYS,
            **shared,
            **{f"{band}_date": day for band, day in _bands(dates).items()},
        },
    ]


def _bands(quantiles: Sequence[float | str | None]) -> Row:
    by_level = dict(zip(LEVELS.tolist(), quantiles, strict=True))
    return {band: by_level[level] for band, level in BANDS.items()}


def _wave_so_far(
    forecast: WaveForecast, waves: Sequence[Wave], history: History
) -> tuple[int, float]:
    """The wave's number, and its count until now. It may be too young to be listed."""
    now, last = history.t[-1], waves[-1]
    number, before = len(waves), last.before
    if forecast.new_wave_weeks is not None:
        low = now - history.week * forecast.new_wave_weeks
        if (last.start if last.peak is None else last.peak) < low - 2 * history.week:
            number, before = number + 1, float(history.totals_at(np.array([low]))[0])
    elif forecast.weeks_to_peak[LEVELS.size // 2] < 0:
        peak = now + history.week * forecast.weeks_to_peak[LEVELS.size // 2]
        number = max(sum(wave.start <= peak for wave in waves), 1)
        before = waves[number - 1].before
    return number, float(max(round(history.totals[-1] - before), 0))
