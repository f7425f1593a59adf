"""Executing one run and storing its result. This happens in a worker process only."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress

from ogive.analyses import analyse, parse_request
from ogive.errors import NotFound, Problem, Unavailable
from ogive.jobs.inputs import load_context
from ogive.jobs.outlooks import outlook_precedence
from ogive.jobs.plans import plan_of
from ogive.logs import fields
from ogive.results.findings import Findings
from ogive.results.outlook import history_of
from ogive.results.outlook_table import outlook_table
from ogive.store import lifecycle, results, runs
from ogive.store import series as register
from ogive.store.database import Database
from ogive.store.packing import pack
from ogive.store.results import Precedence, StoredTable
from ogive.store.runs import RunRecord
from ogive.store.series import SeriesRecord

log = logging.getLogger(__name__)

_PROGRESS_SECONDS = 0.25


def execute(database: Database, key: int) -> None:
    """End a claimed run one way or the other. Only `Unavailable` leaves it unfinished."""
    try:
        with database.read() as connection:
            run = runs.get_by_key(connection, key)
            record = register.get(connection, run.series_id)
    except NotFound:
        return
    started, status = time.monotonic(), "failed"
    try:
        _compute_and_store(database, run, record)
        status = "succeeded"
    except Unavailable:
        raise
    except Problem as problem:
        _fail(database, run, problem)
    except Exception as error:
        log.exception("run raised", extra=fields(run_id=run.id))
        detail = f"The run met a fault in Ogive ({type(error).__name__}); the log has the details."
        _fail(database, run, Problem("internal_error", detail))
    seconds = round(time.monotonic() - started, 4)
    entry = fields(run_id=run.id, series=run.series_id, kind=run.kind, seconds=seconds)
    log.info(f"run {status}", extra=entry)


def _compute_and_store(database: Database, run: RunRecord, record: SeriesRecord) -> None:
    context = load_context(database, record, run, _progress_reporter(database, run.key))
    result = analyse(parse_request(run.request), context)
    notices = [vars(notice) for notice in (*context.series.notices, *result.warnings)]
    stored, plan = result.stored(), plan_of(record)

    is_on_the_past = result.data_through < context.series.points.positions.max() or (
        run.request.get("as_of") is not None and run.revision < record.revision
    )
    usual = Precedence.HISTORICAL if is_on_the_past and not run.planned else Precedence.CURRENT
    precedences = dict.fromkeys(stored, usual)
    columns: dict[str, object] = {"data_through": result.data_through, "warnings": pack(notices)}
    columns["tables"] = [*stored, *(["outlook"] if run.kind == "forecast" else [])]
    if run.kind != "forecast" and any(request["kind"] == "forecast" for request in plan):
        precedences["forecast"] = min(usual, Precedence.STAND_IN)
    elif result.fans:
        findings = Findings(run.request, result.data_through, notices, dict(stored))
        stored["outlook"], signs = outlook_table(findings, history_of(context.series, findings))
        precedences["outlook"] = outlook_precedence(run, plan, is_on_the_past=is_on_the_past)
        columns |= signs._asdict()
    tables = [StoredTable(name, pack(table), precedences[name]) for name, table in stored.items()]
    with database.write() as connection:
        if lifecycle.succeed(connection, run, columns):
            results.save(connection, run, tables, result.data_through)


def _fail(database: Database, run: RunRecord, problem: Problem) -> None:
    with database.write() as connection:
        lifecycle.fail(connection, run.key, problem)


def _progress_reporter(database: Database, key: int) -> Callable[[float], None]:
    reported_at = time.monotonic()

    def report(share: float) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at >= _PROGRESS_SECONDS:
            with suppress(Unavailable), database.write() as connection:
                lifecycle.report_progress(connection, key, round(share, 4))
            reported_at = time.monotonic()

    return report
