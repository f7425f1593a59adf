"""Rows as JSON or CSV, with validators, and a cache of what has been rendered."""

import csv
import hashlib
import io
import re
import zlib
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain, islice, repeat
from typing import TypeVar

from fastapi import Request, Response
from fastapi.responses import StreamingResponse
from pydantic_core import to_json
from starlette.concurrency import run_in_threadpool

from ogive import __version__
from ogive.api.localized import language
from ogive.results.blocks import Block, cells_of
from ogive.results.tables import Cell, Row
from ogive.settings import MEGABYTE

Item = TypeVar("Item")

JSON, CSV = "application/json", "text/csv; charset=utf-8"

_ROWS_AT_ONCE = 2000
# A longer reply, measured as it is sent, is streamed and not cached.
_LARGEST_HELD = 8 * MEGABYTE
_GZIP = 16 + zlib.MAX_WBITS
# Also after a semicolon or tab, where spreadsheets in many locales begin a new cell.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])|^(?=[\t\r])")  # noqa: RUF001


@dataclass(frozen=True)
class Rendered:
    """A `body` in chunks is made as it is sent, so it can be sent only once."""

    body: bytes | Iterator[bytes]
    media_type: str
    headers: Mapping[str, str] = field(default_factory=dict)

    def response(self) -> Response:
        if isinstance(self.body, bytes):
            return Response(self.body, headers=self.headers, media_type=self.media_type)
        return StreamingResponse(self.body, headers=self.headers, media_type=self.media_type)


def as_json(document: Mapping[str, object]) -> Rendered:
    return Rendered(_json(document), JSON)


def as_csv(rows: Sequence[Row], name: str, columns_if_empty: Sequence[str] = ()) -> Rendered:
    columns = _columns(rows) or columns_if_empty
    block = {column: [row.get(column) for row in rows] for column in columns}
    return Rendered(b"".join(_csv_chunks([block], columns)), CSV, _csv_headers(name))


def stream_rows(rows: Iterable[Row], others: Mapping[str, object], member: str) -> Rendered:
    """An object with the `rows` under `member`, followed by the `others`."""

    def chunks() -> Iterator[bytes]:
        yield b"{" + _json(member) + b":["
        for index, batch in enumerate(_batches(rows)):
            yield (b"," if index else b"") + _json(batch)[1:-1]
        yield b"]," + _json(others)[1:] if others else b"]}"

    return Rendered(chunks(), JSON)


def stream_json(
    blocks: Iterable[Block],
    columns: Sequence[str],
    others: Mapping[str, object],
    member: str = "rows",
) -> Rendered:
    """As `stream_rows`. Every row has all the `columns`."""
    rows = map(dict, map(zip, repeat(columns), cells_of(blocks, columns)))
    return stream_rows(rows, others, member)


def stream_csv(blocks: Iterable[Block], columns: Sequence[str], name: str) -> Rendered:
    return Rendered(_csv_chunks(blocks, columns), CSV, _csv_headers(name))


def with_headers(rendered: Rendered, headers: Mapping[str, str]) -> Rendered:
    return replace(rendered, headers={**rendered.headers, **headers})


def with_next_link(
    rendered: Rendered, request: Request, cursor: str | None, **settled: object
) -> Rendered:
    """CSV has no place for a cursor but the Link header. The next page keeps what is `settled`."""
    if cursor is None:
        return rendered
    url = request.url.include_query_params(cursor=cursor, **settled)
    return with_headers(rendered, {"Link": f'<{url.path}?{url.query}>; rel="next"'})


def _json(document: object) -> bytes:
    return to_json(document, inf_nan_mode="null")


def _batches(rows: Iterable[Item]) -> Iterator[list[Item]]:
    remaining = iter(rows)
    return iter(lambda: list(islice(remaining, _ROWS_AT_ONCE)), [])


def _csv_chunks(blocks: Iterable[Block], columns: Sequence[str]) -> Iterator[bytes]:
    def lines(rows: Iterable[Iterable[Cell]]) -> bytes:
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        return text.getvalue().encode()

    yield lines([columns])
    for batch in _batches(cells_of(blocks, columns)):
        yield lines(map(_csv_cell, row) for row in batch)


def _csv_headers(name: str) -> dict[str, str]:
    file_name = re.sub(r"[^\w.-]", "-", name, flags=re.ASCII)
    return {"Content-Disposition": f'inline; filename="{file_name}.csv"'}


def _columns(rows: Sequence[Row]) -> list[str]:
    shapes = dict.fromkeys(map(tuple, rows))
    return list(dict.fromkeys(name for shape in shapes for name in shape))


# Most cells of a long table are repeats.
@lru_cache(maxsize=1024, typed=True)
def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return _FORMULA.sub(r"\1'", cell)
    if isinstance(cell, bool):
        return "true" if cell else "false"
    # A spreadsheet that takes the point for a thousands mark would read 12.0 as 120.
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        return int(cell)
    return cell


class ResponseCache:
    """Results never change, so whatever names a response is both its ETag and its cache key.

    Only the event loop's thread touches the entries.
    """

    def __init__(self, capacity: int = 64 * MEGABYTE) -> None:
        self._entries: OrderedDict[tuple[str, bool], Rendered] = OrderedDict()
        self._room = capacity

    async def respond(
        self, request: Request, identity: object, render: Callable[[], Rendered]
    ) -> Response:
        """`identity`, the URL and the language must determine all that `render` gives."""
        url = request.scope["path"], request.scope["query_string"]
        naming = repr((__version__, url, language.get(), identity))
        tag = f'"{hashlib.blake2b(naming.encode(), digest_size=12).hexdigest()}"'
        validators = {
            "ETag": f"W/{tag}",
            "Cache-Control": "private, no-cache",
            "Vary": "Accept-Encoding, Ogive-Language",
        }
        if tag in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=validators)
        compress = "gzip" in request.headers.get("accept-encoding", "")
        if (rendered := self._entries.get((tag, compress))) is None:
            rendered = await run_in_threadpool(lambda: _finish(render(), validators, compress))
            if isinstance(rendered.body, bytes):
                self._keep((tag, compress), rendered)
        else:
            self._entries.move_to_end((tag, compress))
        return rendered.response()

    def _keep(self, key: tuple[str, bool], rendered: Rendered) -> None:
        if key not in self._entries:
            self._entries[key] = rendered
            self._room -= _footprint(rendered)
        while self._room < 0:
            self._room += _footprint(self._entries.popitem(last=False)[1])


def _footprint(rendered: Rendered) -> int:
    assert isinstance(rendered.body, bytes)
    return len(rendered.body) + 1024


def _finish(rendered: Rendered, validators: Mapping[str, str], compress: bool) -> Rendered:
    headers = {**rendered.headers, **validators}
    chunks = iter([rendered.body]) if isinstance(rendered.body, bytes) else rendered.body
    if compress:
        chunks, headers["Content-Encoding"] = _gzipped(chunks), "gzip"
    start, size = [], 0
    for chunk in chunks:
        start.append(chunk)
        if (size := size + len(chunk)) > _LARGEST_HELD:
            return Rendered(chain(iter(start), chunks), rendered.media_type, headers)
    return Rendered(b"".join(start), rendered.media_type, headers)


def _gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(4, wbits=_GZIP)
    yield from filter(None, map(packer.compress, chunks))
    yield packer.flush()
