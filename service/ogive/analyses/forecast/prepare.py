"""Stage 1 of a forecast: choose the data, the method, and the past origins to try it from."""

from dataclasses import dataclass, field

import numpy as np

from ogive.analyses.forecast.past import past_of, times_of
from ogive.analyses.forecast.request import ForecastRequest, why_curves
from ogive.analyses.window import Window, select_window
from ogive.engine.forecasting import Past
from ogive.engine.forecasting.constants import FEWEST_REPORTS
from ogive.series import Series
from ogive.wording import Message

# In weeks, or in months for a monthly series.
_RECORD_ORIGINS = 8


@dataclass(frozen=True)
class Prepared:
    """`method` is the window as the calibrated forecaster takes it, or why curves stand in for it.

    `origins` are the steps of that past from which the recent record is forecast, oldest first, and
    `positions` are theirs in the series. A backtest wants the forecast alone, not `with_record`.
    """

    request: ForecastRequest
    window: Window
    with_record: bool
    method: Past | Message
    origins: list[int] = field(default_factory=list)
    positions: list[float] = field(default_factory=list)

    @property
    def horizon(self) -> int:
        return self.request.horizon or self.window.default_horizon


def prepare(request: ForecastRequest, series: Series, *, with_record: bool) -> Prepared:
    window = select_window(series, request)
    if reason := why_curves(request, window):
        return Prepared(request, window, with_record, reason)
    past = past_of(window)
    origins = _record_origins(window, past) if with_record else []
    at = np.searchsorted(window.t, times_of(window, past, origins) - window.timeline.step / 2)
    positions = window.points.positions[at].tolist()
    return Prepared(request, window, with_record, past, origins, positions)


def _record_origins(window: Window, past: Past) -> list[int]:
    """The last report on or before the end of each recent week or month."""
    grid, period = past.grid, window.steps_in_period
    reports = np.flatnonzero(grid.reported & np.isfinite(grid.values))
    wanted = len(grid) - 1 - period * np.arange(1, _RECORD_ORIGINS + 1)
    found = np.unique(np.searchsorted(reports, wanted, side="right") - 1)
    steps: list[int] = reports[found[found >= FEWEST_REPORTS - 1]].tolist()
    # The baseline needs two periods to have seen a change.
    return [step for step in steps if step + 1 >= 2 * period]
