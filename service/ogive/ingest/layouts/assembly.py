"""From values with their times and labels to ordered series, with each date once."""

from itertools import pairwise

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.errors import NotTheData
from ogive.ingest.layouts import gathering, sums
from ogive.ingest.layouts.cells import Cells, Values
from ogive.ingest.layouts.repeats import without_repeats
from ogive.ingest.reading import FoundSeries
from ogive.ingest.table import Table
from ogive.series import Frequency, Points
from ogive.series.ids import Key
from ogive.series.meaning import DatedBy
from ogive.series.source import Reports, Source
from ogive.series.timing import distant_notices, span_of
from ogive.wording.message import listing


def assemble(table: Table, values: Values) -> list[FoundSeries]:
    options = table.options
    keys, cells = _flatten(table, values)
    if len(values.labels.paths) > 1 and (options.total or options.report_date_column):
        raise InvalidInput("bad_option.several_paths", option="path_column")
    cells, frequency = gathering.into_periods(table, values, cells)
    cells = (sums.add_rows if options.aggregate else without_repeats)(table, values, cells)
    _check_any_value(table, values, cells)
    if values.dated:
        # These are the blanks of a table of years against weeks, which have no date.
        undated = cells.positions < 0
        dated = cells.take(~undated) if undated.any() else cells
    else:
        dated = cells
    if options.fills_zeros:
        _warn_of_distant_dates(table, values, dated)
        cells = dated = gathering.with_zeros(table, values, dated, frequency)
    span = span_of(dated.positions, dated=values.dated)
    if options.total is not None:
        sums.check_name_free(options.total.strip(), keys)
        cells = cells.joined(sums.total(table, values, cells, keys))
        keys = [*keys, (options.total.strip(),)]
    found = _split(table, values, cells, keys, frequency, span)
    if empty := [" / ".join(series.key) for series in found if not len(series.points)]:
        table.attempt.warn("empty_series", names=listing(empty))
    return [series for series in found if len(series.points)]


def _flatten(table: Table, values: Values) -> tuple[list[Key], Cells]:
    labels, shape = values.labels, values.numbers.shape
    keys, key_codes = labels.keys, labels.key_codes[:, None]
    if values.column_is_series:
        table.attempt.limits.check_series(len(keys) * shape[1])
        keys = [(*key, table.names[index]) for key in keys for index in values.columns]
        key_codes = key_codes * shape[1] + np.arange(shape[1], dtype=np.int32)
    paths = len(labels.paths)
    tracks = key_codes.astype(np.int64) * paths + labels.path_codes[:, None]
    tracks = np.broadcast_to(tracks.astype(np.min_scalar_type(len(keys) * paths)), shape).ravel()
    positions = np.broadcast_to(values.positions, shape).ravel()
    reported = None if values.reported is None else np.repeat(values.reported, shape[1])
    origins = np.arange(tracks.size, dtype=np.int32)
    return keys, Cells(tracks, positions, values.numbers.ravel(), origins, reported)


def _check_any_value(table: Table, values: Values, cells: Cells) -> None:
    if np.isnan(cells.numbers).all():
        names, first = table.named(values.columns), table.names[values.columns[0]]
        raise NotTheData("no_observations.in_columns", names=names, column=first)


def _warn_of_distant_dates(table: Table, values: Values, cells: Cells) -> None:
    """Must run before zeros are filled in, since they would hide the gap."""
    days = np.unique(cells.positions)
    table.attempt.warnings.extend(
        distant_notices(Points.sorted(days, days, dated=values.dated), days)
    )


def _split(
    table: Table,
    values: Values,
    cells: Cells,
    keys: list[Key],
    frequency: Frequency | None,
    span: tuple[float, float],
) -> list[FoundSeries]:
    paths, attempt = len(values.labels.paths), table.attempt
    schedule = None if cells.reported is None else np.unique(cells.reported)
    blank = np.isnan(cells.numbers)
    blanks = np.bincount(cells.tracks[blank] // paths, minlength=len(keys))
    if blank.any():
        cells = cells.take(~blank)
    attempt.limits.check_points(cells.numbers.size)
    attempt.report.blank_values = int(blanks.sum())

    rows = table.rows[cells.origins // len(values.columns)] + table.grid.first_row
    rows[cells.origins < 0] = 0
    bounds = np.searchsorted(cells.tracks, np.arange(len(keys) + 1) * paths)
    names = np.array(values.labels.paths, dtype=object)
    # Series of one trajectory share their column of path names.
    lone = np.repeat(names[:1], np.diff(bounds).max())
    dated_by, found = _dated_by(table, values), []
    for key, missing, (start, end) in zip(keys, blanks.tolist(), pairwise(bounds), strict=True):
        own, own_rows, reports = cells.take(slice(start, end)), rows[start:end], None
        if own.reported is not None and schedule is not None:
            reports = Reports(own.positions, own.reported, own.numbers, schedule)
            final = np.append(own.opens_place()[1:], True)[: end - start]
            own, own_rows = own.take(final), own_rows[final]
        path = names[own.tracks % paths] if paths > 1 else lone[: own.tracks.size]
        points = Points(own.positions, own.numbers, path, values.dated)
        source = Source(span, own_rows, None, dated_by, bool(table.options.aggregate), reports)
        found.append(FoundSeries(key, points, frequency, missing, source=source))
    return found


def _dated_by(table: Table, values: Values) -> DatedBy | None:
    """Periods that the file names, or that its rows are gathered into, get their last days."""
    if values.frequency or (table.options.period and table.options.aggregate):
        return "end"
    headings = [table.headings[index] for index in values.time]
    if any(words.mentions(heading, words.PERIOD_START) for heading in headings):
        return "start"
    return "end" if any(words.mentions(one, words.PERIOD_END) for one in headings) else None
