"""Commands that work on the database directly."""

from pathlib import Path

from ogive.cli.printing import print_rows
from ogive.settings import Settings
from ogive.store import keys
from ogive.store.backup import back_up
from ogive.store.database import Database
from ogive.store.migrate import migrate, require_current_schema
from ogive.store.schema import now


def migrated(settings: Settings) -> Database:
    database = Database(settings.database_url)
    migrate(database)
    return database


def check_schema(settings: Settings) -> None:
    require_current_schema(Database(settings.database_url))


def write_backup(settings: Settings, target: Path | None) -> Path:
    target = target or Path(f"ogive-{now():%Y%m%dT%H%M%SZ}.db")
    back_up(Database(settings.database_url), target)
    return target


def new_key(settings: Settings, scope: keys.Scope, name: str | None) -> str:
    with migrated(settings).write() as connection:
        return keys.create(connection, scope, name)


def withdraw_key(settings: Settings, id_or_key: str) -> None:
    with migrated(settings).write() as connection:
        keys.revoke(connection, id_or_key)


def show_keys(settings: Settings) -> None:
    with migrated(settings).read() as connection:
        found = keys.list_all(connection)
    print_rows(
        "keys",
        [
            {
                "id": key.id,
                "scope": key.scope,
                "name": key.name,
                "created": f"{key.created_at:%Y-%m-%d}",
                "status": f"revoked {key.revoked_at:%Y-%m-%d}" if key.revoked_at else "active",
            }
            for key in found
        ],
    )
