"""From bytes to series: tells the format, then the layout."""

from dataclasses import replace

from ogive.errors import InvalidInput
from ogive.ingest.formats import json_text
from ogive.ingest.formats.archives import unpack, unsupported
from ogive.ingest.formats.delimited import read_delimited
from ogive.ingest.formats.encoding import to_utf8
from ogive.ingest.formats.json_tables import find_table
from ogive.ingest.formats.observations import is_own, read_observations
from ogive.ingest.formats.workbook import read_sheets
from ogive.ingest.layouts.assembly import assemble
from ogive.ingest.layouts.long import read_long
from ogive.ingest.layouts.time_columns import choose_time
from ogive.ingest.layouts.wide import read_wide
from ogive.ingest.options import EVERY_COLUMN, ReadLimits, ReadOptions
from ogive.ingest.reading import Attempt, FoundSeries, Reading, ReadReport
from ogive.ingest.table import Table
from ogive.ingest.words import listing

_DEFAULT_LIMITS = ReadLimits()
_MARKUP = (b"<!doctype", b"<html", b"<?xml", b"<table", b"<head", b"<body")
# A sheet refused with one of these codes is not the data, but a cover, a legend or the like.
_NOT_THE_DATA = {"no_table", "no_date_column", "no_value_column", "no_observations"}
_NOT_THE_DATA |= {"unknown_column"}


def read(
    data: bytes, options: ReadOptions, *, many: bool = False, limits: ReadLimits = _DEFAULT_LIMITS
) -> Reading:
    """Reads the series in `data`, a file's bytes. No series that it returns is empty.

    `options` settles what the file leaves open. The file must hold one series, unless `many` is
    set. Raises `TooLarge` beyond `limits`, `InvalidInput` for any other fault, and nothing else.
    """
    if options.series_column and not many:
        detail = "This takes one series: pick its rows with `where`, or import the file."
        raise InvalidInput("bad_option", detail, option="series_column")
    attempt = Attempt(options, limits, many, ReadReport(format="csv"))
    data = unpack(data, attempt)
    if attempt.report.format != "csv":
        return _read_workbook(data, attempt)
    data = to_utf8(data, attempt)
    if not data or data.isspace():
        raise InvalidInput("no_observations", "The file is empty.")
    if data[:200].lstrip().lower().startswith(_MARKUP):
        raise unsupported("an HTML or XML page")
    if json_text.looks_like_json(data) and not options.delimiter:
        series = _read_json(data, attempt)
    else:
        series = _read_table(Table(read_delimited(data, attempt), attempt))
    return Reading(series, attempt.report, attempt.warnings)


def _read_table(table: Table) -> list[FoundSeries]:
    options, across = table.options, table.across
    names_a_date = any(index in across for index in table.matches(options.date_column))
    # A column for each year may stand beside a column of dates, if the caller picks one.
    picks_a_column = options.value_column != EVERY_COLUMN and table.matches(options.value_column)
    described = options.t_column or (options.date_column and not names_a_date) or picks_a_column
    if len(across) > 1 and not described:
        return assemble(table, read_wide(table))
    if not names_a_date and (time := choose_time(table)):
        return assemble(table, read_long(table, time))
    if across:
        return assemble(table, read_wide(table))
    detail = (
        f"No dates were found in the header or under {listing(table.names)}. Name their column as "
        "`date_column` (or several, such as year,week), with a `date_format` if need be, or a "
        "column of numbers as `t_column`."
    )
    raise InvalidInput("no_date_column", detail, option="date_column")


def _read_json(data: bytes, attempt: Attempt) -> list[FoundSeries]:
    attempt.report.format = "json"
    document = json_text.load(data, attempt.limits)
    if is_own(document, attempt):
        return [read_observations(document["observations"], attempt)]
    found = find_table(document, attempt.limits)
    del document
    try:
        return _read_table(Table(found.grid, attempt, header=0 if found.has_header else None))
    except InvalidInput as refusal:
        row = refusal.members.get("row")
        if found.pointer is not None and isinstance(row, int) and row > 0:
            refusal.members["pointer"] = json_text.pointer_to(found.pointer, row - 1)
        raise


def _read_workbook(data: bytes, attempt: Attempt) -> Reading:
    """The one sheet that holds a table, if only one does."""
    outcomes: dict[str, Reading | InvalidInput] = {}
    for name, grid in read_sheets(data, attempt).items():
        own = replace(
            attempt, report=attempt.report.model_copy(update={"sheet": name}), warnings=[]
        )
        try:
            outcomes[name] = Reading(_read_table(Table(grid, own)), own.report, own.warnings)
        except InvalidInput as refusal:
            refusal.members["sheet"] = name
            outcomes[name] = refusal
    tables = [
        name
        for name, outcome in outcomes.items()
        if isinstance(outcome, Reading) or outcome.code not in _NOT_THE_DATA
    ]
    if len(tables) > 1:
        detail = f"Several sheets hold tables: {listing(tables)}. Name one as `sheet`."
        raise InvalidInput("ambiguous_sheet", detail, option="sheet")
    telling = [name for name, it in outcomes.items() if getattr(it, "code", "") != "no_table"]
    outcome = outcomes[(tables or telling or list(outcomes))[0]]
    if isinstance(outcome, InvalidInput):
        raise outcome
    return outcome
