"""What routes ask for."""

import asyncio
from collections.abc import Callable
from typing import Annotated, TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import Depends, Path, Request
from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection

from ogive.jobs.backend import Backend
from ogive.series.ids import ID_PATTERN
from ogive.store.database import MOST_WRITERS, Database

Found = TypeVar("Found")

_writers = CapacityLimiter(MOST_WRITERS)


async def _backend(request: Request) -> Backend:
    backend: Backend = request.app.state.backend
    return backend


BackendDep = Annotated[Backend, Depends(_backend)]
SeriesId = Annotated[
    str,
    Path(
        alias="id",
        pattern=ID_PATTERN,
        description="Letters, digits and `._:-`.",
        examples=["broad-street"],
    ),
]
RunId = Annotated[str, Path(alias="id", max_length=64)]


class Options(BaseModel):
    """Query parameters. A misspelt one is refused, since ignoring `dryrun` would store the data."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class DryRun(Options):
    dry_run: bool = Field(False, description="Say what would happen, and store nothing.")


async def look_up(database: Database, query: Callable[[Connection], Found]) -> Found:
    """A small indexed read. SQLite answers one in less time than it takes to change threads."""

    def run() -> Found:
        with database.read() as connection:
            return query(connection)

    return run() if database.is_sqlite else await asyncio.to_thread(run)


async def in_writers_thread(work: Callable[..., Found], *arguments: object) -> Found:
    """For all that writes. Waiting for a lock, it must not use up the threads that answer reads."""
    return await to_thread.run_sync(work, *arguments, limiter=_writers)
