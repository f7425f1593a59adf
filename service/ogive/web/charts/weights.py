"""The models' AICc weights."""

from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.figure import Chart, View, column


def weights_chart(result: FinishedRun, canvas: Canvas) -> Chart:
    say, ranking = canvas.say, result.ranking
    names = [figure.literal(canvas.model_name(row["model"])) for row in ranking]
    trace = figure.quiet(figure.bars(say("table.weight"), column(ranking, "weight"), names)) | {
        "orientation": "h",
        "marker": {"color": [figure.pen(rank, width=0)["color"] for rank in range(len(ranking))]},
        "text": [figure.literal(say.percent(row["weight"])) for row in ranking],
        "textposition": "outside",
        "cliponaxis": False,
    }
    share = {"range": [0, 1.15], "tickformat": ".0%", "tickvals": [0, 0.5, 1], "showgrid": True}
    layout = {
        "xaxis": figure.axis(say("axis.weight")) | share,
        "yaxis": {"autorange": "reversed", "showgrid": False, "type": "category"},
        "showlegend": False,
        "bargap": 0.4,
    }
    return Chart(
        id="weights",
        title=say("chart.weights"),
        caption=say("caption.weights"),
        views=[View(data=[trace], layout=layout, source=result.url("weights"))],
    )
