"""Executing runs and storing their results. This happens in a worker process only."""

import logging
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from itertools import takewhile

from sqlalchemy import Connection

from ogive.analyses import analyse, parse_request
from ogive.errors import Problem, Unavailable
from ogive.jobs.inputs import load_context
from ogive.jobs.publishing import Publication, Published, publication_of, publish
from ogive.logs import fields
from ogive.store import lifecycle, register, runs
from ogive.store.database import Database
from ogive.store.register import Selection, SeriesRecord
from ogive.store.runs import RunRecord, Status
from ogive.store.schema import now

log = logging.getLogger(__name__)

_PROGRESS_SECONDS = 0.25


@dataclass
class _Ending:
    """How a run ended, before that is stored."""

    run: RunRecord
    status: Status
    columns: Mapping[str, object]
    publication: Publication | None = None
    published: Published | None = None
    seconds: float = 0.0


def execute(
    database: Database, keys: Sequence[int], may_begin: Callable[[int], bool] = lambda key: True
) -> bool:
    """End claimed runs one way or the other. False if `may_begin` refused one, and so the rest.

    Only that and `Unavailable` leave any unfinished.
    """
    with database.read() as connection:
        claimed = [run for run in runs.get_many(connection, keys) if run.status == "running"]
        chosen = Selection(ids=[run.series_id for run in claimed])
        records = {one.key: one for one in register.page(connection, chosen, limit=len(keys))}
    claimed = [run for run in claimed if run.series_key in records]
    endings = []
    for run in takewhile(lambda run: may_begin(run.key), claimed):
        started = time.monotonic()
        try:
            ending = _compute(database, run, records[run.series_key])
        except Unavailable:
            raise
        except Exception as error:
            ending = _failure(run, error)
        ending.seconds = time.monotonic() - started
        endings.append(ending)
    for together in _by_distinct_series(endings):
        _store(database, together)
    return len(endings) == len(claimed)


def _compute(database: Database, run: RunRecord, record: SeriesRecord) -> _Ending:
    context = load_context(database, record, run, _progress_reporter(database, run.key))
    result = analyse(parse_request(run.request), context)
    ready = publication_of(run, record, context.series, result)
    return _Ending(run, "succeeded", {**ready.columns, "progress": 1.0}, ready)


def _failure(run: RunRecord, error: Exception) -> _Ending:
    if not isinstance(error, Problem):
        log.error("run raised", exc_info=error, extra=fields(run_id=run.id))
        error = Problem("internal_error.run", kind=type(error).__name__)
    return _Ending(run, "failed", {"error": runs.stored_error(error)})


def _by_distinct_series(endings: Sequence[_Ending]) -> list[list[_Ending]]:
    """Groups that hold each series once, in the order of ids, so that no two workers can each
    hold a row that the other needs."""
    groups: list[dict[str, _Ending]] = []
    for ending in sorted(endings, key=lambda one: one.run.series_id):
        if not groups or ending.run.series_id in groups[-1]:
            groups.append({})
        free = next(group for group in groups if ending.run.series_id not in group)
        free[ending.run.series_id] = ending
    return [list(group.values()) for group in groups]


def _store(database: Database, endings: Sequence[_Ending]) -> None:
    """In one transaction. If that is refused, one by one, so that only the run at fault fails."""
    try:
        with database.write() as connection:
            lifecycle.lock(connection, [ending.run.key for ending in endings])
            stored = [ending for ending in endings if _write(connection, ending)]
    except Unavailable:
        raise
    except Exception as error:
        if len(endings) > 1:
            for ending in endings:
                _store(database, [ending])
            return
        stored = [_failure(endings[0].run, error)]
        with database.write() as connection:
            _write(connection, stored[0])
    for ending in stored:
        run, seconds = ending.run, round(ending.seconds, 4)
        entry = {"run_id": run.id, "series": run.series_id, "kind": run.kind, "seconds": seconds}
        is_latest = bool(ending.published and ending.published.is_latest)
        log.info(f"run {ending.status}", extra=fields(**entry, latest=is_latest))


def _write(connection: Connection, ending: _Ending) -> bool:
    # A run's duration is its own, and not that of its batch.
    columns = {**ending.columns, "started_at": now() - timedelta(seconds=ending.seconds)}
    is_ours = lifecycle.conclude(connection, ending.run, ending.status, columns)
    if is_ours and ending.publication:
        ending.published = publish(connection, ending.publication)
    return is_ours


def _progress_reporter(database: Database, key: int) -> Callable[[float], None]:
    reported_at = time.monotonic()

    def report(share: float) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at >= _PROGRESS_SECONDS:
            with suppress(Unavailable), database.write() as connection:
                lifecycle.report_progress(connection, key, round(share, 4))
            reported_at = time.monotonic()

    return report
