"""Keeping a key to the series that its prefix covers."""

import re
from contextlib import suppress
from dataclasses import replace

from ogive.api.dependencies import look_up
from ogive.caller import caller
from ogive.errors import NotFound
from ogive.store import runs
from ogive.store.database import Database
from ogive.store.register import Selection

_SERIES = re.compile(r"(?:/v1)?/series/([^/]+)")
_RUN = re.compile(r"/v1/runs/([^/]+)")


def narrowed(selection: Selection) -> Selection:
    """What the caller may see of a selection. Every list of series must pass through this."""
    who = caller.get()
    if who.prefix.startswith(selection.prefix):
        return replace(selection, prefix=who.prefix)
    who.require(selection.prefix, option="prefix")
    return selection


async def check_path(path: str, database: Database) -> None:
    """Refuses any URL under a series or a run that the caller's key does not cover."""
    who = caller.get()
    if not who.prefix:
        return
    if named := _SERIES.match(path):
        who.require(named[1])
    elif named := _RUN.match(path):
        with suppress(NotFound):  # the route says so
            who.require((await look_up(database, lambda c: runs.get(c, named[1]))).series_id)
