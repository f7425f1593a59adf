"""Registering and listing series."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field, TypeAdapter

from ogive.api.bodies import read_document
from ogive.api.dependencies import BackendDep, Options, SeriesId, in_writers_thread
from ogive.api.openapi import json_body
from ogive.api.reach import narrowed
from ogive.api.schemas import SeriesIn, SeriesOut, SeriesPage, Tag
from ogive.changes import intake
from ogive.store import register
from ogive.store.register import Selection

router = APIRouter(prefix="/v1/series", tags=["series"])

_SERIES = TypeAdapter(SeriesIn)
_EXAMPLES = {
    "Daily counts": {"kind": "incident", "name": "Cholera, Broad Street", "unit": "deaths"},
    "Totals with a plan of their own": {
        "kind": "cumulative",
        "tags": ["north"],
        "plan": [{"kind": "forecast", "horizon": 28}],
    },
}


class SeriesChoice(Options):
    prefix: str = Field("", description="Only ids that start with this.")
    tag: list[Tag] = Field([], max_length=20, description="Only series with every one of these.")
    cursor: str = Field("", description="`next_cursor` of the previous page.")

    @property
    def selection(self) -> Selection:
        return narrowed(Selection(self.prefix, self.tag))


class SeriesListing(SeriesChoice):
    limit: int = Field(100, ge=1, le=10_000)


@router.get("")
def list_series(options: Annotated[SeriesListing, Query()], backend: BackendDep) -> SeriesPage:
    """In the order of their ids."""
    with backend.database.read() as connection:
        found = register.page(
            connection, options.selection, limit=options.limit + 1, after=options.cursor
        )
    shown = found[: options.limit]
    cursor = shown[-1].id if len(found) > options.limit else None
    return SeriesPage(series=[SeriesOut.of(record) for record in shown], next_cursor=cursor)


@router.put(
    "/{id}",
    openapi_extra=json_body("SeriesIn", _EXAMPLES),
    responses={201: {"model": SeriesOut, "description": "Registered"}},
)
async def register_series(
    series_id: SeriesId, request: Request, response: Response, backend: BackendDep
) -> SeriesOut:
    """Safe to repeat. It replaces what was declared before, and keeps the observations.

    A change of what its values mean, or of `allow_future`, makes a revision: earlier results no
    longer hold.
    """
    declared = await read_document(request, _SERIES, backend.settings)

    def store() -> SeriesOut:
        with backend.transaction() as transaction:
            record, created = intake.declare(transaction, series_id, declared.registration())
        response.status_code = 201 if created else 200
        return SeriesOut.of(record)

    return await in_writers_thread(store)


@router.get("/{id}")
def read_series(series_id: SeriesId, backend: BackendDep) -> SeriesOut:
    with backend.database.read() as connection:
        return SeriesOut.of(register.get(connection, series_id))
