"""Keeping a key to the series that its prefix covers."""

import re
from contextlib import suppress
from dataclasses import replace

from ogive.api.dependencies import look_up
from ogive.caller import caller
from ogive.errors import NotFound
from ogive.store import alerts, runs
from ogive.store.database import Database
from ogive.store.register import Selection

_SERIES = re.compile(r"(?:/v1)?/series/([^/]+)")
_OWNED = re.compile(r"/v1/(runs|alerts)/([^/]+)")


def narrowed(selection: Selection) -> Selection:
    """What the caller may see of a selection. Every list of series must pass through this."""
    who = caller.get()
    if who.prefix.startswith(selection.prefix):
        return replace(selection, prefix=who.prefix)
    who.require(selection.prefix, option="prefix")
    return selection


async def check_path(path: str, database: Database) -> None:
    """Refuses any URL under a series, a run or an alert that the caller's key does not cover."""
    who = caller.get()
    if not who.prefix:
        return
    if named := _SERIES.match(path):
        who.require(named[1])
    elif named := _OWNED.match(path):
        get = runs.get if named[1] == "runs" else alerts.get
        with suppress(NotFound):  # the route says so
            who.require(await look_up(database, lambda c: get(c, named[2]).series_id))
