"""One page of the list of series. The work is per row shown, however many series there are."""

import math
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from ogive.results.summary import Summary, summarise
from ogive.store import series as register
from ogive.store.series import Selection
from ogive.web.sparkline import Sparkline, sparkline

PAGE_SIZE = 25
_TAGS_OFFERED = 16


@dataclass(frozen=True)
class Overview:
    selection: Selection
    tags: list[str]
    count: int
    page: int
    pages: int
    rows: list[tuple[Summary, Sparkline | None]]
    today: date

    @property
    def is_filtered(self) -> bool:
        return bool(self.selection.text or self.selection.tags)

    @property
    def is_waiting(self) -> bool:
        return any(summary.pending for summary, _ in self.rows)


def overview(connection: Connection, selection: Selection, *, page: int, today: date) -> Overview:
    count = register.count(connection, selection)
    pages = max(1, math.ceil(count / PAGE_SIZE))
    page = min(max(page, 1), pages)
    records = register.page(connection, selection, limit=PAGE_SIZE, offset=(page - 1) * PAGE_SIZE)
    summaries = [summarise(connection, record, today=today) for record in records]
    tags = dict.fromkeys([*register.tag_counts(connection, limit=_TAGS_OFFERED), *selection.tags])
    rows = [
        (one, sparkline(one.history, one.outlook) if one.history else None) for one in summaries
    ]
    return Overview(selection, list(tags), count, page, pages, rows, today)
