"""Which columns of a long table hold its time, and the time of each row."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.dates.column import Times, read_dates
from ogive.ingest.dates.notations import recognise
from ogive.ingest.dates.parts import (
    COMPOSITIONS,
    Part,
    compose_all,
    part_held,
    part_named,
    season_start,
)
from ogive.ingest.dates.patterns import recogniser
from ogive.ingest.grid import MOST_NOTES, Block, Cell, Indices, combine
from ogive.ingest.numbers import is_number, read_numbers
from ogive.ingest.table import Table
from ogive.wording.message import quote

_DATE_WORDS = frozenset({"date", "fecha", "timestamp", "epiweek", "yearweek"})
_DURATION = re.compile(r"(?:(\d{1,5})(?:\.| days?,? ))?(\d{1,6}):([0-5]\d):([0-5]\d(?:\.\d+)?)")


@dataclass(frozen=True)
class TimeColumns:
    """There are no `indices` if the option `date` gives the time."""

    indices: list[int]
    dated: bool = True


def part_in(table: Table, index: int) -> Part | None:
    """The part of a date that a column holds. A season counts as a year."""
    heading, texts = table.headings[index], table.sample(index)
    if words.mentions(heading, words.SEASON) and any(map(season_start, texts)):
        return "year"
    return part_held(heading, texts)


def choose_time(table: Table) -> TimeColumns | None:
    options = table.options
    if options.t_column:
        return TimeColumns([table.find(options.t_column, "t_column")], dated=False)
    if name := options.date_column:
        parts = [name] if table.matches(name) else name.split(",", 3)
        indices = [table.find(part, "date_column") for part in parts]
        elapsed = table.headings[indices[0]] == "t" and table.content(indices[0]) == "numbers"
        return TimeColumns(indices, dated=bool(options.date_format) or not elapsed)
    spoken_for = {
        index
        for name in (
            options.value_column,
            options.path_column,
            options.report_date_column,
            *options.series_column,
        )
        for index in table.matches(name)
    }
    free = [at for at in range(len(table.names)) if at not in spoken_for and at not in table.across]
    parts_found = [] if "t" in table.headings else _date_parts(table, free)
    seasons = [at for at in parts_found if len(parts_found) > 1 and part_in(table, at) == "year"]
    dates = [index for index in free if holds_dates(table, index) and index not in seasons]
    observed = [at for at in dates if not words.mentions(table.names[at], words.PUBLICATION)]
    # A year alone, beside the option `date`, is that of the report.
    has_parts = len(parts_found) > bool(options.date)
    if has_parts and (not observed or _is_finer(table, parts_found, observed)):
        return TimeColumns(parts_found)
    if observed:
        return TimeColumns([_the_date(table, observed)])
    if options.date:
        return TimeColumns([])
    return _elapsed_time(table, free) or (TimeColumns([_the_date(table, dates)]) if dates else None)


def holds_dates(table: Table, index: int) -> bool:
    content, heading = table.content(index), table.headings[index]
    if content != "numbers":
        return content == "dates" or (content == "text" and words.squeeze(heading) in words.DATE)
    # Numbers such as 202003 or 43891 are dates only if the heading or an option suggests it.
    texts, part = table.sample(index), part_named(heading)
    stamps = list(filter(None, map(recogniser(table.options), texts)))
    if 2 * len(stamps) <= len(texts) or part == "year":
        return False
    if words.squeeze(heading) == "t":
        return bool(table.options.date_format)
    if part or words.squeeze(heading) in words.DATE or words.mentions(heading, _DATE_WORDS):
        return True
    if words.squeeze(heading) == "time":
        return stamps[0].pattern != "excel"
    return index == 0 and (bool(table.options.date_format) or stamps[0].pattern == "%Y%m%d")


def _date_parts(table: Table, free: list[int]) -> list[int]:
    found: dict[Part, list[int]] = {}
    for index in free:
        if (part := part_in(table, index)) and table.content(index) != "blank":
            found.setdefault(part, []).append(index)
    for part, indices in found.items():
        found[part] = [at for at in indices if part_named(table.headings[at])] or indices
    if "day" in found and table.content(found["day"][0]) != "numbers":
        del found["day"]
    is_given = "year" not in found and bool(table.options.year)
    for parts in COMPOSITIONS:
        wanted = parts[is_given:]
        if wanted and all(part in found for part in wanted):
            indices = [index for part in wanted for index in found[part]]
            return indices if len(indices) == len(wanted) else []
    return []


def _is_finer(table: Table, parts: list[int], dates: list[int]) -> bool:
    """Whether the parts vary while the dates do not. The dates are then the report's date."""
    if set(parts) & set(dates):
        return False
    changing = [len(set(table.sample(index))) > 1 for index in (*parts, *dates)]
    return any(changing[: len(parts)]) and not any(changing[len(parts) :])


def _the_date(table: Table, columns: list[int]) -> int:
    if ids := [index for index in table.called(frozenset({"periodid"})) if index in columns]:
        return ids[0]
    plain = [index for index in columns if index in table.called(words.DATE)]
    starts, ends = (
        [index for index in columns if words.mentions(table.headings[index], edge)]
        for edge in (words.PERIOD_START, words.PERIOD_END)
    )
    days = [index for index in columns if holds_days(table, index)]
    bounded = ends if starts and set(days) <= {*starts, *ends} else []
    # An empty column between them means that two tables stand side by side.
    between = range(columns[0], columns[-1])
    apart = any(not table.headings[at] and table.content(at) == "blank" for at in between)
    for choice in (columns, plain if not days or set(plain) & set(days) else [], bounded, days):
        if len(choice) == 1 and not apart:
            return choice[0]
    raise InvalidInput("ambiguous_column.dates", names=table.named(columns), option="date_column")


def holds_days(table: Table, index: int) -> bool:
    stamps = map(recognise, table.sample(index))
    return any(stamp and stamp.form in ("day", "unordered", "number") for stamp in stamps)


def _elapsed_time(table: Table, free: list[int]) -> TimeColumns | None:
    """A column `t`, or one such as `day` whose new values only rise or only fall."""
    found = [index for index in table.called(words.ELAPSED) if index in free]
    for index in found:
        if words.squeeze(table.headings[index]) == "t" and table.content(index) != "blank":
            return TimeColumns([index], dated=False)
    if len(found) == 1 and any(map(_DURATION.fullmatch, table.sample(found[0]))):
        return TimeColumns(found, dated=False)
    if len(found) != 1 or table.content(found[0]) != "numbers":
        return None
    column = table.column(found[0])
    seen = (column.text(at) for at in combine([column], column.codes.size)[1])
    steps = np.diff([float(text) for text in seen if text.isdecimal()])
    return TimeColumns(found, dated=False) if (steps > 0).all() or (steps < 0).all() else None


def read_times(table: Table, time: TimeColumns) -> Times:
    attempt, name = table.attempt, ",".join(table.names[index] for index in time.indices)
    if not time.dated:
        attempt.report.t_column = name
        return _read_elapsed(table, time.indices[0])
    if not time.indices:
        return _given_date(table)
    attempt.report.date_column = name
    return read_dates(
        _date_texts(table, time.indices, table.rows),
        attempt,
        heading=name,
        whole=lambda: _date_texts(table, time.indices, table.body),
        joined=len(time.indices) > 1,
    )


def _given_date(table: Table) -> Times:
    text, codes = (table.options.date or "").strip(), np.zeros(table.rows.size, dtype=np.int32)
    block = Block(["date"], table.rows + table.grid.first_row, [text], codes)
    with suppress(InvalidInput):
        times = read_dates(block, table.attempt, heading="")
        if not np.isnan(times.positions[0]):
            table.attempt.used.add("date")
            return times
    raise InvalidInput("bad_option.date", text=quote(text), option="date")


def read_report_days(table: Table, index: int) -> Times:
    report, name = table.attempt.report, table.names[index]
    report.report_date_column, pattern = name, report.date_format
    # The two columns may be written differently, and the pattern given is for the dates.
    fits = any(map(recogniser(table.options), table.sample(index)))
    options = table.options if fits else table.options.model_copy(update={"date_format": None})
    times = read_dates(table.column(index), replace(table.attempt, options=options), heading=name)
    report.date_format = pattern
    return times


def _read_elapsed(table: Table, index: int) -> Times:
    block = table.block([index])
    table.attempt.limits.check_points(len(set(block.cells)) - MOST_NOTES)
    numbers = Block(block.names, block.row_numbers, [*map(_elapsed, block.cells)], block.codes)
    positions = read_numbers(
        numbers,
        table.attempt,
        whole=lambda: table.block([index], table.body),
        usual_mark=usual_mark(table, dated=False),
    )
    return Times(block, positions, dated=False)


def _elapsed(cell: Cell) -> Cell:
    """A number as it is written, h:mm:ss in hours, and anything else as blank."""
    if isinstance(cell, float) or is_number(cell):
        return cell
    if found := _DURATION.fullmatch(cell):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return (((days * 24 + hours) * 60 + minutes) * 60 + seconds) / 3600
    return ""


def usual_mark(table: Table, *, dated: bool) -> str | None:
    """Programs write JSON, and measurements against t, with a decimal point."""
    report = table.attempt.report
    return "." if report.format == "json" or not (dated or report.delimiter == ";") else None


def as_season(table: Table, column: Block) -> Block:
    """A season given as `year` overrules a column that holds only one of its two years."""
    start = season_start(table.options.year or "")
    if not start or [text for text in column.texts if text.isdecimal()] not in (
        [str(start)],
        [str(start + 1)],
    ):
        return column
    table.attempt.used.add("year")
    cells: list[Cell] = [
        table.options.year or "" if text.isdecimal() else text for text in column.texts
    ]
    return replace(column, cells=cells)


def _date_texts(table: Table, indices: list[int], rows: Indices) -> Block:
    columns = [table.column(index, rows) for index in indices]
    parts = [part_in(table, index) for index in indices]
    lacks_year = (
        "year" not in parts
        and None not in parts
        and not any(holds_dates(table, at) for at in indices)
    )
    year = [table.options.year] if table.options.year and lacks_year else []
    if len(columns) + len(year) == 1:
        return columns[0]
    table.attempt.used.update(["year"] if year else [])
    if len(columns) == 2 and "year" in parts:
        columns[parts.index("year")] = as_season(table, columns[parts.index("year")])
    parts = [*parts, "year"] if year else parts
    # With a pattern, the cells are joined by spaces for it to read.
    if "%" in (table.options.date_format or ""):
        parts = [None] * len(parts)
    codes, firsts = combine(columns, rows.size)
    texts = compose_all([[*(column.text(at) for column in columns), *year] for at in firsts], parts)
    name = ",".join(column.names[0] for column in columns)
    return Block([name], columns[0].row_numbers, [*texts], codes)
