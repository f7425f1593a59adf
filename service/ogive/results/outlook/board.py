"""The outlook of many series, most pressing first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from sqlalchemy import Connection

from ogive.results.outlook.concern import Concern, Status, concern_of, has_stopped
from ogive.results.outlook.summary import read_run
from ogive.results.outlook.table import COLUMNS, chance_of_exceeding, outlook_table
from ogive.results.tables import Row, to_rows
from ogive.series.points import position_cell
from ogive.store import register, results, runs
from ogive.store.register import Selection
from ogive.store.results import Latest
from ogive.store.standings import Standing, standings

Order = Literal["concern", "size", "name"]
Entry = tuple[Concern, Standing]

_BATCH = 500


@dataclass(frozen=True)
class Board:
    """`counts` is by status, of all the series selected; `entries` are those asked for."""

    counts: Counter[Status]
    entries: list[Entry]


def board_of(
    connection: Connection,
    selection: Selection,
    today: date,
    *,
    statuses: Sequence[Status] = (),
    order: Order = "concern",
) -> Board:
    entries = [(concern_of(one, today), one) for one in standings(connection, selection)]
    counts = Counter(concern.status for concern, _ in entries)
    if statuses:
        entries = [entry for entry in entries if entry[0].status in statuses]
    if order == "name":
        entries.sort(key=lambda entry: (entry[1].name or entry[1].id).casefold())
    elif order == "size":
        entries.sort(key=lambda entry: (entry[1].expected is None, -(entry[1].expected or 0)))
    else:
        entries.sort(key=lambda entry: entry[0])
    return Board(counts, entries)


def outlook_rows(connection: Connection, entries: Sequence[Entry], today: date) -> Iterator[Row]:
    for first in range(0, len(entries), _BATCH):
        batch = entries[first : first + _BATCH]
        chosen = Selection(ids=[standing.id for _, standing in batch])
        answering = {
            latest.series_id: latest
            for table in ("forecast", "outlook")
            for latest in results.latest_of_many(connection, chosen, table, limit=_BATCH)
        }
        keys = [latest.run_key for latest in answering.values()]
        stored = results.load_many(connection, keys, "outlook")
        for concern, standing in batch:
            latest = answering.get(standing.id)
            own = _own_row(connection, latest, stored) if latest else dict.fromkeys(COLUMNS)
            yield _row(connection, standing, latest, own, today) | {"status": concern.status}


def series_row(connection: Connection, series_id: str, today: date) -> Row | None:
    entries = board_of(connection, Selection(ids=[series_id]), today).entries
    return next(outlook_rows(connection, entries, today), None)


def _own_row(connection: Connection, latest: Latest, stored: dict[int, Any]) -> Row:
    """A projection that only stands in for a missing forecast has no stored outlook."""
    if (table := stored.get(latest.run_key)) is None:
        record = register.get(connection, latest.series_id)
        result, history = read_run(connection, record, runs.get_by_key(connection, latest.run_key))
        if result is None or not record.points:
            return dict.fromkeys(COLUMNS)
        table, _ = outlook_table(result, history)
    return to_rows(table)[0]


def _row(
    connection: Connection, standing: Standing, latest: Latest | None, own: Row, today: date
) -> Row:
    dated, is_stale = standing.dated, bool(latest and latest.stale_reason)
    chance = None
    if latest and standing.threshold is not None:
        fans = results.load(connection, latest.run_key, "forecast")
        chance = chance_of_exceeding(fans, own, standing.threshold)
    return {
        "series_id": standing.id,
        "name": standing.name,
        "run_id": latest.run_id if latest else None,
        "data_through": position_cell(latest.data_through, dated=dated) if latest else None,
        "overdue": has_stopped(standing, today),
        "stale": is_stale,
        "failed": standing.has_failed,
        **own,
        **({"direction": None, "chance_rising": None} if is_stale else {}),
        "threshold": standing.threshold,
        "chance_above_threshold": chance,
    }
