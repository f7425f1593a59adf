"""The small interface behind which runs reach workers."""

from collections.abc import Sequence
from typing import Protocol

from sqlalchemy import Connection

from ogive.store.runs import Ticket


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
