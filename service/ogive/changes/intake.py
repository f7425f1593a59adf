"""Changing a series: its revisions are stored and its plan is queued in one transaction."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np

from ogive.analyses import parse_request
from ogive.analyses.window import check_bounds
from ogive.changes import report_dates, resending
from ogive.engine.types import Notice
from ogive.errors import Conflict, InvalidInput, NotFound, TooLarge
from ogive.jobs.backend import Transaction
from ogive.jobs.plans import plan_of, refresh
from ogive.jobs.submission import admit_plan
from ogive.series import Frequency, Points, infer_frequency, timing
from ogive.series.calendar import off_calendar
from ogive.series.checks import data_notices
from ogive.series.source import Source
from ogive.store import history, observations, register
from ogive.store.observations import Change, Counts, Draft
from ogive.store.register import Registration, SeriesRecord

_NO_SOURCE = Source()
_DOUBTS_LISTED = 20


@dataclass(frozen=True)
class Receipt:
    """What a change did to a series."""

    record: SeriesRecord
    counts: Counts
    unchanged: int
    warnings: Sequence[Notice]
    run_ids: Sequence[str] = ()


def declare(
    transaction: Transaction, series_id: str, registration: Registration
) -> tuple[SeriesRecord, bool]:
    """Register a series or replace what is declared of it. Also tells whether it is new."""
    connection = transaction.connection
    before, created = register.get_or_create(connection, series_id, registration)
    if created or registration.plan != before.plan:
        admit_plan(registration.plan, transaction.settings)
    if before.dated is not None:
        check_plan(registration, dated=before.dated)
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
    meaning = (record.kind, frequency, record.allow_future)
    if meaning != (before.kind, before.frequency, before.allow_future):
        known_on = observations.get_revision(connection, record, record.revision).known_day
        drafts = [Draft([], points.last_position, known_on=known_on)]
        record = observations.append(connection, record, drafts, result=points, frequency=frequency)
    if record.revision != before.revision or plan_of(record) != plan_of(before):
        refresh(transaction, [record])
    return record, False


def check_plan(registration: Registration, *, dated: bool) -> None:
    """Refuses a plan whose `start` or `end` could never apply to such a series."""
    for index, document in enumerate(registration.plan or []):
        try:
            check_bounds(parse_request(document), dated=dated)
        except InvalidInput as refusal:
            refusal.members["pointer"] = f"/plan/{index}{refusal.members['pointer']}"
            raise


def push(
    transaction: Transaction,
    record: SeriesRecord,
    sent: Points,
    stated_frequency: Frequency | None = None,
    source: Source = _NO_SOURCE,
    *,
    replacing: bool = False,
) -> Receipt:
    """As `merge`, and the plan is queued."""
    receipt = merge(transaction, record, sent, stated_frequency, source, replacing=replacing)
    return refreshed(transaction, [receipt])[0]


def refreshed(transaction: Transaction, receipts: Sequence[Receipt]) -> list[Receipt]:
    """Queue the plans of the series that changed, and add the ids of the runs to their receipts."""
    changed = {one.record.id: one.record for one in receipts if one.counts != Counts()}
    ids = refresh(transaction, list(changed.values()))
    return [
        replace(one, run_ids=ids[one.record.id]) if one.record.id in changed else one
        for one in receipts
    ]


def merge(
    transaction: Transaction,
    record: SeriesRecord,
    sent: Points,
    stated_frequency: Frequency | None,
    source: Source,
    *,
    replacing: bool,
    import_id: str | None = None,
) -> Receipt:
    """Add to and correct a locked series. The receipt must then be `refreshed`.

    Points that are not `sent` stay as they are, unless `replacing` withdraws those within the span
    of the `source`.
    """
    if len(sent) and record.dated not in (None, sent.dated):
        has, got = ("dates", "numbers t") if record.dated else ("numbers t", "dates")
        raise InvalidInput("mixed_time", f"Series {record.id} has {has}, but these are {got}.")
    connection = transaction.connection
    current, early = history.load_judged(
        connection, record, record.revision, record.kind, record.frequency
    )
    periods = _periods(record, current, sent, stated_frequency, source)
    names_periods = stated_frequency or source.dated_by_start
    gone = resending.absent(current, sent, source, periods if names_periods else None)
    reported, warnings = source.reports, list[Notice]()
    if not record.allow_future:
        sent, reported, warnings = timing.admit(sent, record.kind, periods, source, timing.today())
    kept = current.where(~gone) if replacing else current
    resending.check_same_calendar(record, kept, sent, stated_frequency)
    warnings += timing.distant_notices(sent, np.append(kept.positions, sent.positions))
    if source.gathered:
        warnings += resending.shortfall_notices(current, sent)

    if reported:
        drafts, notices = report_dates.replay(connection, record, reported)
        warnings += notices
    else:
        drafts = _corrections(current, early, sent, kept)
        warnings += [] if replacing else resending.absence_notices(current, gone)
    latest = {change[:2]: change.after for draft in drafts for change in draft.changes}
    result = kept.updated_by(_points_of(latest, dated=sent.dated) if reported else sent)
    if replacing and gone.any():
        drafts = _with_withdrawals(drafts, current.where(gone), result)
    unchanged = len(sent) - len(latest)
    if not drafts:
        warnings += data_notices(current, record.kind, record.frequency)
        return Receipt(record, Counts(), unchanged, warnings)
    _check_size(transaction, record, result)
    receipt = revise(transaction, record, drafts, result, unchanged, stated_frequency, import_id)
    return replace(receipt, warnings=[*warnings, *receipt.warnings])


def _periods(
    record: SeriesRecord, current: Points, sent: Points, stated: Frequency | None, source: Source
) -> timing.Periods:
    frequency = record.declared_frequency or stated
    for positions in (np.append(current.positions, sent.positions), sent.positions):
        if frequency in (None, "irregular"):
            frequency = infer_frequency(positions, dated=sent.dated)
    return timing.Periods.of_file(sent, record.kind, frequency, stated, source)


def _corrections(current: Points, early: timing.Mask, sent: Points, kept: Points) -> list[Draft]:
    """A count that was stored `early` is stored again even if equal, since it is now confirmed."""
    last = float(np.concatenate([kept.positions, sent.positions]).max(initial=-np.inf))
    # A daily file mostly repeats what is stored, row for row.
    size = min(len(current), len(sent))
    is_news = np.ones(len(sent), dtype=bool)
    is_news[:size] = (
        early[:size]
        | (current.values[:size] != sent.values[:size])
        | (current.positions[:size] != sent.positions[:size])
        | (current.paths[:size] != sent.paths[:size])
    )
    is_left = np.ones(len(current), dtype=bool)
    is_left[:size] = is_news[:size]
    values, unconfirmed = current.where(is_left).by_place(), current.where(early).by_place()
    changes = [
        Change(*place, values.get(place), value)
        for place, value in sent.where(is_news).by_place().items()
        if values.get(place) != value or place in unconfirmed
    ]
    return [Draft(changes, last)] if changes else []


def _points_of(values: Mapping[tuple[str, float], float | None], *, dated: bool) -> Points:
    return Points.sorted([at for _, at in values], np.array([*values.values()]), dated=dated)


def _with_withdrawals(drafts: list[Draft], gone: Points, result: Points) -> list[Draft]:
    """They join the last revision."""
    last = drafts[-1] if drafts else Draft([], None)
    withdrawals = [Change(*place, value, None) for place, value in gone.by_place().items()]
    changes = [*last.changes, *withdrawals]
    return [*drafts[:-1], replace(last, changes=changes, last_position=result.last_position)]


def _check_size(transaction: Transaction, record: SeriesRecord, result: Points) -> None:
    limit = transaction.settings.max_points_per_series
    if len(result) > limit:
        raise TooLarge(
            "too_many_points",
            f"Series {record.id} would have {len(result)} points; "
            f"the limit is {limit} (OGIVE_MAX_POINTS_PER_SERIES).",
        )


def withdraw(transaction: Transaction, record: SeriesRecord, path: str, position: float) -> Receipt:
    current = observations.load(transaction.connection, record)
    is_it = (current.positions == position) & (current.paths == path)
    if not is_it.any():
        where = current.label(position) + (f" on path {path}" if path else "")
        raise NotFound("unknown_observation", f"Series {record.id} has no point at {where}.")
    change = Change(path, position, float(current.values[is_it][0]), None)
    result = current.where(~is_it)
    receipt = revise(transaction, record, [Draft([change], result.last_position)], result, 0, None)
    return refreshed(transaction, [receipt])[0]


def require_kind(record: SeriesRecord, kind: str | None) -> None:
    if kind not in (None, record.kind):
        raise Conflict(
            "kind_differs",
            f"Series {record.id} is {record.kind}, not {kind}. "
            f"If that is wrong, change it with PATCH /v1/series/{record.id}.",
            option="kind",
        )


def refuse_doubts(receipts: Sequence[tuple[Receipt, bool]], warnings: Sequence[Notice]) -> None:
    """For a strict push: refuses any warning, and any series that is new, so nothing is stored."""
    doubts = [notice.message for notice in warnings]
    for receipt, created in receipts:
        doubts += [f"Series {receipt.record.id} would be new."] if created else []
        doubts += [f"{receipt.record.id}: {notice.message}" for notice in receipt.warnings]
    if doubts:
        more = f" And {len(doubts) - _DOUBTS_LISTED} more." if len(doubts) > _DOUBTS_LISTED else ""
        detail = f"Nothing was stored. {' '.join(doubts[:_DOUBTS_LISTED])}{more}"
        raise InvalidInput("strict_refusal", detail, option="strict")


def revise(
    transaction: Transaction,
    record: SeriesRecord,
    drafts: Sequence[Draft],
    result: Points,
    unchanged: int,
    stated_frequency: Frequency | None,
    import_id: str | None = None,
) -> Receipt:
    """Store the `drafts` that turn a locked series into `result`. The receipt must then be
    `refreshed`."""
    frequency = _frequency(record, result, stated_frequency)
    warnings = data_notices(result, record.kind, frequency)
    if record.points > 2 and len(result) and record.dated and frequency != record.frequency:
        message = (
            f"These dates change the frequency from {record.frequency} to {frequency}, and with it "
            "the unit of t and of the horizon. Declare the frequency to refuse stray dates."
        )
        warnings.append(Notice("frequency_changed", message))
    record = observations.append(
        transaction.connection,
        record,
        drafts,
        result=result,
        frequency=frequency,
        import_id=import_id,
    )
    # A point that is added and then corrected counts once, as added.
    first = {change[:2]: change for draft in reversed(drafts) for change in draft.changes}
    counts = Counts.of(list(first.values()))
    return Receipt(record, counts, unchanged, warnings)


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
