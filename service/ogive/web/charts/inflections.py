"""A model's inflections as marks on its curve, each labelled with its date."""

from collections.abc import Sequence
from typing import Any

from ogive.results.findings import Row, is_determined, when_of
from ogive.results.finished import FinishedRun
from ogive.web.charts import figure
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.figure import Trace, column, times


def mark_inflections(
    result: FinishedRun, canvas: Canvas, model: str, height: str, drawn: Sequence[Row]
) -> tuple[list[Trace], list[dict[str, Any]]]:
    """Marks and labels for those that the data determine, within the times of the rows `drawn`."""
    say, t = canvas.say, column(drawn, "t")
    rows = [
        row
        for row in result.rows("inflections", model=model)
        if is_determined(row) and row[height] is not None and min(t) <= row["t"] <= max(t)
    ]
    if not rows:
        return [], []
    marks = figure.dots(say("legend.inflections"), times(rows), column(rows, height), size=11)
    marks["marker"] |= {"symbol": "diamond", "line": {"color": "white", "width": 1.5}}
    labels = []
    for row in rows:
        name = say.term("point", point_name(row))
        # Above a rising curve and to its left there is room, unless the plot begins there.
        is_early = row["t"] - min(t) < 0.25 * (max(t) - min(t))
        is_descending = height == "rate" and point_name(row) in ("peak", "max_deceleration")
        to_right = is_early or is_descending
        labels.append(
            {
                "x": when_of(row),
                "y": row[height],
                "text": "<br>".join(map(figure.literal, (name, say.moment(row) or ""))),
                "xanchor": "left" if to_right else "right",
                "align": "left" if to_right else "right",
                "ax": 26 if to_right else -26,
                "ay": 8 if is_early and height != "rate" and point_name(row) != "peak" else -22,
            }
        )
    return [figure.quiet(marks)], labels


def point_name(row: Row) -> str:
    """SIR's inflection is the peak of active cases, which comes after totals grow fastest."""
    return "peak" if (row["model"], row["point"]) == ("sir", "inflection") else str(row["point"])
