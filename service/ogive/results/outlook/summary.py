"""How a series stands: what the overview shows in a row, and its own page shows first."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from ogive.results.cautions import Caution
from ogive.results.findings import Findings, Row, position_of, when_of
from ogive.results.finished import FinishedRun
from ogive.results.outlook.coming import FLOWS, coming_periods
from ogive.results.outlook.reading import read_run, row_of_run
from ogive.series.history import History
from ogive.store import results, runs
from ogive.store.latest import OUTLOOK, Staleness, staleness_of
from ogive.store.register import SeriesRecord
from ogive.store.runs import RunRecord

_RUNS_LISTED = 20


@dataclass(frozen=True)
class Period:
    """From after the position `after` up to `until`."""

    after: float
    until: float
    median: float
    lower_95: float | None
    upper_95: float | None

    @classmethod
    def of(cls, row: Row, after: float, end: str | float) -> "Period":
        return cls(after, position_of(end), row["median"], row["lower_95"], row["upper_95"])


@dataclass(frozen=True)
class Outlook:
    """A stored outlook row, for reading. `previous` is what was reported for the last period.

    That one is expected to come to `completed`, of which `share` has been reported.
    """

    target: str
    periods: list[Period]
    previous: float | None
    completed: float | None
    share: float | None
    direction: str | None
    is_conditional: bool

    @classmethod
    def of(
        cls, row: Row, result: Findings, history: History, *, is_stale: bool
    ) -> "Outlook | None":
        """Only the period after next and the share come from the run's other tables."""
        if row["median"] is None:
            return None
        first = Period.of(row, result.data_through, row["period_end"])
        later = coming_periods(result, history)[1:]
        return cls(
            row["target"],
            [first, *(Period.of(one, first.until, when_of(one)) for one in later)],
            row["reported"],
            row["completed"],
            (result.completed(row["target"]) or {}).get("share"),
            None if is_stale else row["direction"],
            row["conditional"],
        )

    @property
    def coming(self) -> Period:
        return self.periods[0]

    @property
    def is_flow(self) -> bool:
        return self.target in FLOWS


@dataclass(frozen=True)
class Summary:
    """`row` is the series' row of `/v1/outlook`. `result` is the run whose forecast is shown, and
    `runs` are the newest, whatever their end."""

    record: SeriesRecord
    row: Row
    runs: Sequence[RunRecord]
    today: date
    history: History | None = None
    result: FinishedRun | None = None
    outlook: Outlook | None = None
    staleness: Staleness | None = None

    @property
    def title(self) -> str:
        return self.record.name or self.record.id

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
    connection: Connection,
    record: SeriesRecord,
    row: Row,
    tables: Sequence[str],
    *,
    today: date,
    chosen: RunRecord | None = None,
) -> Summary:
    """With these `tables` of the run that answers in the series' `row`, or of a `chosen` one."""
    recent = runs.page(connection, limit=_RUNS_LISTED, series_id=record.id)
    if not record.points:
        return Summary(record, row, recent, today)
    run = chosen or (runs.get(connection, row["run_id"]) if row["run_id"] else None)
    result, history = read_run(connection, record, run, tables)
    if result is None:
        return Summary(record, row, recent, today, history)
    own, key = row, result.run.key
    if chosen:
        own = row_of_run(connection, key, results.load_many(connection, [key], OUTLOOK))
    staleness = staleness_of(connection, result.run, record)
    outlook = Outlook.of(own, result, history, is_stale=bool(staleness))
    return Summary(record, row, recent, today, history, result, outlook, staleness)
