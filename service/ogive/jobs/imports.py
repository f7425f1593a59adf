"""Storing the many series of one file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ogive.errors import InvalidInput
from ogive.ingest import FoundSeries
from ogive.jobs.intake import Outcome, push, require_kind
from ogive.jobs.queue import Transaction
from ogive.series.ids import assign_ids, display_name
from ogive.store import series as register
from ogive.store.series import Registration


def import_series(
    transaction: Transaction,
    found: Sequence[FoundSeries],
    prefix: str,
    template: Registration | None,
) -> Iterator[tuple[Outcome, bool]]:
    """Each series' outcome, and whether it is new. New ones are registered as `template`."""
    connection = transaction.connection
    ids = assign_ids([one.key for one in found], prefix, register.source_keys(connection, prefix))
    # In the order of ids, so that two imports cannot each hold a series that the other needs.
    for series_id, one in sorted(zip(ids, found, strict=True), key=lambda pair: pair[0]):
        name = display_name(one.key)
        if template:
            record, created = register.get_or_create(
                connection, series_id, replace(template, name=name or None), one.key
            )
            require_kind(record, template.kind)
        elif known := register.find(connection, series_id, lock=True):
            record, created = known, False
        else:
            raise InvalidInput(
                "kind_required",
                f"{name!r} would be the new series {series_id}. Say what its values are: "
                "kind=cumulative (running totals), incident (new counts) or level.",
                option="kind",
            )
        yield push(transaction, record, one.points, one.frequency), created
