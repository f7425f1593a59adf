"""How a series stands: what the overview shows in a row, and its own page shows first."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import Connection

from ogive.results.finished import FinishedRun
from ogive.results.outlook import Outlook, history_of, outlook_of
from ogive.results.warnings import Caution
from ogive.series import Frequency, Series
from ogive.series.history import History
from ogive.store import observations, results, runs
from ogive.store.runs import RunRecord
from ogive.store.series import SeriesRecord

Staleness = Literal["data_changed", "newest_left_out"]

_RUNS_LISTED = 20
# Daily data are overdue after a week, and others after two periods.
_DAYS_UNTIL_OVERDUE: dict[Frequency | None, int] = {
    "irregular": 14,
    "week": 14,
    "month": 62,
    "quarter": 184,
    "year": 731,
}


@dataclass(frozen=True)
class Summary:
    """`result` is the run whose forecast is shown; `runs` are the newest, whatever their end."""

    record: SeriesRecord
    history: History | None
    result: FinishedRun | None
    outlook: Outlook | None
    runs: Sequence[RunRecord]
    today: date

    @property
    def title(self) -> str:
        return self.record.name or self.record.id

    @property
    def staleness(self) -> Staleness | None:
        return staleness_of(self.result.run, self.record) if self.result else None

    @property
    def is_overdue(self) -> bool:
        record = self.record
        if not record.dated or record.last_position is None:
            return False
        age = self.today.toordinal() - record.last_position
        return age > _DAYS_UNTIL_OVERDUE.get(record.frequency, 7)

    @property
    def cautions(self) -> list[Caution]:
        return self.result.cautions if self.result else []

    @property
    def pending(self) -> list[RunRecord]:
        return [run for run in self.runs if not run.is_finished]

    @property
    def failures(self) -> list[RunRecord]:
        """Of the plan's runs on the newest data."""
        current = [run for run in self.runs if run.planned and run.revision == self.record.revision]
        newest = {run.kind: run for run in reversed(current)}.values()
        return [run for run in newest if run.error]


def summarise(
    connection: Connection, record: SeriesRecord, *, today: date, chosen: RunRecord | None = None
) -> Summary:
    """With the forecast that the API gives for the series, or that of a chosen run."""
    recent = runs.page(connection, limit=_RUNS_LISTED, series_id=record.id)
    if not record.points:
        return Summary(record, None, None, None, recent, today)
    result = outlook = None
    if run := chosen or latest_run(connection, record, "forecast"):
        in_money = ("fitted",) if run.request.get("deflator") else ()
        result = FinishedRun.load(connection, run, "forecast", "cleaning", "weights", *in_money)
    points = observations.load(connection, record)
    history = history_of(Series(record.id, record.kind, record.frequency, points), result)
    if result:
        outlook = outlook_of(result, history, is_stale=bool(staleness_of(result.run, record)))
    return Summary(record, history, result, outlook, recent, today)


def latest_run(connection: Connection, record: SeriesRecord, table: str) -> RunRecord | None:
    latest = results.latest_of(connection, record.id, table)
    return runs.get_by_key(connection, latest.run_key) if latest else None


def staleness_of(run: RunRecord, record: SeriesRecord) -> Staleness | None:
    if run.revision < record.revision:
        return "data_changed"
    return None if run.data_through == record.last_position else "newest_left_out"
