"""The small interface behind which runs reach workers."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Protocol

from sqlalchemy import Connection

from ogive.settings import Settings
from ogive.store.database import Database
from ogive.store.runs import Ticket


class Queue(Protocol):
    def enqueue(self, connection: Connection, tickets: Sequence[Ticket]) -> None:
        """Called inside the transaction that queues the runs."""

    def wake(self) -> None:
        """Called once that transaction has committed."""


class Workers(Protocol):
    """Their processes begin to load at once, and take runs from `start` on."""

    def start(self) -> None: ...

    def stop(self) -> None:
        """Let running runs end within the drain time, and hand the rest back."""


@dataclass(frozen=True)
class Transaction:
    """A write transaction. Runs whose tickets are added are queued when it commits."""

    connection: Connection
    settings: Settings
    tickets: list[Ticket]


@dataclass(frozen=True)
class Backend:
    """What accepting work and executing it both need."""

    settings: Settings
    database: Database
    queue: Queue

    @contextmanager
    def transaction(self, *, commit: bool = True) -> Iterator[Transaction]:
        with self.database.write(commit=commit) as connection:
            transaction = Transaction(connection, self.settings, [])
            yield transaction
            if transaction.tickets:
                self.queue.enqueue(connection, transaction.tickets)
        if transaction.tickets:
            self.queue.wake()
