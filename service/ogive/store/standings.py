"""The few figures by which series are ranked, for all of them at once."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, Text, and_, case, cast, select, update

from ogive.series import Frequency, Kind
from ogive.series.alerting import Declared
from ogive.series.meaning import DatedBy, Measure
from ogive.store.latest import FORECAST, OUTLOOK, Precedence, Staleness, staleness
from ogive.store.register import Selection
from ogive.store.schema import alerts, latest, runs, series


class Standing(NamedTuple):
    """A series, the run that answers for its outlook, and its open alert. `has_failed` is of its
    plan's runs."""

    key: int
    id: str
    name: str | None
    dated: bool | None
    kind: Kind
    frequency: Frequency | None
    dated_by: DatedBy | None
    last_position: float | None
    threshold: float | None
    points: int
    last_value: float | None
    unit: str | None
    measure: Measure | None
    alerting: Declared
    signal: str | None
    expected: float | None
    excess: float | None
    observed: float | None
    surplus: float | None
    alert: str | None
    alert_reason: str | None
    acknowledged_at: datetime | None
    has_forecast: bool
    data_through: float | None
    is_historical: bool
    staleness: Staleness | None
    has_failed: bool


_outlook, _forecast, _later = latest.alias(), latest.alias(), runs.alias()
_STANDINGS = (
    select(
        *(series.c[name] for name in Standing._fields[:14]),
        *(runs.c[name] for name in Standing._fields[14:19]),
        *(alerts.c.id, alerts.c.reason, alerts.c.acknowledged_at),
        _forecast.c.run_key.is_not(None),
        _outlook.c.data_through,
        _outlook.c.standing == int(Precedence.HISTORICAL),
        _outlook.c.revision < series.c.revision,
        case((cast(runs.c.related, Text) != "{}", runs.c.related)),
    )
    .outerjoin(_outlook, and_(_outlook.c.series_key == series.c.key, _outlook.c.name == OUTLOOK))
    .outerjoin(runs, runs.c.key == _outlook.c.run_key)
    .outerjoin(
        _forecast, and_(_forecast.c.series_key == series.c.key, _forecast.c.name == FORECAST)
    )
    .outerjoin(alerts, and_(alerts.c.series_key == series.c.key, alerts.c.open))
)
_FAILED = (
    select(runs.c.series_key)
    .join(series, and_(series.c.key == runs.c.series_key, series.c.revision == runs.c.revision))
    .where(runs.c.status == "failed", runs.c.planned)
    .where(
        ~select(_later.c.key)
        .where(_later.c.series_key == runs.c.series_key, _later.c.key > runs.c.key)
        .where(_later.c.planned, _later.c.kind == runs.c.kind)
        .exists()
    )
)


def standings(connection: Connection, selection: Selection) -> list[Standing]:
    """In the order of their ids."""
    conditions = selection.conditions()
    failed = set(connection.scalars(_FAILED.where(*conditions)))
    rows = connection.execute(_STANDINGS.where(*conditions).order_by(series.c.id)).all()
    found = []
    for *fields, is_behind, related in rows:
        stale = staleness(connection, related, is_behind=is_behind, left_out=fields[-1])
        found.append(Standing._make((*fields, stale, fields[0] in failed)))
    return found


def lacking_an_outlook(connection: Connection) -> list[str]:
    """Series whose forecast was stored by a release that kept no outlook."""
    query = _STANDINGS.with_only_columns(series.c.id).where(
        _outlook.c.run_key.is_(None), _forecast.c.standing != int(Precedence.STAND_IN)
    )
    return list(connection.scalars(query))


def keep_signs(connection: Connection, run_key: int, signs: dict[str, object]) -> None:
    connection.execute(update(runs).where(runs.c.key == run_key), signs)
