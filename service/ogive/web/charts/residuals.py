"""What a model leaves unexplained, and how that is correlated over time."""

from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.figure import Chart, View, column, times


def residuals_chart(result: FinishedRun, canvas: Canvas, model: str) -> Chart:
    say, unit, rows = canvas.say, canvas.record.unit, result.rows("fitted", model=model)
    name = say("axis.residual")
    trace = figure.dots(name, times(rows), column(rows, "residual"), colour=figure.ACCENT, size=4)
    layout = canvas.layout(f"{name} ({unit})" if unit else name) | {"showlegend": False}
    return Chart(
        id="residuals",
        title=say("chart.residuals"),
        caption=say("caption.residuals"),
        views=[View(data=[trace], layout=layout, source=result.url("fitted", model=model))],
    )


def correlation_charts(result: FinishedRun, canvas: Canvas, model: str) -> list[Chart]:
    say, charts = canvas.say, []
    for test in ("acf", "pacf"):
        rows = [row for row in result.rows("diagnostics", model=model) if row["test"] == test]
        if not rows:
            continue
        lags, limits = column(rows, "lag"), column(rows, "limit")
        below = [limit and -limit for limit in limits]
        data = [
            *figure.band(say("legend.chance"), lags, below, limits, figure.OUTER_BAND),
            figure.bars(test.upper(), lags, column(rows, "statistic"), colour=figure.ACCENT),
        ]
        layout = {
            "xaxis": figure.axis(say("axis.lag", steps=say(f"steps.{canvas.step}"))),
            "yaxis": figure.axis(say("axis.correlation")) | {"range": [-1.05, 1.05], "dtick": 0.5},
            "showlegend": False,
            "bargap": 0.55,
        }
        view = View(data=data, layout=layout, source=result.url("diagnostics", model=model))
        charts.append(
            Chart(id=test, title=say(f"chart.{test}"), caption=say(f"caption.{test}"), views=[view])
        )
    return charts
