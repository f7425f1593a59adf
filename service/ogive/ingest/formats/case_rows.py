"""Case rows without the names, ids and times of day that are not needed to count them.

Such cells are nearly all different, and would fill the memory.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ogive.ingest import words
from ogive.ingest.dates.notations import recognise
from ogive.ingest.grid import Cell
from ogive.ingest.header import is_datum
from ogive.ingest.numbers import is_number
from ogive.ingest.options import ReadOptions

_SAMPLED_ROWS = 10_000
_HEADER_ROWS = 60
_TIME_OF_DAY = re.compile(r"(?<=\d)[T ]\d\d?:\d\d.*")


def thinned(rows: Iterable[list[Cell]], options: ReadOptions) -> Iterator[list[Cell]]:
    """The rows. If they are to be counted, those after the first few lose what is not needed."""
    remaining = iter(rows)
    if options.aggregate != "count":
        return remaining
    sample = list(islice(remaining, _SAMPLED_ROWS))
    if len(sample) < _SAMPLED_ROWS:
        return iter(sample)
    headers = {
        row[0]
        for row in sample[:_HEADER_ROWS]
        if row and not any(is_datum(str(cell)) for cell in row)
    }
    return chain(sample, _thin(remaining, headers, *_varied_columns(sample, options)))


def _varied_columns(sample: list[list[Cell]], options: ReadOptions) -> tuple[list[int], list[int]]:
    """Of the columns whose cells seldom repeat: those not needed, and those of timestamps."""
    named = {words.squeeze(name) for name in options.columns_named} | words.SERIES | {"path"}
    width, unneeded, stamped = max(map(len, sample)), [], []
    for index in range(width):
        texts = [str(row[index]) for row in sample if index < len(row)]
        distinct = [text for text in dict.fromkeys(texts) if text]
        if len(distinct) < len(sample) / 10:
            continue
        top, some = distinct[:_HEADER_ROWS], distinct[-100:]
        is_named = str(index + 1) in named or not named.isdisjoint(map(words.squeeze, top))
        dates = [text for text in some if recognise(text) and not is_number(text)]
        if 2 * len(dates) > len(some):
            # `where` compares whole cells.
            is_filtered = is_named and (options.where or options.where_not)
            has_clock = any(map(_TIME_OF_DAY.search, dates))
            stamped += [index] if has_clock and not is_filtered else []
        elif not (is_named or any(words.mentions(text, words.TIME) for text in top)):
            unneeded.append(index)
    return unneeded, stamped


def _thin(
    rows: Iterator[list[Cell]], headers: set[Cell], unneeded: list[int], stamped: list[int]
) -> Iterator[list[Cell]]:
    """A row that starts like one of the `headers` may repeat it, and is left whole."""
    width = max([0, *unneeded, *stamped]) + 1
    for row in rows:
        if len(row) >= width and row[0] not in headers:
            for index in unneeded:
                # The first cell may mark the row as a total or a note.
                if index or not _is_remark(str(row[0])):
                    row[index] = row[index] and "0"
            for index in stamped:
                row[index] = _TIME_OF_DAY.sub(" 00:00", str(row[index]))
        yield row


def _is_remark(text: str) -> bool:
    return not text[-1:].isdigit() and (words.is_note(text) or words.is_total(text))
