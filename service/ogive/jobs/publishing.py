"""Storing the outlook of a run, and making up for runs that an earlier release stored."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

from ogive.jobs.plans import plan_of
from ogive.logs import fields
from ogive.results.outlook.summary import follows_the_data, read_run
from ogive.results.outlook.table import outlook_table
from ogive.store import register, results, runs, standings
from ogive.store.codec.packing import pack
from ogive.store.database import Database
from ogive.store.results import Precedence, StoredTable
from ogive.store.runs import RunRecord

log = logging.getLogger(__name__)


def outlook_precedence(
    run: RunRecord, plan: Sequence[Mapping[str, Any]], *, is_on_the_past: bool
) -> Precedence:
    """A one-off run answers only where the plan has no run that could take its place."""
    if is_on_the_past and not follows_the_data(run):
        return Precedence.HISTORICAL
    kinds = {request["kind"] for request in plan} - {"backtest"}
    is_covered = "forecast" in kinds if run.kind == "forecast" else bool(kinds)
    return Precedence.STAND_IN if is_covered and not run.planned else Precedence.CURRENT


def add_missing_outlooks(database: Database) -> None:
    """So that the series are ranked from the first start on, and not only once refreshed."""
    with database.read() as connection:
        lacking = standings.lacking_an_outlook(connection)
    if lacking:
        log.info("adding the outlook to earlier results", extra=fields(series=len(lacking)))
    for series_id in lacking:
        with database.write() as connection:
            record = register.find(connection, series_id, lock=True)
            latest = results.latest_of(
                connection, series_id, "forecast", planned=True
            ) or results.latest_of(connection, series_id, "forecast")
            if not (record and record.points and latest):
                continue
            run = runs.get_by_key(connection, latest.run_key)
            result, history = read_run(connection, record, run)
            if result is None or results.load_many(connection, [run.key], "outlook"):
                continue
            table, signs = outlook_table(result, history)
            has_end = run.request.get("end") is not None
            is_past = has_end and result.data_through < history.points.positions.max()
            precedence = outlook_precedence(run, plan_of(record), is_on_the_past=is_past)
            stored = StoredTable("outlook", pack(table), precedence)
            results.save(connection, run, [stored], result.data_through)
            standings.keep_signs(connection, run.key, signs._asdict())
