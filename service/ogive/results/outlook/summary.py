"""How a series stands: what the overview shows in a row, and its own page shows first."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import Connection

from ogive.results.cautions import Caution
from ogive.results.finished import FinishedRun
from ogive.results.outlook.coming import Outlook, history_of, outlook_of
from ogive.results.outlook.concern import is_overdue
from ogive.results.outlook.table import SOURCES
from ogive.series import Series
from ogive.series.history import History
from ogive.store import results, runs
from ogive.store.history import load_judged
from ogive.store.register import SeriesRecord
from ogive.store.runs import RunRecord

Staleness = Literal["data_changed", "newest_left_out"]

_RUNS_LISTED = 20


@dataclass(frozen=True)
class Summary:
    """`result` is the run whose forecast is shown; `runs` are the newest, whatever their end."""

    record: SeriesRecord
    history: History | None
    result: FinishedRun | None
    outlook: Outlook | None
    runs: Sequence[RunRecord]
    today: date
    staleness: Staleness | None = None

    @property
    def title(self) -> str:
        return self.record.name or self.record.id

    @property
    def is_overdue(self) -> bool:
        record, last = self.record, self.history.points.last_position if self.history else None
        return is_overdue(last, record.frequency, self.today, dated=record.dated)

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
    """With the run that answers for the series' outlook, or with a chosen one."""
    recent = runs.page(connection, limit=_RUNS_LISTED, series_id=record.id)
    if not record.points:
        return Summary(record, None, None, None, recent, today)
    run = (
        chosen
        or latest_run(connection, record, "outlook")
        or latest_run(connection, record, "forecast")
    )
    result, history = read_run(connection, record, run)
    if result is None:
        return Summary(record, history, None, None, recent, today)
    staleness = staleness_of(connection, result.run, record)
    outlook = outlook_of(result, history, is_stale=bool(staleness))
    return Summary(record, history, result, outlook, recent, today, staleness)


def read_run(
    connection: Connection, record: SeriesRecord, run: RunRecord | None
) -> tuple[FinishedRun | None, History]:
    """What an outlook is made from: a run's tables, and the series on their scale."""
    result = None
    if run:
        in_money = ("fitted",) if run.request.get("deflator") else ()
        result = FinishedRun.load(connection, run, *SOURCES, "waves", *in_money)
    stored, early = load_judged(connection, record, record.revision, record.kind, record.frequency)
    points = stored if early.all() else stored.where(~early)
    return result, history_of(Series(record.id, record.kind, record.frequency, points), result)


def latest_run(connection: Connection, record: SeriesRecord, table: str) -> RunRecord | None:
    latest = results.latest_of(connection, record.id, table)
    return runs.get_by_key(connection, latest.run_key) if latest else None


def staleness_of(connection: Connection, run: RunRecord, record: SeriesRecord) -> Staleness | None:
    if run.revision < record.revision or results.changed_since(connection, run.related):
        return "data_changed"
    is_short = run.request.get("end") is not None and run.data_through != record.last_position
    return "newest_left_out" if is_short and not follows_the_data(run) else None


def follows_the_data(run: RunRecord) -> bool:
    """A plan that leaves out the last few steps is as current as it means to be."""
    return bool(run.planned and run.dated and isinstance(run.request.get("end"), float | int))
