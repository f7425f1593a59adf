"""Rows as JSON or CSV, with validators, and a cache of what has been rendered."""

import csv
import gzip
import hashlib
import io
import re
from collections import OrderedDict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fastapi import Request, Response
from pydantic_core import to_json
from starlette.concurrency import run_in_threadpool

from ogive import __version__
from ogive.results.tables import Cell, Row
from ogive.settings import MEGABYTE

# Also after a semicolon or tab, where spreadsheets in many locales begin a new cell.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])|^(?=[\t\r])")  # noqa: RUF001


@dataclass(frozen=True)
class Rendered:
    body: bytes
    media_type: str
    headers: Mapping[str, str] = field(default_factory=dict)

    def response(self) -> Response:
        return Response(self.body, headers=self.headers, media_type=self.media_type)


def as_json(document: Mapping[str, object]) -> Rendered:
    return Rendered(to_json(document, inf_nan_mode="null"), "application/json")


def as_csv(rows: Sequence[Row], name: str, columns_if_empty: Sequence[str] = ()) -> Rendered:
    columns = _columns(rows) or columns_if_empty
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([_csv_cell(row.get(column)) for column in columns] for row in rows)
    file_name = re.sub(r"[^\w.-]", "-", name, flags=re.ASCII)
    headers = {"Content-Disposition": f'inline; filename="{file_name}.csv"'}
    return Rendered(text.getvalue().encode(), "text/csv; charset=utf-8", headers)


def squared(rows: list[Row]) -> list[Row]:
    """Every row with every column, which table readers such as Power BI count on."""
    columns = _columns(rows)
    blank: Row = dict.fromkeys(columns)
    return [row if len(row) == len(columns) else blank | row for row in rows]


def with_next_link(rendered: Rendered, request: Request, cursor: str | None) -> Rendered:
    """CSV has no place for a cursor but the Link header."""
    if cursor is None:
        return rendered
    url = request.url.include_query_params(cursor=cursor)
    link = f'<{url.path}?{url.query}>; rel="next"'
    return replace(rendered, headers={**rendered.headers, "Link": link})


def _columns(rows: Sequence[Row]) -> list[str]:
    shapes = dict.fromkeys(map(tuple, rows))
    return list(dict.fromkeys(name for shape in shapes for name in shape))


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
        """`identity` and the URL must determine all that `render` gives."""
        naming = repr((__version__, request.scope["path"], request.scope["query_string"], identity))
        tag = f'"{hashlib.blake2b(naming.encode(), digest_size=12).hexdigest()}"'
        validators = {
            "ETag": f"W/{tag}",
            "Cache-Control": "private, no-cache",
            "Vary": "Accept-Encoding",
        }
        if tag in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=validators)
        compress = "gzip" in request.headers.get("accept-encoding", "")
        if (rendered := self._entries.get((tag, compress))) is None:
            rendered = await run_in_threadpool(lambda: _finish(render(), validators, compress))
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
    return len(rendered.body) + 1024


def _finish(rendered: Rendered, validators: Mapping[str, str], compress: bool) -> Rendered:
    headers = {**rendered.headers, **validators}
    if not compress:
        return replace(rendered, headers=headers)
    body = gzip.compress(rendered.body, 4, mtime=0)
    return Rendered(body, rendered.media_type, headers | {"Content-Encoding": "gzip"})
