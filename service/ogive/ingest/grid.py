"""Cells of any format, held as small integers into a pool so that each text is parsed once."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, islice

import numpy as np
from numpy.typing import NDArray

from ogive.errors import InvalidInput, TooLarge
from ogive.ingest.errors import NoTable
from ogive.ingest.options import ReadLimits
from ogive.wording import Message
from ogive.wording.message import quote

# A float comes from a workbook or JSON that stores a number, so it has no decimal mark to guess.
Cell = str | float
Indices = NDArray[np.integer]
Mask = NDArray[np.bool_]

MOST_NOTES = 50_000
_MOST_COLUMNS = 50_000
_BATCH_ROWS = 200
_REMEMBERED = 2**17
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad")) | {0xA0: " "}
# Exporters write '=x or ="x" so that a spreadsheet does not read text as a formula or a number.
_GUARDED = re.compile(r"""'([=+\-@\t\r].*)|="([^"]*)\"""", re.DOTALL)


def clean(cell: Cell) -> Cell:
    if not isinstance(cell, str) or cell.isdigit():
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    cell = cell.strip()
    if guarded := _GUARDED.fullmatch(cell):
        return (guarded[1] or guarded[2]).strip()
    return cell


@dataclass(frozen=True)
class Block:
    """The cells of some rows under some columns, row by row, as `codes` into `cells`."""

    names: Sequence[str]
    row_numbers: Indices
    cells: list[Cell]
    codes: Indices

    @cached_property
    def texts(self) -> list[str]:
        return list(map(str, self.cells))

    def text(self, at: int) -> str:
        return str(self.cells[self.codes[at]])

    def test(self, predicate: Callable[[str], object]) -> Mask:
        return np.fromiter(map(bool, map(predicate, map(str, self.cells))), bool)[self.codes]

    def part(self, places: Indices) -> "Block":
        """Some rows of a block of one column."""
        used, codes = np.unique(self.codes[places], return_inverse=True)
        return Block(self.names, self.row_numbers[places], [self.cells[at] for at in used], codes)

    def first(self, code: int) -> int:
        return int(np.argmax(self.codes == code))

    def refusal(self, key: str, at: int, option: str | None, **fields: object) -> InvalidInput:
        """Refuses the cell `at`. The message's blank `cell` gets its place and its text."""
        down, across = divmod(at, len(self.names))
        row, column, text = int(self.row_numbers[down]), self.names[across], self.text(at)
        form = "cell.text" if text else "cell.empty"
        cell = Message(form, row=row, name=quote(column), text=quote(text))
        return InvalidInput(key, cell=cell, row=row, column=column, option=option, **fields)


class Grid:
    """Ragged rows. The one at index 0 has the number `first_row`; code 0 is the empty cell."""

    def __init__(
        self, rows: Iterable[Sequence[Cell]], limits: ReadLimits, *, first_row: int = 1
    ) -> None:
        self.first_row = first_row
        self.pool: list[Cell] = [""]
        codes, lengths = [np.zeros(1, np.int32)], [np.zeros(0, np.int32)]
        known: dict[Cell, int] = defaultdict(count(1).__next__)
        remaining, height, size = iter(rows), 0, 0
        while batch := list(islice(remaining, _BATCH_ROWS)):
            lengths.append(np.fromiter(map(len, batch), np.int32))
            height, size = height + len(batch), size + int(lengths[-1].sum())
            check_size(limits, rows=height, cells=size, columns=int(lengths[-1].max()))
            codes.append(np.fromiter(map(known.__getitem__, chain.from_iterable(batch)), np.int32))
            # Start a new lookup, so that it stays small when few texts repeat.
            if len(known) > _REMEMBERED:
                self.pool += map(clean, known)
                known = defaultdict(count(len(self.pool)).__next__)
        self.pool += map(clean, known)
        renumbered = np.arange(len(self.pool), dtype=np.int32)
        renumbered[[code for code, cell in enumerate(self.pool) if cell == ""]] = 0
        self._codes = renumbered[np.concatenate(codes)]
        self.lengths = np.concatenate(lengths)
        self._starts = np.cumsum(self.lengths, dtype=np.int32) - self.lengths + 1

    def __len__(self) -> int:
        return self.lengths.size

    def row(self, index: int) -> list[str]:
        start = self._starts[index]
        codes = self._codes[start : start + self.lengths[index]]
        return [str(self.pool[code]) for code in codes.tolist()]

    def filled(self, *, from_column: int = 0) -> Indices:
        """How many cells of each row hold something."""
        running = np.cumsum(self._codes != 0, dtype=np.int32)
        before = self._starts - 1
        skipped = running[before + self.lengths.clip(0, from_column)]
        return np.asarray(running[before + self.lengths] - skipped)

    def block(self, rows: Indices, columns: Sequence[int], names: Sequence[str]) -> Block:
        across = np.array(columns, dtype=np.int32)
        at = self._starts[rows, None] + across
        at[across >= self.lengths[rows, None]] = 0
        return self._gather(self._codes[at.ravel()], rows, names)

    def column(self, rows: Indices, column: int, name: str) -> Block:
        """A block in which equal texts have equal codes."""
        block = self.block(rows, [column], [name])
        distinct: dict[Cell, int] = {}
        merged = [distinct.setdefault(text, len(distinct)) for text in block.texts]
        codes = np.array(merged, dtype=np.int32)[block.codes]
        return Block(block.names, block.row_numbers, list(distinct), codes)

    def leading(self, rows: Indices) -> Block:
        """The first cell that holds something in each of these rows, none of them blank."""
        at = self._starts[rows]
        empty = np.flatnonzero(self._codes[at] == 0)
        while empty.size:
            at[empty] += 1
            empty = empty[self._codes[at[empty]] == 0]
        return self._gather(self._codes[at], rows, ["1"])

    def _gather(self, codes: Indices, rows: Indices, names: Sequence[str]) -> Block:
        local: Indices
        if codes.size < len(self.pool) // 16:
            used, local = np.unique(codes, return_inverse=True)
        else:
            present = np.zeros(len(self.pool), dtype=bool)
            present[codes] = True
            used, local = np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[codes]
        cells = list(map(self.pool.__getitem__, used.data))
        return Block(names, rows + self.first_row, cells, local)


def check_size(limits: ReadLimits, *, rows: int = 0, cells: int = 0, columns: int = 0) -> None:
    if rows > limits.rows:
        raise TooLarge("table_too_large.rows", limit=limits.rows)
    if cells > limits.cells:
        raise TooLarge("table_too_large.cells", limit=limits.cells)
    if columns > _MOST_COLUMNS:
        raise TooLarge("table_too_large.columns", limit=_MOST_COLUMNS)


def check_notes(found: int) -> None:
    if found > MOST_NOTES:
        raise NoTable("no_table.notes", most=MOST_NOTES)


def combine(blocks: Sequence[Block], size: int) -> tuple[Indices, Indices]:
    """A code for each row, equal for equal rows, and the index of each code's first row."""
    codes = np.zeros(size, dtype=np.int64)
    first = np.zeros(min(size, 1), dtype=np.int64)
    for block in blocks:
        paired = codes * len(block.cells) + block.codes
        _, first, codes = np.unique(paired, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return np.argsort(order).astype(np.int32)[codes], first[order]
