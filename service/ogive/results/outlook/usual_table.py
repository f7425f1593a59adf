"""The `usual` table: the endemic channel around the newest observation."""

import numpy as np

from ogive.results.tables import Table, cells
from ogive.series.history import History
from ogive.series.usual import period_of, periods_a_year, usual_range, values_by_period

# How much of a year the table reaches past the newest observation.
_AHEAD = 1 / 4


def usual_table(history: History) -> Table | None:
    """A year of periods, with what was observed in each. None without three earlier years."""
    if (period := period_of(history)) is None:
        return None
    year = periods_a_year(period)
    steps = np.arange(round(year)) + 1 - round((1 - _AHEAD) * year)
    t = history.t[-1] + history.week * steps
    usual = usual_range(history, t)
    if np.isnan(usual.median).all():
        return None
    return {
        "step": steps.tolist(),
        "date": history.timeline.dates(t),
        "observed": cells(values_by_period(history, t), 9),
        "year_before": cells(values_by_period(history, t - round(year * history.week)), 9),
        **{f"usual_{name}": cells(column, 6) for name, column in usual._asdict().items()},
    }
