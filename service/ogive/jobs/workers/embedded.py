"""On SQLite the `runs` table is the queue."""

from collections.abc import Sequence

from sqlalchemy import Connection

from ogive.store import lifecycle
from ogive.store.runs import Ticket


class TableQueue:
    def enqueue(self, connection: Connection, tickets: Sequence[Ticket]) -> None:
        """The runs' own rows are all it takes."""

    def take(self, connection: Connection, *, planned: bool, most: int) -> list[int]:
        return lifecycle.next_due(connection, planned=planned, most=most)

    def repair(self, connection: Connection) -> list[Ticket]:
        return []
