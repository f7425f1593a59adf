"""The register of series."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import ColumnElement, Connection, bindparam, delete, func, insert, select, update

from ogive.errors import NotFound
from ogive.series import Frequency, Kind, Points
from ogive.series.alerting import Alerting, Declared
from ogive.series.meaning import DatedBy, Meaning, Measure
from ogive.store.database import upsert
from ogive.store.schema import now, runs, series, series_tags

Json = dict[str, Any]
_Key = TypeVar("_Key", int, str)

_KEYS_AT_ONCE = 5000


@dataclass(frozen=True, kw_only=True)
class Registration:
    """What a user declares about a series."""

    kind: Kind
    name: str | None = None
    unit: str | None = None
    tags: list[str] = field(default_factory=list)
    plan: list[Json] | None = None
    declared_frequency: Frequency | None = None
    allow_future: bool = False
    threshold: float | None = None
    code: str | None = None
    declared_dated_by: DatedBy | None = None
    declared_measure: Measure | None = None
    declared_ceiling: float | None = None
    alerting: Declared = None

    @property
    def declared(self) -> Meaning:
        return Meaning(
            self.kind,
            self.declared_frequency,
            self.declared_dated_by,
            self.declared_measure,
            self.declared_ceiling,
        )

    @property
    def alarm_rules(self) -> Alerting:
        return Alerting.of(self.alerting, self.threshold)


@dataclass(frozen=True, kw_only=True)
class SeriesRecord(Registration):
    key: int
    id: str
    source_key: list[str] | None
    created_at: datetime
    updated_at: datetime
    revision: int
    frequency: Frequency | None
    dated_by: DatedBy | None
    measure: Measure | None
    ceiling: float | None
    dated: bool | None
    points: int
    paths: int
    first_position: float | None
    last_position: float | None
    last_value: float | None
    import_id: str | None

    @property
    def meaning(self) -> Meaning:
        return Meaning(self.kind, self.frequency, self.dated_by, self.measure, self.ceiling)


class Origin(NamedTuple):
    """The cells that name a series in an imported file, and the last import that it was part of."""

    source_key: list[str] | None
    import_id: str | None


@dataclass(frozen=True)
class Selection:
    """Series whose id starts with `prefix`, that have all `tags`, and hold `text` in id or name.

    With `ids`, only those.
    """

    prefix: str = ""
    tags: Sequence[str] = ()
    text: str = ""
    ids: Sequence[str] | None = None

    def conditions(self) -> list[ColumnElement[bool]]:
        found: list[ColumnElement[bool]] = [
            series.c.key.in_(select(series_tags.c.series_key).where(series_tags.c.tag == tag))
            for tag in self.tags
        ]
        if self.ids is not None:
            found.append(series.c.id.in_(self.ids))
        found += starts_with(series.c.id, self.prefix)
        if self.text:
            found.append(
                series.c.id.icontains(self.text, autoescape=True)
                | series.c.name.icontains(self.text, autoescape=True)
            )
        return found


def starts_with(ids: ColumnElement[str], prefix: str) -> list[ColumnElement[bool]]:
    # Ids are ASCII, and SQLite's LIKE would ignore case.
    return [ids >= prefix, ids < prefix + "\x7f"] if prefix else []


def in_parts(keys: Sequence[_Key]) -> Iterator[Sequence[_Key]]:
    """A statement takes only so many parameters."""
    return (keys[start : start + _KEYS_AT_ONCE] for start in range(0, len(keys), _KEYS_AT_ONCE))


_BY_ID = select(series).where(series.c.id == bindparam("id"))
# FOR NO KEY UPDATE queues writers of the series but lets a worker store a result meanwhile.
_BY_ID_LOCKED = _BY_ID.with_for_update(key_share=True)
_UPDATE = update(series).where(series.c.key == bindparam("wanted"))


def find(connection: Connection, series_id: str, *, lock: bool = False) -> SeriesRecord | None:
    found = connection.execute(_BY_ID_LOCKED if lock else _BY_ID, {"id": series_id}).first()
    return SeriesRecord(**found._mapping) if found else None


def get(connection: Connection, series_id: str, *, lock: bool = False) -> SeriesRecord:
    if record := find(connection, series_id, lock=lock):
        return record
    raise unknown(series_id)


def unknown(series_id: str) -> NotFound:
    return NotFound("unknown_series.unregistered", id=series_id)


def get_or_create(
    connection: Connection,
    series_id: str,
    registration: Registration,
    source_key: Sequence[str] | None = None,
) -> tuple[SeriesRecord, bool]:
    """The series, locked, and whether it is new."""
    if record := find(connection, series_id, lock=True):
        return record, False
    created = connection.execute(
        upsert(connection.dialect.name, series).on_conflict_do_nothing().returning(series),
        {
            **asdict(registration),
            "id": series_id,
            "source_key": source_key and list(source_key),
            **vars(registration.declared.completed(Points.sorted([], [], dated=False))),
            "created_at": now(),
            "updated_at": now(),
            "revision": 0,
            "points": 0,
            "paths": 0,
        },
    ).first()
    if created is None:
        return get(connection, series_id, lock=True), False
    record = SeriesRecord(**created._mapping)
    _index_tags(connection, record)
    return record, True


def change(
    connection: Connection, record: SeriesRecord, columns: Mapping[str, Any]
) -> SeriesRecord:
    """The series must have been locked when `record` was read."""
    columns = {**columns, "updated_at": now()}
    connection.execute(_UPDATE, {**columns, "wanted": record.key})
    changed = replace(record, **columns)
    if changed.tags != record.tags:
        connection.execute(delete(series_tags).where(series_tags.c.series_key == record.key))
        _index_tags(connection, changed)
    return changed


def remove(connection: Connection, record: SeriesRecord) -> None:
    # Runs first: a worker that is storing a result holds its run and then needs the series.
    connection.execute(delete(runs).where(runs.c.series_key == record.key))
    connection.execute(delete(series).where(series.c.key == record.key))


def page(
    connection: Connection, selection: Selection, *, limit: int, after: str = ""
) -> list[SeriesRecord]:
    query = select(series).where(series.c.id > after, *selection.conditions())
    rows = connection.execute(query.order_by(series.c.id).limit(limit))
    return [SeriesRecord(**row._mapping) for row in rows]


def lock_all(connection: Connection, selection: Selection) -> list[SeriesRecord]:
    """In the order of ids, as an import locks them, so that neither waits for ever."""
    query = select(series).where(*selection.conditions()).order_by(series.c.id)
    rows = connection.execute(query.with_for_update(key_share=True))
    return [SeriesRecord(**row._mapping) for row in rows]


def tag_counts(connection: Connection, *, limit: int, prefix: str = "") -> dict[str, int]:
    """The commonest tags, with how many series have each."""
    tag, uses = series_tags.c.tag, func.count()
    query = select(tag, uses).group_by(tag).order_by(uses.desc(), tag).limit(limit)
    if prefix:
        query = query.join_from(series_tags, series).where(*starts_with(series.c.id, prefix))
    return dict(connection.execute(query).all())


def origins(connection: Connection, prefix: str) -> dict[str, Origin]:
    query = select(series.c.id, series.c.source_key, series.c.import_id)
    rows = connection.execute(query.where(*Selection(prefix).conditions()))
    return {series_id: Origin(key, import_id) for series_id, key, import_id in rows}


def mark_imported(connection: Connection, keys: Sequence[int], import_id: str) -> None:
    for part in in_parts(keys):
        connection.execute(update(series).where(series.c.key.in_(part)).values(import_id=import_id))


def _index_tags(connection: Connection, record: SeriesRecord) -> None:
    if record.tags:
        rows = [{"series_key": record.key, "tag": tag} for tag in set(record.tags)]
        connection.execute(insert(series_tags), rows)
