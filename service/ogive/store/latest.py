"""Which run answers for each table of a series, and whether that answer is stale."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum, StrEnum, auto
from functools import cache
from typing import Any

from sqlalchemy import Connection, Executable, Row, and_, bindparam, case, desc, select, tuple_

from ogive.store.database import upsert
from ogive.store.register import Selection, SeriesRecord
from ogive.store.runs import RunRecord, get_by_key, worded
from ogive.store.schema import latest, results, runs, series
from ogive.wording import Message

# The tables by which a series is ranked. The kind of run that is made for both is `FORECAST`.
FORECAST, OUTLOOK = "forecast", "outlook"


class Precedence(IntEnum):
    """A result never displaces one of higher precedence, however new its data."""

    HISTORICAL = 0  # a one-off run on an old window or revision
    STAND_IN = 1  # a projection where the plan has a forecast run; a one-off run's outlook
    CURRENT = 2


class Staleness(StrEnum):
    DATA_CHANGED = auto()
    NEWEST_LEFT_OUT = auto()


@dataclass(frozen=True)
class Latest:
    """The run that answers for a table of a series. `stale_reason` is None while it is fresh."""

    series_id: str
    series_name: str | None
    dated: bool
    run_key: int
    run_id: str
    kind: str
    data_through: float
    stale_reason: Message | None


_RANK = ("standing", "revision", "data_through", "preferred", "run_key")
_pointed, _planned = runs.alias(), runs.alias()
_NEWEST_PLANNED = (
    select(_planned.c.key)
    .join_from(_planned, results, results.c.run_key == _planned.c.key)
    .where(_planned.c.series_key == series.c.key, _planned.c.planned)
    .where(results.c.name == bindparam("name"))
    .order_by(desc(_planned.c.kind == bindparam("own_kind")), desc(_planned.c.revision))
    .order_by(desc(_planned.c.key))
    .limit(1)
    .correlate(series)
    .scalar_subquery()
)
_POINTERS = (
    select(
        *(series.c.id, series.c.name, series.c.dated),
        *(runs.c.key, runs.c.id, runs.c.kind, runs.c.data_through),
        and_(runs.c.key == latest.c.run_key, latest.c.standing == int(Precedence.HISTORICAL)),
        *(runs.c.revision, runs.c.related, series.c.revision, series.c.key),
    )
    .join_from(series, latest)
    .where(latest.c.name == bindparam("name"))
)
# By whether only the plan's runs may answer. The run pointed at is nearly always one of those.
_LATEST = {
    False: _POINTERS.join(runs, runs.c.key == latest.c.run_key),
    True: _POINTERS.join(_pointed, _pointed.c.key == latest.c.run_key).join(
        runs, runs.c.key == case((_pointed.c.planned, _pointed.c.key), else_=_NEWEST_PLANNED)
    ),
}
_LATEST_OF_ONE = {
    planned: query.where(series.c.id == bindparam("id")) for planned, query in _LATEST.items()
}
_REVISION = select(series.c.key, series.c.revision).where(series.c.id == bindparam("id"))
_NEWEST_REFRESH = (
    select(runs.c.status, runs.c.error, runs.c.revision)
    .where(runs.c.series_key == bindparam("series"), runs.c.kind == bindparam("kind"))
    .where(runs.c.planned)
    .order_by(runs.c.key.desc())
    .limit(1)
)


def offer(
    connection: Connection, run: RunRecord, tables: Mapping[str, Precedence], data_through: float
) -> frozenset[str]:
    """Let a run answer for those of its `tables` in which it ranks first. Returns their names."""
    candidates = [
        {
            "series_key": run.series_key,
            "name": name,
            "run_key": run.key,
            "standing": int(precedence),
            "revision": run.revision,
            "data_through": data_through,
            "preferred": run.kind == _own_kind(name),
        }
        # One order for all workers, or two of them could wait for each other's rows.
        for name, precedence in sorted(tables.items())
    ]
    return frozenset(connection.scalars(_displace(connection.dialect.name), candidates))


def _own_kind(table: str) -> str:
    """Of two runs on the same data, one of this kind answers."""
    return FORECAST if table == OUTLOOK else table


@cache
def _displace(dialect: str) -> Executable:
    statement = upsert(dialect, latest)
    newcomer = {name: statement.excluded[name] for name in _RANK}
    return statement.on_conflict_do_update(
        index_elements=["series_key", "name"],
        set_=newcomer,
        where=tuple_(*newcomer.values()) > tuple_(*(latest.c[name] for name in _RANK)),
    ).returning(latest.c.name)


def latest_of(
    connection: Connection, series_id: str, name: str, *, planned: bool = False
) -> Latest | None:
    wanted = {"id": series_id, "name": name, "own_kind": _own_kind(name)}
    row = connection.execute(_LATEST_OF_ONE[planned], wanted).first()
    return _with_staleness(connection, row) if row else None


def latest_of_many(
    connection: Connection,
    selection: Selection,
    name: str,
    *,
    limit: int,
    after: str = "",
    planned: bool = False,
) -> list[Latest]:
    query = _LATEST[planned].where(series.c.id > after, *selection.conditions())
    wanted = {"name": name, "own_kind": _own_kind(name)}
    rows = connection.execute(query.order_by(series.c.id).limit(limit), wanted).all()
    return [_with_staleness(connection, row) for row in rows]


def latest_run(connection: Connection, record: SeriesRecord, table: str) -> RunRecord | None:
    found = latest_of(connection, record.id, table)
    return get_by_key(connection, found.run_key) if found else None


def staleness(
    connection: Connection, related: Mapping[str, Any] | None, *, is_behind: bool, left_out: bool
) -> Staleness | None:
    """Of a run that read these `related` series, and that `is_behind` its own series' revision or
    `left_out` its newest data."""
    if is_behind or _changed(connection, related or {}):
        return Staleness.DATA_CHANGED
    return Staleness.NEWEST_LEFT_OUT if left_out else None


def staleness_of(connection: Connection, run: RunRecord, record: SeriesRecord) -> Staleness | None:
    """Of any run, whether or not it answers for the series."""
    is_short = run.request.get("end") is not None and run.data_through != record.last_position
    is_behind, left_out = run.revision < record.revision, is_short and not follows_the_data(run)
    return staleness(connection, run.related, is_behind=is_behind, left_out=left_out)


def follows_the_data(run: RunRecord) -> bool:
    """A plan that leaves out the last few steps is as current as it means to be."""
    return bool(run.planned and run.dated and isinstance(run.request.get("end"), float | int))


def count_stale(connection: Connection, table: str) -> int:
    return sum(
        bool(staleness(connection, related, is_behind=revision < newest, left_out=left_out))
        for *_, left_out, revision, related, newest, _ in connection.execute(
            _LATEST[False], {"name": table}
        ).all()
    )


def _changed(connection: Connection, related: Mapping[str, Any]) -> str | None:
    """The id of another series that a run read, and that is no longer as it read it."""
    for read in related.values():
        if connection.execute(_REVISION, read).first() != (read["key"], read["revision"]):
            return str(read["id"])
    return None


def _with_staleness(connection: Connection, row: Row[*tuple[Any, ...]]) -> Latest:
    *fields, left_out, revision, related, newest, series_key = row
    found = staleness(connection, related, is_behind=revision < newest, left_out=left_out)
    reason = Message("stale.left_out") if found else None
    if found is Staleness.DATA_CHANGED:
        wanted = {"series": series_key, "kind": row.kind}
        refresh = connection.execute(_NEWEST_REFRESH, wanted).mappings().first()
        since = _why_behind(dict(refresh) if refresh and refresh["revision"] == newest else {})
        key = "stale.own_data" if revision < newest else "stale.other_series"
        reason = Message(key, id=_changed(connection, related), since=since)
    return Latest(*fields, stale_reason=reason)  # type: ignore[misc]


def _why_behind(refresh: Mapping[str, Any]) -> Message:
    match refresh.get("status"):
        case "queued" | "running":
            return Message("stale.under_way")
        case "failed":
            return Message("stale.failed", cause=worded(refresh["error"], "detail"))
        case "cancelled":
            return Message("stale.cancelled")
    return Message("stale.no_refresh")
