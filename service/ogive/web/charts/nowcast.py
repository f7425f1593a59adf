"""What is still to be reported, so that no chart shows late reports as a decline."""

from itertools import dropwhile

from ogive.results.findings import Row
from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.figure import Trace, column, times


def incomplete(result: FinishedRun, target: str) -> list[Row]:
    """The nowcast, from the first period that is expected to change."""
    rows = [row for row in result.rows("nowcast", target=target) if row["median"] is not None]
    return list(dropwhile(lambda row: row["reported"] in (None, row["median"]), rows))


def nowcast_traces(canvas: Canvas, rows: list[Row], *, on_bars: bool = False) -> list[Trace]:
    if not rows:
        return []
    say, x = canvas.say, times(rows)
    if on_bars:
        rest = [row["median"] - (row["reported"] or 0) for row in rows]
        expected = figure.bars(say("legend.remainder"), x, rest, colour=figure.LATE)
        expected["base"] = column(rows, "reported")
    else:
        style = {"color": figure.LATE, "width": 2.25}
        expected = figure.line(say("legend.completed"), x, column(rows, "median"), style)
    lower, upper = column(rows, "lower_95"), column(rows, "upper_95")
    pen = {"color": figure.INK, "width": 1}
    whiskers = figure.strokes(expected["name"], x, lower, upper, pen) | {"showlegend": False}
    return [expected, whiskers]
