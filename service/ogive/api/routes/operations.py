"""Probes, metrics, and the catalogues of models and warnings."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST
from pydantic import BaseModel

from ogive import __version__
from ogive.analyses import ANALYSES
from ogive.api.dependencies import BackendDep
from ogive.api.problems import outage_unexplained
from ogive.caller import caller
from ogive.errors import Unavailable
from ogive.store.migrate import require_current_schema
from ogive.store.workers import why_runs_wait
from ogive.wording import Message
from ogive.wording.warnings import WARNINGS, Declared

router = APIRouter(tags=["service"])


class Health(BaseModel):
    status: str = "ok"
    version: str = __version__


class ModelsOut(BaseModel):
    models: list[dict[str, Any]]


class WarningsOut(BaseModel):
    warnings: list[Declared]


@router.get("/v1/models")
def list_models() -> ModelsOut:
    """Each model's formula, parameters, when to use it, and the run `kinds` that take it."""
    listed: dict[tuple[str, str], dict[str, Any]] = {}
    for kind, analysis in ANALYSES.items():
        for model in analysis.describe_models():
            entry = listed.setdefault((model["model"], model["formula"]), {**model, "kinds": []})
            entry["kinds"].append(kind)
    return ModelsOut(models=sorted(listed.values(), key=lambda model: "fit" not in model["kinds"]))


@router.get("/v1/warnings")
def list_warnings() -> WarningsOut:
    """Each code, in words. A `serious` one puts the coming figures in doubt."""
    return WarningsOut(warnings=list(WARNINGS.values()))


@router.get("/healthz")
async def check_alive() -> Health:
    """The process answers. It does not touch the database."""
    return Health()


@router.get("/readyz")
def check_ready(
    backend: BackendDep,
    workers: Annotated[bool, Query(description="`false` leaves the workers out.")] = True,
) -> Health:
    """The database answers and has this release's schema and queue, and some worker is alive."""
    with outage_unexplained():
        require_current_schema(backend.database)
        if workers and why_runs_wait(backend.database) == "no_worker":
            raise Unavailable("no_worker.not_ready", reason=Message("waiting.no_worker"))
    return Health()


@router.get("/metrics", response_class=Response)
def read_metrics(request: Request) -> Response:
    """In Prometheus' text format. They cover all series, so a key with a prefix is refused."""
    caller.get().require("")
    return Response(request.app.state.metrics.render(), media_type=CONTENT_TYPE_LATEST)
