"""`/v1/forecasts.csv` is `/v1/forecasts?format=csv`, and likewise for every table.

A generated client reads each operation's reply in one way, so CSV needs paths of its own.
"""

import re

from starlette.datastructures import QueryParams
from starlette.types import ASGIApp, Receive, Scope, Send

from ogive.api.proxies import root_of

SUFFIX = ".csv"

# Not `/v1/series/ID`, since an id may end in `.csv`.
_TABLE = re.compile(r"/v1/(?:(?:series|runs)/[^/]+/)?\w+\.csv", re.ASCII)


class CsvSuffixMiddleware:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "")
        is_csv = path.endswith(SUFFIX) and _TABLE.fullmatch(path.removeprefix(root_of(scope)))
        if is_csv and scope.get("method") == "GET":
            # In place, so that the layers around this one still learn which route answered.
            scope["path"], query = path.removesuffix(SUFFIX), scope["query_string"]
            if "format" not in QueryParams(query):
                scope["query_string"] = b"&".join(filter(None, [query, b"format=csv"]))
        await self._app(scope, receive, send)
