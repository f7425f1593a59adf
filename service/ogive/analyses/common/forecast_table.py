"""The stored form of fans, and the views of the `forecast` table that are read from it."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from functools import cache
from statistics import NormalDist
from typing import TypedDict

import numpy as np

from ogive.analyses.common.fans import Fan
from ogive.analyses.common.tables import Cell, Row, cells, plain
from ogive.engine.types import HUB_LEVELS
from ogive.errors import InvalidInput

ENSEMBLE = "ensemble"
HUB: tuple[float, ...] = tuple(HUB_LEVELS.tolist())

BANDS = {"median": 0.5, "lower_50": 0.25, "upper_50": 0.75, "lower_95": 0.025, "upper_95": 0.975}
_normal_score = cache(NormalDist().inv_cdf)

Column = list[float | None]


class StoredFan(TypedDict):
    """`quantiles[j]` holds all steps at `levels[j]`; `columns` begins with `t` and `date`."""

    model: str
    target: str
    levels: list[float]
    quantiles: list[Column]
    columns: dict[str, list[Cell]]


def store_fan(fan: Fan) -> StoredFan:
    steps = len(fan.t)
    flat = cells(fan.quantiles.T.ravel())
    extra = {
        name: [plain(cell) for cell in given]
        if isinstance(given, list | tuple)
        else [plain(given)] * steps  # type: ignore[arg-type]
        for name, given in fan.columns.items()
    }
    return {
        "model": fan.model,
        "target": fan.target,
        "levels": np.round(fan.levels, 12).tolist(),
        "quantiles": [flat[j * steps : (j + 1) * steps] for j in range(len(fan.levels))],
        "columns": {"t": [*cells(fan.t)], "date": [*fan.dates], **extra},
    }


def select_fans(
    fans: Sequence[StoredFan], *, target: str | None, model: str | None
) -> list[StoredFan]:
    """Epidemiological weeks overlap the other targets' dates, so they come only when asked for."""
    return [
        fan
        for fan in fans
        if (fan["target"] == target if target else fan["target"] != "epiweek")
        and model in (None, fan["model"])
    ]


def band_rows(fan: StoredFan) -> list[Row]:
    bands = {name: _at_level(fan, level) for name, level in BANDS.items()}
    t, day, *extra = fan["columns"].items()
    columns: dict[str, Sequence[Cell]] = dict([t, day, *bands.items(), *extra])
    names = ("model", "target", "step", *columns)
    return [
        dict(zip(names, (fan["model"], fan["target"], step, *row), strict=True))
        for step, row in enumerate(zip(*columns.values(), strict=True), start=1)
    ]


def quantile_rows(fan: StoredFan, levels: Sequence[float]) -> list[Row]:
    values = [_at_level(fan, level) for level in levels]
    labels = [name for name in ("t", "date", "path") if name in fan["columns"]]
    return [
        {
            "model": fan["model"],
            "target": fan["target"],
            "step": index + 1,
            **{name: fan["columns"][name][index] for name in labels},
            "quantile": level,
            "value": column[index],
        }
        for index in range(len(fan["columns"]["t"]))
        for level, column in zip(levels, values, strict=True)
    ]


def hubverse_rows(
    fan: StoredFan, *, location: str, target: str, reference_date: date | None
) -> list[Row]:
    """From an `epiweek` fan. By default the first week forecast is the reference week."""
    ends = [date.fromisoformat(str(day)) for day in fan["columns"]["date"]]
    values = [_at_level(fan, level) for level in HUB]
    reference = reference_date or ends[0]
    return [
        {
            "reference_date": reference.isoformat(),
            "target": target,
            "horizon": (end - reference).days // 7,
            "target_end_date": end.isoformat(),
            "location": location,
            "output_type": "quantile",
            "output_type_id": level,
            "value": column[index],
        }
        for index, end in enumerate(ends)
        for level, column in zip(HUB, values, strict=True)
    ]


def _at_level(fan: StoredFan, level: float) -> Column:
    """Linear in the normal score between stored levels: exact for a normal, and order is kept."""
    levels = fan["levels"]
    if not levels[0] <= level <= levels[-1]:
        raise InvalidInput(
            "quantile_out_of_range",
            f"This forecast holds quantiles from {levels[0]} to {levels[-1]}, not {level}.",
            option="quantiles",
        )
    upper = bisect_left(levels, level)
    if levels[upper] == level:
        return fan["quantiles"][upper]
    low, high = _normal_score(levels[upper - 1]), _normal_score(levels[upper])
    share = (NormalDist().inv_cdf(level) - low) / (high - low)
    return [
        None if a is None or b is None else min(max((1 - share) * a + share * b, a), b)
        for a, b in zip(fan["quantiles"][upper - 1], fan["quantiles"][upper], strict=True)
    ]
