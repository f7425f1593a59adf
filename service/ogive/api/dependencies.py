"""What routes ask for."""

import asyncio
from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import Depends, Path, Request
from pydantic import BaseModel, ConfigDict
from sqlalchemy import Connection

from ogive.jobs.queue import Backend
from ogive.series.ids import ID_PATTERN
from ogive.store.database import Database

Found = TypeVar("Found")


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


async def look_up(database: Database, query: Callable[[Connection], Found]) -> Found:
    """A small indexed read. SQLite answers one in less time than it takes to change threads."""

    def run() -> Found:
        with database.read() as connection:
            return query(connection)

    return run() if database.is_sqlite else await asyncio.to_thread(run)
