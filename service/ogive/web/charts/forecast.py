"""The data and the forecast fan: by step, by week, or as totals."""

from dataclasses import dataclass

import numpy as np

from ogive.engine.types import Array
from ogive.results.fans import ENSEMBLE
from ogive.results.findings import Row
from ogive.results.finished import FinishedRun
from ogive.results.tables import cells
from ogive.series.history import History
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas, by_path, placed
from ogive.web.charts.figure import Chart, Trace, View, column, times
from ogive.web.charts.nowcast import incomplete, nowcast_traces

_RECENT_STEPS = {"day": 63, "week": 52}
_MOST_BARS = 400


@dataclass(frozen=True)
class _Observed:
    t: Array
    values: Array


def forecast_chart(result: FinishedRun | None, canvas: Canvas, *, is_latest: bool) -> Chart:
    say, record = canvas.say, canvas.record
    observations = f"/v1/series/{record.id}/observations"
    targets = _targets(canvas)
    if result:
        targets = [target for target in targets if result.fan(target)] or targets
    views = []
    for target in targets:
        source = observations
        if result and result.fan(target):
            owner = f"series/{record.id}" if is_latest else f"runs/{result.run.id}"
            planned = "&planned=true" if is_latest and result.run.planned else ""
            source = f"/v1/{owner}/forecast?model={ENSEMBLE}&target={target}{planned}"
        views.append(_view(result, canvas, target, source))
    name = "data" if result is None else "projection" if result.is_conditional else "forecast"
    return Chart(
        id="forecast",
        title=say(f"chart.{name}"),
        caption=say(f"caption.{'paths' if result and record.paths > 1 else name}"),
        views=views,
        offers_log=True,
        downloads={say("chart.data_csv"): f"{observations}?format=csv"} if result else {},
    )


def _targets(canvas: Canvas) -> list[str]:
    if canvas.record.kind == "level" or canvas.record.paths > 1:
        return [canvas.fitted_target]
    return ["incident", *(["weekly"] if canvas.history.is_daily else []), "cumulative"]


def _view(result: FinishedRun | None, canvas: Canvas, target: str, source: str) -> View:
    say, history = canvas.say, canvas.history
    fan = result.fan(target) if result else []
    through = result.data_through if result else None
    origin = float(history.t.max()) if through is None else history.t_at(through)
    layout = canvas.layout(
        canvas.quantity(target, result), from_zero=target != "level", by_week=target == "weekly"
    )
    layout["barmode"] = "overlay"
    label = say(f"view.{target}", step=say(f"step.{canvas.step}"))
    if history.points.has_several_paths:
        return View(data=_paths(canvas, fan), layout=layout, source=source, label=label)

    observed = _observed(history, target, origin)
    data = [figure.anchored(_observed_trace(canvas, target, observed))]
    if result and fan:
        late = incomplete(result, target)
        data += nowcast_traces(canvas, late, on_bars=data[0].get("type") == "bar")
        start_at = late[-1] if late and late[-1]["step"] == 0 else None
        opened = _from_last_point(fan, history, observed, origin, start_at)
        data += _fan_traces(result, canvas, opened)
    start = origin - history.timeline.step * _RECENT_STEPS.get(canvas.step, np.inf)
    is_long = start - 2 * history.week > history.t[0]
    recent = placed(history, np.array([start]))[0] if is_long else None
    return View(data=data, layout=layout, source=source, label=label, recent=recent)


def _observed(history: History, target: str, origin: float) -> _Observed:
    if target != "weekly":
        return _Observed(history.t, history.new() if target == "incident" else history.totals)
    first, last = (history.t[[0, -1]] - origin) // history.week
    ends = origin + history.week * np.arange(first + 1, last + 1)
    return _Observed(ends, history.sums(ends - history.week, ends))


def _observed_trace(canvas: Canvas, target: str, observed: _Observed) -> Trace:
    name, x, y = (
        canvas.say("legend.reported"),
        placed(canvas.history, observed.t),
        cells(observed.values),
    )
    if target == "incident" and len(y) <= _MOST_BARS:
        return figure.bars(name, x, y)
    trace = figure.line(name, x, y, {"color": figure.INK, "width": 1.75})
    return trace | ({"mode": "lines+markers", "marker": {"size": 5}} if len(y) <= 120 else {})


def _from_last_point(
    fan: list[Row], history: History, observed: _Observed, origin: float, completed: Row | None
) -> list[Row]:
    """The fan opens from the last point of a line. Bars have no such point."""
    last = observed.values[
        np.isclose(observed.t, origin, rtol=0, atol=1e-6 * history.timeline.step)
    ]
    is_bars = fan[0]["target"] == "incident" and len(fan) > 1
    if is_bars or not np.isfinite(last).any():
        return fan
    if completed:
        return [completed, *fan]
    figures = dict.fromkeys(("median", "lower_50", "upper_50", "lower_95", "upper_95"), last.item())
    return [{"t": placed(history, np.array([origin]))[0], **figures}, *fan]


def _fan_traces(result: FinishedRun, canvas: Canvas, fan: list[Row]) -> list[Trace]:
    name = canvas.say("legend.projection" if result.is_conditional else "legend.forecast")
    style = {"color": figure.ACCENT, "width": 2.75}
    median = figure.line(name, times(fan), column(fan, "median"), style)
    return [*canvas.bands(fan), figure.anchored(median)]


def _paths(canvas: Canvas, fan: list[Row]) -> list[Trace]:
    say, history = canvas.say, canvas.history
    points, rows = history.points, []
    totals: dict[str, float] = {}
    for path, x, value in zip(
        points.paths, placed(history, history.t), points.values.tolist(), strict=True
    ):
        totals[path] = value + (totals.get(path, 0.0) if history.kind == "incident" else 0.0)
        rows.append({"path": path, "t": x, "value": totals[path]})
    thin = {"color": figure.DATA, "width": 1}
    traces = [figure.anchored(figure.line(say("legend.paths"), *by_path(rows, "value"), thin))]
    if fan:
        lasts = {row["path"]: row | {"median": row["value"]} for row in rows}
        named = [{**row, "path": row.get("path") or ""} for row in fan]
        ahead = sorted([*lasts.values(), *named], key=lambda row: row["path"])
        style = {"color": figure.ACCENT, "width": 1}
        traces.append(figure.line(say("legend.projection"), *by_path(ahead, "median"), style))
    return [figure.quiet(trace) for trace in traces]
