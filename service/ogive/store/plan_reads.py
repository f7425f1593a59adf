"""Which series' plans read which other series."""

from sqlalchemy import Connection, bindparam, select

from ogive.store.database import upsert
from ogive.store.schema import plan_reads, series

_READERS = (
    select(series.c.id)
    .join_from(plan_reads, series)
    .where(plan_reads.c.read_id == bindparam("id"))
    .order_by(series.c.id)
)


def note(connection: Connection, series_key: int, read_id: str) -> None:
    statement = upsert(connection.dialect.name, plan_reads).on_conflict_do_nothing()
    connection.execute(statement, {"series_key": series_key, "read_id": read_id})


def readers_of(connection: Connection, series_id: str) -> list[str]:
    """Including any whose plan has since stopped reading it."""
    return list(connection.scalars(_READERS, {"id": series_id}))
