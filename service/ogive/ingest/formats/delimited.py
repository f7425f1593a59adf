"""Text with a separator between its cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from ogive.errors import InvalidInput, TooLarge
from ogive.ingest.formats.case_rows import thinned
from ogive.ingest.grid import MOST_NOTES, Grid, check_size
from ogive.ingest.header import is_datum
from ogive.ingest.reading import Attempt
from ogive.wording.message import quote

if TYPE_CHECKING:
    from _csv import Reader

_NAMED = {"tab": "\t", "\\t": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
_DECLARED = re.compile(rb'"?sep=([,;|\t])"?[,;]*[\r\n]', re.IGNORECASE)
_SAMPLE_BYTES = 2**17
_SAMPLE_ROWS = 150
_SAMPLE_CELLS = 40
_LONGEST_LINE = 2**21


def read_delimited(data: bytes, attempt: Attempt) -> Grid:
    _check_lines(data, attempt)
    delimiter = _given(attempt.options.delimiter) or _detect(data)
    attempt.report.delimiter = delimiter
    check_size(attempt.limits, cells=data.count(delimiter.encode()))
    return Grid(thinned(_checked_rows(data, delimiter), attempt.options), attempt.limits)


def _check_lines(data: bytes, attempt: Attempt) -> None:
    lines = data.count(b"\n") or data.count(b"\r")
    check_size(attempt.limits, rows=lines)
    # Refuses early if there would be too many points even with half of the lines left out.
    options = attempt.options
    if not (options.where or options.where_not or options.aggregate):
        attempt.limits.check_points((lines - MOST_NOTES) // 2)
    for end in range(_LONGEST_LINE, len(data), _LONGEST_LINE):
        if all(data.find(mark, end - _LONGEST_LINE, end) < 0 for mark in (b"\n", b"\r")):
            raise TooLarge("table_too_large.line", limit=_LONGEST_LINE)


def _given(name: str | None) -> str | None:
    if not name:
        return None
    delimiter = _NAMED.get(name.lower(), name)
    if len(delimiter) != 1 or delimiter in '"\r\n\x00':
        raise InvalidInput("bad_option.delimiter", text=quote(name), option="delimiter")
    return delimiter


def _detect(data: bytes) -> str:
    """The separator that leaves the most text in cells that are whole dates or numbers."""
    if declared := _DECLARED.match(data):
        return declared[1].decode()
    sample = data[:_SAMPLE_BYTES]
    scores = {mark: _score(sample, mark) for mark in "\t;|," if mark.encode() in sample}
    best = max(scores, key=scores.__getitem__, default=",")
    if not scores.get(best, (0, 0))[0] and _score(sample, " ") > (0, scores.get(best, (0, 0))[1]):
        return " " if best.encode() not in sample.rstrip().rpartition(b"\n")[2] else best
    return best


def _score(sample: bytes, delimiter: str) -> tuple[int, int]:
    try:
        rows = [row for row in islice(_rows(sample, delimiter), _SAMPLE_ROWS) if len(row) > 1]
    except csv.Error:
        return 0, 0
    cells = (cell.strip() for row in rows for cell in row[:_SAMPLE_CELLS])
    return sum(len(cell) for cell in cells if is_datum(cell)), len(rows)


def _rows(data: bytes, delimiter: str) -> "Reader":
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", errors="ignore", newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _checked_rows(data: bytes, delimiter: str) -> Iterator[list[Any]]:
    """The rows, unless a stray quotation mark has run several of them into one cell."""
    reader, number, line = _rows(data, delimiter), 0, 0
    try:
        for number, row in enumerate(reader, 1):
            line += 1
            if reader.line_num != line:
                line = reader.line_num
                if any(_holds_rows(cell, delimiter, len(row)) for cell in row):
                    raise InvalidInput("unclosed_quote", row=number)
            yield row
    except csv.Error as error:
        raise InvalidInput("unclosed_quote", row=number + 1) from error


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    lines = (line.split(delimiter) for line in cell.splitlines()[1:_SAMPLE_ROWS])
    return any(
        len(cells) >= max(width, 2) and any(is_datum(text.strip()) for text in cells[: width + 1])
        for cells in lines
    )
