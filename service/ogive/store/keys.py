"""API keys. Only a digest is kept; a key is 256 random bits, so a slow hash would add nothing."""

import hashlib
import secrets
from dataclasses import dataclass, fields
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
    expires_at: datetime | None
    prefix: str | None

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= now()


_key = api_keys.c
_RECORDS = select(*(_key[field.name] for field in fields(KeyRecord)))
_BY_DIGEST = _RECORDS.where(_key.digest == bindparam("digest"), _key.revoked_at.is_(None))
_ANY = select(select(_key.id).exists())


def create(
    connection: Connection,
    scope: Scope,
    name: str | None = None,
    *,
    expires_at: datetime | None = None,
    prefix: str | None = None,
) -> str:
    """A new key, `ogive_ID_SECRET`. It cannot be shown again."""
    key_id = secrets.token_hex(4)
    key = f"ogive_{key_id}_{secrets.token_hex(32)}"
    record = KeyRecord(key_id, scope, name, now(), None, expires_at, prefix)
    connection.execute(insert(api_keys), vars(record) | {"digest": _digest(key)})
    return key


def access(connection: Connection, key: str = "") -> tuple[bool, KeyRecord | None]:
    """Whether any key was ever created, and this one unless it is unknown or revoked."""
    if key and (row := connection.execute(_BY_DIGEST, {"digest": _digest(key)}).first()):
        return True, KeyRecord(*row)
    return bool(connection.scalar(_ANY)), None


def list_all(connection: Connection) -> list[KeyRecord]:
    return [KeyRecord(*row) for row in connection.execute(_RECORDS.order_by(_key.created_at))]


def revoke(connection: Connection, id_or_key: str) -> None:
    statement = (
        update(api_keys)
        .where((_key.id == id_or_key) | (_key.digest == _digest(id_or_key)))
        .values(
            revoked_at=func.coalesce(_key.revoked_at, bindparam("at", now(), _key.revoked_at.type))
        )
    )
    if not connection.execute(statement).rowcount:
        raise NotFound("unknown_key.to_revoke")


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
