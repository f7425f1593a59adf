"""Rows as a table on a terminal."""

from collections.abc import Mapping, Sequence

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from ogive.cli.failure import printable


def print_rows(title: str, rows: Sequence[Mapping[str, object]]) -> None:
    """Columns that are empty throughout are left out. A figure is never cut short to fit."""
    names = dict.fromkeys(name for row in rows for name, cell in row.items() if cell is not None)
    columns = [
        Column(
            name,
            justify="left" if any(isinstance(row.get(name), str) for row in rows) else "right",
            max_width=60,
        )
        for name in names
    ]
    table = Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for row in rows:
        table.add_row(*(Text(_format(row.get(name))) for name in names))
    console = Console(width=1000)
    console.print(Text(title, style="bold"))
    console.print(table if rows else "none")


def _format(cell: object) -> str:
    match cell:
        case None:
            return "-"
        case bool():
            return "yes" if cell else "no"
        case float():
            return f"{cell:.0f}" if 1e5 <= abs(cell) < 1e12 else f"{cell:.5g}"
    return printable(str(cell))
