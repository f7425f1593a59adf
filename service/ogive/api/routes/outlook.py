"""Where to look first: how each series stands, and its usual range."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field

from ogive.api.dependencies import BackendDep, Options, SeriesId
from ogive.api.localized import shown_notice
from ogive.api.openapi import ALSO_CSV
from ogive.api.rendering import as_csv, as_json, with_next_link
from ogive.api.routes.series import SeriesChoice
from ogive.api.rows.outlook import SeriesOutlookRow, UsualRow
from ogive.api.schemas import Page
from ogive.engine.types import Notice
from ogive.errors import NotFound
from ogive.results.finished import FinishedRun
from ogive.results.fits.final_size import FinalSize
from ogive.results.outlook.board import Order, board_of, outlook_rows, series_row
from ogive.results.outlook.concern import STATUSES, Status
from ogive.results.outlook.reading import load_series
from ogive.results.outlook.usual_table import usual_table
from ogive.results.tables import to_rows
from ogive.series.history import History
from ogive.series.timing import current_day
from ogive.series.usual import FEWEST_YEARS
from ogive.store import register, runs
from ogive.store.latest import latest_run

router = APIRouter(prefix="/v1", tags=["results"])


class Form(Options):
    format: Literal["json", "csv"] = "json"


class BoardView(Form, SeriesChoice):
    status: list[Status] = Field([], description="Only series with one of these.")
    sort: Order = Field("concern", description="`size` is the next period's median.")
    limit: int = Field(100, ge=1, le=10_000, description="Series a page.")
    cursor: str = Field("", pattern=r"^[0-9]{0,9}$", description="`next_cursor` of the last page.")


class BoardOut(Page):
    rows: list[SeriesOutlookRow]
    counts: dict[Status, int] = Field(description="Of all the series chosen, whatever `status`.")


class OutlookOut(BaseModel):
    rows: list[SeriesOutlookRow]
    warnings: list[Notice] = Field(description="Those of the run that answers.")
    final_size: FinalSize | None = Field(description="What the latest growth curves imply.")


class UsualOut(BaseModel):
    rows: list[UsualRow]


@router.get("/outlook", response_model=BoardOut, responses=ALSO_CSV)
def list_outlooks(
    view: Annotated[BoardView, Query()], request: Request, backend: BackendDep
) -> Response:
    """A row for each series, most pressing first, from the runs of its plan."""
    today, first = current_day(), int(view.cursor or 0)
    with backend.database.read() as connection:
        board = board_of(connection, view.selection, today, statuses=view.status, order=view.sort)
        rows = list(outlook_rows(connection, board.entries[first : first + view.limit], today))
    cursor = str(first + view.limit) if first + view.limit < len(board.entries) else None
    if view.format == "csv":
        rendered = as_csv(rows, "outlook", ["series_id", "name", "status"])
    else:
        counts = {status: board.counts[status] for status in STATUSES}
        rendered = as_json({"rows": rows, "counts": counts, "next_cursor": cursor})
    return with_next_link(rendered, request, cursor).response()


@router.get("/series/{id}/outlook", response_model=OutlookOut, responses=ALSO_CSV)
def read_outlook(
    series_id: SeriesId, view: Annotated[Form, Query()], backend: BackendDep
) -> Response:
    """The series' row of `/v1/outlook`, with its warnings in words."""
    with backend.database.read() as connection:
        record = register.get(connection, series_id)
        row = series_row(connection, series_id, current_day())
        if view.format == "csv":
            return as_csv([row], f"{series_id}-outlook").response()
        notices = runs.get(connection, str(row["run_id"])).notices if row["run_id"] else []
        curves, size = latest_run(connection, record, "weights"), None
        if curves:
            size = FinishedRun.load(
                connection, curves, "weights", "parameters", "fitted"
            ).final_size
    warnings = [shown_notice(notice) for notice in notices]
    return as_json({"rows": [row], "warnings": warnings, "final_size": size}).response()


@router.get("/series/{id}/usual", response_model=UsualOut, responses=ALSO_CSV)
def read_usual(
    series_id: SeriesId, view: Annotated[Form, Query()], backend: BackendDep
) -> Response:
    """The endemic channel: a year of periods, each with its usual range from earlier years."""
    with backend.database.read() as connection:
        record = register.get(connection, series_id)
        series = load_series(connection, record)
        run, alarms = latest_run(connection, record, "alarms"), []
        if run and run.revision == record.revision and run.data_through == record.last_position:
            alarms = FinishedRun.load(connection, run, "alarms").rows("alarms")
    since = record.alarm_rules.first_day
    table = usual_table(History.of(series), since, alarms) if record.points else None
    if table is None:
        raise NotFound("no_result.usual", years=FEWEST_YEARS)
    rows = to_rows(table)
    rendered = (
        as_csv(rows, f"{series_id}-usual") if view.format == "csv" else as_json({"rows": rows})
    )
    return rendered.response()
