"""One page of the list of series. Only the rows shown are read in full."""

import math
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from ogive.results.outlook.board import Board, Order, board_of, outlook_rows
from ogive.results.outlook.concern import Status
from ogive.results.outlook.summary import Summary, summarise
from ogive.store import register
from ogive.store.register import Selection
from ogive.web.sparkline import Sparkline, sparkline
from ogive.wording.language import Language

PAGE_SIZE = 25
_TAGS_OFFERED = 16
# For the small chart, and to tell which warnings are of the best model.
_TABLES = ("nowcast", "weights")
_ALWAYS_COUNTED: tuple[Status, ...] = ("above_usual", "rising", "overdue", "failed")


@dataclass(frozen=True)
class Overview:
    """Each of `rows` holds a series' summary and its small chart."""

    selection: Selection
    status: Status | None
    order: Order
    board: Board
    tags: list[str]
    page: int
    pages: int
    rows: list[tuple[Summary, Sparkline | None]]
    today: date

    @property
    def counts(self) -> dict[Status, int]:
        counts = self.board.counts
        extra: tuple[Status, ...] = ("above_threshold",) if counts["above_threshold"] else ()
        return {status: counts[status] for status in (*extra, *_ALWAYS_COUNTED)}

    @property
    def is_filtered(self) -> bool:
        return bool(self.selection.text or self.selection.tags or self.status)

    @property
    def is_waiting(self) -> bool:
        return any(summary.pending for summary, _ in self.rows)


def overview(
    connection: Connection,
    selection: Selection,
    say: Language,
    *,
    status: Status | None,
    order: Order,
    page: int,
    today: date,
) -> Overview:
    board = board_of(connection, selection, today, statuses=[status] if status else [], order=order)
    pages = max(1, math.ceil(len(board.entries) / PAGE_SIZE))
    page = min(max(page, 1), pages)
    rows = []
    shown = board.entries[(page - 1) * PAGE_SIZE :][:PAGE_SIZE]
    for row in outlook_rows(connection, shown, today, say):
        if record := register.find(connection, str(row["series_id"])):
            one = summarise(connection, record, row, _TABLES, today=today)
            rows.append((one, sparkline(one)))
    offered = register.tag_counts(connection, limit=_TAGS_OFFERED, prefix=selection.prefix)
    tags = list(dict.fromkeys([*offered, *selection.tags]))
    return Overview(selection, status, order, board, tags, page, pages, rows, today)
