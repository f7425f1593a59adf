"""Alerts. They belong to a series and not to a run, so retention leaves them."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, insert, select, update

from ogive.caller import caller
from ogive.errors import NotFound
from ogive.store.register import Selection, in_parts
from ogive.store.schema import alerts, now, series


@dataclass(frozen=True, kw_only=True)
class Alert:
    """The figures are those of its last period. `expected` is from before it began."""

    key: int
    id: str
    series_key: int
    series_id: str
    name: str | None
    dated: bool | None
    reason: str
    first_position: float
    last_position: float
    periods: int
    open: bool
    observed: float
    completed: float | None
    expected: float | None
    opened_at: datetime
    closed_at: datetime | None
    acknowledged_at: datetime | None
    note: str | None
    key_id: str | None
    key_name: str | None


_ALL = select(alerts, series.c.id.label("series_id"), series.c.name, series.c.dated).join_from(
    alerts, series
)
_OPEN = _ALL.where(alerts.c.open).order_by(series.c.id)
_NEWEST = (
    _ALL.where(alerts.c.series_key == bindparam("series")).order_by(alerts.c.key.desc()).limit(1)
)


def get(connection: Connection, alert_id: str) -> Alert:
    if found := connection.execute(_ALL.where(alerts.c.id == alert_id)).first():
        return Alert(**found._mapping)
    raise NotFound("unknown_alert", id=alert_id)


def newest(connection: Connection, series_key: int) -> Alert | None:
    """No other alert of a series can be open."""
    found = connection.execute(_NEWEST, {"series": series_key}).first()
    return Alert(**found._mapping) if found else None


def open_ones(connection: Connection, series_keys: Sequence[int]) -> list[Alert]:
    return [
        Alert(**row._mapping)
        for part in in_parts(series_keys)
        for row in connection.execute(_OPEN.where(alerts.c.series_key.in_(part)))
    ]


def page(
    connection: Connection,
    selection: Selection,
    *,
    limit: int,
    before: int | None = None,
    is_open: bool | None = None,
    acknowledged: bool | None = None,
) -> list[Alert]:
    """Newest first."""
    query = _ALL.where(*selection.conditions())
    if before is not None:
        query = query.where(alerts.c.key < before)
    if is_open is not None:
        query = query.where(alerts.c.open == is_open)
    if acknowledged is not None:
        query = query.where(alerts.c.acknowledged_at.is_not(None) == acknowledged)
    rows = connection.execute(query.order_by(alerts.c.key.desc()).limit(limit))
    return [Alert(**row._mapping) for row in rows]


def create(connection: Connection, series_key: int, columns: Mapping[str, object]) -> None:
    own = {"id": secrets.token_hex(10), "series_key": series_key, "opened_at": now()}
    connection.execute(insert(alerts), {**columns, **own})


def change(connection: Connection, alert: Alert, columns: Mapping[str, object]) -> None:
    if columns.get("open", alert.open) != alert.open:
        columns = {**columns, "closed_at": now() if alert.open else None}
    connection.execute(update(alerts).where(alerts.c.key == alert.key), dict(columns))


def acknowledge(connection: Connection, alert: Alert, *, acknowledged: bool) -> None:
    """Doing it again keeps who did it first, and when."""
    if acknowledged != (alert.acknowledged_at is not None):
        signed = {"acknowledged_at": now(), **caller.get().signature}
        change(connection, alert, signed if acknowledged else dict.fromkeys(signed))
