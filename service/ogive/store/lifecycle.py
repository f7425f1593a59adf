"""A run's changes of status. Each is one conditional write, so doing it twice is harmless."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, func, or_, select, update

from ogive import __version__
from ogive.errors import Problem
from ogive.store.runs import IS_QUEUED, RunRecord, Status, Ticket
from ogive.store.schema import now, runs, workers
from ogive.store.workers import SERVING

MAX_ATTEMPTS = 3

_THIS = runs.c.key == bindparam("wanted")
_IS_RUNNING = runs.c.status == "running"
_TICKETS = select(runs.c.key, runs.c.id, runs.c.planned, runs.c.due_at)
_DUE = select(runs.c.key).where(IS_QUEUED, runs.c.due_at <= bindparam("now"))
_DUE_REFRESH, _DUE_SUBMITTED = _DUE.where(runs.c.planned), _DUE.where(~runs.c.planned)
_SERVING = select(workers.c.id).where(or_(*(workers.c.state == state for state in SERVING)))
_DEMAND = select(
    _DUE_REFRESH.exists(),
    _DUE_SUBMITTED.exists(),
    select(func.count())
    .where(_IS_RUNNING, ~runs.c.planned, runs.c.worker_id.in_(_SERVING))
    .scalar_subquery(),
    select(func.count()).select_from(_SERVING.subquery()).scalar_subquery(),
)
_CLAIM = (
    update(runs)
    .where(_THIS, IS_QUEUED, runs.c.due_at <= bindparam("now"))
    .values(status="running", attempts=runs.c.attempts + 1, started_at=bindparam("now"))
)
_END = update(runs).where(_THIS, IS_QUEUED | _IS_RUNNING)
# A waiting refresh may have been pointed at newer data while a lost worker went on with the old.
_END_AT_REVISION = _END.where(runs.c.revision == bindparam("read_revision"))


@dataclass(frozen=True)
class Demand:
    """Whether a refresh or a submitted run is due, and how many workers the latter already hold."""

    refresh: bool
    submitted: bool
    held_by_submitted: int
    workers: int


def demand(connection: Connection) -> Demand:
    return Demand(*connection.execute(_DEMAND, {"now": now()}).one())


def next_due(connection: Connection, *, planned: bool) -> int | None:
    query = (_DUE_REFRESH if planned else _DUE_SUBMITTED).order_by(runs.c.key).limit(1)
    key: int | None = connection.scalar(query, {"now": now()})
    return key


def claim(connection: Connection, key: int, worker_id: str) -> bool:
    values = {"wanted": key, "now": now(), "worker_id": worker_id}
    return connection.execute(_CLAIM, values).rowcount == 1


def waiting_ticket(connection: Connection, key: int) -> Ticket | None:
    row = connection.execute(_TICKETS.where(_THIS, IS_QUEUED), {"wanted": key}).first()
    return Ticket(*row) if row else None


def is_wanted_of(connection: Connection, key: int, worker_id: str) -> bool:
    """False once the run is cancelled, removed, or taken from this worker."""
    query = select(runs.c.key).where(
        _THIS, runs.c.status != "cancelled", runs.c.worker_id == worker_id
    )
    return connection.scalar(query, {"wanted": key}) is not None


def report_progress(connection: Connection, key: int, share: float) -> None:
    connection.execute(update(runs).where(_THIS, _IS_RUNNING), {"wanted": key, "progress": share})


def succeed(connection: Connection, run: RunRecord, columns: Mapping[str, object]) -> bool:
    """False if the run has ended some other way; its result must then not be stored."""
    values = {**_ending(run.key, "succeeded"), **columns, "progress": 1.0}
    return (
        connection.execute(_END_AT_REVISION, {**values, "read_revision": run.revision}).rowcount
        == 1
    )


def fail(connection: Connection, key: int, problem: Problem) -> None:
    values = {**_ending(key, "failed"), "error": problem.document()}
    connection.execute(_END.where(_IS_RUNNING), values)


def cancel(connection: Connection, key: int) -> bool:
    return connection.execute(_END, _ending(key, "cancelled")).rowcount == 1


def interrupt(connection: Connection, key: int, *, crashed: bool) -> Ticket | None:
    """Put a running run back in the queue, or fail it if it has now lost its worker too often."""
    row = connection.execute(
        select(runs.c.attempts).where(_THIS, _IS_RUNNING).with_for_update(), {"wanted": key}
    ).first()
    if row is None:
        return None
    if crashed and row.attempts >= MAX_ATTEMPTS:
        message = (
            f"The worker died or stalled each of the {MAX_ATTEMPTS} times it took this run, "
            "perhaps for lack of memory. Try fewer points or models."
        )
        fail(connection, key, Problem("worker_crashed", message))
        return None
    attempts = row.attempts if crashed else row.attempts - 1
    values = {"status": "queued", "attempts": attempts, "progress": 0.0, "worker_id": None}
    connection.execute(update(runs).where(_THIS), {"wanted": key, **values})
    return waiting_ticket(connection, key)


def held_by(connection: Connection, worker_id: str) -> list[int]:
    query = select(runs.c.key).where(_IS_RUNNING, runs.c.worker_id == worker_id)
    return list(connection.scalars(query.with_for_update()))


def abandoned(connection: Connection, *, started_before: datetime) -> list[int]:
    """Running runs whose worker is gone, or that have outlasted any live worker's patience."""
    has_worker = select(workers.c.id).where(workers.c.id == runs.c.worker_id).exists()
    query = select(runs.c.key).where(
        _IS_RUNNING, ~has_worker | (runs.c.started_at < started_before)
    )
    return list(connection.scalars(query.order_by(runs.c.key).with_for_update(of=runs)))


def _ending(key: int, status: Status) -> dict[str, object]:
    return {"wanted": key, "status": status, "finished_at": now(), "engine_version": __version__}
