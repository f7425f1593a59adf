"""The few figures that a run keeps so that its series can be ranked without reading its tables."""

import math
from typing import Any, NamedTuple

from ogive.results.episodes import is_low
from ogive.results.findings import Row
from ogive.series.history import History

ABOVE_USUAL, UP = "above_usual", "up"

# Fewer cases than this are no outbreak, however rare the disease.
_FEWEST = 5


class Signs(NamedTuple):
    """`expected` is the forecast's median and `excess` how far that lies above the last period;
    None for a projection of curves.

    The rest are of the last period. `signal` is the reason of its episode, or else `ABOVE_USUAL`
    or `UP`. `surplus` is how far it lies from what its signal compares it with; None if nothing
    was expected of it.
    """

    expected: float | None
    excess: float | None
    signal: str | None = None
    observed: float | None = None
    surplus: float | None = None


def signs_of(row: Row, last: Row, usual: float, history: History) -> Signs:
    """From an outlook `row`, the `last` row of `alarms` if any, and the most that is `usual` in
    that period. A rise within that is the season's, and no signal."""
    expected, rise = row.get("median"), None
    if expected is not None and not row["conditional"]:
        rise = excess(expected, expected if row["completed"] is None else row["completed"])
    if last.get("observed") is None:
        return Signs(expected, rise)
    count = last["observed"] if last["completed"] is None else last["completed"]
    signal, compared = _signal(row, last, count, usual, history)
    surplus = None if compared is None else excess(count, compared)
    if surplus and is_low(signal):
        surplus = -surplus
    return Signs(expected, rise, signal, last["observed"], surplus)


def _signal(
    row: Row, last: Row, count: float, usual: float, history: History
) -> tuple[str | None, Any]:
    if last["reason"] or (history.is_count and count < _FEWEST) or count <= usual:
        return last["reason"], last["baseline"]
    # One period in twenty is above its usual range by chance, so the next must be likely to be.
    if count > usual and (row.get("chance_above_usual") or 0) > 0.5:
        return ABOVE_USUAL, usual
    if row.get("trend") == "up":
        span = (row["trend_periods"] - 1) * history.period_length
        return UP, count * math.exp(-row["growth"] * span)
    return None, last["baseline"]


def excess(count: float, limit: float) -> float:
    """In units of counting noise: 30 against 5 leads 1,100 against 1,000, and that 2 against 1."""
    return (count - limit) / math.sqrt(abs(limit) + 1)
