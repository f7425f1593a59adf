"""Figures for monitoring. They come from the database, so they cover workers on any machine."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, func, select

from ogive.store.results import Precedence
from ogive.store.schema import latest, runs, series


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
    is_stale = (latest.c.revision < series.c.revision) | (
        latest.c.standing == int(Precedence.HISTORICAL)
    )
    finished_at = runs.c.finished_at
    query = (
        select(
            func.count(),
            func.count().filter(is_stale),
            func.min(finished_at),
            func.max(finished_at),
        )
        .join_from(latest, series)
        .join(runs, runs.c.key == latest.c.run_key)
        .where(latest.c.name == "forecast")
    )
    return ForecastAges(*connection.execute(query).one())
