"""Reading observations and their history, withdrawing one, and restoring a revision."""

import datetime as dt
from collections.abc import Sequence
from typing import Annotated, Literal

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import Field

from ogive.analyses.contract import AsOf
from ogive.api.dependencies import BackendDep, DryRun, Options, SeriesId, in_writers_thread
from ogive.api.openapi import ALSO_CSV
from ogive.api.rendering import as_csv, as_json, stream_rows, with_next_link
from ogive.api.schemas import (
    ObservationPage,
    RevisionOut,
    RevisionPage,
    SeriesChange,
    WithdrawalOut,
    shown_dating,
)
from ogive.changes import intake, restoring
from ogive.errors import InvalidInput, NotFound
from ogive.jobs.backend import Backend
from ogive.results.tables import Row
from ogive.series.points import position_cell
from ogive.store import observations, register
from ogive.store.observations import Change, Revision
from ogive.store.register import SeriesRecord

router = APIRouter(prefix="/v1/series/{id}", tags=["observations"])

_CHANGES_LISTED = 100


class ObservationListing(Options):
    as_of: AsOf | None = Field(None, description="A revision, a time, or a day's end in UTC.")
    limit: int = Field(10_000, ge=1, le=10_000)
    # It names the revision too, so that a push between two pages cannot shift them.
    cursor: str | None = Field(None, pattern=r"^[1-9][0-9]{0,8}\.[0-9]{1,9}$")
    format: Literal["json", "csv"] = "json"


class PointChoice(DryRun):
    date: dt.date | None = None
    t: float | None = None
    path: str = ""


class RevisionListing(Options):
    limit: int = Field(100, ge=1, le=1000)
    cursor: int | None = Field(None, ge=1, lt=2**31)


@router.get("/observations", response_model=ObservationPage, responses=ALSO_CSV)
def read_observations(
    series_id: SeriesId,
    options: Annotated[ObservationListing, Query()],
    request: Request,
    backend: BackendDep,
) -> Response:
    as_of, offset = options.as_of, 0
    if options.cursor:
        as_of, offset = map(int, options.cursor.split("."))
    with backend.database.read() as connection:
        record = register.get(connection, series_id)
        revision = observations.revision_at(connection, record, as_of)
        points = observations.load(connection, record, revision)
    end = offset + options.limit
    has_paths = any(points.paths[-1:])
    rows = [
        _place(record, path, position, has_paths) | {"value": value}
        for (path, position), value in list(points.by_place().items())[offset:end]
    ]
    cursor = f"{revision}.{end}" if end < len(points) else None
    if options.format == "csv":
        rendered = as_csv(rows, series_id, ["t" if record.dated is False else "date", "value"])
    else:
        rendered = as_json({"observations": rows, "revision": revision, "next_cursor": cursor})
    return with_next_link(rendered, request, cursor).response()


@router.delete("/observations")
async def withdraw_observation(
    series_id: SeriesId, point: Annotated[PointChoice, Query()], backend: BackendDep
) -> WithdrawalOut:
    """Makes a revision without the point at `date` or `t`. Earlier revisions keep it."""
    change = await in_writers_thread(_withdraw, backend, series_id, point)
    return WithdrawalOut(**vars(change), dry_run=point.dry_run)


def _withdraw(backend: Backend, series_id: str, point: PointChoice) -> SeriesChange:
    with backend.transaction(commit=not point.dry_run) as transaction:
        record = register.get(transaction.connection, series_id, lock=True)
        day = point.date.toordinal() if point.date else None
        position = day if record.dated else point.t
        if position is None or (point.date is not None and point.t is not None):
            name = "date" if record.dated else "t"
            raise InvalidInput("invalid_request.which_point", option=name)
        receipt = intake.withdraw(transaction, record, point.path, position)
    return SeriesChange.of(receipt, dry_run=point.dry_run)


@router.get("/revisions")
def list_revisions(
    series_id: SeriesId, options: Annotated[RevisionListing, Query()], backend: BackendDep
) -> RevisionPage:
    """Newest first."""
    with backend.database.read() as connection:
        record = register.get(connection, series_id)
        up_to = min(options.cursor or record.revision, record.revision)
        found = observations.list_revisions(connection, record, up_to=up_to, limit=options.limit)
        older = up_to - len(found)
        numbers = range(older + 1, up_to + 1)
        changes = observations.changes_by_revision(
            connection, record, numbers, most=_CHANGES_LISTED
        )
    listed = [_revision(record, one, changes[one.revision]) for one in found]
    return RevisionPage(revisions=listed, next_cursor=str(older) if older else None)


@router.get("/revisions/{revision}", response_model=RevisionOut)
def read_revision(
    series_id: SeriesId, revision: Annotated[int, Path(ge=1, examples=[1])], backend: BackendDep
) -> Response:
    """With all its changes."""
    with backend.database.read() as connection:
        record = register.get(connection, series_id)
        if revision > record.revision:
            raise NotFound("unknown_revision.to_read", newest=record.revision)
        found = observations.get_revision(connection, record, revision)
        numbers = range(revision, revision + 1)
        changes = observations.changes_by_revision(connection, record, numbers)[revision]
    others = _revision(record, found, []).model_dump(mode="json", exclude={"changes"})
    return stream_rows((_change(record, one) for one in changes), others, "changes").response()


@router.post("/revisions/{revision}/restore")
async def restore_revision(
    series_id: SeriesId, revision: Annotated[int, Path(ge=0, examples=[1])], backend: BackendDep
) -> SeriesChange:
    """Makes a new revision with the points of this one. Revision 0 has none. Safe to repeat."""

    def store() -> SeriesChange:
        with backend.transaction() as transaction:
            record = register.get(transaction.connection, series_id, lock=True)
            return SeriesChange.of(restoring.restore(transaction, record, revision))

    return await in_writers_thread(store)


def _revision(record: SeriesRecord, revision: Revision, changes: Sequence[Change]) -> RevisionOut:
    rows = [_change(record, one) for one in changes]
    received_at = revision.received_at or revision.created_at
    dating = shown_dating(revision.dated_by, dated=record.dated)
    return RevisionOut.model_validate(
        vars(revision) | dating | {"changes": rows, "received_at": received_at}
    )


def _change(record: SeriesRecord, change: Change) -> Row:
    place = _place(record, change.path, change.position, bool(change.path))
    return place | {"before": change.before, "after": change.after}


def _place(record: SeriesRecord, path: str, position: float, with_path: bool) -> Row:
    place: Row = {"date" if record.dated else "t": position_cell(position, dated=record.dated)}
    return place | {"path": path} if with_path else place
