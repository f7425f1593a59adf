"""The route table, for tests that must hold of every route, present and future."""

from functools import cache

from fastapi.routing import iter_route_contexts

from ogive.app import create_app, wire
from ogive.settings import Settings


@cache
def route_table():
    app = create_app(wire(Settings(database_url="sqlite:///never-opened.db", workers=0))[0])
    return [
        (method, route) for route in iter_route_contexts(app.routes) for method in route.methods
    ]


def changing_routes():
    return [(method, route) for method, route in route_table() if method not in ("GET", "HEAD")]
