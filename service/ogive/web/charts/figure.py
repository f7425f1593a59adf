"""The parts of a figure. Every label passes through `literal` here, so no chart can forget to."""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ogive.results.findings import Row, when_of

Trace = dict[str, Any]
Column = Sequence[Any]

INK, DATA, ACCENT, ALARM = "#16283a", "#8593a1", "#0b62a4", "#96281b"
LATE = "#e69f00"
OUTER_BAND, INNER_BAND = "rgba(11,98,164,0.14)", "rgba(11,98,164,0.28)"
# Okabe and Ito's colours for colour-blind readers, with a dash each for black-and-white print.
_COLOURS = ("#0b62a4", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("solid", "6px,3px", "2px,3px", "9px,3px,2px,3px", "12px,4px")

_MOST_DOTS = 2000
# A longer line keeps its last points whole, and the lowest and highest of each earlier stretch.
_MOST_POINTS, _LAST_POINTS = 4000, 1000
_VALUE = "%{y:,.6~r}"
_SILENT = {"hoverinfo": "skip", "hovertemplate": ""}


@dataclass(frozen=True, kw_only=True)
class View:
    """One way to look at a chart, and the API URL of its figures.

    `recent` is where the x axis starts unless the reader asks for everything. `ceiling` is where
    the y axis stops at the latest, so that one runaway curve cannot flatten the others.
    """

    data: list[Trace]
    layout: Mapping[str, Any]
    source: str
    label: str = ""
    recent: str | float | None = None
    ceiling: float | None = None


@dataclass(frozen=True, kw_only=True)
class Chart:
    id: str
    title: str
    caption: str
    views: list[View]
    offers_log: bool = False
    downloads: Mapping[str, str] = field(default_factory=dict)

    @property
    def document(self) -> list[Mapping[str, Any]]:
        return [vars(view) for view in self.views]


def literal(text: str) -> str:
    """Plotly reads tags and entities in a label, links among them."""
    return html.escape(text, quote=False)


def column(rows: Sequence[Row], name: str) -> list[Any]:
    return [row[name] for row in rows]


def times(rows: Sequence[Row]) -> list[str | float]:
    return [when_of(row) for row in rows]


def axis(title: str) -> dict[str, Any]:
    return {"title": {"text": literal(title)}}


def pen(rank: int, *, width: float) -> dict[str, Any]:
    colour, dash = _COLOURS[rank % len(_COLOURS)], _DASHES[rank % len(_DASHES)]
    return {"color": colour, "dash": dash, "width": width}


def line(name: str, x: Column, y: Column, style: Mapping[str, Any]) -> Trace:
    return _trace(name, *_thinned(x, y)) | {"mode": "lines", "line": style}


def dots(name: str, x: Column, y: Column, *, colour: str = INK, size: float = 5) -> Trace:
    """Too many to tell apart become a line, which a browser draws far faster."""
    if len(y) > _MOST_DOTS:
        return line(name, x, y, {"color": colour, "width": 1})
    return _trace(name, x, y) | {"mode": "markers", "marker": {"color": colour, "size": size}}


def bars(name: str, x: Column, y: Column, *, colour: str = DATA) -> Trace:
    return _trace(name, x, y) | {"type": "bar", "marker": {"color": colour}}


def band(name: str, x: Column, lower: Column, upper: Column, fill: str) -> list[Trace]:
    unseen, shared = {"width": 0, "color": fill}, {"legendgroup": literal(name), "legendrank": 2000}
    return [
        line(name, x, lower, unseen) | shared | {"showlegend": False, **_SILENT},
        line(name, x, upper, unseen)
        | shared
        | {
            "fill": "tonexty",
            "fillcolor": fill,
            "customdata": lower,
            "hovertemplate": f"%{{customdata:,.6~r}} \N{EN DASH} {_VALUE}",
        },
    ]


def strokes(name: str, x: Column, lower: Column, upper: Column, style: Mapping[str, Any]) -> Trace:
    """A vertical line at each x."""
    ends = [end for low, high in zip(lower, upper, strict=True) for end in (low, high, None)]
    return (
        line(name, [], [], style) | {"x": [at for at in x for _ in range(3)], "y": ends} | _SILENT
    )


def quiet(trace: Trace) -> Trace:
    """Keep a trace out of the hover label."""
    return trace | _SILENT


def anchored(trace: Trace) -> Trace:
    """A log axis reaches down to the smallest positive value of such traces, and no further."""
    return trace | {"anchor": True}


def rule(*, x: str | float | None = None, y: float | None = None) -> dict[str, Any]:
    """A dotted line across the whole plot."""
    across = (
        {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1}
        if y is None
        else {"y0": y, "y1": y, "xref": "paper", "x0": 0, "x1": 1}
    )
    return {"type": "line", "line": {"color": DATA, "width": 1, "dash": "dot"}, **across}


def shade(start: str | float | None, end: str | float | None, colour: str) -> dict[str, Any]:
    across = {"x0": start, "x1": end, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "rect", "fillcolor": colour, "line": {"width": 0}, "layer": "below", **across}


def _thinned(x: Column, y: Column) -> tuple[Column, Column]:
    if len(y) <= _MOST_POINTS:
        return x, y
    earlier = len(y) - _LAST_POINTS
    kept = {0, *range(earlier, len(y)), *(at for at in range(earlier) if x[at] is None)}
    stretch = -(-2 * earlier // (_MOST_POINTS - _LAST_POINTS))
    for first in range(0, earlier, stretch):
        known = [at for at in range(first, min(first + stretch, earlier)) if y[at] is not None]
        kept |= {pick(known, key=y.__getitem__) for pick in (min, max)} if known else {first}
    return [x[at] for at in sorted(kept)], [y[at] for at in sorted(kept)]


def _trace(name: str, x: Column, y: Column) -> Trace:
    return {"name": literal(name), "x": x, "y": y, "hovertemplate": _VALUE}
