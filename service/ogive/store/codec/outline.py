"""A table or a list as an outline, which is JSON, and the whole numbers that it leaves out.

In a table's outline a column is its cells, or an object that says how to make them. A list's
outline is its items and then, for each set of fans with equally many levels, how to make their
quantiles side by side. In the place of its quantiles, such a fan has its number of steps.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from ogive.store.codec import digits
from ogive.store.codec.digits import Floats, Whole

Columns = Mapping[str, Sequence[Any]]
Recipe = dict[str, Any]

# Fewer cells than this, such as a year of weeks, save less than they cost in time.
_LONG, _MANY_QUANTILES = 54, 200


def take_apart(document: Columns | Sequence[Any]) -> tuple[Any, list[Whole]]:
    numbers: list[Whole] = []
    if isinstance(document, Mapping):
        return _outline_of_table(document, numbers), numbers
    return _outline_of_list(document, numbers), numbers


def put_together(outline: Any, numbers: Whole) -> Any:  # noqa: ANN401
    source = _Numbers(numbers)
    if isinstance(outline, dict):
        for name, column in outline.items():
            if isinstance(column, dict):
                outline[name] = _column(column, source, outline)
        return outline
    items, *sets = outline
    for recipe in sets:
        side_by_side, end = source.cells(recipe), 0
        for fan in (items[index] for index in recipe["fans"]):
            start, end = end, end + fan["quantiles"]
            fan["quantiles"] = side_by_side[:, start:end].tolist()
    return items


def _outline_of_table(table: Columns, numbers: list[Whole]) -> dict[str, Any]:
    outline: dict[str, Any] = dict(table)
    floats: dict[str, Floats] = {}
    for name, column in table.items():
        if len(column) < _LONG or (kinds := set(map(type, column))) not in ({float}, {str}):
            continue
        once = _repeated_part(column)
        times, recipe = len(column) // len(once), None
        if len(once) >= _LONG and kinds == {str}:
            recipe = _even_days(once)
        elif len(once) >= _LONG:
            values = np.fromiter(once, np.float64, len(once))
            expected = None
            if name == "residual" and times == 1 and {"observed", "fitted"} <= floats.keys():
                expected = expected_residual(floats, values.size)
            if recipe := _recipe(values, numbers, expected):
                floats[name] = values
        if times > 1:
            recipe = (recipe or {"cells": once}) | {"times": times}
        outline[name] = recipe or column
    return outline


def _column(recipe: Recipe, source: "_Numbers", table: Columns) -> list[Any]:
    if "cells" in recipe:
        once = recipe["cells"]
    elif "days" in recipe:
        once = _days(*recipe["days"])
    else:
        size = math.prod(recipe["shape"])
        expected = expected_residual(table, size) if recipe.get("residual") else None
        once = source.cells(recipe, expected).ravel().tolist()
    return list(once * recipe.get("times", 1))


def _repeated_part(column: Sequence[Any]) -> Sequence[Any]:
    with suppress(ValueError):
        period = column.index(column[0], 1)
        # Totals may begin with a few equal values, so the last one is tried too.
        for length in (period, column.index(column[-1]) + 1):
            if len(column) % length == 0 and column[length:] == column[:-length]:
                return column[:length]
    return column


def _even_days(column: Sequence[str]) -> Recipe | None:
    with suppress(ValueError, OverflowError):
        first, second = (date.fromisoformat(day).toordinal() for day in column[:2])
        if _days(first, second - first, len(column)) == column:
            return {"days": [first, second - first, len(column)]}
    return None


def _days(first: int, step: int, count: int) -> list[str]:
    return [*map(date.isoformat, map(date.fromordinal, range(first, first + step * count, step)))]


def expected_residual(table: Mapping[str, Any], size: int) -> Floats:
    """A residual is as noisy as the data, but differs from this by next to nothing."""
    observed, fitted = (np.resize(table[name], size) for name in ("observed", "fitted"))
    with np.errstate(over="ignore"):
        return np.asarray(observed - fitted)


def _outline_of_list(items: Sequence[Any], numbers: list[Whole]) -> list[Any]:
    alike = defaultdict(list)
    for index, item in enumerate(items):
        if len(set(map(len, rows := item.get("quantiles", ())))) == 1:
            alike[len(rows)].append(index)
    kept, recipes = list(items), []
    for levels, fans in alike.items():
        by_level = zip(*(items[index]["quantiles"] for index in fans), strict=True)
        cells = [*chain.from_iterable(chain.from_iterable(by_level))]
        if len(cells) < _MANY_QUANTILES or set(map(type, cells)) != {float}:
            continue
        values = np.fromiter(cells, np.float64, len(cells)).reshape(levels, -1)
        if recipe := _recipe(values, numbers):
            recipes.append({"fans": fans, **recipe})
            for index in fans:
                kept[index] = items[index] | {"quantiles": len(items[index]["quantiles"][0])}
    return [kept, *recipes]


def _recipe(values: Floats, numbers: list[Whole], expected: Floats | None = None) -> Recipe | None:
    """How to make the values again from what this adds to `numbers`."""
    if (found := digits.as_decimals(values)) is None:
        return None
    whole, places, misfits = found
    if expected is not None:
        whole = whole - digits.nearest(expected, places)
    steps, orders = digits.differenced(whole)
    numbers.append(steps.ravel())
    recipe: Recipe = {"shape": whole.shape, "places": places, "differences": orders}
    if expected is not None:
        recipe["residual"] = True
    if misfits:
        recipe["misfits"] = [np.diff(misfits, prepend=0).tolist(), values.flat[misfits].tolist()]
    return recipe


class _Numbers:
    """Gives out the whole numbers in the order of the recipes."""

    def __init__(self, numbers: Whole) -> None:
        self._left = numbers

    def cells(self, recipe: Recipe, expected: Floats | None = None) -> Floats:
        shape, places = recipe["shape"], recipe["places"]
        steps, self._left = self._left[: math.prod(shape)], self._left[math.prod(shape) :]
        whole = digits.summed(steps.reshape(shape), recipe["differences"])
        if expected is not None:
            whole += digits.nearest(expected, places).reshape(shape)
        values = digits.from_decimals(whole, places)
        if "misfits" in recipe:
            gaps, misfits = recipe["misfits"]
            values.flat[np.cumsum(gaps)] = misfits
        return values
