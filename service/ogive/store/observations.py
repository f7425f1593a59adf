"""Observations and their revisions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import NamedTuple

import numpy as np
from sqlalchemy import Connection, bindparam, func, insert, select

from ogive.errors import InvalidInput
from ogive.series import Frequency, Kind, Points
from ogive.store import series as register
from ogive.store.schema import now, observations, revisions
from ogive.store.series import SeriesRecord


class Change(NamedTuple):
    """`before` is None for a new point, `after` for a withdrawn one."""

    path: str
    position: float
    before: float | None
    after: float | None


@dataclass(frozen=True)
class Counts:
    added: int = 0
    changed: int = 0
    withdrawn: int = 0

    @classmethod
    def of(cls, changes: Sequence[Change]) -> "Counts":
        added = sum(change.before is None for change in changes)
        withdrawn = sum(change.after is None for change in changes)
        return cls(added, len(changes) - added - withdrawn, withdrawn)


@dataclass(frozen=True)
class Revision:
    series_key: int
    revision: int
    created_at: datetime
    added: int
    changed: int
    withdrawn: int
    kind: Kind
    frequency: Frequency | None
    last_position: float | None


_point = observations.c
_HISTORY = (
    select(_point.path, _point.position, _point.value)
    .where(_point.series_key == bindparam("key"), _point.revision <= bindparam("revision"))
    .order_by(_point.path, _point.position, _point.revision)
)
_INSERT_REVISION = insert(revisions)


def load(connection: Connection, record: SeriesRecord, revision: int | None = None) -> Points:
    """The points as they stood at a revision; by default the record's."""
    wanted = {"key": record.key, "revision": record.revision if revision is None else revision}
    rows = connection.execute(_HISTORY, wanted).all() if wanted["revision"] else []
    if not rows:
        return Points.sorted([], [], dated=bool(record.dated))
    paths, positions, values = zip(*rows, strict=True)
    history = Points(
        np.array(positions, dtype=np.float64),
        np.array(values, dtype=np.float64),
        np.array(paths, dtype=object),
        bool(record.dated),
    )
    return history.where(history.is_last_at_its_place() & ~np.isnan(history.values))


def append(
    connection: Connection,
    record: SeriesRecord,
    changes: Sequence[Change],
    *,
    result: Points,
    frequency: Frequency | None,
) -> SeriesRecord:
    """Store the next revision of a locked series: the `changes` that turn it into `result`."""
    revision = record.revision + 1
    _insert(connection, [(record.key, c.path, c.position, revision, c.after) for c in changes])
    last = int(result.positions.argmax()) if len(result) else None
    summary = {
        "revision": revision,
        "frequency": frequency,
        "last_position": None if last is None else float(result.positions[last]),
    }
    connection.execute(
        _INSERT_REVISION,
        {
            **summary,
            "series_key": record.key,
            "created_at": now(),
            **vars(Counts.of(changes)),
            "kind": record.kind,
        },
    )
    return register.change(
        connection,
        record,
        {
            **summary,
            "dated": result.dated,
            "points": len(result),
            "paths": len(set(result.paths.tolist())),
            "first_position": None if last is None else float(result.positions.min()),
            "last_value": None if last is None else float(result.values[last]),
        },
    )


def revision_at(connection: Connection, record: SeriesRecord, as_of: int | date | None) -> int:
    """The revision that `as_of` means: its number, a time (UTC if no zone), or the end of a day."""
    if as_of is None:
        return record.revision
    if isinstance(as_of, int):
        if as_of <= record.revision:
            return as_of
        cause = f"Series {record.id} has no revision {as_of}; its newest is {record.revision}."
    else:
        moment = as_of if isinstance(as_of, datetime) else datetime.combine(as_of, time.max)
        moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        query = select(func.max(revisions.c.revision)).where(
            revisions.c.series_key == record.key,
            revisions.c.revision <= record.revision,
            revisions.c.created_at <= max(min(moment, now()), record.created_at),
        )
        if found := connection.scalar(query):
            return int(found)
        cause = (
            f"Series {record.id} had received nothing by {as_of.isoformat()}. as_of is when data "
            "were received; to fit up to a date of the series, use end."
        )
    raise InvalidInput("unknown_revision", cause, pointer="/as_of")


def first_revision_reaching(
    connection: Connection, record: SeriesRecord, position: float
) -> int | None:
    query = select(func.min(revisions.c.revision)).where(
        revisions.c.series_key == record.key, revisions.c.last_position >= position
    )
    found: int | None = connection.scalar(query)
    return found


def list_revisions(
    connection: Connection, record: SeriesRecord, *, up_to: int, limit: int
) -> list[Revision]:
    """Newest first."""
    query = select(revisions).where(
        revisions.c.series_key == record.key, revisions.c.revision <= up_to
    )
    rows = connection.execute(query.order_by(revisions.c.revision.desc()).limit(limit))
    return [Revision(**row._mapping) for row in rows]


def changes_by_revision(
    connection: Connection, record: SeriesRecord, *, up_to: int
) -> dict[int, list[Change]]:
    query = _HISTORY.add_columns(_point.revision)
    changes = defaultdict(list)
    values: dict[tuple[str, float], float | None] = {}
    rows = connection.execute(query, {"key": record.key, "revision": up_to})
    for path, position, value, revision in rows:
        changes[revision].append(Change(path, position, values.get((path, position)), value))
        values[path, position] = value
    return changes


def _insert(connection: Connection, rows: list[tuple[int, str, float, int, float | None]]) -> None:
    """Straight to the driver: an import brings hundreds of thousands of rows."""
    if not rows:
        return
    columns = "series_key, path, position, revision, value"
    if connection.dialect.name == "sqlite":
        statement = f"INSERT INTO observations ({columns}) VALUES (?, ?, ?, ?, ?)"
        connection.exec_driver_sql(statement, rows)
        return
    keys, paths, positions, numbers, values = (list(column) for column in zip(*rows, strict=True))
    connection.exec_driver_sql(
        f"INSERT INTO observations ({columns}) SELECT %s, path, position, %s, value FROM "
        "unnest(%b::text[], %b::float8[], %b::float8[]) AS given (path, position, value)",
        (keys[0], numbers[0], paths, positions, values),
    )
