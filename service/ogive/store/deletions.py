"""The record of removed series, which outlives them."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, insert, select

from ogive.caller import caller
from ogive.store.register import SeriesRecord, starts_with
from ogive.store.schema import deletions, now


@dataclass(frozen=True)
class Deletion:
    key: int
    series_id: str
    name: str | None
    revision: int
    points: int
    deleted_at: datetime
    key_id: str | None
    key_name: str | None


def record(connection: Connection, series: SeriesRecord) -> None:
    row = {name: getattr(series, name) for name in ("name", "revision", "points")}
    row |= {"series_id": series.id, "deleted_at": now(), **caller.get().signature}
    connection.execute(insert(deletions), row)


def page(connection: Connection, prefix: str, *, limit: int, before: int | None) -> list[Deletion]:
    """Newest first."""
    query = select(deletions).where(*starts_with(deletions.c.series_id, prefix))
    if before is not None:
        query = query.where(deletions.c.key < before)
    rows = connection.execute(query.order_by(deletions.c.key.desc()).limit(limit))
    return [Deletion(**row._mapping) for row in rows]
