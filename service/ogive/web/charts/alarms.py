"""The last year's counts against their limits, with the alarms marked."""

from ogive.results.episodes import is_low
from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.figure import Chart, View, column, times


def alarms_chart(result: FinishedRun | None, canvas: Canvas) -> Chart | None:
    rows = result.rows("alarms") if result else []
    if not (result and any(row["limit"] is not None or row["reason"] for row in rows)):
        return None
    say, x = canvas.say, times(rows)
    limit = {"color": figure.ALARM, "width": 1.25, "dash": "2px,3px", "shape": "hvh"}
    data = [
        figure.anchored(figure.bars(say("legend.reported"), x, column(rows, "observed"))),
        figure.line(say("legend.expected"), x, column(rows, "baseline"), {"color": figure.INK}),
        figure.line(say("legend.limit"), x, column(rows, "limit"), limit),
    ]
    rest = [max((row["completed"] or 0) - (row["observed"] or 0), 0) or None for row in rows]
    if any(rest):
        to_come = figure.bars(say("legend.remainder"), x, rest, colour=figure.LATE)
        data.insert(1, to_come | {"base": column(rows, "observed")})
    data += canvas.threshold(x)
    marks = {
        ("alarm", "triangle-up"): [row for row in rows if row["alarm"]],
        ("still_high", "triangle-up-open"): [
            row for row in rows if row["reason"] and not (row["alarm"] or is_low(row["reason"]))
        ],
        ("far_below", "triangle-down"): [row for row in rows if is_low(row["reason"])],
    }
    for (name, symbol), marked in marks.items():
        if marked:
            y = column(marked, "observed")
            dots = figure.dots(
                say(f"legend.{name}"), times(marked), y, colour=figure.ALARM, size=11
            )
            data.append(dots | {"marker": dots["marker"] | {"symbol": symbol}, "cliponaxis": False})
    target = canvas.period_target
    layout = canvas.layout(canvas.quantity(target), by_week=target == "weekly")
    source = f"/v1/runs/{result.run.id}/alarms"
    return Chart(
        id="alarms",
        title=say("chart.alarms"),
        caption=say("caption.alarms"),
        views=[View(data=data, layout=layout | {"barmode": "overlay"}, source=source)],
        offers_log=True,
    )
