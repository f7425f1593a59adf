"""Variables that look like ours and are not. A misspelt one would be ignored in silence."""

import difflib
import logging
import os
from collections.abc import Iterator

from ogive.cli.failure import printable
from ogive.settings import Settings

log = logging.getLogger(__name__)


def warn_of_unknown_variables(command: object) -> None:
    """`command` is the root of the commands, some of whose options read variables too."""
    known = [*(f"OGIVE_{name.upper()}" for name in Settings.model_fields), *_read_by(command)]
    for name in sorted(os.environ):
        if name.upper().startswith("OGIVE_") and name.upper() not in known:
            close = difflib.get_close_matches(name.upper(), known, n=1, cutoff=0.8)
            hint = f" Did you mean {close[0]}?" if close else ""
            log.warning(printable(f"{name} is not a setting, and is ignored.{hint}"))


def _read_by(command: object) -> Iterator[str]:
    for parameter in getattr(command, "params", ()):
        names = parameter.envvar or ()
        yield from [names] if isinstance(names, str) else names
    for below in getattr(command, "commands", {}).values():
        yield from _read_by(below)
