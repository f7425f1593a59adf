"""The routes and the layers around them, as one ASGI application."""

import asyncio
import threading
from functools import cache, partial

from fastapi import Depends, FastAPI
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.middleware.gzip import GZipMiddleware

from ogive import __version__
from ogive.api import openapi, problems
from ogive.api.access import AccessMiddleware
from ogive.api.csv_suffix import CsvSuffixMiddleware
from ogive.api.exports import REPORT_HEADERS
from ogive.api.metrics import Metrics
from ogive.api.parameters import refuse_the_unknown
from ogive.api.proxies import RootPathMiddleware
from ogive.api.rendering import ResponseCache
from ogive.api.requests_log import RequestLogMiddleware
from ogive.api.routes import (
    alerts,
    docs,
    observations,
    operations,
    outlook,
    pushes,
    runs,
    series,
    tables,
    upkeep,
)
from ogive.jobs.backend import Backend

_DESCRIPTION = """Fits growth curves to running totals and forecasts them.

Register a series, push observations, then submit a run or let the series' plan do it. The examples
below work in that order."""


def create_api(backend: Backend) -> FastAPI:
    metrics, root = Metrics(backend.database), backend.settings.root_path
    cors = Middleware(
        CORSMiddleware,
        allow_origins=backend.settings.cors_origins,
        allow_methods=["*"],
        allow_headers=["*"],
        expose_headers=["ETag", "Link", "Location", "Retry-After", "X-Request-ID", *REPORT_HEADERS],
    )
    app = FastAPI(
        title="Ogive",
        version=__version__,
        description=_DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
        dependencies=[Depends(refuse_the_unknown)],
        middleware=[
            *([Middleware(RootPathMiddleware, root)] if root else []),
            Middleware(RequestLogMiddleware, metrics),
            *([cors] if backend.settings.cors_origins else []),
            Middleware(CsvSuffixMiddleware),
            Middleware(AccessMiddleware, backend),
            Middleware(GZipMiddleware, minimum_size=1000, compresslevel=4),
        ],
    )
    app.state.backend = backend
    app.state.metrics = metrics
    app.state.large_files = asyncio.Lock()
    app.state.responses = ResponseCache()
    # Set at shutdown, once no run will end here any more: whoever waits for one gets an answer.
    app.state.drained = threading.Event()
    app.openapi = cache(partial(openapi.describe, app))  # type: ignore[method-assign]
    problems.install(app)
    # `tables` matches any name under a series, so it follows the routes with fixed names.
    fixed = (series, upkeep, pushes, observations, runs, outlook, alerts)
    for module in (*fixed, tables, operations, docs):
        app.include_router(module.router)
    return app
