"""The tables of runs."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, insert, select

from ogive.errors import NotFound
from ogive.store.codec.packing import unpack
from ogive.store.codec.pieces import Pieces
from ogive.store.schema import results

_INSERT = insert(results)
_BODY = select(results.c.body).where(
    results.c.run_key == bindparam("run"), results.c.name == bindparam("name")
)


def save(connection: Connection, run_key: int, bodies: Mapping[str, bytes]) -> None:
    rows = [{"run_key": run_key, "name": name, "body": body} for name, body in bodies.items()]
    connection.execute(_INSERT, rows)


def load(connection: Connection, run_key: int, name: str) -> Any:  # noqa: ANN401
    return unpack(_body(connection, run_key, name))


def load_pieces(connection: Connection, run_key: int, name: str) -> Pieces:
    return Pieces(_body(connection, run_key, name))


def _body(connection: Connection, run_key: int, name: str) -> bytes:
    body: bytes | None = connection.scalar(_BODY, {"run": run_key, "name": name})
    if body is None:
        raise NotFound("unknown_table.stored", name=name)
    return body


def load_many(connection: Connection, run_keys: Sequence[int], name: str) -> dict[int, Any]:
    query = select(results.c.run_key, results.c.body).where(
        results.c.run_key.in_(run_keys), results.c.name == name
    )
    return {key: unpack(body) for key, body in connection.execute(query)}
