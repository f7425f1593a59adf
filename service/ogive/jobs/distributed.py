"""On PostgreSQL, Procrastinate hands runs to workers on any number of machines.

A job only points at a run, whose row stays the truth: a job for a run that has ended does nothing.
"""

import asyncio
import logging
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue

import procrastinate
from procrastinate.exceptions import ProcrastinateException
from procrastinate.jobs import Job
from procrastinate.manager import JobManager
from sqlalchemy import Connection

from ogive.errors import Unavailable
from ogive.jobs.housekeeping import keep_house
from ogive.jobs.queue import Backend
from ogive.jobs.supervision import RETRY_SECONDS, Shutdown, Supervisor
from ogive.store import lifecycle
from ogive.store.runs import Ticket
from ogive.store.schema import now

log = logging.getLogger(__name__)

_QUEUE, _TASK = "ogive", "ogive.run"
# For refreshes that fall due; a submitted run is announced by NOTIFY.
_POLL_SECONDS = 0.5


class ProcrastinateQueue:
    def __init__(self) -> None:
        self._manager = JobManager(procrastinate.SyncPsycopgConnector())

    def enqueue(self, connection: Connection, tickets: Sequence[Ticket]) -> None:
        jobs = [
            Job(
                queue=_QUEUE,
                task_name=_TASK,
                task_kwargs={"key": ticket.key},
                priority=0 if ticket.planned else 1,
                scheduled_at=ticket.due_at if ticket.due_at > now() else None,
                lock=None,
                queueing_lock=None,
            )
            for ticket in tickets
        ]
        try:
            self._manager.batch_defer_jobs(jobs, connection.connection.driver_connection)
        except ProcrastinateException as error:
            raise Unavailable("database_unavailable", "The queue cannot be written now.") from error

    def wake(self) -> None:
        """PostgreSQL notifies the workers at commit."""


class ProcrastinateWorkers:
    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._settings = backend.settings
        self._shutdown = Shutdown()
        self._idle: SimpleQueue[Supervisor] = SimpleQueue()
        for _ in range(self._settings.workers):
            self._idle.put(Supervisor(backend, self._shutdown))
        self._executor = ThreadPoolExecutor(self._settings.workers)
        self._threads = [
            threading.Thread(target=self._work_until_shutdown),
            threading.Thread(target=keep_house, args=(backend, self._shutdown)),
        ]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        self._shutdown.begin(self._settings.drain_seconds)
        for thread in self._threads:
            thread.join()
        self._executor.shutdown()
        while not self._idle.empty():
            self._idle.get().close()

    def _work_until_shutdown(self) -> None:
        """Procrastinate's worker ends when it loses the database, so it is started again."""
        while not self._shutdown.begun.is_set():
            try:
                asyncio.run(self._work())
            except Exception as error:
                log.warning("the queue is out of reach: %r", error)
            self._shutdown.begun.wait(RETRY_SECONDS)

    async def _work(self) -> None:
        connector = procrastinate.PsycopgConnector(
            conninfo=self._backend.database.libpq_url, min_size=1, max_size=4, timeout=5
        )
        app = procrastinate.App(connector=connector)
        retry = procrastinate.RetryStrategy(wait=1, retry_exceptions=[Unavailable])
        app.task(name=_TASK, pass_context=True, retry=retry)(self._take)
        async with app.open_async():
            worker = asyncio.create_task(
                app.run_worker_async(
                    queues=[_QUEUE],
                    concurrency=self._settings.workers,
                    fetch_job_polling_interval=_POLL_SECONDS,
                    update_heartbeat_interval=self._settings.stalled_seconds / 4,
                    stalled_worker_timeout=self._settings.stalled_seconds,
                    install_signal_handlers=False,
                    delete_jobs="always",
                )
            )
            rescuer = asyncio.create_task(self._retry_stalled_jobs(app.job_manager))
            while not worker.done() and not self._shutdown.begun.is_set():
                await asyncio.wait([worker], timeout=0.1)
            rescuer.cancel()
            worker.cancel()  # it still waits for the jobs that it holds
            with suppress(asyncio.CancelledError):
                await worker

    async def _retry_stalled_jobs(self, manager: JobManager) -> None:
        seconds = self._settings.stalled_seconds
        while True:
            # Fails in an outage, or when another worker has just retried the same job.
            with suppress(ProcrastinateException):
                for job in await manager.get_stalled_jobs(seconds_since_heartbeat=seconds):
                    await manager.retry_job(job)
            await asyncio.sleep(seconds / 4)

    async def _take(self, context: procrastinate.JobContext, key: int) -> None:
        loop = asyncio.get_running_loop()
        await loop.run_in_executor(self._executor, self._execute, key, context.job.attempts > 0)

    def _execute(self, key: int, is_retry: bool) -> None:
        supervisor = self._idle.get()
        try:
            is_ready = supervisor.wait_until_ready()
            with self._backend.transaction() as transaction:
                connection = transaction.connection
                if is_retry:
                    lifecycle.interrupt(connection, key, crashed=True)
                is_claimed = is_ready and lifecycle.claim(connection, key)
                # Still waiting: a later push has postponed it, or this worker is shutting down.
                if not is_claimed and (ticket := lifecycle.waiting_ticket(connection, key)):
                    transaction.tickets.append(ticket)
            if is_claimed:
                supervisor.see_through(key)
        finally:
            self._idle.put(supervisor)
