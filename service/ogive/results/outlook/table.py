"""A run's `outlook` table: one row, and the figures by which it is ranked among many."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ogive.results.fans import BANDS, ENSEMBLE, StoredFan, chance_above, select_fans
from ogive.results.findings import Findings, position_of, when_of
from ogive.results.outlook import happened
from ogive.results.outlook.coming import against_last_period, coming_periods
from ogive.results.outlook.signs import Signs, signs_of
from ogive.results.tables import Row, Table, cells, from_rows
from ogive.series.alerting import DEFAULTS, Alerting
from ogive.series.history import History
from ogive.series.usual import usual_range

COLUMNS = (
    *("target", "reported", "completed", "period_end", *BANDS, "conditional"),
    *("direction", "chance_rising", "usual_lower", "usual_upper", "chance_above_usual"),
    *("chance_peaked", "warnings", "serious_warnings", "chance_full"),
    *happened.COLUMNS,
)
# The tables that the row is made from.
SOURCES = ("forecast", "nowcast", "alarms", "cleaning", "weights", "wave_forecast")


def outlook_table(
    findings: Findings, history: History, alerting: Alerting = DEFAULTS
) -> tuple[Table, Signs]:
    cautions = findings.cautions
    row: Row = {
        "warnings": " ".join(one.code for one in cautions),
        "serious_warnings": " ".join(one.code for one in cautions if one.is_serious),
        "chance_peaked": next((r["chance_peaked"] for r in findings.rows("wave_forecast")), None),
        **happened.what_happened(findings, history),
    }
    last = {name: column[-1] for name, column in findings.stored.get("alarms", {}).items()}
    usual_last = np.nan
    for coming in coming_periods(findings, history)[:1]:
        row |= against_last_period(findings, history, coming)
        row |= {name: coming[name] for name in ("target", *BANDS)}
        row |= {"period_end": when_of(coming), "conditional": findings.is_conditional}
        if history.meaning.ceiling is not None:
            own = [one for one in findings.fan(history.kind) if one["t"] <= coming["t"]]
            row["chance_full"] = own[-1].get("chance_full") if own else None
        if coming["target"] != "cumulative":
            ends = np.array([findings.data_through, position_of(when_of(coming))])
            usual = usual_range(history, history.timeline.t(ends), alerting.first_day)
            lower, upper = cells(np.array([usual.lower[1], usual.upper[1]]), 6)
            usual_last = float(usual.upper[0])
            chance = chance_of_exceeding(findings.stored["forecast"], row, upper)
            row |= {"usual_lower": lower, "usual_upper": upper, "chance_above_usual": chance}
    # After a jump the forecast rightly expects less, but "falling" would be read as good news.
    is_new = last and last["alarm"] and row.get("trend") != "down"
    if row.get("direction") == "falling" and (is_new or row.get("periods") == 1):
        row["direction"] = None
    return from_rows([row], COLUMNS), signs_of(row, last, usual_last, history)


def chance_of_exceeding(fans: Sequence[StoredFan], row: Row, limit: float | None) -> float | None:
    """For the row's period. A projection of curves is not calibrated, so it gives no chances."""
    if limit is None or row["conditional"] is not False:
        return None
    (fan,) = select_fans(fans, target=str(row["target"]), model=ENSEMBLE)
    # A step may be dated by its first day, which is still after the end of the step before.
    end: Any = row["period_end"]
    steps = fan["columns"]["date" if isinstance(end, str) else "t"]
    chance = chance_above(fan, limit, sum(at is not None and at <= end for at in steps))
    return chance and round(chance, 3)
