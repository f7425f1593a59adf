"""The last weeks or periods and the next, as a small inline SVG. Days show as 7-day sums."""

from dataclasses import dataclass, replace

import numpy as np

from ogive.engine.types import Array
from ogive.results.findings import Findings, position_of, when_of
from ogive.results.outlook.summary import Outlook, Summary
from ogive.series.history import History

_WIDTH, _HEIGHT, _MARGIN = 160, 46, 3
_PERIODS = 12


@dataclass(frozen=True)
class Sparkline:
    """SVG path data. `ahead` and `wedge` are the forecast and its range, and may be empty."""

    line: str
    ahead: str
    wedge: str
    width: int = _WIDTH
    height: int = _HEIGHT


def sparkline(summary: Summary) -> Sparkline | None:
    history, outlook = summary.history, summary.outlook
    if history is None or history.points.has_several_paths:
        return None
    if summary.result and not summary.staleness:
        history = _completed(history, summary.result)
    span = history.week
    if outlook:
        span = history.t_at(outlook.coming.until) - history.t_at(outlook.coming.after)
    is_flow = outlook.is_flow if outlook else history.kind != "level"
    step = history.timeline.step
    steps = min(round(_PERIODS * span / step), int((history.t[-1] - history.t[0]) / step))
    t = history.t[-1] - step * np.arange(steps, -1, -1, dtype=np.float64)
    values = history.sums(t - span, t) if is_flow else history.totals_at(t)
    is_known = np.isfinite(values)
    if not is_known.any():
        return None
    coming = _coming(history, outlook, float(values[-1]))
    first, end = t[is_known][0], t[-1] + span
    every = np.concatenate([values[is_known], coming])
    low = min(every.min(), 0.0) if is_flow else every.min()
    # A wide range is cut off, rather than left to flatten the data.
    high = min(every.max(), low + 1.5 * (np.nanmax([*values, *coming[:1]]) - low))

    def place(at: float, value: float) -> str:
        x = _MARGIN + (_WIDTH - 2 * _MARGIN) * (at - first) / (end - first)
        share = min((value - low) / (high - low), 1.0) if high > low else 0.0
        return f"{x:.1f} {_HEIGHT - _MARGIN - (_HEIGHT - 2 * _MARGIN) * share:.1f}"

    follows_a_gap = np.concatenate([[True], ~is_known[:-1]])
    line = "".join(
        f"M{place(at, value)}h0" if is_first else f"L{place(at, value)}"
        for at, value, is_first in np.column_stack([t, values, follows_a_gap])[is_known].tolist()
    )
    if not coming.size:
        return Sparkline(line, "", "")
    last = place(t[-1], values[-1])
    median, lower, upper = (place(end, value) for value in coming)
    return Sparkline(line, f"M{last}L{median}", f"M{last}L{lower}L{upper}Z")


def _completed(history: History, result: Findings) -> History:
    """With the nowcast's medians in place of the last reports, which would look like a decline."""
    rows = result.rows("nowcast", target=history.kind)
    final = {position_of(when_of(row)): row["median"] for row in rows if row["median"] is not None}
    points = history.points
    values = [
        final.get(at, value) for at, value in zip(points.positions, points.values, strict=True)
    ]
    return replace(history, points=replace(points, values=np.array(values)))


def _coming(history: History, outlook: Outlook | None, last: float) -> Array:
    """The median and its limits, if they follow on from the last point."""
    if outlook is None or outlook.coming.after != history.points.positions[-1] or np.isnan(last):
        return np.empty(0)
    coming = outlook.coming
    figures = np.array([coming.median, coming.lower_95, coming.upper_95], dtype=np.float64)
    return np.where(np.isnan(figures), coming.median, figures)
