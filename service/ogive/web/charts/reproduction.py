"""The effective reproduction number of a fitted SIR model."""

from ogive.results.findings import position_of, when_of
from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.figure import Chart, View, column, times


def reproduction_chart(result: FinishedRun, canvas: Canvas) -> Chart | None:
    """None where the data do not determine R0, of which Re(t) is a multiple."""
    say = canvas.say
    rows = [row for row in result.rows("reproduction", model="sir") if row["quantity"] == "Re"]
    if not rows or not rows[0]["identified"]:
        return None
    known = sum(position_of(when_of(row)) <= result.data_through for row in rows)
    solid = figure.pen(0, width=2.75)
    data = [
        figure.line(name, times(part), column(part, "value"), style)
        for name, part, style in (
            ("Re(t)", rows[:known], solid),
            (say("legend.projection"), rows[known - 1 :], solid | {"dash": "3px,3px"}),
        )
    ]
    layout = canvas.layout(say("axis.reproduction")) | {"shapes": [figure.rule(y=1)]}
    return Chart(
        id="reproduction",
        title=say("chart.reproduction"),
        caption=say("caption.reproduction"),
        views=[View(data=data, layout=layout, source=result.url("reproduction", model="sir"))],
    )
