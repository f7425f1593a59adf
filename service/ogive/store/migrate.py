"""Bringing a database to this release's schema, and telling whether it is there."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from sqlalchemy import Connection, exc, inspect, text

from ogive import __version__
from ogive.errors import DatabaseUnavailable, Unavailable
from ogive.resources import bundled
from ogive.store.database import Database, take_turns
from ogive.wording import Message


def known_revisions() -> list[str]:
    """Oldest first. Files are named for their revisions, which spares a start importing Alembic."""
    files = (bundled("migrations") / "versions").glob("[0-9]*.py")
    return sorted(file.name.partition("_")[0] for file in files)


def migrate(database: Database) -> bool:
    """One transaction under a lock, so it is safe to start twice and safe to interrupt.

    Tells whether the database was new.
    """
    failure = "database_unavailable.migrating"
    with _failures_named(database, failure), database.write() as connection:
        take_turns(connection, b"ogive")
        found = _revision(connection)
        if found != known_revisions()[-1]:
            _upgrade(connection)
        if not database.is_sqlite:
            _migrate_queue(connection)
    return found is None


def require_existing(database: Database) -> None:
    """That it is Ogive's, of any release. It is not created, as opening a SQLite file would."""
    if not database.is_sqlite or database.file.exists():
        failure = "database_unavailable.reading"
        with _failures_named(database, failure), database.read() as connection:
            if inspect(connection).has_table("alembic_version"):
                return
    raise Unavailable("schema_outdated.absent", database=database.name)


def require_current_schema(database: Database) -> None:
    """Ours and the queue's. The refusal does not name the database: anyone may ask /readyz."""
    with database.read() as connection:
        if _revision(connection) != known_revisions()[-1]:
            raise Unavailable("schema_outdated.ours")
        if not database.is_sqlite and (_queue_revision(connection) or "") < _queue_files()[-1].name:
            raise Unavailable("schema_outdated.queue")


@contextmanager
def _failures_named(database: Database, failure: str) -> Iterator[None]:
    """`failure` is the key of what to say if the driver refuses."""
    try:
        yield
    except exc.DatabaseError as error:
        cause = str(error.orig).strip().partition("\n")[0]
        raise DatabaseUnavailable(failure, database=database.name, cause=cause) from error
    except Unavailable as problem:
        problem.detail = Message("of_database", database=database.name, cause=problem.detail)
        problem.args = (problem.detail,)
        raise


def _revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    found: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if found is not None and found not in known_revisions():
        raise Unavailable(
            "schema_newer", found=found, version=__version__, known=known_revisions()[-1]
        )
    return found


def _upgrade(connection: Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    command.upgrade(config, "head")


@cache
def _queue_files() -> list[Path]:
    from procrastinate.schema import SchemaManager

    return sorted(Path(SchemaManager.get_migrations_path()).glob("*.sql"))


def _queue_revision(connection: Connection) -> str | None:
    query = text("SELECT obj_description(to_regclass('procrastinate_jobs'), 'pg_class')")
    applied: str | None = connection.scalar(query)
    return applied


def _migrate_queue(connection: Connection) -> None:
    """Procrastinate ships its migrations as SQL files and leaves it to us to note the last one."""
    from procrastinate.schema import SchemaManager

    files, applied = _queue_files(), _queue_revision(connection)
    if applied is None:
        scripts = [SchemaManager.get_schema()]
    else:
        scripts = [file.read_text(encoding="utf-8") for file in files if file.name > applied]
    if scripts:
        scripts.append(f"COMMENT ON TABLE procrastinate_jobs IS '{files[-1].name}'")
    for script in scripts:
        connection.exec_driver_sql(script, execution_options={"no_parameters": True})
