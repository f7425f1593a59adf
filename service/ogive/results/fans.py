"""Forecasts as quantiles by step, their stored form, and the rows that are read from it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count, cycle, repeat
from statistics import NormalDist
from typing import Any, Literal, NotRequired, TypedDict

import numpy as np

from ogive.engine.predictive import interpolate
from ogive.engine.types import HUB_LEVELS, Array
from ogive.errors import InvalidInput
from ogive.results.blocks import Block, matching, rows_of
from ogive.results.tables import Cell, Row, cells, plain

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


def table_rows(name: str, stored: Any, **choice: Any) -> list[Row]:  # noqa: ANN401
    """The rows that `table_blocks` gives for this `choice`."""
    return [row for block in table_blocks(name, stored, **choice) for row in rows_of(block)]


def table_blocks(
    name: str,
    stored: Any,  # noqa: ANN401
    *,
    model: str | None = None,
    target: str | None = None,
    quantiles: Sequence[float] | None = None,
) -> Iterator[Block]:
    """The table `name`, from its `stored` form."""
    if name not in FAN_TABLES:
        yield from matching(stored, model=model, target=target)
        return
    for fan in select_fans(stored, target=target, model=model):
        if quantiles:
            yield long_block(
                fan, "quantile", quantiles, zip(*at_levels(fan, quantiles), strict=True)
            )
        else:
            yield _band_block(fan)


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


def _band_block(fan: StoredFan) -> Block:
    bands = zip(BANDS, at_levels(fan, list(BANDS.values())), strict=True)
    t, day, *extra = fan["columns"].items()
    return {
        "model": repeat(fan["model"]),
        "target": repeat(fan["target"]),
        "step": count(_first_step(fan)),
        **dict([t, day, *bands, *extra]),
    }


def long_block(
    fan: StoredFan, name: str, keys: Sequence[Cell], values: Iterable[Iterable[Cell]]
) -> Block:
    """A row for each step and each of the `keys`, in the column `name`. `values` go by step."""

    def for_each_key(by_step: Iterable[Cell]) -> Iterator[Cell]:
        return chain.from_iterable(repeat(cell, len(keys)) for cell in by_step)

    labels = [label for label in ("t", "date", "path") if label in fan["columns"]]
    return {
        "model": repeat(fan["model"]),
        "target": repeat(fan["target"]),
        "step": for_each_key(count(_first_step(fan))),
        **{label: for_each_key(fan["columns"][label]) for label in labels},
        name: cycle(keys),
        "value": chain.from_iterable(values),
    }


def is_whole(fan: StoredFan) -> bool:
    """Whether it forecasts whole counts."""
    return all(cell is None or cell % 1 == 0 for column in fan["quantiles"] for cell in column)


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


def at_levels(fan: StoredFan, wanted: Sequence[float]) -> list[Column]:
    """All steps at each `wanted` level. Levels that are not stored are interpolated."""
    held = dict(zip(fan["levels"], fan["quantiles"], strict=True))
    if between := [level for level in wanted if level not in held]:
        low, high = fan["levels"][0], fan["levels"][-1]
        if outside := [level for level in between if not low < level < high]:
            levels = {"low": low, "high": high, "level": outside[0]}
            raise InvalidInput("quantile_out_of_range", **levels, option="quantiles")
        stored = np.array(fan["quantiles"], dtype=np.float64).T
        found = interpolate(stored, np.array(fan["levels"]), np.array(between))
        held |= zip(between, map(cells, found.T), strict=True)
    return [held[level] for level in wanted]
