"""The `parameters` and `inflections` tables. Each run kind names the columns that it gives."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ogive.engine import Estimate, trends
from ogive.engine.types import Array
from ogive.results.tables import Row, Table, from_rows
from ogive.series import Timeline

PARAMETERS = ("model", "parameter", "estimate", "se", "lower", "upper", "identified")
WHEN = ("t", "date", "t_lower", "t_upper", "date_lower", "date_upper")
_INFLECTIONS = ("model", "point", "t", "date", "value", "rate", "t_lower", "t_upper", "within_data")

Estimates = Mapping[str, Estimate | trends.Estimate]


class Turns(NamedTuple):
    """A model's inflection times, its value and rate at any times, and the times of its data."""

    model: str
    times: Estimates
    value: Callable[[Array], Array]
    rate: Callable[[Array], Array]
    observed: Array


def parameters_table(models: Mapping[str, Estimates], columns: Sequence[str] = PARAMETERS) -> Table:
    rows = (
        {"model": model, "parameter": name, **vars(figure)}
        for model, estimates in models.items()
        for name, figure in _of_one_type(estimates).items()
    )
    return from_rows(rows, columns, only=True)


def inflections_table(
    models: Iterable[Turns], timeline: Timeline, columns: Sequence[str] = _INFLECTIONS
) -> Table:
    rows: list[Row] = []
    for turns in models:
        times = _of_one_type(turns.times)
        t = np.array([time.estimate for time in times.values()], dtype=np.float64)
        is_within = (turns.observed.min() <= t) & (t <= turns.observed.max())
        rows += [
            {"model": turns.model, "point": point, **when(time, timeline), "value": value}
            | {"rate": rate, "identified": time.identified, "within_data": within}
            for (point, time), value, rate, within in zip(
                times.items(), turns.value(t), turns.rate(t), is_within, strict=True
            )
        ]
    return from_rows(rows, columns, only=True)


def when(time: Estimate, timeline: Timeline) -> Row:
    """A total is reached at the end of its period, whichever day the series dates that by."""
    t, lower, upper, day = time.estimate, time.lower, time.upper, timeline.by_end.date
    values = (t, day(t), lower, upper, day(lower), day(upper))
    return dict(zip(WHEN, values, strict=True))


def _of_one_type(estimates: Estimates) -> dict[str, Estimate]:
    """The engine has released two types of estimate, and this is where they meet."""
    return {
        name: one if isinstance(one, Estimate) else Estimate(*vars(one).values())
        for name, one in estimates.items()
    }
