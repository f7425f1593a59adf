"""Figures for monitoring. They come from the database, so they cover workers on any machine."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, func, select

from ogive.store.latest import FORECAST, count_stale
from ogive.store.schema import latest, runs


@dataclass(frozen=True)
class ForecastAges:
    count: int
    stale: int
    oldest: datetime | None
    newest: datetime | None


@dataclass(frozen=True)
class EndedRun:
    key: int
    kind: str
    status: str
    started_at: datetime
    finished_at: datetime

    @property
    def seconds(self) -> float:
        return (self.finished_at - self.started_at).total_seconds()


def unfinished_runs(connection: Connection) -> dict[str, int]:
    counts = {"queued": 0, "running": 0}
    query = select(runs.c.status, func.count()).where(runs.c.status.in_(counts))
    return counts | dict(connection.execute(query.group_by(runs.c.status)).all())


def ended_runs(connection: Connection, *, since: datetime) -> list[EndedRun]:
    columns = (runs.c.key, runs.c.kind, runs.c.status, runs.c.started_at, runs.c.finished_at)
    query = select(*columns).where(runs.c.status != "cancelled", runs.c.finished_at >= since)
    return [EndedRun(*row) for row in connection.execute(query)]


def forecast_ages(connection: Connection) -> ForecastAges:
    ages = select(func.count(), func.min(runs.c.finished_at), func.max(runs.c.finished_at))
    query = ages.join_from(latest, runs).where(latest.c.name == FORECAST)
    count, oldest, newest = connection.execute(query).one()
    return ForecastAges(count, count_stale(connection, FORECAST), oldest, newest)
