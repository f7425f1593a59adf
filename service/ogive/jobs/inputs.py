"""Pinning down the data that a run reads and what they mean, and loading exactly those."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from sqlalchemy import Connection

from ogive.analyses.contract import Context, RunRequest
from ogive.engine.types import Notice
from ogive.errors import InvalidInput
from ogive.series import Points, Series
from ogive.series.editions import Editions
from ogive.store import history, observations, register
from ogive.store.database import Database
from ogive.store.register import Json, SeriesRecord
from ogive.store.runs import Inputs


def pin(connection: Connection, record: SeriesRecord, request: RunRequest) -> Inputs:
    revision = observations.revision_at(connection, record, request.as_of)
    frequency, dated_by = record.frequency, record.dated_by
    if revision < record.revision:
        then = observations.get_revision(connection, record, revision)
        frequency = record.declared_frequency or then.frequency
        dated_by = record.dated_by if record.declared_dated_by else then.dated_by
    related = {
        field: _pin_related(connection, series_id, request)
        for field, series_id in request.related_series().items()
    }
    return Inputs(
        revision=revision,
        series_kind=record.kind,
        frequency=frequency,
        dated_by=dated_by,
        measure=record.measure,
        ceiling=record.ceiling,
        related=related,
    )


def _pin_related(connection: Connection, series_id: str, request: RunRequest) -> Json:
    """One that is not registered is reported on loading, so that it never refuses a push."""
    other = register.find(connection, series_id)
    if other is None:
        return {"id": series_id, "key": None, "revision": None}
    # A revision number belongs to one series; a time means the same for both.
    moment = None if isinstance(request.as_of, int) else request.as_of
    revision = observations.revision_at(connection, other, moment)
    return {"id": series_id, "key": other.key, "revision": revision}


def load_context(
    database: Database,
    record: SeriesRecord,
    inputs: Inputs,
    progress: Callable[[float], None] = lambda share: None,
) -> Context:
    """Counts that were stored before their periods had ended are in no part of it."""
    with database.read() as connection:
        stored, early = history.load_judged(connection, record, inputs.revision, inputs.meaning)
        related = {
            field: _load_related(connection, field, pinned)
            for field, pinned in inputs.related.items()
        }
    points, left_out = stored.where(~early), stored.positions[early]
    notices = (Notice.of("early_counts", at=stored.listing(left_out)),) if early.any() else ()
    if notices and not len(points):
        raise InvalidInput("future_date.nothing_left", cause=notices[0].message)

    def first_reported(position: float) -> Points:
        with database.read() as connection:
            first = observations.first_revision_reaching(connection, record, position)
            revision = min(first or inputs.revision, inputs.revision)
            then = observations.load(connection, record, revision)
        return then.where(~np.isin(then.positions, left_out))

    def editions(since_position: float) -> Editions:
        with database.read() as connection:
            found = history.load_history(connection, record, inputs.revision, since_position)
        if not notices:
            return found
        values = np.where(np.isin(found.positions, left_out), np.nan, found.values)
        return replace(found, values=values, clocks=found.clocks.clip(max=points.positions.max()))

    series = Series(
        record.id, points=points, revision=inputs.revision, notices=notices, **vars(inputs.meaning)
    )
    return Context(series, related, first_reported, progress, editions, record.alarm_rules)


def _load_related(connection: Connection, field: str, pinned: Json) -> Series:
    record = register.find(connection, pinned["id"])
    if record is None or record.key != pinned["key"]:
        raise InvalidInput(
            "unknown_series.related", field=field, id=pinned["id"], pointer=f"/{field}"
        )
    points = observations.load(connection, record, pinned["revision"])
    return Series(record.id, points=points, revision=pinned["revision"], **vars(record.meaning))
