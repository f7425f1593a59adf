"""Changing a series: each change makes one revision and queues the plan, in one transaction."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from ogive.engine.types import Notice
from ogive.errors import Conflict, InvalidInput, NotFound, TooLarge
from ogive.jobs.plans import plan_of, refresh
from ogive.jobs.queue import Transaction
from ogive.jobs.submission import check_limits
from ogive.series import Frequency, Points, infer_frequency
from ogive.series.calendar import off_calendar
from ogive.series.checks import data_notices
from ogive.store import observations
from ogive.store import series as register
from ogive.store.observations import Change, Counts
from ogive.store.series import Registration, SeriesRecord


@dataclass(frozen=True)
class Outcome:
    record: SeriesRecord
    counts: Counts
    unchanged: int
    warnings: Sequence[Notice]
    run_ids: Sequence[str]


def declare(
    transaction: Transaction, series_id: str, registration: Registration
) -> tuple[SeriesRecord, bool]:
    """Register a series or replace what is declared of it. Also tells whether it is new."""
    check_limits(registration.plan, transaction.settings, "/plan")
    connection = transaction.connection
    before, created = register.get_or_create(connection, series_id, registration)
    declared = asdict(registration)
    if all(getattr(before, name) == value for name, value in declared.items()):
        return before, created
    record = register.change(connection, before, declared)
    points = observations.load(connection, record)
    frequency = record.frequency
    if record.declared_frequency != before.declared_frequency:
        frequency = _frequency(record, points)
    if not record.revision:
        return register.change(connection, record, {"frequency": frequency}), False
    # The same figures mean something else now, so results on them are out of date.
    if (record.kind, frequency) != (before.kind, before.frequency):
        record = observations.append(connection, record, [], result=points, frequency=frequency)
    if record.revision != before.revision or plan_of(record) != plan_of(before):
        refresh(transaction, record)
    return record, False


def push(
    transaction: Transaction,
    record: SeriesRecord,
    sent: Points,
    stated_frequency: Frequency | None = None,
) -> Outcome:
    """Add to and correct a locked series. Points that are not sent stay as they are."""
    if len(sent) and record.dated not in (None, sent.dated):
        has, got = ("dates", "numbers t") if record.dated else ("numbers t", "dates")
        raise InvalidInput("mixed_time", f"Series {record.id} has {has}, but these are {got}.")
    current = observations.load(transaction.connection, record)
    values = current.by_place()
    changes = [
        Change(*place, values.get(place), value)
        for place, value in sent.by_place().items()
        if values.get(place) != value
    ]
    if not changes:
        warnings = data_notices(current, record.kind, record.frequency)
        return Outcome(record, Counts(), len(sent), warnings, [])
    result = current.updated_by(sent)
    limit = transaction.settings.max_points_per_series
    if len(result) > limit:
        raise TooLarge(
            "too_many_points",
            f"Series {record.id} would have {len(result)} points; "
            f"the limit is {limit} (OGIVE_MAX_POINTS_PER_SERIES).",
        )
    return _revise(transaction, record, changes, result, len(sent) - len(changes), stated_frequency)


def withdraw(transaction: Transaction, record: SeriesRecord, path: str, position: float) -> Outcome:
    current = observations.load(transaction.connection, record)
    is_it = (current.positions == position) & (current.paths == path)
    if not is_it.any():
        where = current.label(position) + (f" on path {path}" if path else "")
        raise NotFound("unknown_observation", f"Series {record.id} has no point at {where}.")
    change = Change(path, position, float(current.values[is_it][0]), None)
    return _revise(transaction, record, [change], current.where(~is_it), 0, None)


def require_kind(record: SeriesRecord, kind: str | None) -> None:
    if kind not in (None, record.kind):
        raise Conflict(
            "kind_differs",
            f"Series {record.id} is {record.kind}, not {kind}. "
            f"If that is wrong, change it with PUT /v1/series/{record.id}.",
            option="kind",
        )


def _revise(
    transaction: Transaction,
    record: SeriesRecord,
    changes: Sequence[Change],
    result: Points,
    unchanged: int,
    stated_frequency: Frequency | None,
) -> Outcome:
    frequency = _frequency(record, result, stated_frequency)
    warnings = data_notices(result, record.kind, frequency)
    if record.points > 2 and record.dated and frequency != record.frequency:
        message = (
            f"These dates change the frequency from {record.frequency} to {frequency}, and with it "
            "the unit of t and of the horizon. Declare the frequency to refuse stray dates."
        )
        warnings.append(Notice("frequency_changed", message))
    record = observations.append(
        transaction.connection, record, changes, result=result, frequency=frequency
    )
    return Outcome(record, Counts.of(changes), unchanged, warnings, refresh(transaction, record))


def _frequency(
    record: SeriesRecord, points: Points, stated: Frequency | None = None
) -> Frequency | None:
    """The declared one; else the one that a file's periods state, if it holds; else inferred."""
    if declared := record.declared_frequency:
        if points.dated and (clash := off_calendar(points.positions, declared)):
            raise InvalidInput(
                "off_calendar",
                f"The frequency of series {record.id} is {declared}, which cannot have both "
                f"{points.label(clash[0])} and {points.label(clash[1])}.",
            )
        return declared
    if stated and points.dated and not off_calendar(points.positions, stated):
        return stated
    return infer_frequency(points.positions, dated=points.dated)
