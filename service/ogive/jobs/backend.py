"""The settings, the database and the queue, and a transaction over the last two."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import Connection

from ogive.jobs.workers.queue import Queue
from ogive.settings import Settings
from ogive.store.database import Database
from ogive.store.runs import Ticket
from ogive.store.schema import now


@dataclass(frozen=True)
class Transaction:
    """A write transaction. Runs whose tickets are added are queued when it commits."""

    connection: Connection
    settings: Settings
    tickets: list[Ticket]
    began_at: datetime = field(default_factory=now)


@dataclass(frozen=True)
class Backend:
    """What accepting work and executing it both need. `has_news` wakes this process's workers."""

    settings: Settings
    database: Database
    queue: Queue
    has_news: threading.Event = field(default_factory=threading.Event)

    @contextmanager
    def transaction(self, *, commit: bool = True) -> Iterator[Transaction]:
        with self.database.write(commit=commit) as connection:
            transaction = Transaction(connection, self.settings, [])
            yield transaction
            if transaction.tickets:
                self.queue.enqueue(connection, transaction.tickets)
        if transaction.tickets:
            self.has_news.set()
