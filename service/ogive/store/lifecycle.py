"""A run's changes of status. Each is one conditional write, so doing it twice is harmless."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, func, literal_column, or_, select, update

from ogive import __version__
from ogive.errors import Problem
from ogive.store.register import in_parts
from ogive.store.runs import IS_QUEUED, RunRecord, Status, Ticket, stored_error
from ogive.store.schema import now, runs, series, workers
from ogive.store.workers import SERVING

MAX_ATTEMPTS = 3

_THIS = runs.c.key == bindparam("wanted")
_IS_RUNNING = runs.c.status == "running"
_TICKETS = select(runs.c.key, runs.c.id, runs.c.kind, runs.c.planned, runs.c.due_at)
_DUE = select(runs.c.key).where(IS_QUEUED, runs.c.due_at <= bindparam("now"))
_DUE_REFRESH, _DUE_SUBMITTED = _DUE.where(runs.c.planned), _DUE.where(~runs.c.planned)
_DUE_FORECAST = _DUE_REFRESH.where(runs.c.kind == literal_column("'forecast'"))
_SERVING = select(workers.c.id).where(or_(*(workers.c.state == state for state in SERVING)))
_DEMAND = select(
    _DUE_REFRESH.exists(),
    _DUE_SUBMITTED.exists(),
    select(func.count())
    .where(_IS_RUNNING, ~runs.c.planned, runs.c.worker_id.in_(_SERVING))
    .scalar_subquery(),
    select(func.count()).select_from(_SERVING.subquery()).scalar_subquery(),
)
_THESE = runs.c.key.in_(bindparam("keys", expanding=True))
# An import or a removal goes through the series in this order too, so neither waits for ever.
_LOCKED = (
    select(runs.c.key, runs.c.attempts)
    .join_from(runs, series)
    .order_by(series.c.id, runs.c.key)
    .with_for_update(of=runs)
)
_CLAIMABLE = _LOCKED.where(_THESE, IS_QUEUED, runs.c.due_at <= bindparam("now"))
_CLAIM = (
    update(runs)
    .where(_THESE)
    .values(status="running", attempts=runs.c.attempts + 1, started_at=bindparam("now"))
)
_END = update(runs).where(_THIS, IS_QUEUED | _IS_RUNNING)
# A run that was handed back may have been pointed at newer data since its worker read it.
_END_AS_CLAIMED = update(runs).where(_THIS, _IS_RUNNING, runs.c.started_at == bindparam("claimed"))


@dataclass(frozen=True)
class Demand:
    """Whether a refresh or a submitted run is due, and how many workers the latter already hold."""

    refresh: bool
    submitted: bool
    held_by_submitted: int
    workers: int


def demand(connection: Connection) -> Demand:
    return Demand(*connection.execute(_DEMAND, {"now": now()}).one())


def next_due(connection: Connection, *, planned: bool, most: int = 1) -> list[int]:
    """The oldest runs that are due. Of refreshes, these are forecasts as long as any is due."""
    for due in (_DUE_FORECAST, _DUE_REFRESH) if planned else (_DUE_SUBMITTED,):
        if keys := connection.scalars(due.order_by(runs.c.key).limit(most), {"now": now()}).all():
            return list(keys)
    return []


def claim(connection: Connection, keys: Sequence[int], worker_id: str) -> list[int]:
    """Those of the runs that are still due. One that has lost a worker is claimed alone, so that
    if it was the cause, no other run fails with it."""
    moment = now()
    attempts = dict(connection.execute(_CLAIMABLE, {"keys": keys, "now": moment}).all())
    due = [key for key in keys if key in attempts]
    if claimed := [key for key in due if attempts[key]][:1] or due:
        connection.execute(_CLAIM, {"keys": claimed, "now": moment, "worker_id": worker_id})
    return claimed


def lock(connection: Connection, keys: Sequence[int]) -> None:
    """To be called before several runs are changed in one transaction."""
    if len(keys) > 1 and connection.dialect.name != "sqlite":
        connection.execute(_LOCKED.where(_THESE), {"keys": keys})


def lock_unfinished(connection: Connection, series_keys: Sequence[int]) -> None:
    """Waits for any worker that is storing a result of these series, and holds up the others."""
    for part in in_parts(series_keys) if connection.dialect.name != "sqlite" else ():
        connection.execute(_LOCKED.where(runs.c.series_key.in_(part), IS_QUEUED | _IS_RUNNING))


def waiting_tickets(connection: Connection, keys: Sequence[int]) -> list[Ticket]:
    query = _TICKETS.where(_THESE, IS_QUEUED).order_by(runs.c.key)
    return [Ticket(*row) for row in connection.execute(query, {"keys": keys})]


def is_wanted_of(connection: Connection, key: int, worker_id: str) -> bool:
    """False once the run is cancelled, removed, or taken from this worker."""
    query = select(runs.c.key).where(
        _THIS, runs.c.status != "cancelled", runs.c.worker_id == worker_id
    )
    return connection.scalar(query, {"wanted": key}) is not None


def report_progress(connection: Connection, key: int, share: float) -> None:
    connection.execute(update(runs).where(_THIS, _IS_RUNNING), {"wanted": key, "progress": share})


def conclude(
    connection: Connection, run: RunRecord, status: Status, columns: Mapping[str, object]
) -> bool:
    """End a run under the claim with which it was read.

    False if it has been handed back or has ended some other way; its result must then be dropped.
    """
    values = {**_ending(run.key, status), **columns, "claimed": run.started_at}
    return connection.execute(_END_AS_CLAIMED, values).rowcount == 1


def fail(connection: Connection, key: int, problem: Problem) -> None:
    values = {**_ending(key, "failed"), "error": stored_error(problem)}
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
        fail(connection, key, Problem("worker_crashed", attempts=MAX_ATTEMPTS))
        return None
    attempts = row.attempts if crashed else row.attempts - 1
    values = {"status": "queued", "attempts": attempts, "progress": 0.0, "worker_id": None}
    connection.execute(update(runs).where(_THIS), {"wanted": key, **values})
    return waiting_tickets(connection, [key])[0]


def held_by(connection: Connection, worker_id: str) -> list[int]:
    return sorted(connection.scalars(_LOCKED.where(_IS_RUNNING, runs.c.worker_id == worker_id)))


def abandoned(connection: Connection, *, started_before: datetime) -> list[int]:
    """Running runs whose worker is gone, or that have outlasted any live worker's patience."""
    has_worker = select(workers.c.id).where(workers.c.id == runs.c.worker_id).exists()
    query = _LOCKED.where(_IS_RUNNING, ~has_worker | (runs.c.started_at < started_before))
    return sorted(connection.scalars(query))


def _ending(key: int, status: Status) -> dict[str, object]:
    return {"wanted": key, "status": status, "finished_at": now(), "engine_version": __version__}
