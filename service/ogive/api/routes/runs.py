"""Submitting, following and cancelling runs."""

import asyncio
import re
import time
from contextlib import suppress
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Header, Query, Request, Response
from pydantic import Field, TypeAdapter

from ogive.analyses import RUN_REQUEST
from ogive.api.bodies import read_document
from ogive.api.dependencies import BackendDep, Options, RunId, SeriesId, in_writers_thread, look_up
from ogive.api.openapi import json_body
from ogive.api.reach import narrowed
from ogive.api.schemas import RunOut, RunPage, RunPatch
from ogive.errors import Conflict, Unavailable
from ogive.jobs.backend import Backend
from ogive.jobs.submission import submit
from ogive.store import lifecycle, register, runs
from ogive.store.register import Selection
from ogive.store.runs import RunRecord, Status
from ogive.store.workers import why_runs_wait
from ogive.wording import Message

router = APIRouter(prefix="/v1", tags=["runs"])

Prefer = Annotated[
    str | None,
    Header(description="`wait=SECONDS` holds the answer until the run ends.", examples=["wait=30"]),
]
IdempotencyKey = Annotated[
    str | None, Header(max_length=255, description="A repeat gives the first run, not a second.")
]

_WAIT = re.compile(r'(?:^|[,;])\s*wait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)', re.IGNORECASE)
_PATCH = TypeAdapter(RunPatch)
_EXAMPLES = {
    "Forecast": {"kind": "forecast"},
    "Fit the default curves": {"kind": "fit"},
    "Two-stage GLS": {"kind": "gls", "models": ["gompertz"], "ar": 1},
}


class RunListing(Options):
    kind: str | None = None
    status: Status | None = None
    limit: int = Field(100, ge=1, le=1000)
    cursor: int | None = Field(None, ge=1, lt=2**62)


class AllRunsListing(RunListing):
    series_id: str | None = None


@router.post(
    "/series/{id}/runs",
    status_code=202,
    openapi_extra=json_body("RunRequest", _EXAMPLES),
    responses={200: {"model": RunOut, "description": "The run ended within the wait"}},
)
async def submit_run(
    series_id: SeriesId,
    request: Request,
    response: Response,
    backend: BackendDep,
    prefer: Prefer = None,
    idempotency_key: IdempotencyKey = None,
) -> RunOut:
    """The run is stored before this answers. A run that has ended may have failed: see `status`."""
    asked = await read_document(request, RUN_REQUEST, backend.settings)
    run = await in_writers_thread(submit, backend, series_id, asked, idempotency_key)
    run = await _wait(run, prefer, request, backend)
    response.headers["Location"] = f"{backend.settings.root_path}/v1/runs/{run.id}"
    response.status_code = 200 if prefer and run.is_finished else 202
    return await _shown(run, backend)


@router.get("/runs")
def list_runs(options: Annotated[AllRunsListing, Query()], backend: BackendDep) -> RunPage:
    """Newest first."""
    return _page(backend, options, options.series_id)


@router.get("/series/{id}/runs")
def list_runs_of_series(
    series_id: SeriesId, options: Annotated[RunListing, Query()], backend: BackendDep
) -> RunPage:
    """Newest first."""
    with backend.database.read() as connection:
        register.get(connection, series_id)
    return _page(backend, options, series_id)


@router.get("/runs/{id}")
async def read_run(
    run_id: RunId, request: Request, backend: BackendDep, prefer: Prefer = None
) -> RunOut:
    run = await look_up(backend.database, partial(runs.get, run_id=run_id))
    return await _shown(await _wait(run, prefer, request, backend), backend)


@router.post("/runs/{id}/cancel")
async def cancel_run(run_id: RunId, backend: BackendDep) -> RunOut:
    """Stops it, and frees its worker. Safe to repeat."""

    def cancel() -> RunRecord:
        with backend.database.write() as connection:
            lifecycle.cancel(connection, runs.get(connection, run_id).key)
            return runs.get(connection, run_id)

    run = await in_writers_thread(cancel)
    if run.status != "cancelled":
        raise Conflict("run_finished", id=run_id, status=Message(f"run_state.{run.status}"))
    return await _shown(run, backend)


@router.patch("/runs/{id}", openapi_extra=json_body("RunPatch", {"Keep it": {"keep": True}}))
async def keep_run(run_id: RunId, request: Request, backend: BackendDep) -> RunOut:
    """Keeps a run from retention, or lets it go again."""
    patch = await read_document(request, _PATCH, backend.settings)

    def store() -> RunRecord:
        with backend.database.write() as connection:
            runs.set_kept(connection, run_id, patch.keep)
            return runs.get(connection, run_id)

    return await _shown(await in_writers_thread(store), backend)


async def _shown(run: RunRecord, backend: Backend) -> RunOut:
    reason = await asyncio.to_thread(_waiting_reason, backend) if run.status == "queued" else None
    return RunOut.of(run, backend.settings.root_path, reason)


def _waiting_reason(backend: Backend) -> str | None:
    # The run is stored, so an outage here must not look like a refusal of it.
    with suppress(Unavailable):
        if cause := why_runs_wait(backend.database):
            return Message(f"waiting.{cause}")
    return None


def _page(backend: Backend, options: RunListing, series_id: str | None) -> RunPage:
    with backend.database.read() as connection:
        found = runs.page(
            connection,
            limit=options.limit + 1,
            before=options.cursor,
            selection=narrowed(Selection()),
            series_id=series_id,
            kind=options.kind,
            status=options.status,
        )
    shown = found[: options.limit]
    cursor = str(shown[-1].key) if len(found) > options.limit else None
    reason = _waiting_reason(backend) if any(run.status == "queued" for run in shown) else None
    root = backend.settings.root_path
    return RunPage(runs=[RunOut.of(run, root, reason) for run in shown], next_cursor=cursor)


async def _wait(
    run: RunRecord, prefer: str | None, request: Request, backend: Backend
) -> RunRecord:
    """By polling, since the worker may be on another machine."""
    asked = _WAIT.search(prefer or "")
    seconds = min(float(asked[1]), backend.settings.max_wait_seconds) if asked else 0
    started, is_last_look = time.monotonic(), False
    while (
        not (run.is_finished or is_last_look) and (waited := time.monotonic() - started) < seconds
    ):
        await asyncio.sleep(min(0.005 + waited / 10, 0.25, seconds - waited))
        is_last_look = request.app.state.drained.is_set() or await request.is_disconnected()
        # The run is stored, so an outage now must not read as a refusal.
        with suppress(Unavailable):
            run = await look_up(backend.database, partial(runs.get_by_key, key=run.key))
    return run
