"""Observations and their revisions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection, bindparam, func, insert, select

from ogive.caller import caller
from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.series import Frequency, Kind, Points
from ogive.series.meaning import DatedBy, Meaning, Measure
from ogive.store import register
from ogive.store.register import SeriesRecord
from ogive.store.schema import now, observations, revisions, series
from ogive.wording import Message

_EARLIEST = datetime(1000, 1, 1, tzinfo=UTC)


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
class Draft:
    """A revision to store. It is dated now unless it has `dated_at`; see the table for the rest."""

    changes: Sequence[Change]
    last_position: float | None
    dated_at: datetime | None = None
    known_on: int | None = None
    restored_from: int | None = None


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
    dated_by: DatedBy | None
    measure: Measure | None
    ceiling: float | None
    last_position: float | None
    allow_future: bool
    received_at: datetime | None
    known_on: int | None
    restored_from: int | None
    import_id: str | None
    key_id: str | None
    key_name: str | None

    @property
    def known_day(self) -> int:
        return self.created_at.toordinal() if self.known_on is None else self.known_on


_point = observations.c
# Each point's newest row. SQLite takes the other columns from the row that has the maximum.
_STANDING = {
    "sqlite": "SELECT path, position, value, max(revision) FROM observations "
    "WHERE series_key = ? AND revision <= ? GROUP BY path, position ORDER BY path, position",
    "postgresql": "SELECT DISTINCT ON (path, position) path, position, value, revision "
    "FROM observations WHERE series_key = %s AND revision <= %s "
    "ORDER BY path DESC, position DESC, revision DESC",
}
# No float equals this.
_NO_COUNT = 2**62 + 1
# SQLite writes whole numbers as text quickly and exactly, but not others.
_AS_TEXT = (
    "SELECT group_concat(position << 31 | revision), "
    f"group_concat(coalesce(value | 0, {_NO_COUNT})), min(value IS value | 0) "
)
_OWN_ROWS = "FROM observations WHERE series_key = ?1 AND path = ''"
_HAS_NO_PATHS = "NOT EXISTS (SELECT 1 FROM observations WHERE series_key = ?1 AND path > '')"
_ALL_ROWS = f"{_OWN_ROWS} AND revision <= ?2 AND {_HAS_NO_PATHS}"
# Hops from date to date, so that its cost does not grow with the number of corrections.
_NEWEST_ROWS = f"""FROM (
    WITH RECURSIVE dates(day) AS (
        SELECT min(position) {_OWN_ROWS}
        UNION ALL
        SELECT (SELECT min(position) {_OWN_ROWS} AND position > day) FROM dates WHERE day NOT NULL
    ) SELECT day FROM dates WHERE {_HAS_NO_PATHS}
) CROSS JOIN observations ON series_key = ?1 AND path = '' AND position = day
AND revision = (SELECT max(revision) {_OWN_ROWS} AND position = day AND revision <= ?2)"""
_MANY_REVISIONS = 20
_INSERT_REVISION = insert(revisions)
_ONE_REVISION = select(revisions).where(
    revisions.c.series_key == bindparam("key"), revisions.c.revision == bindparam("revision")
)


def load(connection: Connection, record: SeriesRecord, revision: int | None = None) -> Points:
    """The points as they stood at a revision; by default the record's."""
    return load_with_revisions(connection, record, revision)[0]


def load_with_revisions(
    connection: Connection, record: SeriesRecord, revision: int | None = None
) -> tuple[Points, NDArray[np.int64]]:
    """As `load`, with the revision that gave each point its value."""
    revision, dialect = record.revision if revision is None else revision, connection.dialect.name
    source = _NEWEST_ROWS if record.revision > _MANY_REVISIONS else _ALL_ROWS
    if (whole := whole_rows(connection, record, source, (record.key, revision))) is not None:
        is_newest = np.append(whole[0, 1:] != whole[0, :-1], True)
        at, given_by, counts = whole.compress(is_newest & ~np.isnan(whole[2]), axis=1)
        one_path = np.full(at.size, "", dtype=object)
        return Points(at, counts, one_path, bool(record.dated)), given_by.astype(np.int64)
    rows = []
    if revision:
        with connection.exec_driver_sql(_STANDING[dialect], (record.key, revision)) as result:
            rows = list(result.cursor.fetchall())
    if dialect == "postgresql":
        rows.reverse()
    paths, positions, values, numbers = zip(*rows, strict=True) if rows else [()] * 4
    points = Points(
        np.array(positions, dtype=np.float64),
        np.array(values, dtype=np.float64),
        np.array(paths, dtype=object),
        bool(record.dated),
    )
    standing = ~np.isnan(points.values)
    return points.where(standing), np.array(numbers, dtype=np.int64)[standing]


def whole_rows(
    connection: Connection, record: SeriesRecord, source: str, wanted: tuple[float, ...]
) -> Array | None:
    """The positions, revisions and values in `source`, a FROM clause for one path, in that order.

    This is quicker than fetching rows, but gives None except for dated whole numbers on SQLite.
    """
    if connection.dialect.name != "sqlite" or not record.dated or (record.last_value or 0) % 1:
        return None
    *texts, are_whole = connection.exec_driver_sql(_AS_TEXT + source, wanted).one()
    if not are_whole:
        return None
    places, counts = (np.fromstring(text, dtype=np.int64, sep=",") for text in texts)
    values = np.where(counts == _NO_COUNT, np.nan, counts)
    rows = np.array([places >> 31, places & (2**31 - 1), values])
    return rows.take(places.argsort(kind="stable"), axis=1)


def append(
    connection: Connection,
    record: SeriesRecord,
    drafts: Sequence[Draft],
    *,
    result: Points,
    meaning: Meaning,
    import_id: str | None = None,
) -> SeriesRecord:
    """Store the next revisions of a locked series: the `drafts` that turn it into `result`."""
    numbered, moment = list(enumerate(drafts, record.revision + 1)), now()
    _insert(
        connection,
        [
            (record.key, change.path, change.position, number, change.after)
            for number, draft in numbered
            for change in draft.changes
        ],
    )
    shared = {**vars(meaning), "series_key": record.key}
    shared |= {"allow_future": record.allow_future, "import_id": import_id}
    rows = [
        {
            **shared,
            **caller.get().signature,
            **vars(Counts.of(draft.changes)),
            "revision": number,
            "last_position": draft.last_position,
            "created_at": draft.dated_at or moment,
            "received_at": moment if draft.dated_at else None,
            "known_on": draft.known_on,
            "restored_from": draft.restored_from,
        }
        for number, draft in numbered
    ]
    connection.execute(_INSERT_REVISION, rows)
    last = int(result.positions.argmax()) if len(result) else None
    return register.change(
        connection,
        record,
        {
            "revision": record.revision + len(drafts),
            **vars(meaning),
            "dated": result.dated,
            "points": len(result),
            "paths": len(set(result.paths.tolist())),
            "first_position": None if last is None else float(result.positions.min()),
            "last_position": result.last_position,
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
        cause = Message("no_revision.numbered", id=record.id, number=as_of, newest=record.revision)
    else:
        moment = as_of if isinstance(as_of, datetime) else datetime.combine(as_of, time.max)
        moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        query = select(func.max(revisions.c.revision)).where(
            revisions.c.series_key == record.key,
            revisions.c.revision <= record.revision,
            revisions.c.created_at <= max(min(moment, now()), _EARLIEST),
        )
        if found := connection.scalar(query):
            return int(found)
        cause = Message("no_revision.dated", id=record.id, when=as_of.isoformat())
    raise InvalidInput("unknown_revision.as_of", pointer="/as_of", cause=cause)


def first_revision_reaching(
    connection: Connection, record: SeriesRecord, position: float
) -> int | None:
    query = select(func.min(revisions.c.revision)).where(
        revisions.c.series_key == record.key, revisions.c.last_position >= position
    )
    found: int | None = connection.scalar(query)
    return found


def get_revision(connection: Connection, record: SeriesRecord, revision: int) -> Revision:
    row = connection.execute(_ONE_REVISION, {"key": record.key, "revision": revision}).one()
    return Revision(**row._mapping)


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
    connection: Connection, record: SeriesRecord, numbers: range, *, most: int | None = None
) -> dict[int, list[Change]]:
    """Of the revisions with these `numbers`: all, or the first `most` of each, additions last.

    The database sifts the history, which can be far longer than the series.
    """
    place = _point.path, _point.position
    before = func.lag(_point.value).over(partition_by=place, order_by=_point.revision)
    history = (
        select(_point.revision, *place, before.label("before"), _point.value)
        .where(_point.series_key == record.key, _point.revision < numbers.stop)
        .subquery()
    )
    row = history.c
    order = [*([row.before.is_(None)] if most else []), row.path, row.position]
    rank = func.row_number().over(partition_by=row.revision, order_by=order)
    ranked = select(history, rank.label("rank")).where(row.revision >= numbers.start).subquery()
    query = select(ranked).order_by(ranked.c.rank)
    changes = defaultdict(list)
    for number, *change, _ in connection.execute(
        query.where(ranked.c.rank <= most) if most else query
    ):
        changes[number].append(Change(*change))
    return changes


def changed_by_import(connection: Connection, import_id: str) -> list[tuple[str, int, int]]:
    """The id of each series that it changed, in order, with the first and last revision it made."""
    number = revisions.c.revision
    query = (
        select(series.c.id, func.min(number), func.max(number))
        .join_from(revisions, series)
        .where(revisions.c.import_id == import_id)
        .group_by(series.c.id)
        .order_by(series.c.id)
    )
    return [(series_id, first, last) for series_id, first, last in connection.execute(query)]


def _insert(connection: Connection, rows: list[tuple[int, str, float, int, float | None]]) -> None:
    """Straight to the driver: an import brings hundreds of thousands of rows."""
    if not rows:
        return
    columns = "series_key, path, position, revision, value"
    if connection.dialect.name == "sqlite":
        statement = f"INSERT INTO observations ({columns}) VALUES (?, ?, ?, ?, ?)"
        connection.exec_driver_sql(statement, rows)
        return
    keys, *given = (list(column) for column in zip(*rows, strict=True))
    connection.exec_driver_sql(
        f"INSERT INTO observations ({columns}) SELECT %s, * FROM "
        "unnest(%b::text[], %b::float8[], %b::int4[], %b::float8[])",
        (keys[0], *given),
    )
