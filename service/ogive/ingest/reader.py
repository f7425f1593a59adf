"""Reads series from bytes: detects the format, then the layout."""

from dataclasses import replace

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.errors import NoTable, NotTheData
from ogive.ingest.formats import json_text
from ogive.ingest.formats.archives import unpack, unsupported
from ogive.ingest.formats.delimited import read_delimited
from ogive.ingest.formats.encoding import to_utf8
from ogive.ingest.formats.json_tables import find_table, names_of
from ogive.ingest.formats.observations import is_own, read_observations
from ogive.ingest.formats.parquet import read_parquet
from ogive.ingest.formats.workbook import read_sheets
from ogive.ingest.layouts import dhis2
from ogive.ingest.layouts.assembly import assemble
from ogive.ingest.layouts.long import read_long
from ogive.ingest.layouts.time_columns import choose_time, part_in
from ogive.ingest.layouts.wide import read_wide
from ogive.ingest.options import EVERY_COLUMN, ReadLimits, ReadOptions
from ogive.ingest.reading import Attempt, FoundSeries, Reading, ReadReport
from ogive.ingest.table import Table
from ogive.series.ids import Key, display_name
from ogive.wording import Message
from ogive.wording.message import listing

_DEFAULT_LIMITS = ReadLimits()
_COLUMNS_SEARCHED = 60
_MARKUP = (b"<!doctype", b"<html", b"<?xml", b"<table", b"<head", b"<body")


def read(
    data: bytes, options: ReadOptions, *, many: bool = False, limits: ReadLimits = _DEFAULT_LIMITS
) -> Reading:
    """Reads the series in `data`, a file's bytes. No series that it returns is empty.

    `options` settles what the file leaves open. The file must hold one series, unless `many` is
    set. Raises `TooLarge` beyond `limits`, `InvalidInput` for any other fault, and nothing else.
    """
    options.check(many=many)
    attempt = Attempt(options, limits, many, ReadReport(format="csv"))
    data = unpack(data, attempt)
    if attempt.report.format == "parquet":
        return _conclude(
            _read_table(Table(read_parquet(data, attempt), attempt, header=0)), attempt
        )
    if attempt.report.format != "csv":
        return _read_workbook(data, attempt)
    data = to_utf8(data, attempt)
    if not data or data.isspace():
        raise NotTheData("no_observations.empty_file")
    if data[:200].lstrip().lower().startswith(_MARKUP):
        raise unsupported("file_is.markup")
    if json_text.looks_like_json(data) and not options.delimiter:
        return _conclude(_read_json(data, attempt), attempt)
    grid = read_delimited(data, attempt)
    del data
    return _conclude(_read_table(Table(grid, attempt)), attempt)


def _conclude(series: list[FoundSeries], attempt: Attempt) -> Reading:
    """Warns of each option that had no effect.

    `missing`, `zero` and `decimal` describe texts that a file need not have every day, so their
    absence gives no warning.
    """
    options, report, used = attempt.options, attempt.report, attempt.used
    had_effect = {
        "week_system": report.week_system,
        **{option: option in used for option in ("date_format", "year", "date")},
        "calendar": options.calendar != "buddhist" or "calendar" in used,
        "zero": options.aggregate != "count",
        "decimal": report.decimal,
        "delimiter": report.delimiter,
        "encoding": report.encoding,
        "header_row": report.header_row or report.format not in ("json", "parquet"),
        "sheet": report.sheet,
        "member": report.member,
    }
    for option, effect in had_effect.items():
        if getattr(options, option) and not effect:
            attempt.warn("option_unused.reading", option=option, why=Message(f"no_effect.{option}"))
    return Reading(series, report, attempt.warnings)


def _read_table(table: Table) -> list[FoundSeries]:
    dhis2.prepare(table)
    options, across = table.options, table.across
    names_a_date = any(index in across for index in table.matches(options.date_column))
    # A column for each year may stand beside a column of dates, if the caller picks one.
    picks_a_column = options.value_column != EVERY_COLUMN and table.matches(options.value_column)
    described = options.t_column or (options.date_column and not names_a_date) or picks_a_column
    if len(across) > 1 and not described:
        return assemble(table, read_wide(table))
    if not names_a_date and (time := choose_time(table)) and (time.indices or not across):
        return assemble(table, read_long(table, time))
    if across:
        return assemble(table, read_wide(table))
    raise _no_dates(table)


def _no_dates(table: Table) -> InvalidInput:
    columns = range(min(len(table.names), _COLUMNS_SEARCHED))
    parts = {part_in(table, index) for index in columns}
    if "year" not in parts and parts & {"week", "month", "quarter"}:
        option = "year"
    else:
        is_timed = any(words.mentions(name, words.TIME) for name in table.names)
        option = "date_column" if is_timed or table.header < 0 else "date"
    return NotTheData("no_date_column", names=listing(table.names), option=option)


def _read_json(data: bytes, attempt: Attempt) -> list[FoundSeries]:
    attempt.report.format = "json"
    document = json_text.load(data, attempt.limits)
    if is_own(document, attempt):
        return [read_observations(document["observations"], attempt)]
    found, names = find_table(document, attempt.limits), names_of(document)
    del document
    try:
        series = _read_table(Table(found.grid, attempt, header=0 if found.has_header else None))
    except InvalidInput as refusal:
        row = refusal.members.get("row")
        if found.pointer is not None and isinstance(row, int) and row > 0:
            refusal.members["pointer"] = json_text.pointer_to(found.pointer, row - 1)
        raise
    return [
        replace(one, name=_name(one.key, names), source=replace(one.source, pointer=found.pointer))
        for one in series
    ]


def _name(key: Key, names: dict[str, str]) -> str | None:
    named = tuple(names.get(code, code) for code in key)
    return None if named == key else display_name(named)


def _read_workbook(data: bytes, attempt: Attempt) -> Reading:
    """Reads the sheet that holds a table. Refuses a workbook in which several do."""
    outcomes: dict[str, Reading | InvalidInput] = {}
    for name, grid in read_sheets(data, attempt).items():
        report = attempt.report.model_copy(update={"sheet": name})
        own = replace(attempt, report=report, warnings=[], used=set())
        try:
            outcomes[name] = _conclude(_read_table(Table(grid, own)), own)
        except InvalidInput as refusal:
            refusal.members["sheet"] = name
            outcomes[name] = refusal
    tables = [name for name, one in outcomes.items() if not isinstance(one, NotTheData)]
    if len(tables) > 1:
        raise InvalidInput("ambiguous_sheet", names=listing(tables), option="sheet")
    telling = [name for name, one in outcomes.items() if not isinstance(one, NoTable)]
    outcome = outcomes[(tables or telling or list(outcomes))[0]]
    if isinstance(outcome, InvalidInput):
        raise outcome
    return outcome
