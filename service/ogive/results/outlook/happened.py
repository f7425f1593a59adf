"""The part of an outlook row that says what the counts have done. It takes nothing from the
forecast."""

import math
from dataclasses import replace

import numpy as np

from ogive.engine.growth import Growth, recent_growth
from ogive.engine.types import Array
from ogive.results.episodes import Reason, episodes_of
from ogive.results.findings import Findings
from ogive.results.outlook.direction import is_end_in_doubt
from ogive.results.tables import Row, cells
from ogive.series.calendar import MONTHS_IN
from ogive.series.history import History

COLUMNS = (
    *("expected", "periods", "trend", "trend_periods", "growth", "growth_lower", "growth_upper"),
    *("doubling_time", "halving_time"),
)

# In periods: a quarter of a year in weeks, and half a year in months.
_LONGEST_SPAN, _LONGEST_IN_MONTHS = 13, 6
# Of the logarithm of a last count that looks incomplete.
_UNTOLD_DOUBT = 0.6
_FEWEST_DAYS = 6
_WIDTH_95 = 3.92


def what_happened(findings: Findings, history: History) -> Row:
    if not (alarms := findings.stored.get("alarms")):
        return {}
    periods = next((one.periods for one in episodes_of(alarms)[-1:] if one.open), None)
    row = {"expected": alarms["baseline"][-1], "periods": periods, **_trend(findings, history)}
    # A line through the last months may still slope down where the newest count breaks it.
    if (periods, alarms["reason"][-1], row.get("trend")) == (1, Reason.ABOVE_EXPECTED, "down"):
        row |= {"trend": "unclear", "halving_time": None}
    return row


def _trend(findings: Findings, history: History) -> Row:
    counts = np.array(findings.stored["alarms"]["completed"], dtype=np.float64)
    if history.kind == "level" and (counts < 0).any():
        return {}
    counts /= history.one_case(counts)
    doubts = _doubts(findings, history, counts.size)
    longest = _LONGEST_IN_MONTHS if history.timeline.frequency in MONTHS_IN else _LONGEST_SPAN
    if is_end_in_doubt(findings):
        found = _despite_the_end(counts, longest)
    else:
        found = recent_growth(counts, doubts, longest=longest)
    if found is None and history.is_daily:
        found = _rise_by_day(history, history.t_at(findings.data_through))
    if found is None:
        return {}
    length = history.period_length
    rates = np.array([found.rate, found.lower, found.upper]) / length
    times = np.array([found.doubling_time, found.halving_time], dtype=np.float64) * length
    figures = cells(np.concatenate([rates.round(12), times]), 3)
    return {
        "trend": found.trend,
        "trend_periods": found.periods,
        **dict(zip(COLUMNS[-5:], figures, strict=True)),
    }


def _despite_the_end(counts: Array, longest: int) -> Growth | None:
    """Counts that look incomplete can show a rise. A fall must show before the last two."""
    found = recent_growth(counts, np.r_[np.zeros(counts.size - 1), _UNTOLD_DOUBT], longest=longest)
    if found is None or found.trend == "up":
        return found
    earlier = recent_growth(counts[:-2], longest=longest)
    return found if earlier and earlier.trend == "down" else replace(found, trend="unclear")


def _rise_by_day(history: History, end: float) -> Growth | None:
    """In weeks, for a series too young to have three. A fall over days may be only a weekend."""
    t = end - history.timeline.step * np.arange(_LONGEST_SPAN * 2)[::-1]
    is_level = history.kind == "level"
    days = history.totals_at(t) if is_level else history.sums(t - history.timeline.step, t)
    found = recent_growth(days / history.one_case(days))
    if found is None or found.trend != "up" or found.periods < _FEWEST_DAYS:
        return None
    rates = {name: 7 * getattr(found, name) for name in ("rate", "lower", "upper")}
    return replace(found, periods=2, **rates)


def _doubts(findings: Findings, history: History, size: int) -> Array:
    """The standard deviation of each period's logarithm, from the nowcast's band."""
    doubts, every = np.zeros(size), history.steps_in_period if history.kind == "level" else 1
    target = "level" if history.kind == "level" else "weekly" if history.is_daily else "incident"
    alarms = findings.stored["alarms"]
    is_open = alarms["completed"] != alarms["observed"]
    for row in findings.rows("nowcast", target=target) if is_open else ():
        back, rest = divmod(-row["step"], every)
        if not rest and back < size and (row["upper_95"] or 0) > 0:
            small = 1 if history.is_count else row["upper_95"] / 100
            ratio = (row["upper_95"] + small) / (max(row["lower_95"], 0) + small)
            doubts[-1 - back] = math.log(ratio) / _WIDTH_95
    return doubts
