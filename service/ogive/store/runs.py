"""Recording and finding runs."""

import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, bindparam, delete, func, insert, literal_column, select, update

from ogive.caller import caller
from ogive.engine.types import Notice
from ogive.errors import PROBLEM_URN, NotFound, Problem
from ogive.series import Frequency, Kind
from ogive.series.meaning import DatedBy, Meaning, Measure
from ogive.store.codec.packing import pack, unpack
from ogive.store.register import Json, Selection, in_parts
from ogive.store.schema import latest, now, runs, series
from ogive.wording.stored import as_json, from_json

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]

# A literal, because neither database uses a partial index for a bound parameter.
IS_QUEUED = runs.c.status == literal_column("'queued'")
_WORDING = "wording"


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """What a run reads. `related` holds the key, id and revision of other series, by field."""

    revision: int
    series_kind: Kind
    frequency: Frequency | None
    dated_by: DatedBy | None
    measure: Measure | None
    ceiling: float | None
    related: Json

    @property
    def meaning(self) -> Meaning:
        return Meaning(self.series_kind, self.frequency, self.dated_by, self.measure, self.ceiling)


@dataclass(frozen=True, kw_only=True)
class RunRecord(Inputs):
    key: int
    id: str
    series_key: int
    series_id: str
    dated: bool | None
    kind: str
    request: Json
    planned: bool
    idempotency_key: str | None
    key_id: str | None
    key_name: str | None
    keep: bool
    status: Status
    worker_id: str | None
    attempts: int
    progress: float
    created_at: datetime
    due_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    engine_version: str | None
    data_through: float | None
    tables: list[str] | None
    warnings: bytes | None
    error: Json | None
    signal: str | None
    expected: float | None
    excess: float | None
    observed: float | None
    surplus: float | None

    @property
    def is_finished(self) -> bool:
        return self.status not in ("queued", "running")

    @property
    def notices(self) -> list[Notice]:
        stored = unpack(self.warnings) if self.warnings else []
        return [Notice(one["code"], worded(one, "message"), one["model"]) for one in stored]

    @property
    def problem(self) -> Json | None:
        """Why it failed, as a reply gives it."""
        return self.error and {name: one for name, one in self.error.items() if name != _WORDING}

    @property
    def cause(self) -> tuple[str, str]:
        """The code and the message of its failure."""
        error = self.error or {}
        return error["type"].removeprefix(PROBLEM_URN), worded(error, "detail")


def stored_warnings(notices: Sequence[Notice]) -> bytes:
    return pack([vars(notice) | {_WORDING: as_json(notice.message)} for notice in notices])


def stored_error(problem: Problem) -> Json:
    return problem.document() | {_WORDING: as_json(problem.detail)}


def worded(stored: Json, name: str) -> str:
    """Runs of schemas 0001 and 0002 have only the English."""
    text = str(stored[name])
    return from_json(stored[_WORDING], text) if _WORDING in stored else text


@dataclass(frozen=True)
class NewRun:
    series_key: int
    request: Json
    inputs: Inputs
    idempotency_key: str | None = None
    id: str = field(default_factory=lambda: secrets.token_hex(10))


@dataclass(frozen=True)
class Ticket:
    """What a queue needs to know of a run."""

    key: int
    id: str
    kind: str
    planned: bool
    due_at: datetime


@dataclass(frozen=True)
class WaitingRefresh:
    """A run of a series' plan that has not started."""

    key: int
    id: str
    request: Json
    created_at: datetime


_RECORDS = select(runs, series.c.id.label("series_id"), series.c.dated).join_from(runs, series)
_BY_ID = _RECORDS.where(runs.c.id == bindparam("id"))
_BY_KEY = _RECORDS.where(runs.c.key == bindparam("key"))
_INSERT = insert(runs).returning(runs.c.id, runs.c.key)
_WAITING_REFRESHES = select(
    runs.c.series_key, runs.c.key, runs.c.id, runs.c.request, runs.c.created_at
).where(runs.c.series_key.in_(bindparam("series", expanding=True)), IS_QUEUED, runs.c.planned)
_RETARGET = update(runs).where(runs.c.key == bindparam("wanted"), IS_QUEUED)


def create(
    connection: Connection, new: Sequence[NewRun], *, planned: bool, due_at: datetime
) -> list[Ticket]:
    shared: Json = {
        **caller.get().signature,
        "planned": planned,
        "created_at": now(),
        "due_at": due_at,
    }
    shared |= {"status": "queued", "attempts": 0, "progress": 0.0}
    rows = [
        {
            **shared,
            **vars(run.inputs),
            "id": run.id,
            "series_key": run.series_key,
            "kind": run.request["kind"],
            "request": run.request,
            "idempotency_key": run.idempotency_key,
        }
        for run in new
    ]
    keys: dict[str, int] = dict(connection.execute(_INSERT, rows).all()) if rows else {}
    return [Ticket(keys[run.id], run.id, run.request["kind"], planned, due_at) for run in new]


def get(connection: Connection, run_id: str) -> RunRecord:
    if row := connection.execute(_BY_ID, {"id": run_id}).first():
        return RunRecord(**row._mapping)
    raise NotFound("unknown_run.id", id=run_id)


def get_by_key(connection: Connection, key: int) -> RunRecord:
    if row := connection.execute(_BY_KEY, {"key": key}).first():
        return RunRecord(**row._mapping)
    raise NotFound("unknown_run.removed")


def get_many(connection: Connection, keys: Sequence[int]) -> list[RunRecord]:
    """In the order of `keys`, without any that have been removed."""
    rows = connection.execute(_RECORDS.where(runs.c.key.in_(keys)))
    found = {row.key: RunRecord(**row._mapping) for row in rows}
    return [found[key] for key in keys if key in found]


def find_by_idempotency_key(connection: Connection, series_key: int, key: str) -> RunRecord | None:
    query = _RECORDS.where(runs.c.series_key == series_key, runs.c.idempotency_key == key)
    row = connection.execute(query).first()
    return RunRecord(**row._mapping) if row else None


def page(
    connection: Connection,
    *,
    limit: int,
    before: int | None = None,
    selection: Selection | None = None,
    series_id: str | None = None,
    kind: str | None = None,
    status: Status | None = None,
) -> list[RunRecord]:
    """Newest first."""
    wanted = ((series.c.id, series_id), (runs.c.kind, kind), (runs.c.status, status))
    query = _RECORDS.where(*(column == value for column, value in wanted if value is not None))
    if selection is not None:
        query = query.where(*selection.conditions())
    if before is not None:
        query = query.where(runs.c.key < before)
    rows = connection.execute(query.order_by(runs.c.key.desc()).limit(limit))
    return [RunRecord(**row._mapping) for row in rows]


def waiting_refreshes(
    connection: Connection, series_keys: Sequence[int]
) -> dict[int, list[WaitingRefresh]]:
    """By the key of their series."""
    waiting = defaultdict(list)
    for part in in_parts(series_keys):
        for series_key, *run in connection.execute(_WAITING_REFRESHES, {"series": part}):
            waiting[series_key].append(WaitingRefresh(*run))
    return waiting


def retarget(connection: Connection, key: int, inputs: Inputs, *, due_at: datetime) -> bool:
    """Point a run at newer data, unless it has started."""
    values = {**vars(inputs), **caller.get().signature, "due_at": due_at, "attempts": 0}
    return connection.execute(_RETARGET, {**values, "wanted": key}).rowcount == 1


def set_kept(connection: Connection, run_id: str, keep: bool) -> None:
    connection.execute(update(runs).where(runs.c.id == run_id).values(keep=keep))


def count_submitted_and_waiting(connection: Connection) -> int:
    query = select(func.count()).select_from(runs).where(IS_QUEUED, ~runs.c.planned)
    return connection.execute(query).scalar_one()


def prune(connection: Connection, *, finished_before: datetime, limit: int) -> int:
    """Remove old runs, except those kept and those that answer for a series.

    Of each kind in a plan, the last to succeed stays, and so does the last of all, which may
    explain why that result is stale.
    """
    newer = runs.alias()
    is_superseded = (
        select(newer.c.key)
        .where(newer.c.series_key == runs.c.series_key, newer.c.key > runs.c.key)
        .where(newer.c.planned, newer.c.kind == runs.c.kind)
        .where((newer.c.status == "succeeded") | (runs.c.status != "succeeded"))
        .exists()
    )
    old = select(runs.c.key).where(
        runs.c.finished_at < finished_before,
        ~select(latest.c.run_key).where(latest.c.run_key == runs.c.key).exists(),
        ~runs.c.planned | is_superseded,
        ~runs.c.keep,
    )
    keys = connection.scalars(old.limit(limit)).all()
    return connection.execute(delete(runs).where(runs.c.key.in_(keys), ~runs.c.keep)).rowcount
