"""Result tables, and which run's are the latest of each series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import Any

from sqlalchemy import Connection, Insert, Row, bindparam, insert, select, tuple_

from ogive.errors import NotFound
from ogive.store.database import upsert
from ogive.store.packing import unpack
from ogive.store.runs import RunRecord
from ogive.store.schema import latest, results, runs, series
from ogive.store.series import Selection


class Standing(IntEnum):
    """A result never displaces one of higher standing, however new its data."""

    HISTORICAL = 0  # a one-off run on an old window or revision
    STAND_IN = 1  # a curve's projection, where the plan has a forecast run
    CURRENT = 2


@dataclass(frozen=True)
class StoredTable:
    name: str
    body: bytes
    standing: Standing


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
_INSERT = insert(results)
_BODY = select(results.c.body).where(
    results.c.run_key == bindparam("run"), results.c.name == bindparam("name")
)
_LATEST = (
    select(
        series.c.id,
        series.c.name,
        series.c.dated,
        latest.c.run_key,
        runs.c.id,
        runs.c.kind,
        latest.c.data_through,
        latest.c.standing,
        latest.c.revision,
        series.c.revision,
        series.c.key,
    )
    .join_from(series, latest)
    .join(runs, runs.c.key == latest.c.run_key)
    .where(latest.c.name == bindparam("name"))
)
_LATEST_OF_ONE = _LATEST.where(series.c.id == bindparam("id"))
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
            "standing": int(table.standing),
            "revision": run.revision,
            "data_through": data_through,
            "preferred": table.name == run.kind,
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
        raise NotFound("unknown_table", f"The run has no table {name}.")
    return unpack(body)


def latest_of(connection: Connection, series_id: str, name: str) -> Latest | None:
    row = connection.execute(_LATEST_OF_ONE, {"id": series_id, "name": name}).first()
    return _with_staleness(connection, row) if row else None


def latest_of_many(
    connection: Connection, selection: Selection, name: str, *, limit: int, after: str = ""
) -> list[Latest]:
    query = _LATEST.where(series.c.id > after, *selection.conditions()).order_by(series.c.id)
    rows = connection.execute(query.limit(limit), {"name": name}).all()
    return [_with_staleness(connection, row) for row in rows]


def _with_staleness(connection: Connection, row: Row[*tuple[Any, ...]]) -> Latest:
    *fields, standing, revision, newest, series_key = row
    if revision < newest:
        wanted = {"series": series_key, "kind": row.kind}
        refresh = connection.execute(_NEWEST_REFRESH, wanted).mappings().first()
        reason = _why_behind(dict(refresh) if refresh and refresh["revision"] == newest else {})
    elif standing == Standing.HISTORICAL:
        reason = "The run left out the newest observations."
    else:
        reason = None
    return Latest(*fields, stale_reason=reason)  # type: ignore[misc]


def _why_behind(refresh: Mapping[str, Any]) -> str:
    match refresh.get("status"):
        case "queued" | "running":
            return "The data have changed, and a refresh is under way."
        case "failed":
            return f"The data have changed, and the refresh failed: {refresh['error']['detail']}"
        case "cancelled":
            return "The data have changed, and the refresh was cancelled."
    return "The data have changed, and no run of the series' plan has given this table since."
