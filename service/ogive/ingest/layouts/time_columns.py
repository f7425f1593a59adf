"""Which columns of a long table hold its time, and the time of each row."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.dates.column import Times, read_dates
from ogive.ingest.dates.notations import normal, part_of_year, recognise
from ogive.ingest.dates.patterns import recogniser
from ogive.ingest.grid import MOST_NOTES, Block, Indices, combine
from ogive.ingest.numbers import is_missing, is_number, read_numbers
from ogive.ingest.table import Table

Part = Literal["year", "quarter", "month", "week", "day"]

_PART_WORDS: dict[Part, frozenset[str]] = {
    "year": words.YEAR,
    "quarter": words.QUARTER,
    "month": words.MONTH,
    "week": words.WEEK,
    "day": words.DAY,
}
_PREFIXES = {"quarter": "Q", "month": "M", "week": "wk"}
_DATE_WORDS = frozenset({"date", "fecha", "timestamp", "epiweek", "yearweek"})
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_COMPOSITIONS: tuple[tuple[Part, ...], ...] = (
    ("year", "month", "day"),
    ("year", "week"),
    ("year", "month"),
    ("year", "quarter"),
    ("year",),
)


@dataclass(frozen=True)
class TimeColumns:
    indices: list[int]
    dated: bool = True


def part_named(heading: str) -> Part | None:
    name = "".join(word for word in words.words_of(heading) if word not in words.PART_QUALIFIERS)
    return next((part for part, names in _PART_WORDS.items() if name in names), None)


def choose_time(table: Table) -> TimeColumns | None:
    options = table.options
    if options.t_column and options.date_column:
        raise InvalidInput(
            "bad_option", "Give date_column or t_column, not both.", option="t_column"
        )
    if options.t_column:
        return TimeColumns([table.find(options.t_column, "t_column")], dated=False)
    if name := options.date_column:
        parts = [name] if table.matches(name) else name.split(",", 3)
        indices = [table.find(part, "date_column") for part in parts]
        elapsed = table.headings[indices[0]] == "t" and table.content(indices[0]) == "numbers"
        return TimeColumns(indices, dated=bool(options.date_format) or not elapsed)
    spoken_for = {
        index
        for name in (options.value_column, options.path_column, *options.series_column)
        for index in table.matches(name)
    }
    free = [at for at in range(len(table.names)) if at not in spoken_for and at not in table.across]
    dates = [index for index in free if holds_dates(table, index)]
    observed = [at for at in dates if not words.mentions(table.names[at], words.PUBLICATION)]
    parts_found = [] if "t" in table.headings else _date_parts(table, free)
    if parts_found and (not observed or _is_finer(table, parts_found, observed)):
        return TimeColumns(parts_found)
    if observed:
        return TimeColumns([_the_date(table, observed)])
    return _elapsed_time(table, free) or (TimeColumns([_the_date(table, dates)]) if dates else None)


def holds_dates(table: Table, index: int) -> bool:
    content, heading = table.content(index), table.headings[index]
    if content != "numbers":
        return content == "dates" or (content == "text" and words.squeeze(heading) in words.DATE)
    # Numbers such as 202003 or 43891 are dates only where something else says so.
    texts, part = table.sample(index), part_named(heading)
    stamps = list(filter(None, map(recogniser(table.options.date_format), texts)))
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
        if (part := part_named(table.headings[index])) and table.content(index) != "blank":
            found.setdefault(part, []).append(index)
    if "day" in found and table.content(found["day"][0]) != "numbers":
        del found["day"]
    for parts in _COMPOSITIONS:
        if all(part in found for part in parts):
            indices = [index for part in parts for index in found[part]]
            return indices if len(indices) == len(parts) else []
    return []


def _is_finer(table: Table, parts: list[int], dates: list[int]) -> bool:
    """Whether the parts vary while the dates do not, which makes those the day of the report."""
    if set(parts) & set(dates):
        return False
    changing = [len(set(table.sample(index))) > 1 for index in (*parts, *dates)]
    return any(changing[: len(parts)]) and not any(changing[len(parts) :])


def _the_date(table: Table, columns: list[int]) -> int:
    plain = [index for index in columns if index in table.called(words.DATE)]
    starts, ends = (
        [index for index in columns if words.mentions(table.headings[index], edge)]
        for edge in (words.PERIOD_START, words.PERIOD_END)
    )
    days = [index for index in columns if _holds_days(table, index)]
    bounded = ends if starts and set(days) <= {*starts, *ends} else []
    # An empty column between them means that two tables stand side by side.
    between = range(columns[0], columns[-1])
    apart = any(not table.headings[at] and table.content(at) == "blank" for at in between)
    for choice in (columns, plain if not days or set(plain) & set(days) else [], bounded, days):
        if len(choice) == 1 and not apart:
            return choice[0]
    detail = f"Several columns hold dates: {table.named(columns)}. Name one as `date_column`."
    raise InvalidInput("ambiguous_column", detail, option="date_column")


def _holds_days(table: Table, index: int) -> bool:
    stamps = map(recognise, table.sample(index))
    return any(stamp and stamp.form in ("day", "unordered", "number") for stamp in stamps)


def _elapsed_time(table: Table, free: list[int]) -> TimeColumns | None:
    """A column `t`, or one such as `day` whose new values only rise or only fall."""
    found = [index for index in table.called(words.ELAPSED) if index in free]
    for index in found:
        if words.squeeze(table.headings[index]) == "t" and table.content(index) != "blank":
            return TimeColumns([index], dated=False)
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
    attempt.report.date_column = name
    return read_dates(
        _date_texts(table, time.indices, table.rows),
        attempt,
        heading=name,
        whole=lambda: _date_texts(table, time.indices, table.body),
    )


def _read_elapsed(table: Table, index: int) -> Times:
    block = table.block([index])
    table.attempt.limits.check_points(len(set(block.cells)) - MOST_NOTES)
    cells = [cell if isinstance(cell, float) or is_number(cell) else "" for cell in block.cells]
    numbers = Block(block.names, block.row_numbers, cells, block.codes)
    positions = read_numbers(
        numbers,
        table.attempt,
        whole=lambda: table.block([index], table.body),
        usual_mark=usual_mark(table, dated=False),
    )
    return Times(block, positions, dated=False)


def usual_mark(table: Table, *, dated: bool) -> str | None:
    """Programs write JSON, and measurements against t, with a decimal point."""
    report = table.attempt.report
    return "." if report.format == "json" or not (dated or report.delimiter == ";") else None


def _date_texts(table: Table, indices: list[int], rows: Indices) -> Block:
    columns = [table.column(index, rows) for index in indices]
    if len(columns) == 1:
        return columns[0]
    codes, firsts = combine(columns, rows.size)
    parts = _parts_of(table, indices)
    texts = [compose([column.text(at) for column in columns], parts) for at in firsts]
    name = ",".join(column.names[0] for column in columns)
    return Block([name], columns[0].row_numbers, [*texts], codes)


def _parts_of(table: Table, indices: list[int]) -> list[Part | None]:
    """With a `date_format`, the cells are joined by spaces for it to read."""
    if "%" in (table.options.date_format or ""):
        return [None] * len(indices)
    return [part_named(table.headings[index]) for index in indices]


def compose(cells: list[str], parts: list[Part | None]) -> str:
    """Joins the parts of a date into one text. A cell like `Q1` or `May` overrules its heading."""
    texts = dict(
        zip(parts, (normal(cell).removesuffix(".0").rstrip("*") for cell in cells), strict=True)
    )
    known = any(set(each) == set(parts) for each in _COMPOSITIONS)
    if not known or any(is_missing(cell) or words.is_total(cell) for cell in cells):
        return " ".join(cells).strip()
    year = texts["year"]
    if "day" in texts:
        month = words.MONTHS.get(texts["month"].rstrip("."), texts["month"])
        return f"{year}-{month}-{texts['day']}"
    part: Part = next((each for each in parts if each and each != "year"), "year")
    number = _ROMAN.get(texts[part], texts[part].lstrip("mt"))
    return f"{year}-{part_of_year(texts[part]) or _PREFIXES.get(part, '') + number}"
