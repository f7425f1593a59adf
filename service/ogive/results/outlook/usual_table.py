"""The `usual` table: the endemic channel around the newest observation."""

from collections.abc import Sequence

import numpy as np

from ogive.results.findings import Row
from ogive.results.tables import Table, cells
from ogive.series.history import History
from ogive.series.usual import period_of, periods_a_year, usual_range, values_by_period

# How much of a year the table reaches past the newest observation.
_AHEAD = 1 / 4


def usual_table(
    history: History, since: float = -np.inf, alarms: Sequence[Row] = ()
) -> Table | None:
    """A year of periods, with what was observed in each, and as the `alarms` of a fresh run
    completed it. None without three earlier years from the day `since` on."""
    if (period := period_of(history)) is None:
        return None
    year = periods_a_year(period)
    steps = np.arange(round(year)) + 1 - round((1 - _AHEAD) * year)
    t = history.t[-1] + history.week * steps
    usual = usual_range(history, t, since)
    if np.isnan(usual.median).all():
        return None
    observed = cells(values_by_period(history, t), 9)
    completed = {step: row["completed"] for step, row in enumerate(alarms, 1 - len(alarms))}
    return {
        "step": steps.tolist(),
        "date": history.timeline.dates(t),
        "observed": observed,
        "year_before": cells(values_by_period(history, t - round(year * history.week)), 9),
        **{f"usual_{name}": cells(column, 6) for name, column in usual._asdict().items()},
        "completed": list(map(completed.get, steps.tolist(), observed)),
    }
