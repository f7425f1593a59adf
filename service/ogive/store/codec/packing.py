"""The stored form of results: small, and lossless but for the sign of a zero.

A body is a byte that names its form, a CRC-32 of the rest, and one piece or several. A piece is a
table in its own right: some rows of every column, or some of a list's items. It holds the outline
and the numbers' tokens, deflated together, and then the numbers' bits.

Stored runs outlive the code. Whatever changes how a body is read, `phrases.txt` included, needs a
new first byte.
"""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files
from typing import Any

import numpy as np
from pydantic_core import from_json, to_json

from ogive.store.codec import deflated_json, digits
from ogive.store.codec.outline import Columns, put_together, take_apart

_ONE_PIECE, _SEVERAL_PIECES = b"\x01", b"\x02"
ROWS_AT_ONCE = deflated_json.ROWS_AT_ONCE
# So many that the fans of one forecast stay together.
_QUANTILES_AT_ONCE = 500_000
# What nearly every run says, so that deflate can refer to it instead of storing it.
_PHRASES = b"".join(files("ogive.store.codec").joinpath("phrases.txt").read_bytes().splitlines())


def pack(document: Columns | Sequence[Any]) -> bytes:
    """Of a table by columns, or a list of objects. A number that is not finite becomes null."""
    pieces = [_pack_piece(piece) for piece in _cut(document)]
    form, rest = _ONE_PIECE, pieces[0]
    if len(pieces) > 1:
        form, rest = _SEVERAL_PIECES, b"".join(len(one).to_bytes(4) + one for one in pieces)
    return form + zlib.crc32(rest).to_bytes(4) + rest


def unpack(body: bytes) -> Any:  # noqa: ANN401
    if deflated_json.is_form_of(body):
        return deflated_json.unpack(body)
    pieces = map(unpack_piece, packed_pieces(body))
    whole = next(pieces)
    for piece in pieces:
        if isinstance(whole, list):
            whole += piece
        else:
            for name, column in piece.items():
                whole[name] += column
    return whole


def packed_pieces(body: bytes) -> list[bytes]:
    form, checksum, rest = body[:1], body[1:5], body[5:]
    if form not in (_ONE_PIECE, _SEVERAL_PIECES):
        raise ValueError("the stored table is in a form that this version does not know")
    if zlib.crc32(rest).to_bytes(4) != checksum:
        raise ValueError("the stored table is damaged or cut short")
    if form == _ONE_PIECE:
        return [rest]
    pieces, end = [], 0
    while (start := end + 4) < len(rest):
        end = start + int.from_bytes(rest[end:start])
        pieces.append(rest[start:end])
    return pieces


def unpack_piece(piece: bytes) -> Any:  # noqa: ANN401
    inflater = zlib.decompressobj(-zlib.MAX_WBITS, _PHRASES)
    outline, _, tokens = inflater.decompress(piece).partition(b"\n")
    numbers = digits.from_bits(tokens, inflater.unused_data) if tokens else np.empty(0, np.int64)
    return put_together(from_json(outline), numbers)


def _pack_piece(piece: Columns | Sequence[Any]) -> bytes:
    outline, numbers = take_apart(piece)
    text, bits = to_json(outline, inf_nan_mode="null"), b""
    if numbers:
        tokens, bits = digits.to_bits(np.concatenate(numbers))
        text += b"\n" + tokens
    deflater = zlib.compressobj(wbits=-zlib.MAX_WBITS, zdict=_PHRASES)
    return deflater.compress(text) + deflater.flush() + bits


def _cut(document: Columns | Sequence[Any]) -> Iterator[Columns | Sequence[Any]]:
    if isinstance(document, Mapping):
        rows = max(map(len, document.values()), default=0)
        if rows <= ROWS_AT_ONCE:
            yield document
            return
        for first in range(0, rows, ROWS_AT_ONCE):
            yield {name: cells[first : first + ROWS_AT_ONCE] for name, cells in document.items()}
        return
    first = held = 0
    for index, item in enumerate(document):
        if held >= _QUANTILES_AT_ONCE:
            yield document[first:index]
            first, held = index, 0
        held += sum(map(len, item.get("quantiles", ())))
    yield document[first:]
