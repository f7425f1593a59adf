"""Which columns of a long table hold its values."""

import re
from collections import Counter

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.dates.parts import part_named
from ogive.ingest.errors import NotTheData
from ogive.ingest.layouts.time_columns import TimeColumns, holds_dates
from ogive.ingest.numbers import is_number
from ogive.ingest.table import Table
from ogive.wording import Message
from ogive.wording.message import quote

_COMPACT_DATE = re.compile(r"((?:19|20)\d\d)(?:0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])?")


def value_columns(table: Table, time: TimeColumns, free: list[int], *, each: bool) -> list[int]:
    """The one column of values among the `free` ones, or with `each` all that hold measures."""
    if table.options.value_column and not each:
        return [table.find(table.options.value_column, "value_column")]
    named = [index for index in table.called(words.VALUE) if index in free]
    if len(named) == 1 and not each:
        return named
    unfiltered = [index for index in free if index not in table.filtered]
    possible = [index for index in unfiltered if not _describes_row(table, time, index)]
    measures = [index for index in possible if _may_be_measure(table, index)]
    if not measures and len(possible) == len(unfiltered) == 1:
        return possible
    if len(measures) == 1 or (measures and each and table.attempt.many):
        _check_names_differ(table, measures)
        return measures
    names = table.named(measures or unfiltered) or Message("doubt.no_column")
    if measures:
        raise InvalidInput("ambiguous_column.values", names=names, option="value_column")
    raise NotTheData("no_value_column", names=names, option="value_column")


def _describes_row(table: Table, time: TimeColumns, index: int) -> bool:
    """Whether it holds ages, ids, coordinates or dates, which are never taken as values."""
    heading = table.headings[index]
    if words.mentions(heading, words.NOT_A_MEASURE) or words.is_personal(heading):
        return True
    if table.content(index) != "text" and holds_dates(table, index):
        return True
    compact = [_COMPACT_DATE.fullmatch(text) for text in table.sample(index)]
    written = " ".join(text for at in time.indices for text in table.sample(at))
    return bool(compact) and all(found and (found[2] or found[1] in written) for found in compact)


def _may_be_measure(table: Table, index: int) -> bool:
    heading, content = table.headings[index], table.content(index)
    if not heading:
        # The unnamed first column of pandas and R numbers the rows.
        return content == "numbers" and (index > 0 or table.header < 0)
    if part_named(heading) or words.squeeze(heading) in words.DATE | {"t"}:
        return False
    return content != "text" or any(map(is_number, table.sample(index)))


def _check_names_differ(table: Table, columns: list[int]) -> None:
    ((name, uses),) = Counter(table.names[index] for index in columns).most_common(1)
    if uses > 1:
        numbers = [index + 1 for index in columns if table.names[index] == name][:2]
        fields = {"numbers": numbers, "name": quote(name)}
        raise InvalidInput("ambiguous_column.twins", **fields, column=name, option="value_column")
