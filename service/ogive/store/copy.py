"""Moving everything from one database to another, of either kind."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sqlalchemy import Connection, Row, Table, exc, func, insert, select

from ogive.errors import Conflict, InvalidInput, Problem
from ogive.store import workers
from ogive.store.database import Database, take_turns
from ogive.store.migrate import migrate, require_current_schema, require_existing
from ogive.store.schema import metadata

_BATCH = 1000

# How many rows a table has, and the sum of their digests, which no order of reading can change.
Fingerprint = tuple[int, int]


def copy(source: Database, target: Database) -> dict[str, int]:
    """All or nothing, into an empty database. Returns the number of rows of each table.

    Before it commits, both databases are read again and compared. That also catches a source that
    changed meanwhile. The target's workers make new jobs for the runs that were queued.
    """
    require_existing(source)
    require_current_schema(source)
    _require_stopped(source)
    migrate(target)
    _require_stopped(target)
    tables = [table for table in metadata.sorted_tables if table.name != "workers"]
    with target.write() as writer:
        take_turns(writer, b"ogive")
        if any(writer.scalar(select(select(table).exists())) for table in tables):
            raise Conflict("target_not_empty", database=target.name)
        with _snapshot(source) as reader:
            for table in tables:
                _copy_table(reader, writer, table)
        with _snapshot(source) as reader:
            return {table.name: _verified_count(reader, writer, table) for table in tables}


def _require_stopped(database: Database) -> None:
    if workers.census(database)[0]:
        raise Conflict("database_in_use", database=database.name)


@contextmanager
def _snapshot(database: Database) -> Iterator[Connection]:
    with database.read() as connection:
        level = "" if database.is_sqlite else " ISOLATION LEVEL REPEATABLE READ"
        connection.exec_driver_sql(f"BEGIN{level}")
        yield connection


def _batches(connection: Connection, table: Table) -> Iterator[Sequence[Row[*tuple[object, ...]]]]:
    with connection.execute(select(table).execution_options(yield_per=_BATCH)) as rows:
        yield from rows.partitions()


def _copy_table(reader: Connection, writer: Connection, table: Table) -> None:
    try:
        for batch in _batches(reader, table):
            writer.execute(insert(table), [row._asdict() for row in batch])
    except (exc.DataError, exc.IntegrityError) as error:
        cause = str(error.orig).partition("\n")[0]
        raise InvalidInput("copy_refused", table=table.name, cause=cause) from error
    # SQLite carries on from the highest key by itself.
    if writer.dialect.name != "sqlite" and (key := table.autoincrement_column) is not None:
        sequence = func.pg_get_serial_sequence(table.name, key.name)
        writer.execute(select(func.setval(sequence, func.max(key))))


def _verified_count(reader: Connection, writer: Connection, table: Table) -> int:
    count, _ = expected = _fingerprint(reader, table)
    if _fingerprint(writer, table) != expected:
        raise Problem("copy_differs", table=table.name)
    return count


def _fingerprint(connection: Connection, table: Table) -> Fingerprint:
    count = total = 0
    for batch in _batches(connection, table):
        count += len(batch)
        for row in batch:
            # SQLite drops the sign of -0.0, and so does adding zero.
            cells = [cell + 0.0 if isinstance(cell, float) else cell for cell in row]
            total += int.from_bytes(hashlib.blake2b(repr(cells).encode(), digest_size=16).digest())
    return count, total
