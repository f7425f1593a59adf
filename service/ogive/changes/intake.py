"""Changing a series: its revisions are stored and its plan is queued in one transaction."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np

from ogive.analyses import parse_request
from ogive.analyses.window import check_bounds
from ogive.changes import report_dates, resending, settling
from ogive.engine.types import Notice
from ogive.errors import Conflict, InvalidInput, NotFound, TooLarge
from ogive.jobs.backend import Transaction
from ogive.jobs.plans import plan_of, refresh
from ogive.jobs.submission import admit_plan
from ogive.series import Frequency, Points, timing
from ogive.series.calendar import DAYS_IN, first_days
from ogive.series.checks import data_notices
from ogive.series.meaning import Meaning
from ogive.series.source import Source
from ogive.store import history, observations, register
from ogive.store.observations import Change, Counts, Draft
from ogive.store.register import Registration, SeriesRecord
from ogive.wording import Message

_NO_SOURCE = Source()
_DOUBTS_LISTED = 20


@dataclass(frozen=True)
class Receipt:
    """What a change did to a series."""

    record: SeriesRecord
    counts: Counts
    unchanged: int
    warnings: Sequence[Notice]
    is_revised: bool = False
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
        frequency = settling.frequency_of(record, points)
    # What was declared and no longer is must be inferred afresh.
    dated_by = None if before.declared_dated_by else before.dated_by
    measure = None if before.declared_measure or record.kind != before.kind else before.measure
    known = Meaning(record.kind, dated_by=dated_by, measure=measure)
    meaning = settling.meaning_of(record, points, frequency, known)
    is_same = meaning.reads_as(before.meaning) and record.allow_future == before.allow_future
    if is_same or not record.revision:
        record = register.change(connection, record, vars(meaning))
    else:
        drafts = [_restatement(transaction, record)]
        record = observations.append(connection, record, drafts, result=points, meaning=meaning)
    if record.revision and _reads(record) != _reads(before):
        refresh(transaction, [record])
    return record, False


def _reads(record: SeriesRecord) -> tuple[object, ...]:
    """All that the results and alerts of its plan depend on."""
    return record.revision, plan_of(record), record.alarm_rules, record.alerting is False


def _restatement(transaction: Transaction, record: SeriesRecord) -> Draft:
    """The same figures mean something else now, so results on them are out of date."""
    newest = observations.get_revision(transaction.connection, record, record.revision)
    return Draft([], record.last_position, known_on=newest.known_day)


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
    changed = {one.record.id: one.record for one in receipts if one.is_revised}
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
        case = "has_dates" if record.dated else "has_numbers"
        raise InvalidInput(f"mixed_time.{case}", id=record.id)
    if stated_frequency in DAYS_IN and record.declared_dated_by == "start":
        sent = replace(sent, positions=first_days(sent.positions, stated_frequency))
        source = source.with_first_days(stated_frequency)
    connection = transaction.connection
    current, early = history.load_judged(connection, record, record.revision, record.meaning)
    periods = settling.coverage_of(record, current, sent, stated_frequency, source)
    names_periods = stated_frequency or source.dated_by_start
    gone = resending.absent(current, sent, source, periods if names_periods else None)
    reported, warnings = source.reports, list[Notice]()
    if not record.allow_future:
        sent, reported, warnings = timing.admit(sent, periods, source, timing.today())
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
    frequency = record.frequency
    if drafts:
        _check_size(transaction, record, result)
        frequency = settling.frequency_of(record, result, stated_frequency)
    else:
        result = current
    dated_by = settling.kept_dating(record, current, result.positions, frequency)
    known = replace(record.meaning, dated_by=dated_by or (source.dated_by if len(sent) else None))
    meaning = settling.meaning_of(record, result, frequency, known)
    warnings += settling.dating_notices(record, meaning, source)
    receipt = revise(transaction, record, drafts, result, meaning, import_id)
    return replace(
        receipt, unchanged=len(sent) - len(latest), warnings=[*warnings, *receipt.warnings]
    )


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
        raise TooLarge("too_many_points.in_series", id=record.id, points=len(result), most=limit)


def withdraw(transaction: Transaction, record: SeriesRecord, path: str, position: float) -> Receipt:
    current = observations.load(transaction.connection, record)
    is_it = (current.positions == position) & (current.paths == path)
    if not is_it.any():
        case, at = "on_path" if path else "point", current.label(position)
        raise NotFound(f"unknown_observation.{case}", id=record.id, at=at, path=path)
    change = Change(path, position, float(current.values[is_it][0]), None)
    result = current.where(~is_it)
    frequency = settling.frequency_of(record, result)
    meaning = settling.meaning_of(record, result, frequency, record.meaning)
    receipt = revise(transaction, record, [Draft([change], result.last_position)], result, meaning)
    return refreshed(transaction, [receipt])[0]


def require_kind(record: SeriesRecord, kind: str | None) -> None:
    if kind not in (None, record.kind):
        raise Conflict("kind_differs", id=record.id, kind=record.kind, given=kind, option="kind")


def refuse_doubts(receipts: Sequence[tuple[Receipt, bool]], warnings: Sequence[Notice]) -> None:
    """For a strict push: refuses any warning, and any series that is new, so nothing is stored."""
    doubts = [notice.message for notice in warnings]
    for receipt, created in receipts:
        doubts += [Message("strict_doubt.new", id=receipt.record.id)] if created else []
        doubts += [
            Message("strict_doubt.warning", id=receipt.record.id, warning=notice.message)
            for notice in receipt.warnings
        ]
    if doubts:
        more = len(doubts) - _DOUBTS_LISTED
        key = "strict_refusal.first_few" if more > 0 else "strict_refusal.all"
        raise InvalidInput(key, doubts=doubts[:_DOUBTS_LISTED], more=more, option="strict")


def revise(
    transaction: Transaction,
    record: SeriesRecord,
    drafts: Sequence[Draft],
    result: Points,
    meaning: Meaning,
    import_id: str | None = None,
) -> Receipt:
    """Store the `drafts` that turn a locked series into `result`, and its new `meaning`.

    The receipt must then be `refreshed`.
    """
    connection = transaction.connection
    warnings = [*data_notices(result, meaning), *settling.change_notices(record, result, meaning)]
    if record.points and not (drafts or meaning.reads_as(record.meaning)):
        drafts = [_restatement(transaction, record)]
    if drafts:
        record = observations.append(
            connection, record, drafts, result=result, meaning=meaning, import_id=import_id
        )
    elif meaning != record.meaning:
        record = register.change(connection, record, vars(meaning))
    # A point that is added and then corrected counts once, as added.
    first = {change[:2]: change for draft in reversed(drafts) for change in draft.changes}
    return Receipt(record, Counts.of(list(first.values())), 0, warnings, bool(drafts))
