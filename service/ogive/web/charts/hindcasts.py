"""Past forecasts against what happened."""

from ogive.results.fans import ENSEMBLE
from ogive.results.findings import Row
from ogive.results.finished import FinishedRun
from ogive.results.outlook.coming import HEADLINE_TARGETS
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas, highest
from ogive.web.charts.figure import Chart, View, column, times

_MOST_VIEWS = 4


def hindcasts_chart(result: FinishedRun, canvas: Canvas) -> Chart | None:
    found = (result.rows("hindcasts", model=ENSEMBLE, target=target) for target in HEADLINE_TARGETS)
    if (rows := next(filter(None, found), None)) is None:
        return None
    say = canvas.say
    steps = sorted(set(column(rows, "step")))
    if len(steps) > _MOST_VIEWS:
        steps = [steps[0], steps[(len(steps) - 1) // 2], steps[-1]]
    held = sum(row["lower_95"] <= row["observed"] <= row["upper_95"] for row in rows)
    return Chart(
        id="hindcasts",
        title=say("chart.hindcasts"),
        caption=say("caption.hindcasts", held=say.number(held), count=say.number(len(rows))),
        views=[
            _view(result, canvas, [row for row in rows if row["step"] == step]) for step in steps
        ],
        offers_log=True,
    )


def _view(result: FinishedRun, canvas: Canvas, rows: list[Row]) -> View:
    say, target, ahead, x = canvas.say, rows[0]["target"], rows[0]["step"], times(rows)
    width = 14 if len(rows) <= 12 else 7 if len(rows) <= 30 else 4
    ranges = [
        figure.strokes(
            say(f"legend.range_{mass}"),
            x,
            column(rows, f"lower_{mass}"),
            column(rows, f"upper_{mass}"),
            {"color": colour, "width": width},
        )
        | {"legendrank": 2000}
        for mass, colour in ((95, "#cfe0ed"), (50, "#8fb7d6"))
    ]
    median = figure.dots(
        say("legend.forecast"), x, column(rows, "median"), colour=figure.ACCENT, size=width
    )
    median["marker"] |= {"symbol": "line-ew", "line": {"color": figure.ACCENT, "width": 2.5}}
    happened = figure.dots(say("legend.happened"), x, column(rows, "observed"), size=8)
    step = "week" if target == "weekly" else canvas.step
    unit = say(f"{'step' if ahead == 1 else 'steps'}.{step}")
    return View(
        data=[*ranges, figure.anchored(median), figure.anchored(happened)],
        layout=canvas.layout(
            canvas.quantity(target), from_zero=target != "level", by_week=target == "weekly"
        ),
        source=result.url("hindcasts", model=ENSEMBLE, target=target),
        label=say("view.ahead", count=ahead, steps=unit),
        ceiling=3 * highest(column(rows, "observed"), column(rows, "median")),
    )
