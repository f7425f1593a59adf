"""Result tables, held by column because that is how they are computed and how they compress."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ogive.engine.types import Array

Cell = str | float | int | bool | None
Row = dict[str, Cell]
Table = Mapping[str, Sequence[Cell]]

# Significant digits of a computed figure, where no fewer are called for.
DIGITS = 9
_ALWAYS_PLAIN = frozenset((str, bool, int, type(None)))


def from_rows(
    rows: Iterable[Mapping[str, Cell]], columns: Sequence[str] = (), *, only: bool = False
) -> Table:
    """`columns` come first, or `only` they. An absent or non-finite cell becomes null."""
    listed = list(rows)
    names = columns if only else dict.fromkeys([*columns, *(n for row in listed for n in row)])
    return {name: [plain(row.get(name)) for row in listed] for name in names}


def to_rows(table: Table) -> list[Row]:
    return [dict(zip(table, cells, strict=True)) for cells in zip(*table.values(), strict=True)]


def stack(tables: Sequence[Table]) -> Table:
    """One table under another; a column that one lacks is null there."""
    stacked: dict[str, list[Cell]] = {name: [] for table in tables for name in table}
    for table in tables:
        length = len(next(iter(table.values()), ()))
        for name, column in stacked.items():
            column.extend(table.get(name) or [None] * length)
    return stacked


def cells(values: Array, digits: int | None = None) -> list[float | None]:
    """A column of numbers, null where not finite. Fewer `digits` make a long one store smaller."""
    kept = values if digits is None else significant(values, digits)
    column: list[float | None] = kept.tolist()
    for index in (~np.isfinite(kept)).nonzero()[0].tolist():
        column[index] = None
    return column


def significant(values: Array, digits: int) -> Array:
    """Round to significant digits. Order is kept, so quantiles that did not cross still do not."""
    if ((values == values.round()) & (abs(values) < 10.0**digits)).all():
        return values.copy()
    with np.errstate(all="ignore"):
        decimals = digits - 1 - np.floor(np.log10(np.abs(values)))
        up, down = 10.0 ** np.maximum(decimals, 0), 10.0 ** np.maximum(-decimals, 0)
        rounded = np.round(values * up / down) * down / up
    return np.where(np.isfinite(rounded), rounded, values)


def plain(cell: Cell) -> Cell:
    if type(cell) in _ALWAYS_PLAIN:
        return cell
    value: Cell = cell.item() if isinstance(cell, np.generic) else cell
    return None if isinstance(value, float) and not math.isfinite(value) else value
