"""Changing part of what is declared of a series, and removing one."""

import logging
from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

from ogive import logs
from ogive.changes.intake import declare
from ogive.errors import InvalidInput
from ogive.jobs.backend import Backend, Transaction
from ogive.store import deletions, register
from ogive.store.register import Registration, Selection, SeriesRecord

log = logging.getLogger(__name__)

MOST_TAGS = 50


def amend(
    transaction: Transaction,
    record: SeriesRecord,
    changes: Mapping[str, Any],
    add_tags: Sequence[str],
    remove_tags: Collection[str],
) -> SeriesRecord:
    """Declare a locked series again, with `changes` to the fields of its `Registration`."""
    declared = {field.name: getattr(record, field.name) for field in fields(Registration)}
    declared |= changes
    if record.alerting and isinstance(changes.get("alerting"), Mapping):
        declared["alerting"] = {**record.alerting, **changes["alerting"]}
    tags = [tag for tag in dict.fromkeys([*declared["tags"], *add_tags]) if tag not in remove_tags]
    if len(tags) > MOST_TAGS:
        counts = {"tags": len(tags), "most": MOST_TAGS}
        raise InvalidInput(
            "invalid_request.too_many_tags", id=record.id, **counts, pointer="/add_tags"
        )
    return declare(transaction, record.id, replace(Registration(**declared), tags=tags))[0]


def remove(backend: Backend, wanted: str | Selection, *, dry_run: bool) -> list[SeriesRecord]:
    """One series by its id, or all of a selection, leaving a record of each."""
    with backend.database.write() as connection:
        if isinstance(wanted, str):
            records = [register.get(connection, wanted, lock=True)]
        else:
            records = register.lock_all(connection, wanted)
        if dry_run:
            return records
        for record in records:
            deletions.record(connection, record)
            register.remove(connection, record)
    for record in records:
        log.info("series removed", extra=logs.fields(series=record.id, points=record.points))
    return records
