"""Result tables, and which run's are the latest of each series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import Any

from sqlalchemy import Connection, Insert, Row, and_, bindparam, case, desc, insert, select, tuple_

from ogive.errors import NotFound
from ogive.store.codec.packing import unpack
from ogive.store.database import upsert
from ogive.store.register import Selection
from ogive.store.runs import RunRecord
from ogive.store.schema import latest, results, runs, series


class Precedence(IntEnum):
    """A result never displaces one of higher precedence, however new its data."""

    HISTORICAL = 0  # a one-off run on an old window or revision
    STAND_IN = 1  # a projection where the plan has a forecast run; a one-off run's outlook
    CURRENT = 2


@dataclass(frozen=True)
class StoredTable:
    name: str
    body: bytes
    precedence: Precedence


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
    stale_reason: str | None


_RANK = ("standing", "revision", "data_through", "preferred", "run_key")
_OWN_KINDS = {"outlook": "forecast"}
_INSERT = insert(results)
_BODY = select(results.c.body).where(
    results.c.run_key == bindparam("run"), results.c.name == bindparam("name")
)
_pointed, _planned = runs.alias(), runs.alias()
_NEWEST_PLANNED = (
    select(_planned.c.key)
    .join_from(_planned, results, results.c.run_key == _planned.c.key)
    .where(_planned.c.series_key == series.c.key, _planned.c.planned)
    .where(results.c.name == bindparam("name"))
    .order_by(desc(_planned.c.kind == bindparam("name")), desc(_planned.c.revision))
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


def save(
    connection: Connection, run: RunRecord, tables: Sequence[StoredTable], data_through: float
) -> None:
    connection.execute(
        _INSERT, [{"run_key": run.key, "name": table.name, "body": table.body} for table in tables]
    )
    candidates = [
        {
            "series_key": run.series_key,
            "name": table.name,
            "run_key": run.key,
            "standing": int(table.precedence),
            "revision": run.revision,
            "data_through": data_through,
            "preferred": _OWN_KINDS.get(table.name, table.name) == run.kind,
        }
        # One order for all workers, or two of them could wait for each other's rows.
        for table in sorted(tables, key=lambda table: table.name)
    ]
    connection.execute(_displace(connection.dialect.name), candidates)


@cache
def _displace(dialect: str) -> Insert:
    statement = upsert(dialect, latest)
    newcomer = {name: statement.excluded[name] for name in _RANK}
    return statement.on_conflict_do_update(
        index_elements=["series_key", "name"],
        set_=newcomer,
        where=tuple_(*newcomer.values()) > tuple_(*(latest.c[name] for name in _RANK)),
    )


def load(connection: Connection, run_key: int, name: str) -> Any:  # noqa: ANN401
    body = connection.scalar(_BODY, {"run": run_key, "name": name})
    if body is None:
        raise NotFound("unknown_table.stored", name=name)
    return unpack(body)


def load_many(connection: Connection, run_keys: Sequence[int], name: str) -> dict[int, Any]:
    query = select(results.c.run_key, results.c.body).where(
        results.c.run_key.in_(run_keys), results.c.name == name
    )
    return {key: unpack(body) for key, body in connection.execute(query)}


def latest_of(
    connection: Connection, series_id: str, name: str, *, planned: bool = False
) -> Latest | None:
    row = connection.execute(_LATEST_OF_ONE[planned], {"id": series_id, "name": name}).first()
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
    rows = connection.execute(query.order_by(series.c.id).limit(limit), {"name": name}).all()
    return [_with_staleness(connection, row) for row in rows]


def changed_since(connection: Connection, related: Mapping[str, Any]) -> list[str]:
    """The ids of the other series that a run read, and that are no longer as it read them."""
    return [
        read["id"]
        for read in related.values()
        if connection.execute(_REVISION, read).first() != (read["key"], read["revision"])
    ]


def _with_staleness(connection: Connection, row: Row[*tuple[Any, ...]]) -> Latest:
    *fields, is_historical, revision, related, newest, series_key = row
    changed = changed_since(connection, related)
    if revision < newest or changed:
        wanted = {"series": series_key, "kind": row.kind}
        refresh = connection.execute(_NEWEST_REFRESH, wanted).mappings().first()
        what = "The data have" if revision < newest else f"The series {changed[0]} has"
        since = _why_behind(dict(refresh) if refresh and refresh["revision"] == newest else {})
        reason = f"{what} changed, and {since}"
    elif is_historical:
        reason = "The run left out the newest observations."
    else:
        reason = None
    return Latest(*fields, stale_reason=reason)  # type: ignore[misc]


def _why_behind(refresh: Mapping[str, Any]) -> str:
    match refresh.get("status"):
        case "queued" | "running":
            return "a refresh is under way."
        case "failed":
            return f"the refresh failed: {refresh['error']['detail']}"
        case "cancelled":
            return "the refresh was cancelled."
    return "no run of the series' plan has given this table since."
