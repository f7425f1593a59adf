"""The sheets of an xlsx, xls or ods workbook."""

import io
import json
import re
import subprocess
import sys
from collections.abc import Iterator

from ogive.errors import InvalidInput, TooLarge
from ogive.ingest.formats import workbook_process
from ogive.ingest.grid import Cell, Grid
from ogive.ingest.reading import Attempt
from ogive.wording.message import listing, quote

_SECONDS = 60
_OUT_OF_ROOM = re.compile(rb"memory allocation|limit exceeded|MemoryError|capacity overflow")


def read_sheets(data: bytes, attempt: Attempt) -> dict[str, Grid]:
    """The sheet asked for, or else all that are visible."""
    lines = io.BytesIO(_convert(data, attempt))
    names = json.loads(lines.readline())
    sheets = {}
    while line := lines.readline():
        opening = json.loads(line)
        grid = Grid(_rows(lines), attempt.limits, first_row=opening["first_row"])
        sheets[opening["sheet"]] = grid
    if not sheets:
        wanted = attempt.options.sheet or ""
        key = "unknown_sheet.named" if wanted else "unknown_sheet.visible"
        raise InvalidInput(key, name=quote(wanted), names=listing(names), option="sheet")
    return sheets


def _rows(lines: io.BytesIO) -> Iterator[list[Cell]]:
    while (line := lines.readline()).startswith(b"["):
        yield json.loads(line)
    lines.seek(-len(line), io.SEEK_CUR)


def _convert(data: bytes, attempt: Attempt) -> bytes:
    request = json.dumps([attempt.options.sheet or "", attempt.limits.unpacked_bytes])
    command = [sys.executable, "-P", workbook_process.__file__, request]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise TooLarge("unpacked_too_large.slow", seconds=_SECONDS) from error
    if done.returncode == workbook_process.TOO_LARGE or _OUT_OF_ROOM.search(done.stderr):
        raise attempt.limits.unpacks_too_large()
    if done.returncode:
        raise InvalidInput("damaged_file.workbook")
    return done.stdout
