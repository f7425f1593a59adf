"""API keys. Only a digest is kept; a key is 256 random bits, so a slow hash would add nothing."""

import hashlib
import secrets
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, bindparam, func, insert, select, update

from ogive.errors import NotFound
from ogive.store.schema import api_keys, now

Scope = Literal["read", "write", "admin"]


@dataclass(frozen=True)
class KeyRecord:
    id: str
    scope: Scope
    name: str | None
    created_at: datetime
    revoked_at: datetime | None


_key = api_keys.c
_ACCESS = select(
    select(_key.id).exists(),
    select(_key.scope)
    .where(_key.digest == bindparam("digest"), _key.revoked_at.is_(None))
    .scalar_subquery(),
)


def create(connection: Connection, scope: Scope, name: str | None = None) -> str:
    """A new key, `ogive_ID_SECRET`. It cannot be shown again."""
    key_id = secrets.token_hex(4)
    key = f"ogive_{key_id}_{secrets.token_hex(32)}"
    row = {"id": key_id, "digest": _digest(key), "scope": scope, "name": name, "created_at": now()}
    connection.execute(insert(api_keys), row)
    return key


def access(connection: Connection, key: str = "") -> tuple[bool, Scope | None]:
    """Whether any key was ever created, and this key's scope if it is valid."""
    any_created, scope = connection.execute(_ACCESS, {"digest": _digest(key)}).one()
    return bool(any_created), scope


def list_all(connection: Connection) -> list[KeyRecord]:
    query = select(_key.id, _key.scope, _key.name, _key.created_at, _key.revoked_at)
    return [KeyRecord(*row) for row in connection.execute(query.order_by(_key.created_at))]


def revoke(connection: Connection, id_or_key: str) -> None:
    statement = (
        update(api_keys)
        .where((_key.id == id_or_key) | (_key.digest == _digest(id_or_key)))
        .values(
            revoked_at=func.coalesce(_key.revoked_at, bindparam("at", now(), _key.revoked_at.type))
        )
    )
    if not connection.execute(statement).rowcount:
        raise NotFound("unknown_key", "There is no such key. `ogive keys list` shows their ids.")


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
