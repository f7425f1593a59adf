"""Groups dates into weeks or months, and fills in zeros for periods with no row."""

from dataclasses import replace
from datetime import date

import numpy as np

from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.ingest.grid import Indices
from ogive.ingest.layouts.cells import Cells, Values
from ogive.ingest.reading import moment
from ogive.ingest.table import Table
from ogive.series import Frequency, Timeline, infer_frequency
from ogive.series.calendar import DAYS_IN, add_months, off_calendar
from ogive.series.timing import main_span
from ogive.wording import Message

# Fewer dates than this may be whole weeks apart by chance.
_TELLING_DATES = 5
# Zeros are not filled in across a longer gap to a few stray dates, which are typing slips.
_LONGEST_SILENCE = 2 * 366


def into_periods(table: Table, values: Values, cells: Cells) -> tuple[Cells, Frequency | None]:
    """Dates each cell by the last day of its `period`."""
    period, stated = table.options.period, values.frequency
    if period and not values.dated:
        raise InvalidInput("bad_option.period_of_t", option="period")
    if period and stated not in (None, period):
        held, wanted = Message(f"period.{stated}"), Message(f"periods.{period}")
        raise InvalidInput("bad_option.other_period", held=held, wanted=wanted, option="period")
    if stated or period in (None, "day") or not table.options.aggregate:
        return cells, stated or period
    days = cells.positions
    ends = _week_ends(table, days) if period == "week" else add_months(days, 1) - 1
    cells = replace(cells, positions=ends)
    through, last = table.options.through, ends.max()
    if through and days.max() <= through.toordinal() < last:
        name, day = Message(f"period.{period}"), moment(last, dated=True)
        table.attempt.warn("unfinished_period.through", period=name, day=day)
        return cells.take(ends < last), period
    if not through and cells.reported is None:
        _warn_of_cut_periods(table, days, ends)
    return cells, period


def _week_ends(table: Table, days: Array) -> Array:
    system = table.options.week_system
    if system is None:
        table.attempt.warn("week_system_assumed.iso")
    table.attempt.report.week_system = system or "iso"
    # The ordinal of a Sunday is a multiple of 7.
    return days + ((6 if system == "cdc" else 0) - days) % 7


def _warn_of_cut_periods(table: Table, days: Array, ends: Array) -> None:
    distinct, is_count = np.unique(days), table.options.aggregate == "count"
    if distinct.size == np.unique(ends).size and not is_count:
        return
    first, last, period = distinct[0], distinct[-1], table.options.period
    start = ends.min() - 6 if period == "week" else add_months(distinct[:1], 0)[0]
    name = Message(f"period.{period}")
    # A list of cases starts with its first case, on whatever day that falls.
    if first > start and not is_count:
        table.attempt.warn("partial_period.first", day=moment(first, dated=True), period=name)
    if last < ends.max():
        table.attempt.warn("partial_period.last", day=moment(last, dated=True), period=name)


def with_zeros(table: Table, values: Values, cells: Cells, frequency: Frequency | None) -> Cells:
    """Adds a 0 for each track and period with no row, over the span of the whole file."""
    grid = _calendar(table, values, cells, frequency)
    tracks, track_of = np.unique(cells.tracks, return_inverse=True)
    table.attempt.limits.check_points(tracks.size * grid.size)
    if not grid.size:
        return cells
    at = np.searchsorted(grid, cells.positions).clip(max=grid.size - 1)
    on_grid = grid[at] == cells.positions
    zero_days = None
    if cells.reported is not None:
        zero_days = _days_known(table, cells, cells.reported, grid, track_of)
        on_grid &= cells.reported <= zero_days[track_of, at]
    lacking = np.ones((tracks.size, grid.size), dtype=bool)
    lacking[track_of[on_grid], at[on_grid]] = False
    down, across = np.nonzero(lacking if zero_days is None else lacking & np.isfinite(zero_days))
    table.attempt.report.zeros_added = down.size
    reported = None if zero_days is None else zero_days[down, across]
    origins = np.full(down.size, -1, dtype=np.int32)
    return cells.joined(Cells(tracks[down], grid[across], np.zeros(down.size), origins, reported))


def _calendar(table: Table, values: Values, cells: Cells, frequency: Frequency | None) -> Array:
    options, days = table.options, np.unique(cells.positions)
    if not values.dated:
        if options.through or (days != np.round(days)).any():
            option = "through" if options.through else "absent"
            raise InvalidInput("bad_option.zeros_of_t", option=option)
        table.attempt.limits.check_points(int(days[-1] - days[0]))
        return np.arange(days[0], days[-1] + 1)
    first, last = main_span(days, least_gap=_LONGEST_SILENCE)
    days = days[(days >= first) & (days <= last)]
    if options.through:
        last = options.through.toordinal()
    elif options.aggregate == "count" and cells.reported is not None:
        last = cells.reported.max()
    if last <= first:
        return days[days <= last]
    frequency = frequency or _likely_frequency(table, days)
    if frequency == "irregular" or off_calendar(days, frequency):
        option = "period" if options.period else "absent"
        raise InvalidInput("bad_option.no_calendar", option=option)
    timeline = Timeline.of(days, frequency, dated=True, first_t=0)
    steps = np.arange(int((last - first) / DAYS_IN.get(frequency, 1)) + 2, dtype=np.float64)
    table.attempt.limits.check_points(steps.size - 2)
    grid = np.array([date.fromisoformat(day).toordinal() for day in timeline.dates(steps) if day])
    return np.asarray(grid[grid <= last], dtype=np.float64)


def _likely_frequency(table: Table, days: Array) -> Frequency:
    found = infer_frequency(days, dated=True)
    if table.options.aggregate == "count":
        return found if found in DAYS_IN and found and days.size >= _TELLING_DATES else "day"
    if found is None:
        raise InvalidInput("bad_option.one_date", option="period")
    if found != "irregular":
        return found
    if np.diff(days).min() >= 5 and days.size >= _TELLING_DATES:
        raise InvalidInput("bad_option.uneven_dates", option="period")
    return "day"


def _days_known(table: Table, cells: Cells, reported: Array, grid: Array, tracks: Indices) -> Array:
    """For each track and period, the first report date whose data reach that period."""
    schedule = np.append(np.unique(reported), np.inf)
    order = np.argsort(cells.positions)
    positions, days = cells.positions[order], reported[order]
    begun = np.minimum.accumulate(days)[np.searchsorted(positions, grid, "right") - 1]
    known = np.maximum(begun, schedule[np.searchsorted(schedule, grid)])
    if table.options.aggregate != "count" and not table.options.through:
        reached = np.minimum.accumulate(days[::-1])[::-1][np.searchsorted(positions, grid)]
        known = np.maximum(known, reached)
    appears = np.full(int(tracks.max()) + 1, np.inf)
    np.minimum.at(appears, tracks, reported)
    return np.asarray(np.maximum(appears[:, None], known))
