"""Connections and transactions, alike on SQLite and PostgreSQL."""

import selectors
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from sqlalchemy import URL, Connection, Table, create_engine, event, exc, make_url
from sqlalchemy.dialects import postgresql, sqlite

from ogive.errors import InvalidInput, Unavailable

if TYPE_CHECKING:
    import psycopg

# A large import holds SQLite's one write lock for many seconds.
_LOCK_WAIT_SECONDS = 120
_OUTAGES = (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError)


class Database:
    """`durable=False` lets SQLite skip the sync on commit, for writes that can be done again."""

    def __init__(self, url: str, *, durable: bool = True) -> None:
        self.url = _parse_url(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self._engine = create_engine(
            self.url,
            connect_args=(
                {"timeout": _LOCK_WAIT_SECONDS, "isolation_level": None}
                if self.is_sqlite
                else {"connect_timeout": 5, "autocommit": True, "keepalives_idle": 60}
            ),
            pool_size=8,
            max_overflow=-1 if self.is_sqlite else 12,
            pool_use_lifo=True,
            hide_parameters=True,
        )
        if self.is_sqlite:
            event.listen(self._engine, "connect", partial(_prepare_sqlite, durable=durable))
        else:
            event.listen(self._engine, "checkout", _replace_if_closed)

    @property
    def libpq_url(self) -> str:
        return self.url.set(drivername="postgresql").render_as_string(hide_password=False)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """Each statement sees what is committed. Revisions and results never change, so that is
        consistent enough."""
        try:
            with self._engine.connect() as connection:
                yield connection
        except _OUTAGES as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            raise Unavailable(
                "database_unavailable", f"The database cannot be used now: {cause}"
            ) from error

    @contextmanager
    def write(self, *, commit: bool = True) -> Iterator[Connection]:
        """All or nothing. SQLite's lock is taken at once, as it cannot be waited for later."""
        with self.read() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE" if self.is_sqlite else "BEGIN")
            yield connection
            if commit:
                connection.commit()

    def close(self) -> None:
        self._engine.dispose()


def upsert(dialect: str, table: Table) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that takes ON CONFLICT."""
    return sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)


def _parse_url(text: str) -> URL:
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise InvalidInput(
        "invalid_setting",
        "OGIVE_DATABASE_URL must be sqlite:///FILE or postgresql://USER:PASSWORD@HOST/DATABASE.",
    )


def _replace_if_closed(connection: "psycopg.Connection", *_: object) -> None:
    """An idle connection has something to read only if the server has hung up on it.

    Looking costs no round trip, where a ping would double those of a small request.
    """
    with selectors.DefaultSelector() as selector:
        selector.register(connection, selectors.EVENT_READ)
        if selector.select(0):
            raise exc.DisconnectionError


def _prepare_sqlite(connection: sqlite3.Connection, _record: object, *, durable: bool) -> None:
    # Result tables are a few kilobytes each, and would leave much of smaller pages empty.
    connection.execute("PRAGMA page_size = 8192")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
    connection.execute("PRAGMA journal_size_limit = 67108864")
    # Two processes that switch a new file to WAL at once are refused without any wait.
    deadline = time.monotonic() + 5
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
