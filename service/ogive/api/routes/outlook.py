"""How series stand: what the dashboard shows first."""

from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from ogive.api.dependencies import BackendDep, Options, SeriesId
from ogive.api.openapi import ALSO_CSV
from ogive.api.rendering import as_csv, as_json
from ogive.api.schemas import RunTableOut
from ogive.results.outlook_row import outlook_row
from ogive.results.summary import summarise
from ogive.store import series as register

router = APIRouter(prefix="/v1", tags=["results"])


class OutlookView(Options):
    format: Literal["json", "csv"] = "json"


@router.get("/series/{id}/outlook", response_model=RunTableOut, responses=ALSO_CSV)
def read_outlook(
    series_id: SeriesId, view: Annotated[OutlookView, Query()], backend: BackendDep
) -> Response:
    """One row: the next period, its direction, the final size, and what puts them in doubt."""
    with backend.database.read() as connection:
        summary = summarise(connection, register.get(connection, series_id), today=date.today())
        rows = [outlook_row(connection, summary)]
    if view.format == "csv":
        return as_csv(rows, f"{series_id}-outlook").response()
    warnings = summary.result.notices if summary.result else []
    return as_json({"rows": rows, "warnings": warnings}).response()
