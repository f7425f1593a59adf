"""Reading the stored form of the first release, which is no longer written: deflated JSON.

A table is an object of columns. A long column of short decimals is an object that holds it as
whole numbers, differenced.
"""

import io
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic_core import from_json

from ogive.store.codec.digits import nearest
from ogive.store.codec.outline import expected_residual

# In bytes of JSON. Fans are allowed more, so that those of one forecast stay together.
_LARGEST_WHOLE, _FANS_AT_ONCE = 2**20, 2**23
ROWS_AT_ONCE = 10_000

_STRING = rb'"[^"\\]*(?:\\.[^"\\]*)*"'
_CELL = rb'(?:%s|[^,\]"]+)' % _STRING
_COLUMN_START = re.compile(rb"\}?[{,](%s):(\{[^\[]*)?\[" % _STRING)
_SOME_CELLS = re.compile(rb"(%s(?:,%s){%d})," % (_CELL, _CELL, ROWS_AT_ONCE - 1))
_LAST_CELLS = re.compile(rb"(%s(?:,%s)*)\]" % (_CELL, _CELL))
# A quote within a string is escaped, so this is found nowhere else.
_NEXT_FAN = b',{"model":'


def is_form_of(body: bytes) -> bool:
    """Every zlib stream with the usual window begins with this byte."""
    return body.startswith(b"\x78")


def unpack(body: bytes) -> Any:  # noqa: ANN401
    document = from_json(zlib.decompress(body))
    if isinstance(document, dict):
        for name, column in document.items():
            if isinstance(column, dict):
                document[name] = _expand(column, document)
    return document


def _expand(column: Mapping[str, Any], table: Mapping[str, Sequence[object]]) -> list[float]:
    """The numbers of a shrunk `column`. `table` holds the columns before it."""
    whole = np.array(column["steps"], dtype=np.int64)
    for _ in range(column["differences"]):
        whole = whole.cumsum()
    if column["residual"]:
        whole += nearest(expected_residual(table, whole.size), column["decimals"])
    return list((whole / 10.0 ** column["decimals"]).tolist())


class Pieces:
    """The pieces of a packed table, in order. They can be read more than once."""

    def __init__(self, body: bytes) -> None:
        text = _Text(body)
        text.extend(_LARGEST_WHOLE)
        self._body = body
        self._whole = unpack(body) if text.is_complete else None
        is_long_table = not text.is_complete and text.held.startswith(b"{")
        self._columns = _cut_columns(text) if is_long_table else {}

    @property
    def most_rows(self) -> int:
        """At least the number of rows in a table that comes in pieces; 0 for any other."""
        return ROWS_AT_ONCE * max((len(one.runs) for one in self._columns.values()), default=0)

    def __iter__(self) -> Iterator[Any]:
        if self._whole is not None:
            return iter([self._whole])
        return _some_rows(self._columns) if self._columns else _some_fans(_Text(self._body))


class _Text:
    """`held` is the part of a deflated text that has been inflated and not yet taken."""

    def __init__(self, body: bytes) -> None:
        self._source, self._inflater = io.BytesIO(body), zlib.decompressobj()
        self.held = bytearray()

    @property
    def is_complete(self) -> bool:
        return self._inflater.eof

    def extend(self, size: int) -> None:
        wanted = len(self.held) + size
        while len(self.held) < wanted and not self.is_complete:
            # Deflate shrinks at most a thousandfold.
            if not (some := self._source.read(1024)):
                raise ValueError("the stored table is cut short")
            self.held += self._inflater.decompress(some)

    def take(self, *patterns: re.Pattern[bytes]) -> re.Match[bytes]:
        """Take from the start whatever one of the `patterns` matches there."""
        while True:
            for pattern in patterns:
                if found := pattern.match(bytes(self.held)):
                    del self.held[: found.end()]
                    return found
            if self.is_complete:
                raise ValueError("the stored table is not an object of columns")
            self.extend(_LARGEST_WHOLE)


@dataclass(frozen=True)
class _Column:
    """`runs` are deflated JSON arrays of its cells. `shrunk` says how it was shrunk, if it was."""

    shrunk: dict[str, Any] | None
    runs: list[bytes]

    def __iter__(self) -> Iterator[Any]:
        """Each run in the stored form of a column."""
        carried = [0] * (self.shrunk["differences"] if self.shrunk else 0)
        for run in self.runs:
            cells = from_json(zlib.decompress(run))
            for order, before in enumerate(carried):
                cells = before + np.cumsum(cells, dtype=np.int64)
                carried[order] = cells[-1]
            yield self.shrunk | {"differences": 0, "steps": cells} if self.shrunk else cells


def _cut_columns(text: _Text) -> dict[str, _Column]:
    columns = {}
    while not (text.is_complete and not text.held.strip(b"}")):
        name, opening = text.take(_COLUMN_START).groups()
        shrunk = from_json(opening + b"null}") if opening else None
        column = columns[from_json(name)] = _Column(shrunk, [])
        while True:
            found = text.take(_SOME_CELLS, _LAST_CELLS)
            column.runs.append(zlib.compress(b"[%s]" % found[1], 1))
            if found.re is _LAST_CELLS:
                break
        text.extend(3)  # enough to see whether the object ends here
    return columns


def _some_rows(columns: dict[str, _Column]) -> Iterator[dict[str, Any]]:
    for runs in zip(*columns.values(), strict=True):
        piece: dict[str, Any] = {}
        for name, run in zip(columns, runs, strict=True):
            piece[name] = _expand(run, piece) if isinstance(run, dict) else run
        yield piece


def _some_fans(text: _Text) -> Iterator[list[Any]]:
    """The text always starts with the bracket or comma before a fan."""
    while True:
        text.extend(_FANS_AT_ONCE)
        if text.is_complete:
            yield from_json(b"[" + text.held[1:])
            return
        if (end := text.held.rfind(_NEXT_FAN)) > 0:
            yield from_json(b"[%s]" % text.held[1:end])
            del text.held[:end]
