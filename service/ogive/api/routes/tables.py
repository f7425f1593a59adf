"""Reading results: of a run, the latest of a series, and the latest forecasts of many."""

from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import Field
from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool

from ogive.analyses import ANALYSES
from ogive.api.dependencies import BackendDep, RunId, SeriesId, look_up
from ogive.api.openapi import ALSO_CSV, query_parameters
from ogive.api.rendering import Rendered, ResponseCache, as_csv, as_json, squared, with_next_link
from ogive.api.routes.series import SeriesChoice
from ogive.api.schemas import ForecastsOut, LatestTableOut, RunTableOut
from ogive.api.table_view import OneSeriesView, TableView
from ogive.errors import Conflict, NotFound
from ogive.results.fans import ENSEMBLE
from ogive.results.tables import Row
from ogive.series.points import position_cell
from ogive.store import results, runs
from ogive.store import series as register
from ogive.store.database import Database
from ogive.store.results import Latest
from ogive.store.runs import RunRecord

router = APIRouter(prefix="/v1", tags=["results"])

_TABLES = sorted({"forecast"}.union(*(analysis.tables for analysis in ANALYSES.values())))
_FORECAST_COLUMNS = ["series_id", "name", "model", "target", "step", "t", "date", "median"]
# Parsed only when a table is rendered: it would take a third of the time of a cached answer.
_VIEW = query_parameters(OneSeriesView)

TableName = Annotated[str, Path(json_schema_extra={"enum": list[Any](_TABLES)})]


class ForecastsView(TableView, SeriesChoice):
    model: str = Field(ENSEMBLE, description="One model's rows.")
    limit: int = Field(5000, ge=1, le=10_000, description="Series a page.")


@router.get(
    "/series/{id}/{table}", response_model=LatestTableOut, responses=ALSO_CSV, openapi_extra=_VIEW
)
async def read_latest_table(
    series_id: SeriesId,
    table: TableName,
    request: Request,
    backend: BackendDep,
) -> Response:
    """From the run on the newest data that has this table; `forecast` prefers kind `forecast`."""
    latest = await look_up(backend.database, partial(_latest, series_id=series_id, table=table))

    def render() -> Rendered:
        with backend.database.read() as connection:
            run = runs.get_by_key(connection, latest.run_key)
        return _render(backend.database, run, table, request, _provenance(latest))

    return await _cache(request).respond(request, (latest.run_id, latest.stale_reason), render)


@router.get(
    "/runs/{id}/{table}", response_model=RunTableOut, responses=ALSO_CSV, openapi_extra=_VIEW
)
async def read_run_table(
    run_id: RunId,
    table: TableName,
    request: Request,
    backend: BackendDep,
) -> Response:
    run = await look_up(backend.database, partial(runs.get, run_id=run_id))
    if run.tables is None:
        cause = f" {run.error['detail']}" if run.error else ""
        raise Conflict(
            "no_result", f"Run {run_id} has no tables: its status is {run.status}.{cause}"
        )
    if table not in run.tables:
        raise NotFound("unknown_table", f"This run's tables are {', '.join(run.tables)}.")
    render = partial(_render, backend.database, run, table, request, {})
    return await _cache(request).respond(request, run.id, render)


@router.get("/forecasts", response_model=ForecastsOut, responses=ALSO_CSV)
async def read_forecasts(
    view: Annotated[ForecastsView, Query()], request: Request, backend: BackendDep
) -> Response:
    """The latest forecast of every series chosen that has one, in one table."""

    def find() -> list[Latest]:
        with backend.database.read() as connection:
            return results.latest_of_many(
                connection, view.selection, "forecast", limit=view.limit + 1, after=view.cursor
            )

    def render() -> Rendered:
        shown = found[: view.limit]
        with backend.database.read() as connection:
            rows = [row for latest in shown for row in _labelled_rows(connection, latest, view)]
        cursor = shown[-1].series_id if len(found) > view.limit else None
        if view.format == "json":
            rendered = as_json({"rows": squared(rows), "next_cursor": cursor})
        else:
            rendered = as_csv(rows, "forecasts", _FORECAST_COLUMNS)
        return with_next_link(rendered, request, cursor)

    view.check("forecast")
    found = await run_in_threadpool(find)
    identity = [(one.run_id, one.series_name, one.stale_reason) for one in found]
    return await _cache(request).respond(request, identity, render)


def _cache(request: Request) -> ResponseCache:
    cache: ResponseCache = request.app.state.responses
    return cache


def _latest(connection: Connection, series_id: str, table: str) -> Latest:
    if latest := results.latest_of(connection, series_id, table):
        return latest
    register.get(connection, series_id)
    if table not in _TABLES:
        raise NotFound("unknown_table", f"The tables are {', '.join(_TABLES)}.")
    cause = "Submit a run that gives it."
    for run in runs.page(connection, limit=20, series_id=series_id):
        if table in ANALYSES[run.kind].tables and (run.error or not run.is_finished):
            ending = f"failed: {run.error['detail']}" if run.error else f"is {run.status}."
            cause = f"Its {run.kind} run {run.id} {ending}"
            break
    raise NotFound("no_result", f"Series {series_id} has no {table} table yet. {cause}")


def _provenance(latest: Latest) -> Row:
    return {
        "run_id": latest.run_id,
        "data_through": position_cell(latest.data_through, dated=latest.dated),
        "stale": latest.stale_reason is not None,
        "stale_reason": latest.stale_reason,
    }


def _render(
    database: Database, run: RunRecord, table: str, request: Request, provenance: Row
) -> Rendered:
    view = OneSeriesView.of(request)
    view.check(table)
    with database.read() as connection:
        stored = results.load(connection, run.key, table)
    rows = view.rows(table, stored, location=view.location or run.series_id)
    if not rows:
        view.explain_no_rows(table, stored)
    if view.format != "hubverse":
        rows = [row | provenance for row in rows]
    if view.format == "json":
        return as_json({"rows": squared(rows), **provenance, "warnings": run.notices})
    return as_csv(rows, f"{run.series_id}-{table}", list(stored))


def _labelled_rows(connection: Connection, latest: Latest, view: TableView) -> list[Row]:
    stored = results.load(connection, latest.run_key, "forecast")
    rows = view.rows("forecast", stored, location=latest.series_id)
    if view.format == "hubverse":
        return rows
    label: Row = {"series_id": latest.series_id, "name": latest.series_name}
    provenance = _provenance(latest)
    return [{**label, **row, **provenance} for row in rows]
