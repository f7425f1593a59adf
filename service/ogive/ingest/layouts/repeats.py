"""Rows that repeat a date in one series. Identical ones are merged, and others are refused."""

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.grid import Indices
from ogive.ingest.layouts.cells import Cells, Values
from ogive.ingest.layouts.labels import several_series
from ogive.ingest.reading import moment
from ogive.ingest.table import Table
from ogive.wording import Message
from ogive.wording.message import quote

_COLUMNS_RANKED = 60


def without_repeats(table: Table, values: Values, cells: Cells) -> Cells:
    """Sorts the cells and keeps one for each date. Refuses a date whose rows differ."""
    same_track = cells.tracks[1:] == cells.tracks[:-1]
    later_date = same_track & (cells.positions[1:] > cells.positions[:-1])
    if ((cells.tracks[1:] > cells.tracks[:-1]) | later_date).all():
        return cells
    cells = cells.ordered()
    opens = cells.opens_report()
    again = np.flatnonzero(~opens)
    earlier, later = cells.take(again - 1), cells.take(again)
    given, width = ~np.isnan(later.numbers), len(values.columns)
    unequal = (earlier.numbers != later.numbers) & ~np.isnan(earlier.numbers)
    for suspects in (unequal & given, unequal):
        if suspects.any():
            at = np.flatnonzero(suspects)[np.argmin(later.origins[suspects])]
            first, second = sorted((int(earlier.origins[at]), int(later.origins[at])))
            widespread = again.size >= opens.size / 4
            _check_same_series(table, values, first // width, second // width, widespread)
            if given[at]:
                raise _conflict(table, values, first, second, float(later.positions[at]))
    _check_alike(table, values, earlier.origins[given] // width, later.origins[given] // width)
    table.attempt.report.repeated_values = int(given.sum())
    return cells.take(opens)


def _check_same_series(
    table: Table, values: Values, first: int, second: int, widespread: bool
) -> None:
    """Two rows disagree: looks for the column that tells them apart."""
    ranked = []
    for index in values.others[:_COLUMNS_RANKED]:
        pair = table.column(index, table.rows[[first, second]])
        if len(pair.cells) > 1:
            named = words.mentions(table.names[index], words.DIMENSION | words.PLACE)
            is_text = table.content(index) in ("text", "blank")
            distinct = len(table.column(index).cells)
            is_code = distinct <= table.rows.size / 2 or table.attempt.report.layout == "wide"
            if (named and is_text) or (widespread and (is_text or is_code)):
                ranked.append((not is_text, not named, not pair.text(1), index))
    if ranked:
        raise several_series(table, min(ranked)[-1], second)


def _check_alike(table: Table, values: Values, earlier: Indices, later: Indices) -> None:
    """Equal values in rows that differ elsewhere belong to two groups, and may need adding."""
    if not later.size:
        return
    rows = table.rows[np.concatenate([earlier, later])]
    columns = sorted([*values.others, *values.time], key=lambda at: table.content(at) != "text")
    for index in columns:
        codes = table.column(index, rows).codes.reshape(2, -1)
        if (differs := codes[0] != codes[1]).any():
            at = int(np.argmax(differs))
            if table.content(index) == "text":
                raise several_series(table, index, int(later[at]))
            pair = sorted(
                int(table.rows[each[at]]) + table.grid.first_row for each in (earlier, later)
            )
            name, advice = table.names[index], _advice("advice.keep_or_add", table, values)
            members = {"row": pair[1], "rows": pair, "column": name, "option": "aggregate"}
            raise InvalidInput("duplicate_date.equal", name=quote(name), advice=advice, **members)


def _advice(key: str, table: Table, values: Values) -> list[Message]:
    """That message, and a hint if an unread column of dates may hold report dates."""
    dates = [index for index in values.others if table.content(index) == "dates"]
    if not dates or values.reported is not None:
        return [Message(key)]
    return [Message(key), Message("advice.report_column", name=table.named(dates[:1]))]


def _conflict(table: Table, values: Values, first: int, second: int, at: float) -> InvalidInput:
    places, rows, column = [], [], ""
    for cell in (first, second):
        down, across = divmod(cell, len(values.columns))
        rows.append(int(table.rows[down]) + table.grid.first_row)
        column = table.names[values.columns[across]]
        number = values.numbers[down, across]
        places.append(Message("cell.value", value=number, row=rows[-1], name=quote(column)))
    advice = _advice("advice.keep_pick_or_add", table, values)
    fields = {"at": moment(at, dated=values.dated), "places": places, "advice": advice}
    return InvalidInput("duplicate_date.unequal", row=rows[1], rows=rows, column=column, **fields)
