"""Connections and transactions, alike on SQLite and PostgreSQL."""

import re
import selectors
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import URL, Connection, Table, create_engine, event, exc, make_url, text
from sqlalchemy.dialects import postgresql, sqlite

from ogive.errors import DatabaseUnavailable, InvalidInput, Unavailable
from ogive.logs import keep_secret

if TYPE_CHECKING:
    import psycopg

# A large import holds SQLite's one write lock for many seconds.
_LOCK_WAIT_SECONDS = 120
_OUTAGES = (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError)
_OLDEST_SQLITE = (3, 35)  # for RETURNING
_POSTGRESQL_OPTIONS = {
    "connect_timeout": 5,
    "autocommit": True,
    "keepalives_idle": 60,
    "client_encoding": "UTF8",
}
_POOLED, _MOST_CONNECTIONS = 8, 20
# The other connections stay free for readers and workers, however long these wait for a lock.
MOST_WRITERS = 12


class Database:
    """`durable=False` lets SQLite skip the sync on commit, for writes that can be done again."""

    def __init__(self, url: str, *, durable: bool = True) -> None:
        self.url = _parse_url(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        if self.is_sqlite and sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise Unavailable("database_unsuitable.sqlite", version=sqlite3.sqlite_version)
        self._engine = create_engine(
            self.url,
            connect_args=(
                {"timeout": _LOCK_WAIT_SECONDS, "isolation_level": None}
                if self.is_sqlite
                else _POSTGRESQL_OPTIONS
            ),
            pool_size=_POOLED,
            max_overflow=-1 if self.is_sqlite else _MOST_CONNECTIONS - _POOLED,
            pool_use_lifo=True,
            hide_parameters=True,
        )
        if self.is_sqlite:
            event.listen(self._engine, "connect", partial(_prepare_sqlite, durable=durable))
        else:
            keep_secret(self.url.password)
            event.listen(self._engine, "connect", _prepare_postgresql, insert=True)
            event.listen(self._engine, "checkout", _replace_if_closed)

    @property
    def file(self) -> Path:
        """Of a SQLite database."""
        return Path(str(self.url.database)).resolve()

    @property
    def name(self) -> str:
        """Enough to tell which database this is, and no secret."""
        if self.is_sqlite:
            return str(self.file)
        url = self.url
        return str(URL.create("postgresql", url.username, None, url.host, url.port, url.database))

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """Each statement sees what is committed. Revisions and results never change, so that is
        consistent enough."""
        try:
            with self._engine.connect() as connection:
                yield connection
        except _OUTAGES as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            raise DatabaseUnavailable("database_unavailable.outage", cause=cause) from error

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


def take_turns(connection: Connection, name: bytes) -> None:
    """Wait for any other write that has used this short name. On SQLite all writes take turns."""
    if connection.dialect.name != "sqlite":
        connection.execute(text(f"SELECT pg_advisory_xact_lock({int.from_bytes(name)})"))


def _parse_url(given: str) -> URL:
    try:
        url = make_url(given)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.get_backend_name() in ("postgres", "postgresql"):
        # The rest of the password would be taken for the host, and quoted in errors.
        if re.search(r"://[^:/]*:[^@]*@[^?]*(\?[^=]*)?@", given):
            raise InvalidInput("invalid_setting.password")
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise InvalidInput("invalid_setting.url")


def _prepare_postgresql(connection: "psycopg.Connection", _record: object) -> None:
    encoding = connection.info.parameter_status("server_encoding")
    if encoding != "UTF8":
        connection.close()
        raise Unavailable("database_unsuitable.encoding", encoding=encoding)
    # A pooler such as PgBouncer makes up the process id. Behind one, the next transaction may get
    # another server connection, which has not prepared our statements.
    if connection.execute("SELECT pg_backend_pid()").fetchone() != (connection.info.backend_pid,):
        connection.prepare_threshold = None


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
