"""Undo the artefacts of reporting, for many origins at once, each seeing only its own past.

A batch is k days of 0 and then a count of at least 3(k + 1), and is spread back over up to 13 days.
Up to 13 final days of 0 are left out where 5 cases were expected, as is a final week or month of 0
after three of 10 or more. A backlog is above 2M + 10, or 4M + 10 for weeks and months, M being the
largest of the 14 steps before and the 7 after; it is cut to M. A day's count with only zeros
around it is a cluster, and is kept. Levels are not cleaned.
The waves and the warnings about data use these same rules for a backlog and a final zero.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting._rows import (
    at,
    columns_of,
    next_mark,
    previous_mark,
    running_max,
    runs,
    sums_before,
)
from ogive.engine.forecasting.counts import DailyCounts, Days, Mask
from ogive.engine.types import Array

__all__ = ["Cleaned", "Correction", "Reason", "clean", "list_corrections"]

Reasons = NDArray[np.int8]


class Reason(IntEnum):
    """Why a day's count was changed. Up to `BATCH`, counts only move between days."""

    UNCHANGED = 0
    GAP = 1
    BATCH = 2
    MISSING = 3
    NEGATIVE = 4
    WRONG_TOTAL = 5
    BACKLOG = 6
    NOT_YET_REPORTED = 7
    SUDDEN_RISE = 8  # the last week or month: a backlog or a take-off, and too soon to tell which


@dataclass(frozen=True)
class Cleaned:
    """One row for each origin, ending `silence` days before it, on the last day taken as reported.

    `length` counts the days of the row that the series covers; those before it hold 0. `share` is
    the part of one report that a day stands for, so its sum counts the reports. `raw` is as
    reported, except that gaps are bridged.
    """

    counts: Array
    raw: Array
    share: Array
    reasons: Reasons
    silence: Days
    length: Days

    def rhythm(self) -> Array:
        """The days up to the first origin, with batches and silences kept but mistakes mended."""
        as_sent = (self.reasons[0] <= Reason.BATCH) | (self.reasons[0] == Reason.SUDDEN_RISE)
        kept = np.where(as_sent, self.raw[0], self.counts[0])
        return np.concatenate([kept[-self.length[0] :], np.zeros(self.silence[0])])


def clean(counts: DailyCounts, origins: Days, starts: Days | None = None) -> Cleaned:
    """Each origin is a day with a report. Its history begins at its day in `starts`, or at 0."""
    begun = np.zeros_like(origins) if starts is None else starts
    return _clean(counts, origins, begun, c.DAYS_READ)


def _clean(counts: DailyCounts, origins: Days, starts: Days, size: int) -> Cleaned:
    columns = np.arange(size + c.LONGEST_SILENCE)
    days = origins[:, None] - columns[::-1]
    inside = days >= starts[:, None]
    days = np.maximum(days, 0)
    raw = np.where(inside, counts.values[days], 0.0)
    sent = np.where(inside, counts.evenly()[days], 0.0)
    reported = inside & counts.reported[days]
    if np.isnan(raw).any():
        closed = closed_days(np.isnan(raw), inside & ~np.isnan(sent))
        raw[closed] = sent[closed] = 0
    # A report that reaches back beyond the row counts only for the days within it.
    raw *= np.minimum((columns + 1) / counts.spans()[days], 1)
    values, reasons = _mend(raw, reported, inside)

    silence, first = np.zeros_like(origins), np.broadcast_to(columns, values.shape)
    last, known = first, inside
    if (inside & (values <= 0)).any():
        is_weekly = comes_weekly(values)
        silence = _silence(values, inside, is_weekly)
        known = inside & (columns.size - silence[:, None] > columns)
        first, last = runs(reported & ~_awaiting_batch(values, inside, is_weekly), inside)
    span = np.maximum(last - first + 1, 1)
    if (spread := known & (span > 1)).any():
        values = np.where(known, at(values, last) / span, 0.0)
        reports = sums_before(reported)
        batch = at(reports, last + 1) - at(reports, first) > 1
        spread &= reasons == Reason.UNCHANGED
        reasons[spread] = np.where(batch, Reason.BATCH, Reason.GAP)[spread]

    high, ceiling = _far_above(values, first, last, inside, span)
    high &= ceiling > 0
    if high.any():
        by_week = (span >= 7) & (at(span, np.maximum(first - 1, 0)) >= 7)
        undecided = by_week & (last == columns[-1] - silence[:, None])
        reasons[high] = np.where(undecided, Reason.SUDDEN_RISE, Reason.BACKLOG)[high]
        values = np.where(high, ceiling, values)

    kept = columns[c.LONGEST_SILENCE :] - silence[:, None]
    return Cleaned(
        counts=at(values, kept),
        raw=at(np.where(np.isnan(sent), values, sent), kept),
        share=at(known / span, kept),
        reasons=at(reasons, kept),
        silence=silence,
        length=np.minimum(origins + 1 - starts - silence, size),
    )


def clean_periods(values: Array, reported: Mask, inside: Mask) -> tuple[Array, Reasons, Array]:
    """Rows of weeks or months as they are to be used, the reasons, and each row's other reading.

    A last count that may be a backlog or a take-off is kept, and a last zero that looks like a
    late report is not. The other reading is then what that count would otherwise be, or else NaN.
    """
    values, reasons = _mend(values, reported, inside)
    first, last = runs(reported, inside)
    values = np.where(inside, at(values, last) / np.maximum(last - first + 1, 1), 0.0)
    reasons[inside & (last > first) & (reasons == Reason.UNCHANGED)] = Reason.GAP

    high, ceiling = _far_above(values, first, last, inside, None)
    other = np.where(high[:, -1], ceiling[:, -1], np.nan)
    backlog = high & (last < values.shape[1] - 1)
    reasons[high] = np.where(backlog, Reason.BACKLOG, Reason.SUDDEN_RISE)[high]
    values = np.where(backlog, ceiling, values)

    if (late := ends_with_late_report(values)).any():
        reasons[late, -1], other[late] = Reason.NOT_YET_REPORTED, 0
        values[late, -1] = values[late, -2]
    return values, reasons, other


def ends_with_late_report(periods: Array) -> Mask:
    """For each row of weeks or months, whether it ends in a 0 that is taken as a late report."""
    were_busy = (periods[:, -4:-1] >= c.SILENT_PERIOD).sum(axis=1) == 3
    return np.asarray((periods[:, -1] == 0) & were_busy)


def find_backlogs(counts: DailyCounts, *, daily: bool) -> Mask:
    """The steps of `counts` that are cut as backlogs. Unless `daily`, they are periods."""
    return np.asarray(~np.isnan(cut_backlogs(counts, daily=daily)))


def cut_backlogs(counts: DailyCounts, *, daily: bool) -> Array:
    """What each report that is a backlog is cut to, and NaN at every other step."""
    size, cuts = len(counts), np.full(len(counts), np.nan)
    if _is_clear_of_backlogs(counts.values):
        return cuts
    if daily:
        cleaned = _clean(counts, np.array([size - 1]), np.array([0]), size)
        used, reasons = (row[0, cleaned.silence[0] :] for row in (cleaned.counts, cleaned.reasons))
    else:
        rows = counts.values[None], counts.reported[None], np.ones((1, size), dtype=np.bool_)
        used, reasons, _ = (row[0] for row in clean_periods(*rows))
    is_cut = reasons == Reason.BACKLOG
    # Cleaning spreads a report over the steps that it covers, so those are added up again.
    ends = np.flatnonzero(is_cut & (counts.reported & (counts.values > 0))[: used.size])
    cuts[ends] = np.diff(np.cumsum(used * is_cut)[ends], prepend=0)
    return cuts


def _is_clear_of_backlogs(values: Array) -> bool:
    """A quick test that spares most series a full cleaning. At most, that spreads a count over the
    zeros before it, which gives a lower bound for each rate."""
    if not (values >= 0).all():
        return False
    filled = values.nonzero()[0]
    floors = np.zeros((1, values.size))
    floors[0, filled] = values[filled] / np.diff(filled, prepend=-1)
    before = running_max(floors, c.BACKLOG_DAYS_BEFORE)[0, : values.size]
    after = running_max(floors, c.BACKLOG_DAYS_AFTER)[0, 1 + c.BACKLOG_DAYS_AFTER :]
    high = values > c.BACKLOG_FACTOR * np.maximum(before, after) + c.BACKLOG_MARGIN
    return not high[c.FEWEST_REPORTS :].any()


def closed_days(lost: Mask, known: Mask) -> Mask:
    """Those of the `lost` days that fall on a weekday which lately has had no reports.

    Nothing is missing on such a day: its count is 0. `known` marks the days that have a count.
    """
    size = lost.shape[1]
    width, padding = 7 * c.HABIT_WEEKS, ((0, 0), (max(7 * c.HABIT_WEEKS - size, 0), 0))
    absent, present = (
        np.pad(marks[:, -width:], padding).reshape(-1, c.HABIT_WEEKS, 7) for marks in (lost, known)
    )
    # A week with no report at all is a gap, and says nothing of weekdays.
    misses = (absent & present.any(axis=2, keepdims=True)).sum(axis=1)
    closed = misses >= np.maximum(3 * present.sum(axis=1), 2)
    weekdays = (np.arange(size) - size) % 7
    return np.asarray(lost & closed[:, weekdays])


def comes_weekly(values: Array) -> Mask:
    """For each row of daily counts, whether they are weekly totals with zeros between them."""
    positive = values > 0
    reports, first = positive.sum(axis=1), positive.argmax(axis=1)
    weeks = (values.shape[1] - 1 - positive[:, ::-1].argmax(axis=1) - first) / 7 + 1
    on_other_days = (positive & ((columns_of(values) - first[:, None]) % 7 > 0)).any(axis=1)
    # A few scattered cases may share a weekday by chance, so most weeks must have a count.
    return np.asarray(~on_other_days & (reports >= np.maximum(c.FEWEST_REPORTS, 0.75 * weeks)))


def _mend(raw: Array, reported: Mask, inside: Mask) -> tuple[Array, Reasons]:
    """Replace wrong totals, negative counts and lost ones."""
    reasons = np.zeros(raw.shape, dtype=np.int8)
    lost = np.isnan(raw)
    values = np.where(lost, 0.0, raw)
    if not (lost.any() or (values < 0).any()):
        return values, reasons
    wrong, values = _cancel_wrong_totals(values, reported & ~lost)
    negative = values < 0
    reasons[wrong] = Reason.WRONG_TOTAL
    reasons[negative], reasons[lost] = Reason.NEGATIVE, Reason.MISSING
    first, last = runs(reported, inside)
    return _fill(values, negative | lost, first, last, inside), at(reasons, last) * inside


@dataclass(frozen=True)
class Correction:
    """`reported` is NaN on a day with no count, and `used` on a day that was left out."""

    day: int
    reported: float
    used: float
    reason: Reason


def list_corrections(cleaned: Cleaned, counts: DailyCounts, unit: float = 1.0) -> list[Correction]:
    """Those of the first origin, which is the last day. A cleaned count is `unit` of `counts`."""
    silence = int(cleaned.silence[0])
    used = np.concatenate([unit * cleaned.counts[0], np.full(silence, np.nan)])
    reasons = np.concatenate([cleaned.reasons[0], np.full(silence, Reason.NOT_YET_REPORTED)])
    changed = np.flatnonzero(reasons)
    days = changed + len(counts) - used.size
    reported = np.where(counts.reported[days], counts.values[days], np.nan)
    columns = days.tolist(), reported.tolist(), used[changed].tolist(), reasons[changed].tolist()
    return [
        Correction(day, sent, kept, Reason(reason))
        for day, sent, kept, reason in zip(*columns, strict=True)
    ]


def _cancel_wrong_totals(values: Array, reported: Mask) -> tuple[Mask, Array]:
    """A total far outside its two neighbours shows as a rise and a fall that mostly cancel."""
    before = previous_mark(reported)
    earlier = np.where(before >= 0, at(values, np.maximum(before, 0)), 0.0)
    net = earlier + values
    pair = reported & (net >= 0) & (-np.minimum(earlier, values) > net)
    # A fall between two rises belongs with the one that it cancels best, and with one only.
    rows, seconds = np.nonzero(pair)
    wrong, mended = np.zeros_like(pair), values.copy()
    for k in np.argsort(np.minimum(earlier, values)[pair] + net[pair], kind="stable").tolist():
        row, second = rows[k], seconds[k]
        both = [before[row, second], second]
        if not wrong[row, both].any():
            wrong[row, both], mended[row, both] = True, net[row, second] / 2
    return wrong, mended


def _fill(values: Array, unusable: Mask, first: Days, last: Days, inside: Mask) -> Array:
    """Give a lost or negative report the mean rate of the 7 usable days before it, or after."""
    usable = inside & ~at(unusable, last)
    rates = np.where(usable, at(values, last) / np.maximum(last - first + 1, 1), 0.0)
    sums, days = sums_before(rates), sums_before(usable)
    end = previous_mark(usable) + 1
    end = np.where(end > 0, end, np.minimum(next_mark(usable) + 7, values.shape[1]))
    start = np.maximum(end - 7, 0)
    mean = (at(sums, end) - at(sums, start)) / np.maximum(at(days, end) - at(days, start), 1)
    return np.where(unusable, np.maximum(mean, 0) * (last - first + 1), values)


def _silence(values: Array, inside: Mask, is_weekly: Mask) -> Days:
    """The number of final zeros, where several cases or a weekly total were to be expected."""
    zeros = np.argmax(values[:, ::-1] > 0, axis=1)
    end = (values.shape[1] - zeros)[:, None]
    start = np.maximum(end - 14, 0)
    sums, days = sums_before(values), sums_before(inside)
    mean = (at(sums, end) - at(sums, start)) / np.maximum(at(days, end) - at(days, start), 1)
    late = (zeros <= c.LONGEST_SILENCE) & (zeros * mean[:, 0] >= c.SILENT_COUNT)
    return np.where(late | (is_weekly & (zeros < 7)), zeros, 0)


def _awaiting_batch(values: Array, inside: Mask, is_weekly: Mask) -> Mask:
    """Zeros just before a count too large to have followed them by chance, or a weekly total."""
    positive = values > 0
    batch = next_mark(positive)
    zeros = np.minimum(batch - previous_mark(positive | ~inside) - 1, c.LONGEST_SILENCE)
    large = at(values, batch) >= c.BATCH_RATE * (zeros + 1)
    wait = batch - columns_of(values)
    weekly_total = is_weekly[:, None] & at(positive, batch) & (wait < 7)
    return np.asarray(~positive & ((large & (wait <= c.LONGEST_SILENCE)) | weekly_total))


def _far_above(
    rates: Array, first: Days, last: Days, inside: Mask, days: Days | None
) -> tuple[Mask, Array]:
    """The backlog rule: reports whose rate is far above every other near them, and the highest.

    `days` is the number that each report covers; None if the columns are weeks or months.
    """
    # Most series have no rate that is so far above even the one before it.
    one = at(rates, np.maximum(first - 1, 0))
    is_judged = first >= inside.argmax(axis=1)[:, None] + c.FEWEST_REPORTS
    if not (is_judged & (rates > c.BACKLOG_FACTOR * one + c.BACKLOG_MARGIN)).any():
        return np.zeros_like(inside), rates
    before = at(running_max(rates, c.BACKLOG_DAYS_BEFORE), first)
    after = at(running_max(rates, c.BACKLOG_DAYS_AFTER), last + 1 + c.BACKLOG_DAYS_AFTER)
    ceiling = np.maximum(before, after)
    # Growth that has lasted two steps may go on.
    two, three = (at(rates, np.maximum(first - back, 0)) for back in (2, 3))
    pace = np.minimum(one / np.maximum(two, 1), two / np.maximum(three, 1))
    expected = np.maximum(ceiling, one * np.minimum(pace, c.FASTEST_WEEK))
    # A report of several days has had time to grow: a week's may stand twice as high as a day's,
    # and higher again by the growth of the week before.
    if days is None:
        expected = np.maximum(expected, 2 * ceiling)
    else:
        sums = sums_before(rates)
        now, week_ago, earlier = (at(sums, np.maximum(first - back, 0)) for back in (0, 7, 14))
        growth = np.clip((now - week_ago + 1) / (np.abs(week_ago - earlier) + 1), 1, c.FASTEST_WEEK)
        allowance = (1 + (days - 1) / 6) * growth ** (np.minimum(days - 1, 6) / 6)
        expected = np.maximum(expected, ceiling * allowance)
    high = rates > c.BACKLOG_FACTOR * expected + c.BACKLOG_MARGIN
    return high & is_judged, ceiling
