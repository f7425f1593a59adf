"""Reading results: of a run, the latest of a series, and the latest forecasts of many."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import Field
from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool

from ogive.analyses import ANALYSES
from ogive.api.dependencies import BackendDep, RunId, SeriesId, look_up
from ogive.api.exports import Export, Place
from ogive.api.localized import shown_notice
from ogive.api.openapi import ALSO_CSV, query_parameters
from ogive.api.rendering import Rendered, ResponseCache, with_next_link
from ogive.api.routes.series import SeriesChoice
from ogive.api.schemas import ForecastsOut, LatestTableOut, RunTableOut
from ogive.api.sheets import Sheet, Source
from ogive.api.table_view import EXPORTS, OneSeriesView, TableView
from ogive.errors import Conflict, NotFound
from ogive.results.fans import ENSEMBLE
from ogive.results.tables import Row
from ogive.series.points import position_cell
from ogive.store import register, results, runs
from ogive.store.codec.pieces import Pieces
from ogive.store.database import Database
from ogive.store.latest import Latest, latest_of, latest_of_many
from ogive.store.runs import RunRecord
from ogive.wording import Message

router = APIRouter(prefix="/v1", tags=["results"])

_TABLES = sorted({"forecast"}.union(*(analysis.tables for analysis in ANALYSES.values())))
_FORECAST_COLUMNS = ["series_id", "name", "model", "target", "step", "t", "date", "median"]
# Parsed only when a table is rendered: it would take a third of the time of a cached answer.
_VIEW = query_parameters(OneSeriesView)
_PLANNED = "Answer only from the runs of the plan, so that no one-off run changes the answer."

TableName = Annotated[str, Path(json_schema_extra={"enum": list[Any](_TABLES)})]
# What determines a reply, and how to render it.
Prepared = tuple[object, Callable[[], Rendered]]


class ForecastsView(TableView, SeriesChoice):
    model: str = Field(ENSEMBLE, description="One model's rows.")
    limit: int = Field(5000, ge=1, le=10_000, description="Series a page.")
    planned: bool = Field(False, description=_PLANNED)
    complete: bool = Field(
        False, description="Hubverse, DHIS2: refuse if a series is left out or stale."
    )


@router.get(
    "/series/{id}/{table}", response_model=LatestTableOut, responses=ALSO_CSV, openapi_extra=_VIEW
)
async def read_latest_table(
    series_id: SeriesId,
    table: TableName,
    request: Request,
    backend: BackendDep,
    planned: Annotated[bool, Query(description=_PLANNED)] = False,
) -> Response:
    """From the run on the newest data that has this table; `forecast` prefers kind `forecast`."""
    find = partial(_latest, series_id=series_id, table=table, planned=planned)
    latest = await look_up(backend.database, find)

    def render() -> Rendered:
        with backend.database.read() as connection:
            run = runs.get_by_key(connection, latest.run_key)
        view = OneSeriesView.of(request, without="planned")
        return _render(backend.database, run, table, view, _provenance(latest))

    code = await _code_if_shown(backend.database, request, series_id)
    return await _cache(request).respond(
        request, (latest.run_id, latest.stale_reason, code), render
    )


@router.get(
    "/runs/{id}/{table}", response_model=RunTableOut, responses=ALSO_CSV, openapi_extra=_VIEW
)
async def read_run_table(
    run_id: RunId, table: TableName, request: Request, backend: BackendDep
) -> Response:
    run = await look_up(backend.database, partial(runs.get, run_id=run_id))
    if run.tables is None:
        status = Message(f"run_state.{run.status}")
        if run.error:
            raise Conflict("no_result.failed_run", id=run_id, status=status, cause=run.cause[1])
        raise Conflict("no_result.run", id=run_id, status=status)
    if table not in run.tables:
        raise NotFound("unknown_table.of_run", tables=run.tables)

    def render() -> Rendered:
        return _render(backend.database, run, table, OneSeriesView.of(request), {})

    code = await _code_if_shown(backend.database, request, run.series_id)
    return await _cache(request).respond(request, (run.id, code), render)


@router.get("/forecasts", response_model=ForecastsOut, responses=ALSO_CSV)
async def read_forecasts(
    view: Annotated[ForecastsView, Query()], request: Request, backend: BackendDep
) -> Response:
    """The latest forecast of every series chosen that has one, in one table."""
    view.check("forecast")
    prepare = _exported if view.format in EXPORTS else _tabled
    identity, render = await run_in_threadpool(prepare, backend.database, view, request)
    return await _cache(request).respond(request, identity, render)


def _tabled(database: Database, view: ForecastsView, request: Request) -> Prepared:
    with database.read() as connection:
        found = _latest_forecasts(connection, view)

    def source(latest: Latest) -> Source:
        pieces = partial(_pieces, database, latest.run_key, "forecast")
        label: Row = {"series_id": latest.series_id, "name": latest.series_name}
        return Source(latest.series_id, pieces, label, _provenance(latest))

    def render() -> Rendered:
        sheet = Sheet(view, "forecast", [source(latest) for latest in found[: view.limit]])
        cursor = found[view.limit - 1].series_id if len(found) > view.limit else None
        if not (columns := sheet.columns()):
            # Another page may have a model that this one lacks.
            view.check_model(() if cursor or view.cursor else sheet.held("model"))
        rendered = sheet.render(columns or _FORECAST_COLUMNS, "forecasts", {"next_cursor": cursor})
        return with_next_link(rendered, request, cursor)

    return [(one.run_id, one.series_name, one.stale_reason) for one in found], render


def _exported(database: Database, view: ForecastsView, request: Request) -> Prepared:
    """Pages by series chosen, not by forecast, so that a series with none is reported."""
    with database.read() as connection:
        chosen = register.page(connection, view.selection, limit=view.limit + 1, after=view.cursor)
        found = {latest.series_id: latest for latest in _latest_forecasts(connection, view)}
    places = [
        Place(series, latest.run_key, latest.stale_reason is not None)
        if (latest := found.get(series.id))
        else Place(series, None)
        for series in chosen[: view.limit]
    ]

    def render() -> Rendered:
        export = Export(database, view, places, many=True)
        rendered = export.render()
        if view.complete:
            export.require_complete()
        cursor = places[-1].series.id if len(chosen) > view.limit else None
        settled = {"reference_date": export.reference_date} if export.reference_date else {}
        return with_next_link(rendered, request, cursor, **settled)

    runs_shown = [(one.run_id, one.stale_reason) for one in found.values()]
    return (runs_shown, [(series.id, series.code) for series in chosen]), render


def _latest_forecasts(connection: Connection, view: ForecastsView) -> list[Latest]:
    return latest_of_many(
        connection,
        view.selection,
        "forecast",
        limit=view.limit + 1,
        after=view.cursor,
        planned=view.planned,
    )


def _cache(request: Request) -> ResponseCache:
    cache: ResponseCache = request.app.state.responses
    return cache


def _latest(connection: Connection, series_id: str, table: str, *, planned: bool) -> Latest:
    if latest := latest_of(connection, series_id, table, planned=planned):
        return latest
    register.get(connection, series_id)
    if table not in _TABLES:
        raise NotFound("unknown_table.of_series", tables=_TABLES)
    cause = Message("no_table_yet.plan" if planned else "no_table_yet.submit")
    for run in runs.page(connection, limit=20, series_id=series_id):
        could_give = table in ANALYSES[run.kind].tables and (run.planned or not planned)
        if could_give and (run.error or not run.is_finished):
            key = "no_table_yet.failed" if run.error else "no_table_yet.unfinished"
            state = run.cause[1] if run.error else Message(f"run_state.{run.status}")
            cause = Message(key, kind=run.kind, id=run.id, state=state)
            break
    raise NotFound("no_result.series", id=series_id, table=table, cause=cause)


def _provenance(latest: Latest) -> Row:
    return {
        "run_id": latest.run_id,
        "data_through": position_cell(latest.data_through, dated=latest.dated),
        "stale": latest.stale_reason is not None,
        "stale_reason": latest.stale_reason,
    }


async def _code_if_shown(database: Database, request: Request, series_id: str) -> str | None:
    """A series' code can change while its run does not, so it is part of an export's identity."""
    if request.query_params.get("format") not in EXPORTS:
        return None
    return (await look_up(database, partial(register.get, series_id=series_id))).code


def _render(
    database: Database, run: RunRecord, table: str, view: OneSeriesView, provenance: Row
) -> Rendered:
    view.check(table)
    if view.format in EXPORTS:
        with database.read() as connection:
            series = register.get(connection, run.series_id)
        place = Place(series, run.key, bool(provenance.get("stale")), view.location)
        return Export(database, view, [place], many=False).render()
    pieces = _pieces(database, run.key, table)
    sheet = Sheet(view, table, [Source(run.series_id, lambda: pieces, after=provenance)])
    if not (columns := sheet.columns()):
        sheet.explain_no_rows()
        first = next(iter(pieces))
        columns = list(first) if isinstance(first, dict) else _FORECAST_COLUMNS[2:]
    others = {**provenance, "warnings": [shown_notice(notice) for notice in run.notices]}
    return sheet.render(columns, f"{run.series_id}-{table}", others)


def _pieces(database: Database, run_key: int, table: str) -> Pieces:
    """With a connection of its own, so that a slow reader holds none."""
    with database.read() as connection:
        return results.load_pieces(connection, run_key, table)
