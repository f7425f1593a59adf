"""This season against the usual range and the year before."""

from ogive.results.finished import FinishedRun
from ogive.results.outlook.summary import Outlook
from ogive.results.outlook.usual_table import usual_table
from ogive.results.tables import to_rows
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.figure import Chart, View, column, times
from ogive.web.charts.nowcast import incomplete, nowcast_traces

_USUAL = "rgba(0,158,115,0.2)"


def season_chart(
    result: FinishedRun | None, outlook: Outlook | None, canvas: Canvas
) -> Chart | None:
    if (table := usual_table(canvas.history, canvas.record.alarm_rules.first_day)) is None:
        return None
    say, record, rows = canvas.say, canvas.record, to_rows(table)
    x, lower, upper = times(rows), column(rows, "usual_lower"), column(rows, "usual_upper")
    thin, bold = {"color": figure.DATA, "width": 1.25}, {"color": figure.INK, "width": 2.25}
    data = [
        *figure.band(say("legend.usual"), x, lower, upper, _USUAL),
        figure.line(say("legend.year_before"), x, column(rows, "year_before"), thin),
        figure.anchored(figure.line(say("legend.reported"), x, column(rows, "observed"), bold)),
    ]
    target = canvas.period_target
    if result and outlook and not outlook.is_conditional:
        data += nowcast_traces(canvas, incomplete(result, target))
        ahead = [row for row in result.fan(target) if row["date"] in x]
        style = {"color": figure.ACCENT, "width": 2.75}
        data.append(
            figure.line(say("legend.forecast"), times(ahead), column(ahead, "median"), style)
        )
    data += canvas.threshold(x)
    layout = canvas.layout(canvas.quantity(target, result), by_week=target == "weekly")
    return Chart(
        id="season",
        title=say("chart.season"),
        caption=say("caption.season"),
        views=[View(data=data, layout=layout, source=f"/v1/series/{record.id}/usual")],
        offers_log=True,
    )
