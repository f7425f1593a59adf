"""Undoing changes. Nothing is erased: an earlier revision is stored again as the newest."""

from dataclasses import replace

from ogive.caller import caller
from ogive.changes import settling
from ogive.changes.intake import Receipt, refreshed, revise
from ogive.errors import Conflict, NotFound
from ogive.jobs.backend import Transaction
from ogive.series.meaning import Meaning
from ogive.store import history, observations, register
from ogive.store.observations import Change, Counts, Draft
from ogive.store.register import SeriesRecord


def restore(transaction: Transaction, record: SeriesRecord, revision: int) -> Receipt:
    """Bring back the points and dating of a locked series' revision; 0 is the one before any."""
    if revision > record.revision:
        raise NotFound("unknown_revision.to_restore", newest=record.revision)
    connection = transaction.connection
    target, numbers = observations.load_with_revisions(connection, record, revision)
    now, then = observations.load(connection, record).by_place(), target.by_place()
    changes = [
        Change(*place, now.get(place), then.get(place))
        for place in now | then
        if now.get(place) != then.get(place)
    ]
    unchanged = sum(now.get(place) == value for place, value in then.items())
    known = Meaning(record.kind)
    if revision:
        old = observations.get_revision(connection, record, revision)
        known = Meaning(old.kind, old.frequency, old.dated_by, old.measure)
    frequency, drafts = record.frequency, []
    if changes:
        frequency = settling.frequency_of(record, target, known.frequency)
        known_on = int(history.known_days(connection, record, numbers).max(initial=0))
        drafts = [Draft(changes, target.last_position, known_on=known_on, restored_from=revision)]
    meaning = settling.meaning_of(record, target, frequency, known)
    if not changes and meaning.reads_as(record.meaning):
        return Receipt(record, Counts(), unchanged, [])
    receipt = replace(revise(transaction, record, drafts, target, meaning), unchanged=unchanged)
    return refreshed(transaction, [receipt])[0]


def undo_import(transaction: Transaction, import_id: str, *, force: bool) -> list[Receipt]:
    """Bring each series that an import changed back to what it was before.

    That also takes back any later change, so it needs `force` if there has been one.
    """
    changed = observations.changed_by_import(transaction.connection, import_id)
    if not changed:
        raise NotFound("unknown_import")
    for series_id, _, _ in changed:
        caller.get().require(series_id)
    receipts = []
    for series_id, first, last in changed:
        record = register.get(transaction.connection, series_id, lock=True)
        receipts.append(restore(transaction, record, first - 1))
        if record.revision > last and receipts[-1].is_revised and not force:
            raise Conflict("changed_since", id=series_id, option="force")
    return receipts
