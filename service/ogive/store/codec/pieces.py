"""Reading a stored table a piece at a time. Unpacked whole, the largest would take a gigabyte.

Each piece is a table in its own right: some rows of every column, or some of a list's fans.
"""

from collections.abc import Iterator
from typing import Any

from ogive.store.codec import deflated_json
from ogive.store.codec.packing import ROWS_AT_ONCE, packed_pieces, unpack_piece


class Pieces:
    """The pieces of a packed table, in order. They can be read more than once."""

    def __init__(self, body: bytes) -> None:
        self._early = deflated_json.Pieces(body) if deflated_json.is_form_of(body) else None
        self._packed = [] if self._early else packed_pieces(body)
        self._whole = [unpack_piece(*self._packed)] if len(self._packed) == 1 else None

    @property
    def most_rows(self) -> int:
        """At least the number of rows in a table of columns; it may be 0 for a short one."""
        return self._early.most_rows if self._early else ROWS_AT_ONCE * len(self._packed)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._early or self._whole or map(unpack_piece, self._packed))
