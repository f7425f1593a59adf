"""The small interface behind which runs reach workers."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import Protocol

from sqlalchemy import Connection

from ogive.settings import Settings
from ogive.store.database import Database
from ogive.store.runs import Ticket
from ogive.store.schema import now


class Queue(Protocol):
    """The order in which runs reach workers. A run's own row is the truth about it."""

    def enqueue(self, connection: Connection, tickets: Sequence[Ticket]) -> None:
        """Called inside the transaction that queues the runs."""

    def take(self, connection: Connection, *, planned: bool, most: int) -> list[int]:
        """The keys of the next refreshes, or submitted runs, for this transaction to claim.

        Of refreshes, forecasts come first: they are what people wait for, and they are quick.
        """

    def repair(self, connection: Connection) -> list[Ticket]:
        """The queued runs that would never be taken."""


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
