"""Storing the many series of one file."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from ogive.changes.intake import Receipt, check_plan, merge, refreshed, require_kind
from ogive.engine.types import Notice
from ogive.errors import InvalidInput
from ogive.ingest import FoundSeries, ReadOptions
from ogive.jobs.backend import Transaction
from ogive.jobs.plans import plan_of
from ogive.series.ids import assign_ids, display_name
from ogive.series.twins import near_twins
from ogive.store import register
from ogive.store.register import Origin, Registration, Selection, SeriesRecord
from ogive.wording.message import listing, quote


@dataclass(frozen=True)
class Imported:
    """Each series' receipt, and whether it is new. An import that stores nothing has no `id`."""

    id: str | None
    receipts: list[tuple[Receipt, bool]]
    warnings: list[Notice]


def import_series(
    transaction: Transaction,
    found: Sequence[FoundSeries],
    prefix: str,
    template: Registration | None,
    options: ReadOptions,
    *,
    replacing: bool = False,
) -> Imported:
    """Push each series that was read with `options`. New ones are registered as `template`."""
    connection, import_id = transaction.connection, secrets.token_hex(10)
    stored = register.origins(connection, prefix)
    keys = {series_id: origin.source_key for series_id, origin in stored.items()}
    by_id = dict(zip(assign_ids([one.key for one in found], prefix, keys), found, strict=True))
    if template:
        check_plan(template, dated=found[0].points.dated)
    # In the order of ids, so that two imports cannot each hold a series that the other needs.
    ids = sorted(by_id)
    known = {
        record.id: record
        for part in register.in_parts(ids)
        for record in register.lock_all(connection, Selection(ids=part))
    }
    merged, are_new = [], []
    for series_id in ids:
        one = by_id[series_id]
        record, created = _register(transaction, series_id, known.get(series_id), one, template)
        options.check_kind(record.kind)
        receipt = merge(
            transaction,
            record,
            one.points,
            one.frequency,
            one.source,
            replacing=replacing,
            import_id=import_id,
        )
        merged.append(receipt)
        are_new.append(created)
    receipts = list(zip(refreshed(transaction, merged), are_new, strict=True))
    warnings = [*_twins(by_id, stored, prefix), *_absent(by_id, stored)]
    if not any(receipt.is_revised for receipt, _ in receipts):
        return Imported(None, receipts, warnings)
    register.mark_imported(connection, [receipt.record.key for receipt, _ in receipts], import_id)
    return Imported(import_id, receipts, warnings)


def unapplied(template: Registration, records: Sequence[SeriesRecord]) -> list[Notice]:
    """A file leaves the declarations of existing series as they are, and says so."""
    lacks: dict[str, Callable[[SeriesRecord], bool]] = {
        "plan": lambda record: template.plan not in (None, plan_of(record)),
        "tag": lambda record: not set(template.tags) <= set(record.tags),
        "unit": lambda record: template.unit not in (None, record.unit),
        "frequency": lambda record: template.declared_frequency not in (None, record.frequency),
        "dated_by": lambda record: (
            template.declared_dated_by not in (None, record.dated_by or "end")
        ),
        "measure": lambda record: template.declared_measure not in (None, record.measure),
        "ceiling": lambda record: template.declared_ceiling not in (None, record.ceiling),
    }
    return [
        Notice.of("option_unused.for_new_series", name=option, ids=listing(ids))
        for option, is_lacking in lacks.items()
        if (ids := [record.id for record in records if is_lacking(record)])
    ]


def _register(
    transaction: Transaction,
    series_id: str,
    known: SeriesRecord | None,
    one: FoundSeries,
    template: Registration | None,
) -> tuple[SeriesRecord, bool]:
    connection, name = transaction.connection, one.name or display_name(one.key)
    if known:
        record, created = known, False
    elif template:
        registration = replace(template, name=name or None)
        record, created = register.get_or_create(connection, series_id, registration, one.key)
    else:
        raise InvalidInput("kind_required", name=repr(name), id=series_id, option="kind")
    require_kind(record, template.kind if template else None)
    if one.name and record.name == display_name(one.key):
        record = register.change(connection, record, {"name": one.name})
    return record, created


def _twins(
    sent: Mapping[str, FoundSeries], stored: Mapping[str, Origin], prefix: str
) -> list[Notice]:
    new = {display_name(one.key): at for at, one in sent.items() if at not in stored}
    known = {
        display_name(tuple(origin.source_key or [at.removeprefix(prefix)])): at
        for at, origin in (stored.items() if new else ())
    }
    ids = new | known
    return [
        Notice.of(
            "similar_name", name=quote(name), id=new[name], twin=quote(twin), twin_id=ids[twin]
        )
        for name, twin in near_twins(list(new), known).items()
    ]


def _absent(sent: Mapping[str, FoundSeries], stored: Mapping[str, Origin]) -> list[Notice]:
    """Series that last came in one file with some of these, and are not among them now."""
    imported = {
        at: origin for at, origin in stored.items() if origin.import_id or origin.source_key
    }
    earlier = {imported[at].import_id for at in sent if at in imported}
    absent = [
        display_name(tuple(origin.source_key or [at]))
        for at, origin in sorted(imported.items())
        if origin.import_id in earlier and at not in sent
    ]
    return [Notice.of("series_absent", names=listing(absent))] if absent else []
