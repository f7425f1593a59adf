"""A run's `outlook` table: one row, and the figures by which it is ranked among many."""

from collections.abc import Sequence

import numpy as np

from ogive.results.fans import BANDS, ENSEMBLE, StoredFan, chance_above, select_fans
from ogive.results.findings import Findings
from ogive.results.outlook.coming import outlook_of
from ogive.results.outlook.concern import Signs, signs_of
from ogive.results.tables import Row, Table, cells, from_rows
from ogive.series.history import History
from ogive.series.points import position_cell
from ogive.series.usual import usual_range

COLUMNS = (
    *("target", "reported", "completed", "period_end", *BANDS, "conditional"),
    *("direction", "chance_rising", "usual_lower", "usual_upper", "chance_above_usual"),
    *("chance_peaked", "warnings", "serious_warnings"),
)
# The tables that the row is made from.
SOURCES = ("forecast", "nowcast", "cleaning", "weights", "wave_forecast")


def outlook_table(findings: Findings, history: History) -> tuple[Table, Signs]:
    cautions = findings.cautions
    row: Row = {
        "warnings": " ".join(one.code for one in cautions),
        "serious_warnings": " ".join(one.code for one in cautions if one.is_serious),
        "chance_peaked": next((r["chance_peaked"] for r in findings.rows("wave_forecast")), None),
    }
    if outlook := outlook_of(findings, history, is_stale=False):
        coming = vars(outlook.coming)
        row |= {
            "target": outlook.target,
            "reported": outlook.previous,
            "completed": outlook.completed,
            "period_end": position_cell(outlook.coming.until, dated=history.points.dated),
            **{name: coming[name] for name in BANDS},
            "conditional": outlook.is_conditional,
            "direction": outlook.direction,
            "chance_rising": _rounded(outlook.chance_rising),
        }
        if outlook.target != "cumulative":
            usual = usual_range(history, np.array([history.t_at(outlook.coming.until)]))
            lower, upper = cells(np.concatenate([usual.lower, usual.upper]), 6)
            chance = chance_of_exceeding(findings.stored["forecast"], row, upper)
            row |= {"usual_lower": lower, "usual_upper": upper, "chance_above_usual": chance}
    return from_rows([row], COLUMNS), signs_of(row, is_counts=history.is_whole)


def chance_of_exceeding(fans: Sequence[StoredFan], row: Row, limit: float | None) -> float | None:
    """For the row's period. A projection of curves is not calibrated, so it gives no chances."""
    if limit is None or row["conditional"] is not False:
        return None
    (fan,) = select_fans(fans, target=str(row["target"]), model=ENSEMBLE)
    ends = fan["columns"]["date" if isinstance(row["period_end"], str) else "t"]
    return _rounded(chance_above(fan, limit, ends.index(row["period_end"]) + 1))


def _rounded(chance: float | None) -> float | None:
    return None if chance is None else round(chance, 3)
