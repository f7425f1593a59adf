"""Publishing a run's result: its tables are stored, and may become the series' latest."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection

from ogive.analyses.contract import Result
from ogive.jobs import alerts
from ogive.jobs.plans import plan_of
from ogive.logs import fields
from ogive.results.episodes import Episode, episodes_of
from ogive.results.findings import Findings
from ogive.results.outlook.reading import history_of, read_run
from ogive.results.outlook.table import SOURCES, outlook_table
from ogive.series import Series
from ogive.store import latest, register, results, runs, standings
from ogive.store.codec.packing import pack
from ogive.store.database import Database
from ogive.store.latest import FORECAST, OUTLOOK, Precedence
from ogive.store.register import Json, SeriesRecord
from ogive.store.runs import RunRecord

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Publication:
    """A result made ready before the transaction: each table's body and precedence, by name, and
    the `columns` of its run. `episodes` are None unless the run may open and close alerts."""

    run: RunRecord
    data_through: float
    bodies: Mapping[str, bytes]
    precedences: Mapping[str, Precedence]
    columns: Mapping[str, object]
    episodes: Sequence[Episode] | None = None


@dataclass(frozen=True)
class Published:
    """`answers_for` names the tables in which the run has become the series' latest."""

    run: RunRecord
    answers_for: frozenset[str]

    @property
    def is_latest(self) -> bool:
        """Whether the series' outlook is now this run's."""
        return OUTLOOK in self.answers_for


def publication_of(
    run: RunRecord, record: SeriesRecord, series: Series, result: Result
) -> Publication:
    """Of a `result` on this revision of the `series`."""
    notices = [*series.notices, *result.warnings]
    stored, plan = result.stored(), plan_of(record)
    columns: dict[str, object] = {
        "data_through": result.data_through,
        "warnings": runs.stored_warnings(notices),
        "tables": [*stored, *([OUTLOOK] if run.kind == FORECAST else [])],
    }
    is_on_the_past = result.data_through < series.points.positions.max() or (
        run.request.get("as_of") is not None and run.revision < record.revision
    )
    usual = Precedence.HISTORICAL if is_on_the_past and not run.planned else Precedence.CURRENT
    precedences = dict.fromkeys(stored, usual)
    if run.kind != FORECAST and any(request["kind"] == FORECAST for request in plan):
        precedences |= {FORECAST: min(usual, Precedence.STAND_IN)} if result.fans else {}
    elif result.fans:
        findings = Findings.by_end(run.request, result.data_through, notices, stored, run.meaning)
        stored[OUTLOOK], signs = outlook_table(
            findings, history_of(series, findings), record.alarm_rules
        )
        precedences[OUTLOOK] = _outlook_precedence(run, plan, is_on_the_past=is_on_the_past)
        columns |= signs._asdict()
    bodies = {name: pack(table) for name, table in stored.items()}
    episodes = None
    if run.planned and "alarms" in stored and precedences.get(OUTLOOK) is Precedence.CURRENT:
        episodes = episodes_of(stored["alarms"])
    return Publication(run, result.data_through, bodies, precedences, columns, episodes)


def publish(connection: Connection, ready: Publication) -> Published:
    """Whatever must be stored together with a new result is written here, in its transaction."""
    results.save(connection, ready.run.key, ready.bodies)
    answers_for = latest.offer(connection, ready.run, ready.precedences, ready.data_through)
    published = Published(ready.run, answers_for)
    if published.is_latest and ready.episodes is not None:
        alerts.follow(connection, ready.run, ready.episodes)
    return published


def _outlook_precedence(
    run: RunRecord, plan: Sequence[Json], *, is_on_the_past: bool
) -> Precedence:
    """A one-off run answers only where the plan has no run that could take its place."""
    if is_on_the_past and not latest.follows_the_data(run):
        return Precedence.HISTORICAL
    kinds = {request["kind"] for request in plan} - {"backtest"}
    is_covered = FORECAST in kinds if run.kind == FORECAST else bool(kinds)
    return Precedence.STAND_IN if is_covered and not run.planned else Precedence.CURRENT


def add_missing_outlooks(database: Database) -> None:
    """For results of schema 0001, so that their series are ranked before their next refresh."""
    with database.read() as connection:
        lacking = standings.lacking_an_outlook(connection)
    if lacking:
        log.info("adding the outlook to earlier results", extra=fields(series=len(lacking)))
    for series_id in lacking:
        with database.write() as connection:
            record = register.find(connection, series_id, lock=True)
            found = latest.latest_of(
                connection, series_id, FORECAST, planned=True
            ) or latest.latest_of(connection, series_id, FORECAST)
            if not (record and record.points and found):
                continue
            run = runs.get_by_key(connection, found.run_key)
            result, history = read_run(connection, record, run, SOURCES)
            if result is None or results.load_many(connection, [run.key], OUTLOOK):
                continue
            table, signs = outlook_table(result, history)
            has_end = run.request.get("end") is not None
            is_past = has_end and result.data_through < history.points.positions.max()
            ranks = {OUTLOOK: _outlook_precedence(run, plan_of(record), is_on_the_past=is_past)}
            publish(
                connection, Publication(run, found.data_through, {OUTLOOK: pack(table)}, ranks, {})
            )
            standings.keep_signs(connection, run.key, signs._asdict())
