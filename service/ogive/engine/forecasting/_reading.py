"""Pasts made ready for the members: in counts, cleaned, and as weeks or months."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting._rows import aligned
from ogive.engine.forecasting._units import counting_unit
from ogive.engine.forecasting.cleaning import Cleaned, Reason, Reasons, clean, clean_periods
from ogive.engine.forecasting.counts import DailyCounts, Days
from ogive.engine.forecasting.features import PERIODS_READ
from ogive.engine.forecasting.past import Past
from ogive.engine.forecasting.signals import Signals, read_signals
from ogive.engine.types import Array

PERIODS_CLEANED = 10
# A first week that the series covers only in part is scaled up, if it has this many days.
_FEWEST_DAYS = 3


@dataclass(frozen=True)
class Reading:
    """A row for each origin.

    `periods` are the counts of the weeks or months up to it, NaN where unknown. Where the last one
    is in doubt, `either` holds its two readings as ln(1 + count); elsewhere NaN. Daily counts
    also have their `days` and `signals`, and others the `reasons` why their last periods changed.
    """

    periods: Array
    monthly: bool
    either: Array
    days: Cleaned | None = None
    signals: Signals | None = None
    reasons: Reasons | None = None


def read(pasts: Sequence[Past]) -> tuple[Reading, Array]:
    """The reading, and the size of one count in each past's own unit."""
    period, measure = pasts[0].period, pasts[0].measure
    grids, units = [past.grid for past in pasts], np.ones(len(pasts))
    if measure != "count":
        units = np.array([counting_unit(grid.values[grid.reported]) for grid in grids])
        grids = [
            DailyCounts(grid.values / (unit or 1), grid.reported)
            for grid, unit in zip(grids, units.tolist(), strict=True)
        ]
    if measure == "level":
        levels = [
            _weekly_samples(grid.values) if period == "day" else grid.values for grid in grids
        ]
        nothing = np.full((len(pasts), 2), np.nan)
        return Reading(_as_periods(levels), period == "month", nothing), units
    if period != "day":
        return _read_periods(grids, monthly=period == "month"), units
    joined = DailyCounts(
        np.concatenate([grid.values for grid in grids]),
        np.concatenate([grid.reported for grid in grids]),
    )
    sizes = np.array([len(grid) for grid in grids])
    return read_days(joined, sizes.cumsum() - 1, sizes.cumsum() - sizes), units


def read_days(counts: DailyCounts, origins: Days, starts: Days) -> Reading:
    """For each of the `origins`, from the days between it and its entry in `starts`."""
    cleaned = clean(counts, origins, starts)
    signals = read_signals(cleaned)
    covered = signals.covered.reshape(len(origins), -1, 7).sum(axis=2)
    needed = np.full(covered.shape[1], _FEWEST_DAYS)
    needed[-1] = 1
    sums = cleaned.counts.reshape(len(origins), -1, 7).sum(axis=2)
    recent = np.where(covered >= needed, 7 * sums / np.maximum(covered, 1), np.nan)
    either = _either(np.log1p(recent[:, -1]), signals.if_real)
    # Both readings of a sudden rise are kept: the days cut it as a backlog, and the weeks do not.
    if (rise := cleaned.reasons == Reason.SUDDEN_RISE).any():
        rate = (cleaned.raw * rise).sum(axis=1) / np.maximum(rise.sum(axis=1), 1)
        recent[:, -1] = np.maximum(recent[:, -1], 7 * rate)
    older = _older_weeks(counts, origins - cleaned.silence, starts)
    return Reading(np.hstack([older, recent]), False, either, cleaned, signals)


def _either(used: Array, other: Array) -> Array:
    return np.column_stack([np.minimum(used, other), np.maximum(used, other)])


def _older_weeks(counts: DailyCounts, ends: Days, starts: Days) -> Array:
    """The weekly sums before the days that are cleaned, scaled up for the days that they lack."""
    weeks = min(int((ends + 1 - starts).max()) // 7, PERIODS_READ)
    if weeks <= c.DAYS_READ // 7:
        return np.empty((ends.size, 0))
    daily = counts.evenly()
    edges = np.maximum(ends[:, None] + 1 - 7 * np.arange(weeks, -1, -1), starts[:, None])
    sums, known = (
        np.diff(np.concatenate([[0.0], running.cumsum()])[edges])
        for running in (np.nan_to_num(daily), np.isfinite(daily))
    )
    full = known[:, -c.HABIT_WEEKS :].max(axis=1, keepdims=True)
    usable = (known >= np.minimum(full, _FEWEST_DAYS)) & (sums >= 0)
    made_up = sums * np.maximum(full / np.maximum(known, 1), 1)
    return np.where(usable, made_up, np.nan)[:, : -c.DAYS_READ // 7]


def _read_periods(grids: Sequence[DailyCounts], *, monthly: bool) -> Reading:
    periods = _as_periods([grid.evenly() for grid in grids])
    periods[periods < 0] = np.nan
    width = PERIODS_CLEANED + c.BACKLOG_DAYS_BEFORE
    values = aligned([grid.values for grid in grids], 0.0, width)
    reported = aligned([grid.reported for grid in grids], False, width)
    inside = np.arange(width, 0, -1) <= np.array([len(grid) for grid in grids])[:, None]
    # A report that reaches back beyond the row counts only for the periods within it.
    spans = aligned([grid.spans() for grid in grids], 1, width)
    values *= np.minimum(np.arange(1, width + 1) / spans, 1)
    used, reasons, other = clean_periods(values, reported, inside)
    last = slice(-min(PERIODS_CLEANED, periods.shape[1]), None)
    periods[:, last] = np.where(inside & (reasons != Reason.MISSING), used, np.nan)[:, last]
    either = _either(np.log1p(used[:, -1]), np.log1p(other))
    return Reading(periods, monthly, either, reasons=reasons[:, last])


def bridged(levels: Array) -> Array:
    """Daily `levels` with the unknown ones interpolated."""
    known = np.flatnonzero(np.isfinite(levels))
    return np.interp(np.arange(levels.size), known, levels[known], left=np.nan)


def _weekly_samples(levels: Array) -> Array:
    return bridged(levels)[::-7][::-1]


def _as_periods(rows: Sequence[Array]) -> Array:
    return aligned(rows, np.nan, min(max(row.size for row in rows), PERIODS_READ))
