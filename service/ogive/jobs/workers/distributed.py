"""On PostgreSQL, Procrastinate's queue hands runs to workers on any number of machines.

A job only points at a run, and ends in the transaction that claims it, so no fault can part the
two. That is why we take jobs ourselves. Procrastinate's worker has connections of its own, takes
one job at a time, and stops its heartbeat whenever it drains or loses the database.
"""

from collections.abc import Sequence

import procrastinate
from procrastinate.exceptions import ProcrastinateException
from procrastinate.jobs import Job
from procrastinate.manager import JobManager
from sqlalchemy import Connection, text

from ogive.errors import DatabaseUnavailable
from ogive.store.runs import Ticket
from ogive.store.schema import now

_TASK = "ogive.run"
_QUEUES = {True: "ogive.refreshes", False: "ogive.submitted"}

_TAKE = text(
    "WITH taken AS (DELETE FROM procrastinate_jobs WHERE id = ANY(ARRAY("
    "SELECT id FROM procrastinate_jobs WHERE status = 'todo' AND queue_name = :queue "
    "AND (scheduled_at IS NULL OR scheduled_at <= now()) "
    "ORDER BY priority DESC, id LIMIT :most FOR UPDATE SKIP LOCKED"
    ")) RETURNING id, priority, args) SELECT args FROM taken ORDER BY priority DESC, id"
)
# Workers of the first release had one queue, and left jobs in other states.
_DROP_STRAYS = text(
    "DELETE FROM procrastinate_jobs WHERE task_name = :task "
    "AND (status <> 'todo' OR queue_name <> ALL(:queues))"
)
_WITHOUT_JOB = text(
    "SELECT key, id, kind, planned, due_at FROM runs WHERE status = 'queued' AND NOT EXISTS ("
    "SELECT FROM procrastinate_jobs WHERE task_name = :task AND args ->> 'key' = runs.key::text"
    ") ORDER BY key"
)


class ProcrastinateQueue:
    def __init__(self) -> None:
        self._manager = JobManager(procrastinate.SyncPsycopgConnector())

    def enqueue(self, connection: Connection, tickets: Sequence[Ticket]) -> None:
        jobs = [
            Job(
                queue=_QUEUES[ticket.planned],
                task_name=_TASK,
                task_kwargs={"key": ticket.key},
                # The few submitted runs stay at the head of the one index.
                priority=int(ticket.kind == "forecast") if ticket.planned else 2,
                scheduled_at=ticket.due_at if ticket.due_at > now() else None,
                lock=None,
                queueing_lock=None,
            )
            for ticket in tickets
        ]
        try:
            self._manager.batch_defer_jobs(jobs, connection.connection.driver_connection)
        except ProcrastinateException as error:
            cause = str(error.__cause__ or error).partition("\n")[0]
            raise DatabaseUnavailable("database_unavailable.queue", cause=cause) from error

    def take(self, connection: Connection, *, planned: bool, most: int) -> list[int]:
        jobs = connection.scalars(_TAKE, {"queue": _QUEUES[planned], "most": most})
        keys = (arguments.get("key") for arguments in jobs)
        return list(dict.fromkeys(key for key in keys if isinstance(key, int)))

    def repair(self, connection: Connection) -> list[Ticket]:
        connection.execute(_DROP_STRAYS, {"task": _TASK, "queues": [*_QUEUES.values()]})
        return [Ticket(*row) for row in connection.execute(_WITHOUT_JOB, {"task": _TASK})]
