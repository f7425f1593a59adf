"""Rows that are made only as they are read, so that a long table takes little memory."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress, repeat

from ogive.results.tables import Cell, Row, Table

# Some rows, by column. A column may be endless, as `repeat` is: the shortest ends the block.
# A block can be read once.
Block = Mapping[str, Iterable[Cell]]


def cells_of(blocks: Iterable[Block], columns: Sequence[str]) -> Iterator[tuple[Cell, ...]]:
    """Each row's cells in these `columns`. A column that a block lacks is null."""
    return chain.from_iterable(
        zip(*(block.get(name, repeat(None)) for name in columns), strict=False) for block in blocks
    )


def rows_of(block: Block) -> Iterator[Row]:
    return (dict(zip(block, cells, strict=True)) for cells in cells_of([block], list(block)))


def constant(row: Mapping[str, Cell]) -> Block:
    """Columns to add to a block, with these cells in every row."""
    return {name: repeat(cell) for name, cell in row.items()}


def matching(table: Table, **wanted: Cell) -> Iterator[Block]:
    """The rows that have the `wanted` cells, if there are any. None stands for any cell."""
    kept = [True] * len(next(iter(table.values()), ()))
    for name, cell in wanted.items():
        if cell is not None:
            column = table.get(name, ())
            kept = [so_far and one == cell for so_far, one in zip(kept, column, strict=False)]
    if any(kept):
        yield {name: compress(column, kept) for name, column in table.items()}
