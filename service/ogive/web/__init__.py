"""The dashboard: pages rendered here from stored results, and charts drawn in the browser."""

from fastapi import FastAPI

from ogive.web import assets, routes


def install(app: FastAPI) -> None:
    app.include_router(routes.router)
    app.include_router(assets.router)
