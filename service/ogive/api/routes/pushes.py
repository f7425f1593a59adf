"""Sending observations, for one series or for many, and undoing an import."""

from contextlib import AbstractAsyncContextManager, nullcontext
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request
from pydantic import Field, TypeAdapter

from ogive import ingest
from ogive.api.bodies import parse_document, read_file
from ogive.api.dependencies import BackendDep, DryRun, Options, SeriesId, in_writers_thread
from ogive.api.openapi import file_body
from ogive.api.schemas import ImportOut, Label, Plan, PushOut, SeriesChange, SeriesIn, Tag, UndoOut
from ogive.caller import caller
from ogive.changes import intake, restoring
from ogive.changes.imports import import_series, unapplied
from ogive.engine.types import Notice
from ogive.jobs.backend import Backend
from ogive.jobs.submission import admit_plan
from ogive.series import Frequency, Kind
from ogive.series.ids import PREFIX_PATTERN
from ogive.series.meaning import DatedBy, Measure
from ogive.settings import MEGABYTE, Settings
from ogive.store import register
from ogive.store.register import Registration

router = APIRouter(prefix="/v1", tags=["observations"])

_PLAN: TypeAdapter[Plan] = TypeAdapter(Plan)
_DEATHS = [3, 70, 127, 76, 71, 45, 37, 32, 30, 24, 18, 15, 6, 13, 6, 8, 6, 5, 2, 3, 0]
_DAYS = ["1854-08-31", *(f"1854-09-{day:02}" for day in range(1, len(_DEATHS)))]
_POINTS = [{"date": day, "value": value} for day, value in zip(_DAYS, _DEATHS, strict=True)]
_ONE_SERIES = {
    "application/json": {"observations": _POINTS},
    "text/csv": "date,value\n1854-08-31,3\n1854-09-01,70\n",
}
_MANY_SERIES = {
    "text/csv": "series,date,value\nNorth,2024-05-01,3\nNorth,2024-05-02,5\nSouth,2024-05-01,1\n"
}


class PushOptions(ingest.ReadOptions, DryRun):
    kind: Kind | None = Field(None, description="Registers a series that does not exist yet.")
    replace: bool = Field(
        False,
        description="Withdraw stored points that lie within the file's span and are not in it.",
    )
    strict: bool = Field(False, description="Store nothing if there is a warning or a new series.")
    allow_future: bool = Field(
        False, description="For new series: take counts for periods that have not ended."
    )
    dated_by: DatedBy | None = Field(None, description="For new series.")
    measure: Measure | None = Field(None, description="For new series.")
    ceiling: float | None = Field(None, gt=0, allow_inf_nan=False, description="For new series.")

    def declared(self) -> dict[str, Any]:
        """Of new series. With no `kind` there are none, so any will do."""
        given = self.model_dump(include={"allow_future", "dated_by", "measure", "ceiling"})
        return given | {"kind": self.kind or "level"}


class ImportOptions(PushOptions):
    prefix: str = Field("", pattern=PREFIX_PATTERN, description="Put before each id, as it is.")
    tag: list[Tag] = Field([], max_length=50, description="For new series. Repeatable.")
    unit: Label | None = Field(None, description="For new series.")
    frequency: Frequency | None = Field(None, description="For new series.")
    plan: str | None = Field(None, description="For new series, as JSON; `[]` for none.")


class UndoOptions(Options):
    force: bool = Field(False, description="Also take back what has changed since.")


@router.post("/series/{id}/observations", openapi_extra=file_body(_ONE_SERIES))
async def push_observations(
    series_id: SeriesId,
    options: Annotated[PushOptions, Query()],
    request: Request,
    backend: BackendDep,
) -> PushOut:
    """Adds and corrects points, all or nothing. Sending the same again changes nothing."""
    data = await read_file(request, backend.settings)
    async with _turn(request, data):
        return await in_writers_thread(_push, backend, series_id, data, options)


@router.post("/imports", openapi_extra=file_body(_MANY_SERIES))
async def import_file(
    options: Annotated[ImportOptions, Query()], request: Request, backend: BackendDep
) -> ImportOut:
    """Creates and updates all the series of one file, all or nothing. New ones need `kind`."""
    caller.get().require(options.prefix, option="prefix")
    data = await read_file(request, backend.settings)
    async with _turn(request, data):
        return await in_writers_thread(_import, backend, data, options)


@router.post("/imports/{id}/undo")
async def undo_import(
    import_id: Annotated[str, Path(alias="id", max_length=64)],
    options: Annotated[UndoOptions, Query()],
    backend: BackendDep,
) -> UndoOut:
    """Restores each series that the import changed to its revision before. Safe to repeat.

    All or nothing. Series that it created stay registered, with no points.
    """

    def store() -> UndoOut:
        with backend.transaction() as transaction:
            receipts = restoring.undo_import(transaction, import_id, force=options.force)
        return UndoOut(series=[SeriesChange.of(receipt) for receipt in receipts])

    return await in_writers_thread(store)


def _turn(request: Request, data: bytes) -> AbstractAsyncContextManager[None]:
    """Reading takes many times a file's size in memory, so large ones go one at a time."""
    return request.app.state.large_files if len(data) > MEGABYTE else nullcontext()


def _push(backend: Backend, series_id: str, data: bytes, options: PushOptions) -> PushOut:
    reading = ingest.read(data, options, limits=_limits(backend.settings, many=False))
    (found,) = reading.series
    registration = SeriesIn(**options.declared()).registration()
    with backend.transaction(commit=not options.dry_run) as transaction:
        connection = transaction.connection
        if options.kind:
            record, created = register.get_or_create(connection, series_id, registration)
            intake.require_kind(record, options.kind)
        else:
            record, created = register.get(connection, series_id, lock=True), False
        options.check_kind(record.kind)
        receipt = intake.push(
            transaction,
            record,
            found.points,
            found.frequency,
            found.source,
            replacing=options.replace,
        )
        warnings = [*reading.warnings, *_unused(options, [receipt])]
        warnings += unapplied(registration, [receipt.record])
        if options.strict:
            intake.refuse_doubts([(receipt, created)], warnings)
    change = vars(SeriesChange.of(receipt, created=created, dry_run=options.dry_run))
    change["warnings"] += warnings
    return PushOut(**change, dry_run=options.dry_run, read=reading.report)


def _import(backend: Backend, data: bytes, options: ImportOptions) -> ImportOut:
    template = _template(options, backend.settings)
    reading = ingest.read(data, options, many=True, limits=_limits(backend.settings, many=True))
    with backend.transaction(commit=not options.dry_run) as transaction:
        imported = import_series(
            transaction,
            reading.series,
            options.prefix,
            template if options.kind else None,
            options,
            replacing=options.replace,
        )
        receipts = imported.receipts
        warnings = [*reading.warnings, *imported.warnings]
        warnings += _unused(options, [receipt for receipt, _ in receipts])
        warnings += unapplied(template, [receipt.record for receipt, _ in receipts])
        if options.strict:
            intake.refuse_doubts(receipts, warnings)
    changes = [SeriesChange.of(one, created=new, dry_run=options.dry_run) for one, new in receipts]
    return ImportOut(
        id=None if options.dry_run else imported.id,
        dry_run=options.dry_run,
        created=sum(one.created for one in changes),
        updated=sum(receipt.is_revised and not is_new for receipt, is_new in receipts),
        added=sum(one.added for one in changes),
        changed=sum(one.changed for one in changes),
        withdrawn=sum(one.withdrawn for one in changes),
        unchanged=sum(one.unchanged for one in changes),
        read=reading.report,
        warnings=warnings,
        series=changes,
    )


def _unused(options: PushOptions, receipts: list[intake.Receipt]) -> list[Notice]:
    if not options.allow_future or all(receipt.record.allow_future for receipt in receipts):
        return []
    return [Notice.of("option_unused.allow_future")]


def _template(options: ImportOptions, settings: Settings) -> Registration:
    plan = None if options.plan is None else parse_document(options.plan, _PLAN, settings)
    registration = SeriesIn(
        **options.declared(),
        frequency=options.frequency,
        unit=options.unit,
        tags=options.tag,
        plan=plan,
    ).registration()
    admit_plan(registration.plan, settings)
    return registration


def _limits(settings: Settings, *, many: bool) -> ingest.ReadLimits:
    return ingest.ReadLimits(
        unpacked_bytes=settings.max_unpacked_bytes,
        json_depth=settings.max_json_depth,
        points=settings.max_points_per_import if many else settings.max_points_per_series,
        series=settings.max_series_per_import,
    )
