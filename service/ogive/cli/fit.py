"""Analysing a file with no server."""

import json
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

from pydantic import ValidationError
from rich.console import Console
from rich.progress import Progress

from ogive import ingest
from ogive.analyses import analyse, parse_request
from ogive.analyses.contract import Context, RunRequest
from ogive.cli.failure import printable
from ogive.cli.printing import print_rows
from ogive.engine.types import Notice
from ogive.errors import InvalidInput
from ogive.results.fans import ENSEMBLE, table_rows
from ogive.results.tables import Row
from ogive.series import Kind, Series, infer_frequency, timing
from ogive.series.meaning import Meaning
from ogive.validation import invalid_options

# The other tables have a row for every point or lag, and are printed when asked for.
_SUMMARY = ("weights", "parameters", "inflections", "scores", "forecast")


@dataclass(frozen=True)
class Report:
    tables: Mapping[str, list[Row]]
    warnings: Sequence[Notice]


def read_series(
    name: str, data: bytes, kind: Kind, options: Mapping[str, Any], allow_future: bool
) -> Context:
    """The series in a file, as a service would hold it now, and its editions if it has any."""
    try:
        parsed = ingest.ReadOptions.model_validate(options)
    except ValidationError as error:
        raise invalid_options(error.errors()) from error
    parsed.check_kind(kind)
    reading = ingest.read(data, parsed)
    _warn(reading.warnings)
    (found,) = reading.series
    frequency = found.frequency or infer_frequency(found.points.positions, dated=found.points.dated)
    points, reports, notices = found.points, found.source.reports, list[Notice]()
    meaning = Meaning(kind, frequency).completed(points, dated_by=found.source.dated_by)
    if not allow_future:
        names_periods = bool(found.frequency) or found.source.dated_by_start
        periods = timing.Coverage.of(meaning, names_periods=names_periods)
        points, reports, notices = timing.admit(points, periods, found.source, timing.today())
    if not len(points):
        raise InvalidInput(
            "future_date.nothing_left", cause=notices[0].message, option="allow_future"
        )
    notices += timing.distant_notices(points, points.positions)
    editions = reports.editions() if reports else None
    revision = editions.numbers.size if editions else 0
    series = Series(name, points=points, revision=revision, notices=tuple(notices), **vars(meaning))
    return Context(series, editions=(lambda since_position: editions) if editions else None)


def build_request(
    text: str, flags: Mapping[str, object], related: Mapping[str, Series]
) -> RunRequest:
    try:
        document = {"kind": "fit", **json.loads(text)}
    except (ValueError, TypeError) as error:
        raise InvalidInput("invalid_json.flag", cause=str(error), option="request") from error
    document |= {name: value for name, value in flags.items() if value is not None}
    document |= {field: series.id for field, series in related.items()}
    for name in ("start", "end"):
        with suppress(KeyError, TypeError, ValueError):  # absent, or a date
            document[name] = float(document[name])
    request = parse_request(document)
    if request.as_of is not None:
        raise InvalidInput("invalid_request.as_of_file")
    for field in request.related_series().keys() - related.keys():
        raise InvalidInput("invalid_request.related_file", field=field, option=field)
    return request


def run(given: Context, request: RunRequest, related: Mapping[str, Series]) -> Report:
    terminal = Console(stderr=True)
    with Progress(console=terminal, transient=True, disable=not terminal.is_terminal) as bar:
        task = bar.add_task(request.kind, total=1)
        context = replace(
            given, related=related, progress=lambda done: bar.update(task, completed=done)
        )
        result = analyse(request, context)
    tables = {name: table_rows(name, table) for name, table in result.stored().items()}
    return Report(tables, [*given.series.notices, *result.warnings])


def show(report: Report, *, only: Sequence[str], as_json: bool) -> None:
    if unknown := [name for name in only if name not in report.tables]:
        held = list(report.tables)
        raise InvalidInput("unknown_table.to_print", name=unknown[0], held=held, option="table")
    if as_json:
        tables = {name: report.tables[name] for name in only or report.tables}
        print(json.dumps({**tables, "warnings": [asdict(notice) for notice in report.warnings]}))
        return
    for name in only or [name for name in _SUMMARY if name in report.tables]:
        rows = report.tables[name]
        print_rows(name, _headline(rows) if name == "forecast" and not only else rows)
    _warn(report.warnings)


def _headline(forecast: list[Row]) -> list[Row]:
    """The ensemble's weekly counts, where there are any."""
    combined = [row for row in forecast if row["model"] == ENSEMBLE] or forecast
    return [row for row in combined if row["target"] == "weekly"] or combined


def _warn(notices: Sequence[Notice]) -> None:
    for notice in notices:
        about = f" ({notice.model})" if notice.model else ""
        print(printable(f"warning{about}: {notice.message}"), file=sys.stderr)
