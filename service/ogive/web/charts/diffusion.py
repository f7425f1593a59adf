"""The observed paths within the distribution that a fitted diffusion gives them."""

from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas, by_path, highest
from ogive.web.charts.figure import Chart, View, column, times
from ogive.web.charts.inflections import mark_inflections


def diffusion_chart(result: FinishedRun, canvas: Canvas, model: str) -> Chart:
    say = canvas.say
    law = result.rows("functions", model=model)
    x, observed = by_path(result.rows("fitted", model=model), "observed")
    paths = figure.line(say("legend.paths"), x, observed, {"color": figure.DATA, "width": 1})
    marks, labels = mark_inflections(result, canvas, model, "value", law)
    centres = [
        figure.line(
            say(f"legend.{name}"), times(law), column(law, name), figure.pen(rank, width=2.25)
        )
        for rank, name in enumerate(("mean", "mode"))
    ]
    view = View(
        data=[*canvas.bands(law), figure.anchored(figure.quiet(paths)), *centres, *marks],
        layout=canvas.layout(canvas.quantity(canvas.fitted_target, result))
        | {"annotations": labels},
        source=result.url("functions", model=model),
        ceiling=2 * highest(observed, column(law, "median")),
    )
    return Chart(
        id="diffusion",
        title=say("chart.diffusion"),
        caption=say("caption.diffusion", model=canvas.model_name(model)),
        views=[view],
        offers_log=True,
    )
