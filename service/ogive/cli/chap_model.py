"""Samples for Chap: each location's own forecast, as `?samples=` would give it."""

import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ogive.analyses.contract import Context
from ogive.analyses.forecast import run as forecasting
from ogive.analyses.forecast.request import ForecastRequest, check, why_curves
from ogive.analyses.window import select_window
from ogive.cli.chap_files import Entry
from ogive.cli.failure import printable
from ogive.engine.forecasting.constants import FURTHEST
from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.results.exports.samples import sample_paths
from ogive.series import Series, Timeline
from ogive.wording.message import Message, quote


def draw(history: Mapping[str, Series], wanted: Sequence[Entry], count: int) -> Array:
    """`count` samples for each entry `wanted`. Those of one location are joint paths."""
    rows_of = defaultdict(list)
    for row, entry in enumerate(wanted):
        rows_of[entry.location].append(row)
    steps_of = {}
    for location, rows in rows_of.items():
        if location not in history:
            raise _refusal("chap.no_counts", place=quote(location))
        steps_of[location] = _steps(history[location], [wanted[row] for row in rows])
    period, nearest = wanted[0].frequency, min(steps.max() for steps in steps_of.values())
    if nearest > FURTHEST[period]:
        unit = Message(f"periods.{period}")
        raise _refusal("chap.reach", most=FURTHEST[period], unit=unit, steps=nearest)
    samples = np.empty((len(wanted), count))
    for location, rows in rows_of.items():
        steps = steps_of[location]
        samples[rows] = _paths(history[location], int(steps.max()), count)[steps - 1]
    return samples


def _steps(series: Series, wanted: Sequence[Entry]) -> NDArray[np.int64]:
    """How far each entry lies after the last count."""
    positions = series.points.positions
    timeline = Timeline.of(positions, series.frequency, dated=True)
    days = np.array([entry.day.toordinal() for entry in wanted], dtype=np.float64)
    steps = timeline.t(days) - timeline.t(positions[-1:])
    if wanted[0].frequency != series.frequency or (steps % 1).any():
        raise _refusal("chap.future_calendar")
    if steps.min() < 1:
        early = wanted[int(steps.argmin())]
        raise _refusal("chap.early", text=quote(early.text), place=quote(series.id))
    return steps.astype(np.int64)


def _paths(series: Series, horizon: int, count: int) -> Array:
    """Steps by row."""
    request, context = ForecastRequest(kind="forecast", horizon=horizon), Context(series)
    try:
        check(request, context)
        cause = why_curves(request, select_window(series, request))
    except InvalidInput as problem:
        cause = problem.detail
    if cause:
        # Chap needs every location, so one whose reports are few or old must not stop the rest.
        message = f"warning: {quote(series.id)} gets draws from its past counts, not a forecast: "
        print(printable(message + cause), file=sys.stderr)
        return np.random.default_rng(0).choice(series.points.values.clip(0), (horizon, count))
    fans = forecasting.run(request, context, record=False).stored()["forecast"]
    own = {fan["target"]: fan for fan in fans}
    return sample_paths(own["incident"], own, count, series.id)


def _refusal(key: str, /, **fields: object) -> InvalidInput:
    return InvalidInput("invalid_chap_file.request", cause=Message(key, **fields))
