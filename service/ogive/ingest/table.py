"""A grid with its header found, its notes set aside and its rows selected."""

from collections import Counter
from difflib import get_close_matches
from functools import cached_property
from typing import Literal

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.dates.patterns import recogniser
from ogive.ingest.errors import NoTable, NotTheData
from ogive.ingest.grid import MOST_NOTES, Block, Grid, Indices, Mask, check_notes, clean
from ogive.ingest.header import dates_across, find_header, holds_cells, is_datum
from ogive.ingest.numbers import is_missing, is_number
from ogive.ingest.options import LONGEST_NAME
from ogive.ingest.reading import Attempt, Reason
from ogive.wording import Message
from ogive.wording.message import listing, quote

Content = Literal["blank", "dates", "numbers", "text"]

_SAMPLED_ROWS = 100


class Table:
    """`body` indexes the grid's rows of data, and `rows` those of them that `where` selects."""

    def __init__(self, grid: Grid, attempt: Attempt, *, header: int | None = None) -> None:
        self.grid, self.attempt, self.options = grid, attempt, attempt.options
        self._filled = grid.filled()
        # A list of cases needs no second column.
        self._is_list = self.options.aggregate == "count" and self._filled.max(initial=0) == 1
        if not (self._filled > 1).any() and not self._is_list:
            if not self._filled.any():
                raise NoTable("no_table.blank")
            option = "delimiter" if attempt.report.format == "csv" else None
            raise NoTable("no_table.one_column", option=option)
        self.header = self._header() if header is None else header
        self.headings = self._headings()
        self.names = [heading or str(number) for number, heading in enumerate(self.headings, 1)]
        self.body, self.notes = self._body()
        self.filtered: set[int] = set()
        self.rows = self._select()
        self._samples: dict[int, list[str]] = {}

    @cached_property
    def across(self) -> list[int]:
        """The columns headed by dates."""
        below = [self.grid.row(index) for index in self.body[:5]]
        return dates_across(self.headings, below, self.options)

    def column(self, index: int, rows: Indices | None = None) -> Block:
        return self.grid.column(self.rows if rows is None else rows, index, self.names[index])

    def block(self, columns: list[int], rows: Indices | None = None) -> Block:
        names = [self.names[index] for index in columns]
        return self.grid.block(self.rows if rows is None else rows, columns, names)

    def named(self, columns: list[int]) -> Message:
        return listing([self.names[index] for index in columns])

    def pass_over(self, unwanted: Mask, reason: Reason) -> None:
        """Drops some of the selected rows."""
        self._report(self.rows[unwanted], reason)
        self.rows = self.rows[~unwanted]
        self._samples.clear()

    def matches(self, name: str | None) -> list[int]:
        """Columns by their exact name, else regardless of case, accents and punctuation."""
        name = str(clean(name or ""))
        for same in (str, words.fold, words.squeeze):
            if same(name) and (
                found := [at for at, each in enumerate(self.names) if same(each) == same(name)]
            ):
                return found
        numbered = name.isdecimal() and len(name) < 6 and 1 <= int(name) <= len(self.names)
        return [int(name) - 1] if numbered and not self.across else []

    def find(self, name: str, option: str) -> int:
        found = self.matches(name)
        if len(found) == 1:
            return found[0]
        if found:
            fields = {"count": len(found), "numbers": [index + 1 for index in found[:5]]}
            raise InvalidInput("ambiguous_column.name", name=quote(name), option=option, **fields)
        names = _nearest(name, self.names)
        raise NotTheData("unknown_column.in_file", name=quote(name), names=names, option=option)

    def called(self, vocabulary: frozenset[str]) -> list[int]:
        return [at for at, name in enumerate(self.headings) if words.squeeze(name) in vocabulary]

    def sample(self, index: int) -> list[str]:
        """Some of the column's texts, without the missing ones."""
        if index not in self._samples:
            rows = self.rows[:: 1 + self.rows.size // _SAMPLED_ROWS]
            block = self.block([index], rows)
            texts = (block.texts[code] for code in block.codes)
            self._samples[index] = [
                text for text in texts if text.isdigit() or not is_missing(text)
            ]
        return self._samples[index]

    def content(self, index: int) -> Content:
        if not (texts := self.sample(index)):
            return "blank"
        recognise = recogniser(self.options)
        numbers = sum(is_number(text) for text in texts)
        if 2 * numbers > len(texts):
            return "numbers"
        if 2 * sum(recognise(text) is not None for text in texts) >= len(texts):
            return "dates"
        return "numbers" if 2 * numbers == len(texts) else "text"

    def _report(self, rows: Indices, reason: Reason) -> None:
        if rows.size:
            self.attempt.pass_over(rows + self.grid.first_row, reason)

    def _header(self) -> int:
        """The index of the header row, or -1 if there is none."""
        number = self.options.header_row
        if number is None and self._is_list:
            data = self.grid.leading(filled := np.flatnonzero(self._filled)[:100]).test(is_datum)
            index = int(np.append(filled, -1)[np.argmax(data) - 1])
        elif number is None:
            found = find_header(self.grid, self._filled, self.options)
            index = -1 if found is None else found
        else:
            index = number - self.grid.first_row if number else -1
            if number and not (0 <= index < len(self.grid) and self._filled[index]):
                raise InvalidInput("bad_option.empty_header", row=number, option="header_row")
        self.attempt.report.header_row = index + self.grid.first_row if index >= 0 else None
        return index

    def _headings(self) -> list[str]:
        if self.header < 0:
            return [""] * int(
                np.bincount(self.grid.lengths[self._filled > (not self._is_list)]).argmax()
            )
        return [" ".join(name.split())[:LONGEST_NAME] for name in self.grid.row(self.header)]

    def _body(self) -> tuple[Indices, Indices]:
        indices = np.arange(len(self.grid), dtype=np.int32)
        below, blank = indices > self.header, self._filled == 0
        self._report(indices[blank], "blank")
        self._report(indices[(indices < self.header) & ~blank], "above the header")
        rows: Indices = indices[below & ~blank]
        rows = rows[~self._repeats_header(rows)]
        notes = self._notes(rows)
        if notes.all():
            raise NotTheData("no_observations.no_rows")
        self._check_one_table(rows[~notes])
        return rows[~notes], rows[notes]

    def _check_one_table(self, rows: Indices) -> None:
        """Refuses a second header: a row that starts like the first one and has data below it."""
        if not self.headings[0]:
            return
        again = self.block([0], rows).test(self.headings[0].__eq__)
        for at in np.flatnonzero(again[1:-1])[:10] + 1:
            if any(map(is_datum, self.grid.row(rows[at + 1]))):
                row = int(rows[at]) + self.grid.first_row
                raise InvalidInput("several_tables.stacked", row=row)

    def _repeats_header(self, rows: Indices) -> Mask:
        repeats = np.full(rows.size, self.header >= 0)
        for index in [at for at, heading in enumerate(self.headings) if heading][:8]:
            block = self.block([index], rows[repeats])
            repeats[repeats] = block.test(self.headings[index].__eq__)
        self._report(rows[repeats], "repeats the header")
        return repeats

    def _notes(self, rows: Indices) -> Mask:
        """Rows that are a lone text, or prose whose commas spill beyond the last column."""
        notes: Mask = self._filled[rows] == 1
        if self.options.aggregate == "count" or "" in self.options.zero:
            # Then a name followed by empty cells is a case, or a row of zeros.
            whole = notes & (self.grid.lengths[rows] == len(self.names))
            notes[whole] = self.grid.leading(rows[whole]).test(words.is_note)
        lone = self.grid.leading(rows[notes])
        check_notes(len(lone.cells))
        notes[notes] = ~(lone.test(is_datum) | lone.test(holds_cells))
        if self.grid.lengths[rows].max(initial=0) > len(self.names):
            spills = self.grid.filled(from_column=len(self.names))[rows] > 0
            for seen, at in enumerate(np.flatnonzero(spills & ~notes)):
                cells = self.grid.row(rows[at])
                is_note = words.is_note(cells[0]) or not any(map(is_datum, cells))
                if not is_note or seen > MOST_NOTES:
                    raise self._too_many_cells(int(rows[at]))
                notes[at] = True
        self._report(rows[notes], "a note")
        return notes

    def _too_many_cells(self, index: int) -> InvalidInput:
        row = index + self.grid.first_row
        sizes = {"cells": self.grid.lengths[index], "columns": len(self.names)}
        return InvalidInput("too_many_cells", **sizes, row=row, option="delimiter")

    def _select(self) -> Indices:
        rows = self.body
        for index, texts in self._conditions(self.options.where, "where").items():
            rows = rows[self._matching(index, texts, rows, needed=True)]
            self.filtered.add(index)
        for index, texts in self._conditions(self.options.where_not, "where_not").items():
            unwanted = self.body[self._matching(index, texts, self.body, needed=False)]
            rows = rows[~np.isin(rows, unwanted)]
        if not rows.size:
            raise InvalidInput("no_rows_selected.where_not", option="where_not")
        self.attempt.report.rows_not_selected = self.body.size - rows.size
        return rows

    def _matching(self, index: int, texts: list[str], rows: Indices, *, needed: bool) -> Mask:
        column, name = self.column(index, rows), self.names[index]
        codes = _codes_of(texts, column.texts)
        if absent := [text for text, code in codes.items() if code is None]:
            key = "no_row.selected" if rows.size < self.body.size else "no_row.at_all"
            lack = Message(key, texts=listing(absent), name=quote(name))
            if needed and len(absent) == len(codes):
                held = _nearest(absent[0], column.texts)
                raise InvalidInput(
                    "no_rows_selected.where", lack=lack, held=held, column=name, option="where"
                )
            self.attempt.warn("where_unmatched", lack=lack)
        return np.isin(column.codes, [at for at in codes.values() if at is not None])

    def _conditions(self, conditions: list[str], option: str) -> dict[int, list[str]]:
        """The texts wanted in each column. Either side of COLUMN:VALUE may itself hold a colon."""
        wanted: dict[int, list[str]] = {}
        for condition in conditions:
            colons = [at for at, letter in enumerate(condition) if letter == ":"]
            if not colons:
                raise InvalidInput("bad_option.condition", text=quote(condition), option=option)
            at = next((at for at in colons[:4] if self.matches(condition[:at])), colons[0])
            index = self.find(condition[:at], option)
            wanted.setdefault(index, []).append(str(clean(condition[at + 1 :])))
        return wanted


def _codes_of(wanted: list[str], texts: list[str]) -> dict[str, int | None]:
    """Finds each wanted text in `texts`: exactly, or else ignoring case and accents, if unique."""
    places = {text: code for code, text in enumerate(texts)}
    if all(text in places for text in wanted):
        return {text: places[text] for text in wanted}
    folded = list(map(words.fold, texts))
    counts = Counter(folded)
    alike = {text: code for code, text in enumerate(folded) if counts[text] == 1}
    return {text: places.get(text, alike.get(words.fold(text))) for text in wanted}


def _nearest(text: str, texts: list[str]) -> Message:
    close = get_close_matches(text[:60], [each[:60] for each in texts[:2000]])
    return listing(list(dict.fromkeys([*close, *texts])))
