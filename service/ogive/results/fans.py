"""Forecasts as quantiles by step, their stored form, and the rows that are read from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from statistics import NormalDist
from typing import Any, Literal, NotRequired, TypedDict

import numpy as np

from ogive.engine.predictive import interpolate
from ogive.engine.types import HUB_LEVELS, Array
from ogive.errors import InvalidInput
from ogive.results.tables import Cell, Row, cells, plain, to_rows

ENSEMBLE = "ensemble"
# The tables that are stored as a list of fans. The others are stored by columns.
FAN_TABLES = ("forecast", "nowcast")
HUB: tuple[float, ...] = tuple(HUB_LEVELS.tolist())
BANDS = {"median": 0.5, "lower_50": 0.25, "upper_50": 0.75, "lower_95": 0.025, "upper_95": 0.975}

# `epiweek` is new counts in Sunday-to-Saturday weeks: dated by the Saturday, step 1 being the week
# that holds the day after the last observation, with what was observed of it added.
Target = Literal["cumulative", "incident", "level", "weekly", "epiweek"]

# Other levels are interpolated on reading. Single models keep fewer, to keep the database small.
LEVELS: Array = np.r_[0.001, 0.005, HUB_LEVELS, 0.995, 0.999]
FEW_LEVELS: Array = np.array([0.001, 0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975, 0.999])


@dataclass(frozen=True)
class Fan:
    """One model's forecast of one target: `quantiles[i, j]` is the i-th step at `levels[j]`.

    NaN marks a figure that cannot be estimated. `floor` is the last total under a forecast of
    totals. `columns` adds columns to the rows, each with one cell for all steps or a list with one
    per step. Steps are numbered from `first_step`, step 0 ending at the last observation.
    """

    model: str
    target: Target
    t: Array
    dates: Sequence[str | None]
    levels: Array
    quantiles: Array
    floor: float = 0.0
    columns: Mapping[str, Cell | Sequence[Cell]] = field(default_factory=dict)
    first_step: int = 1


Column = list[float | None]


class StoredFan(TypedDict):
    """`quantiles[j]` holds all steps at `levels[j]`; `columns` begins with `t` and `date`."""

    model: str
    target: str
    levels: list[float]
    quantiles: list[Column]
    columns: dict[str, list[Cell]]
    first_step: NotRequired[int]


def store_fan(fan: Fan) -> StoredFan:
    steps = len(fan.t)
    flat = cells(fan.quantiles.T.ravel())
    extra = {
        name: [plain(cell) for cell in given]
        if isinstance(given, list | tuple)
        else [plain(given)] * steps  # type: ignore[arg-type]
        for name, given in fan.columns.items()
    }
    stored: StoredFan = {
        "model": fan.model,
        "target": fan.target,
        "levels": np.round(fan.levels, 12).tolist(),
        "quantiles": [flat[j * steps : (j + 1) * steps] for j in range(len(fan.levels))],
        "columns": {"t": [*cells(fan.t)], "date": [*fan.dates], **extra},
    }
    if fan.first_step != 1:
        stored["first_step"] = fan.first_step
    return stored


def never_falling(quantiles: Array, last_total: float) -> Array:
    """Quantiles by step, raised so that a total stays at or above what it has reached."""
    return np.maximum.accumulate(np.maximum(quantiles, last_total), axis=0)


def table_rows(
    name: str,
    stored: Any,  # noqa: ANN401
    *,
    model: str | None = None,
    target: str | None = None,
    quantiles: Sequence[float] | None = None,
) -> list[Row]:
    """The rows of the table `name`, from its `stored` form."""
    if name not in FAN_TABLES:
        return [
            row
            for row in to_rows(stored)
            if model in (None, row.get("model")) and target in (None, row.get("target"))
        ]
    fans: list[StoredFan] = select_fans(stored, target=target, model=model)
    if quantiles:
        return [row for fan in fans for row in quantile_rows(fan, quantiles)]
    return [row for fan in fans for row in band_rows(fan)]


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
    bands = dict(zip(BANDS, _at_levels(fan, list(BANDS.values())), strict=True))
    t, day, *extra = fan["columns"].items()
    columns: dict[str, Sequence[Cell]] = dict([t, day, *bands.items(), *extra])
    names = ("model", "target", "step", *columns)
    return [
        dict(zip(names, (fan["model"], fan["target"], step, *row), strict=True))
        for step, row in enumerate(zip(*columns.values(), strict=True), _first_step(fan))
    ]


def quantile_rows(fan: StoredFan, levels: Sequence[float]) -> list[Row]:
    values = _at_levels(fan, levels)
    labels = [name for name in ("t", "date", "path") if name in fan["columns"]]
    return [
        {
            "model": fan["model"],
            "target": fan["target"],
            "step": index + _first_step(fan),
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
    values = _at_levels(fan, HUB)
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


def chance_above(fan: StoredFan, value: float, step: int = 1) -> float | None:
    """The chance that a step exceeds `value`, kept within the outermost levels that the fan has."""
    index = step - _first_step(fan)
    if not 0 <= index < len(fan["columns"]["t"]):
        return None
    quantiles = np.array([column[index] for column in fan["quantiles"]], dtype=np.float64)
    if not np.isfinite([value, *quantiles]).all():
        return None
    if (quantiles == np.round(quantiles)).all():
        # A whole count stands for everything that rounds to it.
        value = np.floor(value) + 0.5
    normal = NormalDist()
    scores = [normal.inv_cdf(level) for level in fan["levels"]]
    return 1 - normal.cdf(float(np.interp(value, quantiles, scores)))


def _first_step(fan: StoredFan) -> int:
    return fan.get("first_step", 1)


def _at_levels(fan: StoredFan, wanted: Sequence[float]) -> list[Column]:
    held = dict(zip(fan["levels"], fan["quantiles"], strict=True))
    if between := [level for level in wanted if level not in held]:
        low, high = fan["levels"][0], fan["levels"][-1]
        if outside := [level for level in between if not low < level < high]:
            detail = f"This forecast holds quantiles from {low} to {high}, not {outside[0]}."
            raise InvalidInput("quantile_out_of_range", detail, option="quantiles")
        stored = np.array(fan["quantiles"], dtype=np.float64).T
        found = interpolate(stored, np.array(fan["levels"]), np.array(between))
        held |= zip(between, map(cells, found.T), strict=True)
    return [held[level] for level in wanted]
