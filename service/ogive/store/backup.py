"""A consistent copy of a live SQLite database."""

import os
from pathlib import Path

from sqlalchemy import text

from ogive.errors import Conflict, InvalidInput
from ogive.store.database import Database
from ogive.store.migrate import require_existing


def back_up(database: Database, target: Path) -> None:
    """The target appears whole or not at all, and never replaces a file."""
    if not database.is_sqlite:
        raise InvalidInput("not_sqlite")
    require_existing(database)
    if target.exists():
        raise Conflict("backup_exists", file=str(target))
    partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
    try:
        with database.read() as connection:
            connection.execute(text("VACUUM INTO :file"), {"file": str(partial)})
        with partial.open("r+b") as written:
            os.fsync(written.fileno())
        partial.rename(target)
    finally:
        partial.unlink(missing_ok=True)
