"""The whole history, with each wave shaded."""

import numpy as np

from ogive.results.finished import FinishedRun
from ogive.results.tables import cells
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas, placed
from ogive.web.charts.figure import Chart, View
from ogive.web.charts.nowcast import incomplete, nowcast_traces

_SHADES = ("rgba(11,98,164,0.12)", "rgba(230,159,0,0.14)")


def waves_chart(result: FinishedRun, canvas: Canvas) -> Chart | None:
    """A single wave is plain to see in the forecast's chart."""
    waves, say, history = result.rows("waves"), canvas.say, canvas.history
    if len(waves) < 2 or not history.points.dated:
        return None
    count = int((history.t[-1] - history.counted_since) / history.week)
    ends = history.t[-1] - history.week * np.arange(count)[::-1]
    x, counts = placed(history, ends), cells(history.sums(ends - history.week, ends))
    line = figure.line(say("legend.reported"), x, counts, {"color": figure.INK, "width": 1.5})
    shapes = [
        figure.shade(wave["start"], wave["end"] or x[-1], _SHADES[wave["wave"] % 2])
        for wave in waves
    ]
    target = "weekly" if history.is_daily else "incident"
    layout = canvas.layout(canvas.quantity(target), by_week=history.is_daily) | {"shapes": shapes}
    data = [figure.anchored(line), *nowcast_traces(canvas, incomplete(result, target))]
    return Chart(
        id="waves",
        title=say("chart.waves"),
        caption=say("caption.waves"),
        views=[View(data=data, layout=layout, source=result.url("waves"))],
        offers_log=True,
    )
