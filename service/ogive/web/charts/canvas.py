"""What the charts of one series share: its axes, with their units, and its forecast fan."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ogive.engine.types import Array
from ogive.results.findings import Row
from ogive.results.finished import FinishedRun
from ogive.series.calendar import MONTHS_IN
from ogive.series.history import History
from ogive.store.register import SeriesRecord
from ogive.web.charts import figure
from ogive.web.charts.figure import Column, Trace, column, times
from ogive.web.headline import step_of
from ogive.wording.language import Language

_MOST_POINTS_ON_A_CURVE = 600
_MOST_PATHS = 200


@dataclass(frozen=True)
class Canvas:
    record: SeriesRecord
    history: History
    say: Language

    def layout(
        self, y_title: str, *, from_zero: bool = True, by_week: bool = False
    ) -> dict[str, Any]:
        return {
            "xaxis": self._time_axis(by_week or self.step == "week"),
            "yaxis": figure.axis(y_title) | {"rangemode": "tozero" if from_zero else "normal"},
        }

    def _time_axis(self, by_week: bool) -> dict[str, Any]:
        if not self.record.dated:
            return figure.axis(self.say("axis.t")) | {"type": "linear"}
        axis = figure.axis(self.say("axis.week" if by_week else "axis.date")) | {"type": "date"}
        if self.record.frequency not in MONTHS_IN:
            return axis
        # Ticks fall on the series' own dates. On 1 January, a year's end would look like the next.
        first = placed(self.history, self.history.t[:1])[0]
        return axis | {"tick0": first, "monthsPerStep": MONTHS_IN[self.record.frequency]}

    def quantity(self, target: str, result: FinishedRun | None = None) -> str:
        """The title of an axis that shows this target of a forecast, with its unit."""
        say, unit = self.say, self.record.unit
        if result and result.is_deflated:
            unit = say("axis.constant_money", unit=unit or say("axis.value"))
        if target in ("incident", "weekly"):
            step = "week" if target == "weekly" else self.step
            return say("axis.per", unit=unit or say("axis.count"), step=say(f"step.{step}"))
        start = result.run.request.get("start") if result else None
        if target == "cumulative" and start is not None and self.record.kind == "incident":
            since = say.day(start) if isinstance(start, str) else f"t = {start:g}"
            name = say("axis.total_since", start=since)
        else:
            name = say("axis.total" if target == "cumulative" else "axis.value")
        return f"{name} ({unit})" if unit else name

    @property
    def step(self) -> str:
        return step_of(self.record)

    @property
    def period_target(self) -> str:
        """What a period is judged by: daily counts go by the week."""
        if self.record.kind == "level":
            return "level"
        return "weekly" if self.history.is_daily else "incident"

    def threshold(self, x: Column) -> list[Trace]:
        if (threshold := self.record.threshold) is None:
            return []
        dashed = {"color": figure.ALARM, "width": 1.5, "dash": "6px,3px"}
        return [figure.line(self.say("legend.threshold"), x, [threshold] * len(x), dashed)]

    @property
    def fitted_target(self) -> str:
        """What curves and diffusions are fitted to."""
        return "level" if self.record.kind == "level" else "cumulative"

    def model_name(self, model: str) -> str:
        return self.say.term("model", model)

    def bands(self, rows: Sequence[Row]) -> list[Trace]:
        return [
            trace
            for mass, fill in ((95, figure.OUTER_BAND), (50, figure.INNER_BAND))
            for trace in figure.band(
                self.say(f"legend.range_{mass}"),
                times(rows),
                column(rows, f"lower_{mass}"),
                column(rows, f"upper_{mass}"),
                fill,
            )
        ]

    def model_lines(
        self, result: FinishedRun, name: str, target: str, examined: str
    ) -> list[Trace]:
        """Each model's column `name` of the fitted table, and its projection.

        They are not joined, since a projection with correlated errors sets out from the data.
        """
        traces = []
        for rank, ranked in enumerate(result.ranking):
            model = ranked["model"]
            past, ahead = thinned(result.rows("fitted", model=model)), result.fan(target, model)
            traces.append(
                figure.line(
                    self.model_name(model),
                    [*times(past), None, *times(ahead)],
                    [*column(past, name), None, *column(ahead, "median")],
                    figure.pen(rank, width=2.75 if model == examined else 1.5),
                )
            )
        return traces


def placed(history: History, t: Array) -> list[str | None] | list[float]:
    """Where a chart puts these times."""
    return history.timeline.dates(t) if history.timeline.dated else list(map(float, t))


def thinned(rows: Sequence[Row]) -> list[Row]:
    """A smooth curve needs no more points than a screen can show."""
    every = -(-len(rows) // _MOST_POINTS_ON_A_CURVE) or 1
    return [*rows[:-1:every], *rows[-1:]]


def by_path(rows: Sequence[Row], name: str) -> tuple[Column, Column]:
    """Times and one column, with a gap between paths so that one trace can draw them all."""
    x: list[Any] = []
    y: list[Any] = []
    paths = [list(path) for _, path in groupby(rows, key=lambda row: row.get("path"))]
    for own in paths[:: -(-len(paths) // _MOST_PATHS) or 1]:
        x += [*times(own), None]
        y += [*column(own, name), None]
    return x, y


def highest(*columns: Column) -> float:
    return float(max((value for each in columns for value in each if value is not None), default=0))
