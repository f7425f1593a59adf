"""Changing and removing series, one or many."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field, TypeAdapter

from ogive.api.bodies import read_document
from ogive.api.dependencies import BackendDep, DryRun, Options, SeriesId, in_writers_thread
from ogive.api.openapi import json_body
from ogive.api.reach import narrowed
from ogive.api.schemas import Affected, DeletionOut, DeletionPage, SeriesOut, SeriesPatch, Tag
from ogive.changes import upkeep
from ogive.errors import InvalidInput
from ogive.jobs.backend import Transaction
from ogive.store import deletions, register
from ogive.store.register import Selection, SeriesRecord

router = APIRouter(prefix="/v1", tags=["series"])

_PATCH = TypeAdapter(SeriesPatch)
_BODY = json_body("SeriesPatch", {"Tag it": {"add_tags": ["cholera"]}, "No plan": {"plan": []}})
_OWN_TO_EACH = ("name", "code")


class Filter(DryRun):
    # Not empty, so that a script's unset variable cannot select every series.
    prefix: str | None = Field(None, min_length=1, description="Ids that start with this.")
    tag: list[Tag] = Field([], max_length=20, description="Series with every one of these.")

    @property
    def selection(self) -> Selection:
        if not (self.prefix or self.tag):
            raise InvalidInput("filter_required", option="prefix")
        return narrowed(Selection(self.prefix or "", self.tag))


class DeletionListing(Options):
    prefix: str = Field("", description="Only ids that start with this.")
    limit: int = Field(100, ge=1, le=10_000)
    cursor: int | None = Field(None, ge=1, lt=2**62)


@router.patch("/series/{id}", openapi_extra=_BODY)
async def change_series(
    series_id: SeriesId, options: Annotated[DryRun, Query()], request: Request, backend: BackendDep
) -> SeriesOut:
    """Changes the fields given, and leaves the rest."""
    patch = await read_document(request, _PATCH, backend.settings)

    def store() -> SeriesOut:
        with backend.transaction(commit=not options.dry_run) as transaction:
            record = register.get(transaction.connection, series_id, lock=True)
            return SeriesOut.of(_amend(transaction, record, patch))

    return await in_writers_thread(store)


@router.patch("/series", openapi_extra=_BODY)
async def change_many_series(
    options: Annotated[Filter, Query()], request: Request, backend: BackendDep
) -> Affected:
    """All that the filter chooses, or none. The answer lists those that changed."""
    selection, patch = options.selection, await read_document(request, _PATCH, backend.settings)
    for name in _OWN_TO_EACH:
        if getattr(patch, name) is not None:
            raise InvalidInput("invalid_request.own_to_each", name=name, pointer=f"/{name}")

    def store() -> list[SeriesRecord]:
        with backend.transaction(commit=not options.dry_run) as transaction:
            records = register.lock_all(transaction.connection, selection)
            return [record for record in records if _amend(transaction, record, patch) != record]

    return _affected(await in_writers_thread(store), options)


@router.delete(
    "/series/{id}",
    status_code=204,
    responses={200: {"model": Affected, "description": "A dry run"}},
)
async def remove_series(
    series_id: SeriesId, options: Annotated[DryRun, Query()], backend: BackendDep
) -> Response:
    """With all its observations and runs, for good. Needs scope `admin`."""
    removed = await in_writers_thread(
        lambda: upkeep.remove(backend, series_id, dry_run=options.dry_run)
    )
    if options.dry_run:
        return Response(
            _affected(removed, options).model_dump_json(), media_type="application/json"
        )
    return Response(status_code=204)


@router.delete("/series")
async def remove_many_series(options: Annotated[Filter, Query()], backend: BackendDep) -> Affected:
    """All that the filter chooses, for good. Needs scope `admin`."""
    selection = options.selection
    removed = await in_writers_thread(
        lambda: upkeep.remove(backend, selection, dry_run=options.dry_run)
    )
    return _affected(removed, options)


@router.get("/deletions")
def list_deletions(
    options: Annotated[DeletionListing, Query()], backend: BackendDep
) -> DeletionPage:
    """Which series were removed, when, and with which key. Newest first."""
    prefix = narrowed(Selection(options.prefix)).prefix
    with backend.database.read() as connection:
        found = deletions.page(connection, prefix, limit=options.limit + 1, before=options.cursor)
    shown = found[: options.limit]
    return DeletionPage(
        deletions=[DeletionOut.model_validate(vars(one)) for one in shown],
        next_cursor=str(shown[-1].key) if len(found) > options.limit else None,
    )


def _amend(transaction: Transaction, record: SeriesRecord, patch: SeriesPatch) -> SeriesRecord:
    return upkeep.amend(transaction, record, patch.changes(), patch.add_tags, patch.remove_tags)


def _affected(records: list[SeriesRecord], options: DryRun) -> Affected:
    return Affected(dry_run=options.dry_run, count=len(records), ids=[one.id for one in records])
