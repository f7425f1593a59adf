"""Commands that work on the database directly. Each names it, on standard error."""

import re
import sys
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path

from sqlalchemy import func, select

from ogive.cli.failure import printable
from ogive.cli.printing import print_rows
from ogive.errors import InvalidInput
from ogive.series.ids import ID_PATTERN
from ogive.settings import Settings
from ogive.store import keys
from ogive.store.backup import back_up
from ogive.store.copy import copy
from ogive.store.database import Database
from ogive.store.migrate import migrate, require_current_schema, require_existing
from ogive.store.schema import now, series


def migrated(settings: Settings, *, may_create: bool = True) -> Database:
    database = Database(settings.database_url)
    if not may_create:
        require_existing(database)
    if migrate(database):
        _tell(f"Created a new, empty database: {database.name}")
        _tell("If you meant one that exists, check the folder and OGIVE_DATABASE_URL.")
    else:
        _tell(f"Database: {database.name}")
    return database


def check_schema(settings: Settings) -> None:
    database = Database(settings.database_url)
    require_existing(database)
    _tell(f"Database: {database.name}")
    require_current_schema(database)


def write_backup(settings: Settings, target: Path | None) -> Path:
    target = target or Path(f"ogive-{now():%Y%m%dT%H%M%SZ}.db")
    database = Database(settings.database_url)
    back_up(database, target)
    with database.read() as connection:
        count = connection.scalar(select(func.count()).select_from(series))
    _tell(f"Database: {database.name}, with {count or 'no'} series")
    return target


def copy_database(source_url: str, target_url: str) -> None:
    source, target = Database(source_url), Database(target_url)
    _tell(f"From {source.name} to {target.name}")
    counts = copy(source, target)
    print_rows("copied and verified", [{"table": name, "rows": n} for name, n in counts.items()])


def new_key(
    settings: Settings, scope: keys.Scope, name: str | None, expires: str | None, prefix: str | None
) -> str:
    if prefix is not None and not re.fullmatch(ID_PATTERN, prefix):
        raise InvalidInput("invalid_request.key_prefix", option="prefix")
    expires_at = None if expires is None else _expiry(expires)
    with migrated(settings).write() as connection:
        return keys.create(connection, scope, name, expires_at=expires_at, prefix=prefix)


def withdraw_key(settings: Settings, id_or_key: str) -> None:
    with migrated(settings, may_create=False).write() as connection:
        keys.revoke(connection, id_or_key)


def show_keys(settings: Settings) -> None:
    with migrated(settings, may_create=False).read() as connection:
        found = keys.list_all(connection)
    print_rows(
        "keys",
        [
            {
                "id": key.id,
                "scope": key.scope,
                "prefix": key.prefix,
                "name": key.name,
                "created": f"{key.created_at:%Y-%m-%d}",
                "status": _status(key),
            }
            for key in found
        ],
    )


def _expiry(text: str) -> datetime:
    """A day stands for its end, and a time with no zone is in UTC."""
    try:
        if len(text) <= len("2030-12-31"):
            moment = datetime.combine(date.fromisoformat(text) + timedelta(1), time())
        else:
            moment = datetime.fromisoformat(text)
        moment = moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
    except (ValueError, OverflowError) as error:
        raise InvalidInput("invalid_request.expiry", option="expires") from error
    if moment <= now():
        raise InvalidInput("invalid_request.expiry_passed", option="expires", text=text)
    return moment


def _status(key: keys.KeyRecord) -> str:
    if key.revoked_at:
        return f"revoked {key.revoked_at:%Y-%m-%d}"
    if key.expires_at:
        return f"{'expired' if key.has_expired else 'active until'} {key.expires_at:%Y-%m-%d %H:%M}"
    return "active"


def _tell(message: str) -> None:
    print(printable(message), file=sys.stderr)
