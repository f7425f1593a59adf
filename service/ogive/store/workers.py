"""The workers that are alive. Each has a row, which it renews, and executes runs one by one."""

from collections.abc import Collection, Mapping
from datetime import datetime
from pathlib import Path
from typing import Literal

from filelock import BaseFileLock, FileLock, Timeout
from sqlalchemy import Connection, delete, select

from ogive.store.database import Database, upsert
from ogive.store.schema import now, workers

# `failing`: its process dies as it starts. `draining`: it will take no further run.
State = Literal["starting", "compiling", "ready", "failing", "draining"]
SERVING: tuple[State, ...] = ("starting", "compiling", "ready")


def report(connection: Connection, states: Mapping[str, State], alive_until: datetime) -> None:
    statement = upsert(connection.dialect.name, workers)
    renewed = {name: statement.excluded[name] for name in ("state", "alive_until")}
    connection.execute(
        statement.on_conflict_do_update(index_elements=["id"], set_=renewed),
        [{"id": id_, "state": states[id_], "alive_until": alive_until} for id_ in sorted(states)],
    )


def life_lock(database: Database, worker_id: str) -> BaseFileLock:
    """On SQLite a worker shows that it lives by holding this, which the system frees at its death.

    A heartbeat would not do: it waits out any long import, and outlasts a quick restart.
    """
    return FileLock(f"{database.file}.{worker_id}.lock", blocking=False, thread_local=False)


def census(database: Database) -> tuple[dict[str, State], list[str]]:
    """The states of the living, by id, and the ids of the dead."""
    with database.read() as connection:
        rows = connection.execute(select(workers)).all()
    living = {
        row.id: row.state
        for row in rows
        if (
            _is_held(life_lock(database, row.id)) if database.is_sqlite else row.alive_until > now()
        )
    }
    return living, [row.id for row in rows if row.id not in living]


def remove(connection: Connection, ids: Collection[str]) -> None:
    connection.execute(delete(workers).where(workers.c.id.in_(ids)))


def why_runs_wait(database: Database) -> Literal["no_worker", "compiling"] | None:
    serving = set(census(database)[0].values()).intersection(SERVING)
    if not serving:
        return "no_worker"
    return "compiling" if "compiling" in serving and "ready" not in serving else None


def _is_held(lock: BaseFileLock) -> bool:
    if not Path(lock.lock_file).exists():
        return False
    try:
        with lock:
            return False
    except Timeout:
        return True
