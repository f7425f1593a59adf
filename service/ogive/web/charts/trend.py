"""The sales trends through the values as sent, or in constant money."""

from ogive.results.findings import when_of
from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas, highest
from ogive.web.charts.figure import Chart, View, column, times
from ogive.web.charts.inflections import mark_inflections


def trend_chart(result: FinishedRun, canvas: Canvas, model: str) -> Chart:
    say, target = canvas.say, result.run.series_kind
    fitted, ahead = result.rows("fitted", model=model), result.fan(target)
    x, observed = times(fitted), column(fitted, "observed")
    marks, labels = mark_inflections(result, canvas, model, "value", [*fitted, *ahead])
    name = say("legend.constant_money" if result.is_deflated else "legend.reported")
    data = [
        figure.anchored(figure.dots(name, x, observed, colour=figure.DATA)),
        *canvas.bands(ahead),
        *canvas.model_lines(result, "fitted", target, model),
        *marks,
    ]
    layout = canvas.layout(canvas.quantity(target, result), from_zero=False)
    views = [
        View(
            data=data,
            layout=layout | {"annotations": labels, "shapes": [figure.rule(x=when_of(fitted[-1]))]},
            source=result.url("fitted"),
            label=say("view.trends"),
            ceiling=2 * highest(observed, column(ahead, "median")),
        )
    ]
    return Chart(
        id="trend",
        title=say("chart.trend"),
        caption=say("caption.trend"),
        views=[*views, _money_view(result, canvas, model)] if result.is_deflated else views,
        offers_log=True,
        downloads={say("chart.projections_csv"): result.url("forecast", format="csv")},
    )


def _money_view(result: FinishedRun, canvas: Canvas, model: str) -> View:
    say, target = canvas.say, result.run.series_kind
    fitted, ahead = result.rows("fitted", model=model), result.fan(target)
    x, data = [*times(fitted), None, *times(ahead)], []
    for rank, (name, past, future) in enumerate(
        [("constant_money", "observed", "median"), ("nominal_money", "nominal", "nominal_median")]
    ):
        values = [*column(fitted, past), None, *(row.get(future) for row in ahead)]
        style = figure.pen(rank, width=2)
        trace = figure.line(say(f"legend.{name}"), x, values, style)
        data.append(figure.anchored(trace))
    layout = canvas.layout(canvas.quantity(target)) | {
        "shapes": [figure.rule(x=when_of(fitted[-1]))]
    }
    return View(data=data, layout=layout, source=result.url("fitted"), label=say("view.money"))
