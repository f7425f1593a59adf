"""The outlook of many series, most pressing first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import Connection

from ogive.results.outlook import happened
from ogive.results.outlook.concern import Concern, Status, concern_of, lateness_of
from ogive.results.outlook.explanation import explanation
from ogive.results.outlook.lateness import Lateness
from ogive.results.outlook.reading import row_of_run
from ogive.results.outlook.table import COLUMNS, chance_of_exceeding
from ogive.results.tables import Row
from ogive.series.points import position_cell
from ogive.store import register, results
from ogive.store.latest import FORECAST, OUTLOOK, Latest, latest_of_many
from ogive.store.register import Selection
from ogive.store.standings import Standing, standings
from ogive.wording.language import ENGLISH, Language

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
        entries.sort(key=lambda entry: entry[0][:3])
    return Board(counts, entries)


def outlook_rows(
    connection: Connection, entries: Sequence[Entry], today: date, say: Language = ENGLISH
) -> Iterator[Row]:
    for first in range(0, len(entries), _BATCH):
        batch = entries[first : first + _BATCH]
        chosen = Selection(ids=[standing.id for _, standing in batch])
        answering = {
            latest.series_id: latest
            for table in (FORECAST, OUTLOOK)
            for latest in latest_of_many(connection, chosen, table, limit=_BATCH)
        }
        keys = [latest.run_key for latest in answering.values()]
        stored = results.load_many(connection, keys, OUTLOOK)
        for concern, standing in batch:
            # Results outlive an undo that has emptied their series, but no longer speak for it.
            latest = answering.get(standing.id) if standing.points else None
            own = (
                row_of_run(connection, latest.run_key, stored) if latest else dict.fromkeys(COLUMNS)
            )
            row = _row(connection, (concern, standing), latest, own, today)
            yield row | {"explanation": explanation(row, standing, say)}


def series_row(connection: Connection, series_id: str, today: date, say: Language = ENGLISH) -> Row:
    entries = board_of(connection, Selection(ids=[series_id]), today).entries
    if not entries:
        raise register.unknown(series_id)
    return next(outlook_rows(connection, entries, today, say))


def _row(connection: Connection, entry: Entry, latest: Latest | None, own: Row, today: date) -> Row:
    """New columns go last, since a CSV may be read by position."""
    concern, standing = entry
    dated, is_stale = standing.dated, bool(latest and latest.stale_reason)
    late, chance = lateness_of(standing, today), None
    if latest and standing.threshold is not None:
        fans = results.load(connection, latest.run_key, FORECAST)
        chance = chance_of_exceeding(fans, own, standing.threshold)
    return {
        "series_id": standing.id,
        "name": standing.name,
        "run_id": latest.run_id if latest else None,
        "data_through": position_cell(latest.data_through, dated=dated) if latest else None,
        "overdue": late >= Lateness.OVERDUE,
        "stale": is_stale,
        "failed": standing.has_failed,
        **{name: cell for name, cell in own.items() if name not in happened.COLUMNS},
        **({"direction": None, "chance_rising": None} if is_stale else {}),
        "threshold": standing.threshold,
        "chance_above_threshold": chance,
        "status": concern.status,
        "reason": str(concern.reason),
        **{name: own[name] for name in happened.COLUMNS},
        "late": late >= Lateness.LATE,
        "alert": standing.alert,
        "acknowledged": standing.acknowledged_at is not None if standing.alert else None,
    }
