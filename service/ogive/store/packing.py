"""The stored form of results: JSON, deflated, and lossless.

A table is an object of columns. A long column of short decimals is kept as whole numbers,
differenced as often as makes them smallest, which shrinks a smooth curve about fourfold.
"""

import zlib
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core import from_json, to_json

_LONG = 64
_SCALES = np.array([float(10**decimals) for decimals in range(19)])
_MOST_DIFFERENCES = 6
_EXACT = 2.0**48

Whole = NDArray[np.int64]


def pack(document: object) -> bytes:
    if isinstance(document, Mapping):
        document = {name: _shrink(name, document) for name in document}
    return zlib.compress(to_json(document, inf_nan_mode="null"), 4)


def unpack(body: bytes) -> Any:  # noqa: ANN401
    document = from_json(zlib.decompress(body))
    if isinstance(document, dict):
        for name, column in document.items():
            if isinstance(column, dict):
                document[name] = expand(column, document)
    return document


def _shrink(name: str, table: Mapping[str, Sequence[object]]) -> object:
    column = table[name]
    if len(column) < _LONG or (found := _as_whole(column)) is None:
        return column
    whole, decimals = found
    # A residual is as noisy as the data, but next to nothing beside the columns that it follows.
    is_residual = name == "residual" and _follows_fit(table)
    if is_residual:
        whole = whole - _expected_residual(table, decimals)
    # Row k holds the k-th differences, counted from a zero that stays in front.
    candidates = np.zeros((_MOST_DIFFERENCES + 1, whole.size + 1), dtype=np.int64)
    candidates[0, 1:] = whole
    for above, below in pairwise(candidates):
        np.subtract(above[1:], above[:-1], out=below[1:])
    order = int(np.log1p(np.abs(candidates), dtype=np.float32).sum(axis=1).argmin())
    steps = candidates[order, 1:].tolist()
    return {"decimals": decimals, "differences": order, "residual": is_residual, "steps": steps}


def expand(column: Mapping[str, Any], table: Mapping[str, Sequence[object]]) -> list[float]:
    """The numbers of a shrunk `column`. `table` holds the columns before it."""
    whole = np.array(column["steps"], dtype=np.int64)
    for _ in range(column["differences"]):
        whole = whole.cumsum()
    if column["residual"]:
        whole += _expected_residual(table, column["decimals"])
    return list((whole / 10.0 ** column["decimals"]).tolist())


def _as_whole(column: Sequence[object]) -> tuple[Whole, int] | None:
    """The column times the least power of ten that makes it whole and gives it back exactly."""
    if not _is_floats(column):
        return None
    values = np.array(column, dtype=np.float64)
    scales = _SCALES[np.abs(values).max() < _EXACT / _SCALES]
    # A few values rule out most powers at once.
    few = values[:: values.size // 8, None]
    for decimals in np.flatnonzero((np.rint(few * scales) / scales == few).all(axis=0)).tolist():
        whole = np.rint(values * scales[decimals])
        if (whole / scales[decimals] == values).all():
            return whole.astype(np.int64), decimals
    return None


def _is_floats(column: Sequence[object]) -> bool:
    return type(column[0]) is float and set(map(type, column)) == {float}


def _follows_fit(table: Mapping[str, Sequence[object]]) -> bool:
    earlier = list(table)[: list(table).index("residual")]
    return all(name in earlier and _is_floats(table[name]) for name in ("observed", "fitted"))


def _expected_residual(table: Mapping[str, Sequence[object]], decimals: int) -> Whole:
    observed, fitted = (np.array(table[name], dtype=np.float64) for name in ("observed", "fitted"))
    with np.errstate(all="ignore"):
        scaled = np.rint((observed - fitted) * 10.0**decimals)
    return np.where(np.abs(scaled) < _EXACT, scaled, 0).astype(np.int64)
