"""Turning a file's report dates into revisions that follow the stored ones."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from itertools import groupby
from operator import itemgetter

import numpy as np
from sqlalchemy import Connection

from ogive.engine.types import Array, Notice
from ogive.series import Points
from ogive.series.source import Reports
from ogive.store import history, observations
from ogive.store.observations import Change, Draft, Revision
from ogive.store.register import SeriesRecord
from ogive.store.schema import now


def replay(
    connection: Connection, record: SeriesRecord, reports: Reports
) -> tuple[list[Draft], list[Notice]]:
    """A revision for each report day that is newer than the series' history and changes it.

    History is never rewritten. What older reports would change goes into the next revision, unless
    the stored value is from after the file's last report.
    """
    current, numbers = observations.load_with_revisions(connection, record)
    newest = (
        observations.get_revision(connection, record, record.revision) if numbers.size else None
    )
    if newest is None and record.revision:
        newest = replace(observations.get_revision(connection, record, record.revision), known_on=0)
    known, last_day = newest.known_day if newest else 0, reports.schedule[-1]
    stored = dict(zip(current.positions.tolist(), current.values.tolist(), strict=True))

    newer = current.positions[history.known_days(connection, record, numbers) > last_day]
    outdated = np.isin(reports.positions, newer)
    final = reports.is_final
    differs = reports.values != np.array([stored.get(at, np.nan) for at in reports.positions])
    warnings = _outdated(current, reports.positions[outdated & final & differs], last_day)

    next_day = reports.schedule[reports.schedule > known].min(initial=last_day)
    days = np.where(reports.days > known, reports.days, next_day)
    stands = (final | (np.diff(days, append=np.inf) != 0)) & ~outdated
    drafts = _drafts(stored, reports.positions[stands], days[stands], reports.values[stands])
    drafts = _dated(drafts, newest)

    is_late = (stands & differs & (reports.days < known)).any()
    is_misdated = any(
        (one.dated_at or now()).toordinal() > (one.known_on or 0) for one in drafts[:1]
    )
    is_unused = newest is not None and newest.known_on is None and reports.schedule[0] < known
    if newest and (is_late or is_misdated or is_unused):
        warnings.append(Notice.of("history_kept", day=newest.created_at.date()))
    return drafts, warnings


def _drafts(
    stored: dict[float, float], positions: Array, days: Array, values: Array
) -> list[Draft]:
    order = np.argsort(days, kind="stable")
    rows = zip(days[order].tolist(), positions[order].tolist(), values[order].tolist(), strict=True)
    state, last, drafts = dict(stored), max(stored, default=-np.inf), []
    for day, reported in groupby(rows, itemgetter(0)):
        changes = [Change("", at, state.get(at), new) for _, at, new in reported]
        if changes := [change for change in changes if change.before != change.after]:
            state.update((change.position, change.after or 0.0) for change in changes)
            last = max(last, changes[-1].position)
            drafts.append(Draft(changes, last, known_on=int(day)))
    return drafts


def _dated(drafts: Sequence[Draft], newest: Revision | None) -> list[Draft]:
    """Each at the start of its report day, but never before an earlier revision or after now."""
    moment, dated = now(), list[Draft]()
    for draft in drafts:
        day = draft.known_on or 0
        start = datetime.fromordinal(day).replace(tzinfo=UTC)
        if newest and start <= newest.created_at:
            # Only a further report may share the time of the one before. Anything else would
            # change what `as_of` has answered for that time.
            follows = newest.received_at is not None or newest.known_on is not None
            follows = follows and day > newest.known_day > 0 and newest.restored_from is None
            start = newest.created_at if follows else moment
        start = max([min(start, moment), *(one.dated_at or moment for one in dated[-1:])])
        dated.append(replace(draft, dated_at=start))
    return dated


def _outdated(current: Points, positions: Array, last_day: float) -> list[Notice]:
    if not positions.size:
        return []
    return [Notice.of("older_report", day=current.label(last_day), at=current.listing(positions))]
