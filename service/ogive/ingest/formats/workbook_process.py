"""A script that turns a workbook on standard input into lines of JSON, under a memory cap.

The spreadsheet library lays each sheet out in full, and aborts its process when it cannot: two
cells far apart in a 5 kB file can ask for gigabytes. So it gets a process of its own. The first
line lists the sheets; each sheet is a line `{"sheet", "first_row"}` and a line for each row.
"""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

TOO_LARGE = 3
# Every cell of a sheet's rectangle counts towards the unpacked size, empty or not.
_BYTES_PER_CELL = 32
_LEAST_ROOM = 2**26
# Memory in proportion to the file, so that a sparse sheet fails before it is laid out.
_GREATEST_GROWTH = 400


def _cap_memory(growth: int) -> None:
    # Only Linux has both the figure and the limit, and a lower limit may be in force already.
    with suppress(ImportError, ValueError, OSError):
        import resource

        pages = int(Path("/proc/self/statm").read_text().split()[0])
        size = pages * resource.getpagesize() + growth
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (size, size))


def cell(value: object) -> str | float:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else value
    return value.isoformat() if isinstance(value, date) else str(value)


def _is_label(text: str | float) -> bool:
    return isinstance(text, str) and (not text.isdecimal() or 1900 <= float(text) <= 2100)


def _rows(sheet: CalamineSheet, top: int) -> Iterator[list[str | float]]:
    """A name, date or year merged down several rows stands in each of them; a count does not."""
    left = (sheet.start or (0, 0))[1]
    merges: dict[int, list[tuple[int, int]]] = {}
    for (first, column), (last, last_column) in sheet.merged_cell_ranges or []:
        if column == last_column and 0 <= column - left < sheet.width:
            merges.setdefault(first, []).append((column - left, last))
    carried: list[tuple[int, int, str | float]] = []
    for number, values in enumerate(sheet.to_python(), top):
        row = [cell(value) for value in values]
        carried = [merge for merge in carried if merge[1] >= number]
        for column, _, label in carried:
            row[column] = label
        carried += [(at, end, row[at]) for at, end in merges.get(number, []) if _is_label(row[at])]
        yield row


def _chosen(book: CalamineWorkbook, wanted: str) -> list[str]:
    if not wanted:
        return [
            sheet.name
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        ]
    names = book.sheet_names
    named = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    return named or [name for number, name in enumerate(names, 1) if str(number) == wanted]


def _lines(data: bytes, wanted: str, most_bytes: int) -> Iterator[object]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    yield book.sheet_names
    cells = 0
    for name in _chosen(book, wanted):
        sheet = book.get_sheet_by_name(name)
        cells += sheet.height * sheet.width
        if cells * _BYTES_PER_CELL > most_bytes:
            raise MemoryError
        top = (sheet.start or (0, 0))[0]
        yield {"sheet": name, "first_row": top + 1}
        yield from _rows(sheet, top)


def main(wanted: str, most_bytes: int) -> None:
    data = sys.stdin.buffer.read()
    _cap_memory(_LEAST_ROOM + min(2 * most_bytes, _GREATEST_GROWTH * len(data)))
    written = 0
    try:
        for line in _lines(data, wanted, most_bytes):
            written += sys.stdout.write(json.dumps(line).replace("\\u0000", "\\ufffd") + "\n")
            if written > most_bytes:
                raise MemoryError
    except MemoryError:
        sys.exit(TOO_LARGE)


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
