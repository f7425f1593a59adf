"""Each model's curve through the data, the cone of their projections, and the inflections."""

from itertools import pairwise

from ogive.results.fans import ENSEMBLE
from ogive.results.findings import Row, when_of
from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas, highest
from ogive.web.charts.figure import Chart, Trace, View, column, times
from ogive.web.charts.inflections import mark_inflections


def curves_chart(result: FinishedRun, canvas: Canvas, model: str) -> Chart:
    say = canvas.say
    targets = ["level"] if canvas.record.kind == "level" else ["cumulative", "incident"]
    return Chart(
        id="curves",
        title=say("chart.curves"),
        caption=say("caption.curves", model=canvas.model_name(model)),
        views=[
            _view(result, canvas, model, target)
            for target in targets
            # A rate is per unit of t and a projected count per step, which must then be the same.
            if target != "incident" or canvas.history.timeline.step == 1
        ],
        offers_log=True,
        downloads={say("chart.projections_csv"): result.url("forecast", format="csv")},
    )


def _view(result: FinishedRun, canvas: Canvas, model: str, target: str) -> View:
    say, is_rate = canvas.say, target == "incident"
    fitted, ahead = result.rows("fitted", model=model), result.fan(target, ENSEMBLE)
    observed = _observed_rates(fitted) if is_rate else column(fitted, "observed")
    reported = figure.dots(say("legend.reported"), times(fitted), observed, colour=figure.DATA)
    marks, labels = mark_inflections(
        result, canvas, model, "rate" if is_rate else "value", [*fitted, *ahead]
    )
    lowest, uppermost = column(ahead, "cone_lower"), column(ahead, "cone_upper")
    cone = figure.band(say("legend.cone"), times(ahead), lowest, uppermost, figure.OUTER_BAND)
    data: list[Trace] = [
        figure.anchored(reported),
        *(cone if len(result.ranking) > 1 else []),
        *canvas.model_lines(result, "rate" if is_rate else "fitted", target, model),
        *marks,
    ]
    layout = canvas.layout(canvas.quantity(target, result))
    return View(
        data=data,
        layout=layout | {"annotations": labels, "shapes": [figure.rule(x=when_of(fitted[-1]))]},
        source=result.url("fitted"),
        label=say(f"view.{target}", step=say(f"step.{canvas.step}")),
        ceiling=2 * highest(observed, column(ahead, "median")),
    )


def _observed_rates(fitted: list[Row]) -> list[float | None]:
    rates = [(b["observed"] - a["observed"]) / (b["t"] - a["t"]) for a, b in pairwise(fitted)]
    return [None, *rates]
