"""A run's changes of status. Each is one conditional write, so doing it twice is harmless."""

from collections.abc import Mapping
from datetime import datetime

from sqlalchemy import Connection, bindparam, select, update

from ogive import __version__
from ogive.errors import Problem
from ogive.store.runs import IS_QUEUED, RunRecord, Status, Ticket
from ogive.store.schema import now, runs

MAX_ATTEMPTS = 3

_THIS = runs.c.key == bindparam("wanted")
_IS_RUNNING = runs.c.status == "running"
_TICKETS = select(runs.c.key, runs.c.id, runs.c.planned, runs.c.due_at)
# Runs that people submitted come first.
_NEXT = (
    select(runs.c.key)
    .where(IS_QUEUED, runs.c.due_at <= bindparam("now"))
    .order_by(runs.c.planned, runs.c.key)
    .limit(1)
)
_CLAIM = (
    update(runs)
    .where(_THIS, IS_QUEUED, runs.c.due_at <= bindparam("now"))
    .values(status="running", attempts=runs.c.attempts + 1, started_at=bindparam("now"))
)
_END = update(runs).where(_THIS, IS_QUEUED | _IS_RUNNING)
# A waiting refresh may have been pointed at newer data while a lost worker went on with the old.
_END_AT_REVISION = _END.where(runs.c.revision == bindparam("read_revision"))


def next_due(connection: Connection) -> int | None:
    key: int | None = connection.scalar(_NEXT, {"now": now()})
    return key


def claim(connection: Connection, key: int) -> bool:
    return connection.execute(_CLAIM, {"wanted": key, "now": now()}).rowcount == 1


def waiting_ticket(connection: Connection, key: int) -> Ticket | None:
    row = connection.execute(_TICKETS.where(_THIS, IS_QUEUED), {"wanted": key}).first()
    return Ticket(*row) if row else None


def status_of(connection: Connection, key: int) -> Status | None:
    status: Status | None = connection.scalar(select(runs.c.status).where(_THIS), {"wanted": key})
    return status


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
    connection.execute(
        update(runs).where(_THIS),
        {"wanted": key, "status": "queued", "attempts": attempts, "progress": 0.0},
    )
    return waiting_ticket(connection, key)


def running_since(connection: Connection, moment: datetime) -> list[int]:
    query = select(runs.c.key).where(_IS_RUNNING, runs.c.started_at <= moment)
    return list(connection.scalars(query))


def _ending(key: int, status: Status) -> dict[str, object]:
    return {"wanted": key, "status": status, "finished_at": now(), "engine_version": __version__}
