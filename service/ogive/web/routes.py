"""The pages. They only read; their scripts write through the API, as any client does."""

from typing import Annotated, get_args

from fastapi import APIRouter, Query, Request
from fastapi.responses import HTMLResponse

from ogive.api.dependencies import BackendDep
from ogive.api.reach import narrowed
from ogive.errors import NotFound
from ogive.results.outlook.board import Order
from ogive.results.outlook.concern import STATUSES
from ogive.series.timing import current_day
from ogive.store import register
from ogive.store.register import Selection
from ogive.web.overview import overview
from ogive.web.pages import language_of, render
from ogive.web.series_page import series_page

router = APIRouter(include_in_schema=False)

_MOST_TAGS = 20


@router.get("/")
def show_overview(
    request: Request,
    backend: BackendDep,
    tag: Annotated[list[str], Query(default_factory=list)],
    q: str = "",
    page: str = "",
    status: str = "",
    sort: str = "",
) -> HTMLResponse:
    selection = narrowed(Selection(tags=list(dict.fromkeys(tag))[:_MOST_TAGS], text=q.strip()))
    number = int(page) if page.isdecimal() and len(page) < 10 else 1
    with backend.database.read() as connection:
        found = overview(
            connection,
            selection,
            language_of(request),
            status=status if status in STATUSES else None,
            order=sort if sort in get_args(Order) else "concern",  # type: ignore[arg-type]
            page=number,
            today=current_day(),
        )
    return render(request, "overview.html", {"overview": found, "origin": request.base_url})


@router.get("/series/{series_id}")
def show_series(
    series_id: str, request: Request, backend: BackendDep, run: str = "", model: str = ""
) -> HTMLResponse:
    with backend.database.read() as connection:
        if (record := register.find(connection, series_id)) is None:
            return _missing(request, "missing.series", series_id)
        try:
            page = series_page(
                connection,
                record,
                language_of(request),
                run_id=run,
                model=model,
                today=current_day(),
            )
        except NotFound:
            return _missing(request, "missing.run", run)
    return render(request, "series.html", {"page": page})


@router.get("/upload")
def show_upload(request: Request, series: str = "") -> HTMLResponse:
    return render(request, "upload.html", {"series_id": series})


def _missing(request: Request, phrase: str, name: str) -> HTMLResponse:
    return render(request, "missing.html", {"phrase": phrase, "name": name}, status=404)
