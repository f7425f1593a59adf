"""Undo the artefacts of reporting, for many origins at once, each seeing only its own past."""

from dataclasses import dataclass
from enum import IntEnum
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting.counts import DailyCounts, Days, Mask
from ogive.engine.types import Array

_Cell = TypeVar("_Cell", bound=np.generic)
_WIDTH = c.DAYS_READ + c.LONGEST_SILENCE
_COLUMNS = np.arange(_WIDTH)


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


@dataclass(frozen=True)
class Cleaned:
    """One row for each origin, ending `silence` days before it, on the last day that has news.

    `length` counts the days of the row that the series covers; those before it hold 0. `share` is
    the part of one report that a day stands for, so its sum counts the reports. `raw` is as
    reported, except that gaps are bridged.
    """

    counts: Array
    raw: Array
    share: Array
    reasons: NDArray[np.int8]
    silence: Days
    length: Days

    def rhythm(self) -> Array:
        """The days up to the first origin, with batches and silences kept but mistakes mended."""
        kept = np.where(self.reasons[0] <= Reason.BATCH, self.raw[0], self.counts[0])
        return np.concatenate([kept[-self.length[0] :], np.zeros(self.silence[0])])


def clean(counts: DailyCounts, origins: Days) -> Cleaned:
    """Each origin is a day with a report."""
    days = origins[:, None] + _COLUMNS - (_WIDTH - 1)
    inside = days >= 0
    days = np.maximum(days, 0)
    raw = np.where(inside, counts.values[days], 0.0)
    reported = inside & counts.reported[days]
    reasons = np.zeros(raw.shape, dtype=np.int8)

    lost = np.isnan(raw)
    # A report that reaches back beyond the row counts only for the days within it.
    values = np.where(lost, 0.0, raw) * np.minimum((_COLUMNS + 1) / counts.spans()[days], 1)
    if (values < 0).any():
        wrong, values = _cancel_wrong_totals(values, reported & ~lost)
        reasons[wrong] = Reason.WRONG_TOTAL
    negative = values < 0
    reasons[negative], reasons[lost] = Reason.NEGATIVE, Reason.MISSING
    unusable = negative | lost

    first, last = _runs(reported, inside)
    reasons = _at(reasons, last) * inside
    if unusable.any():
        values = _fill(values, unusable, first, last, inside)
    silence = _silence(values, inside)
    known = inside & (_WIDTH - silence[:, None] > _COLUMNS)
    first, last = _runs(reported & ~_awaiting_batch(values, inside), inside)
    span = np.maximum(last - first + 1, 1)
    values = np.where(known, _at(values, last) / span, 0.0)
    spread = known & (span > 1) & (reasons == Reason.UNCHANGED)
    batch = _at(_count(reported), last + 1) - _at(_count(reported), first) > 1
    reasons[spread] = np.where(batch, Reason.BATCH, Reason.GAP)[spread]

    backlog, ceiling = _backlogs(values, first, last, inside)
    reasons[backlog] = Reason.BACKLOG
    values = np.where(backlog, ceiling, values)

    sent = np.where(inside, counts.evenly()[days], 0.0)
    kept = _COLUMNS[c.LONGEST_SILENCE :] - silence[:, None]
    return Cleaned(
        counts=_at(values, kept),
        raw=_at(np.where(np.isnan(sent), values, sent), kept),
        share=_at(known / span, kept),
        reasons=_at(reasons, kept),
        silence=silence,
        length=np.minimum(origins + 1 - silence, c.DAYS_READ),
    )


@dataclass(frozen=True)
class Correction:
    """`reported` is NaN on a day with no count, and `used` on a day that was left out."""

    day: int
    reported: float
    used: float
    reason: Reason


def list_corrections(cleaned: Cleaned, counts: DailyCounts) -> list[Correction]:
    """Those of the first origin, which is the last day."""
    silence = int(cleaned.silence[0])
    used = np.concatenate([cleaned.counts[0], np.full(silence, np.nan)])
    reasons = np.concatenate([cleaned.reasons[0], np.full(silence, Reason.NOT_YET_REPORTED)])
    changed = np.flatnonzero(reasons)
    days = changed + len(counts) - used.size
    reported = np.where(counts.reported[days], counts.values[days], np.nan)
    columns = days.tolist(), reported.tolist(), used[changed].tolist(), reasons[changed].tolist()
    return [
        Correction(day, sent, kept, Reason(reason))
        for day, sent, kept, reason in zip(*columns, strict=True)
    ]


def _at(rows: NDArray[_Cell], columns: Days) -> NDArray[_Cell]:
    offsets = np.arange(rows.shape[0])[:, None] * rows.shape[1]
    picked: NDArray[_Cell] = rows.take(columns + offsets)
    return picked


def _count(rows: Array | Mask) -> Array:
    """Column j of the result is the sum of the columns before j."""
    sums = np.zeros((rows.shape[0], rows.shape[1] + 1))
    np.cumsum(rows, axis=1, out=sums[:, 1:])
    return sums


def _previous(marks: Mask) -> Days:
    """The nearest marked column strictly before each, or -1."""
    found = np.full(marks.shape, -1)
    found[:, 1:] = np.maximum.accumulate(np.where(marks, _COLUMNS, -1), axis=1)[:, :-1]
    return found


def _next(marks: Mask) -> Days:
    """The nearest marked column at or after each, or the last column."""
    columns = np.where(marks, _COLUMNS, _WIDTH - 1)
    return np.asarray(np.minimum.accumulate(columns[:, ::-1], axis=1)[:, ::-1])


def _runs(ends: Mask, inside: Mask) -> tuple[Days, Days]:
    """The first and last column of the run of days that each day's report covers."""
    return _previous(ends | ~inside) + 1, _next(ends)


def _cancel_wrong_totals(values: Array, reported: Mask) -> tuple[Mask, Array]:
    """A total far outside its two neighbours shows as a rise and a fall that mostly cancel."""
    before = _previous(reported)
    earlier = np.where(before >= 0, _at(values, np.maximum(before, 0)), 0.0)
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
    usable = inside & ~_at(unusable, last)
    rates = np.where(usable, _at(values, last) / np.maximum(last - first + 1, 1), 0.0)
    sums, days = _count(rates), _count(usable)
    end = _previous(usable) + 1
    end = np.where(end > 0, end, np.minimum(_next(usable) + 7, _WIDTH))
    start = np.maximum(end - 7, 0)
    mean = (_at(sums, end) - _at(sums, start)) / np.maximum(_at(days, end) - _at(days, start), 1)
    return np.where(unusable, np.maximum(mean, 0) * (last - first + 1), values)


def _silence(values: Array, inside: Mask) -> Days:
    """The number of final zeros, where several cases were to be expected."""
    zeros = np.argmax(values[:, ::-1] > 0, axis=1)
    end = (_WIDTH - zeros)[:, None]
    start = np.maximum(end - 14, 0)
    sums, days = _count(values), _count(inside)
    mean = (_at(sums, end) - _at(sums, start)) / np.maximum(_at(days, end) - _at(days, start), 1)
    late = (zeros <= c.LONGEST_SILENCE) & (zeros * mean[:, 0] >= c.SILENT_COUNT)
    return np.where(late, zeros, 0)


def _awaiting_batch(values: Array, inside: Mask) -> Mask:
    """Zeros just before a count too large to have followed them by chance."""
    positive = values > 0
    batch = _next(positive)
    zeros = np.minimum(batch - _previous(positive | ~inside) - 1, c.LONGEST_SILENCE)
    large = _at(values, batch) >= c.BATCH_RATE * (zeros + 1)
    return np.asarray(~positive & large & (batch - _COLUMNS <= c.LONGEST_SILENCE))


def _running_max(values: Array, width: int) -> Array:
    """Column j of the result is the largest of the `width` columns before j."""
    largest = np.zeros((values.shape[0], values.shape[1] + width + 1))
    largest[:, 1 : values.shape[1] + 1] = values
    reach = 1
    while reach < width:
        shift = min(reach, width - reach)
        largest[:, shift:] = np.maximum(largest[:, shift:], largest[:, :-shift])
        reach += shift
    return largest


def _backlogs(rates: Array, first: Days, last: Days, inside: Mask) -> tuple[Mask, Array]:
    """Reports whose daily rate is far above every other near them, and the highest of those."""
    before = _at(_running_max(rates, c.BACKLOG_DAYS_BEFORE), first)
    after = _at(_running_max(rates, c.BACKLOG_DAYS_AFTER), last + 1 + c.BACKLOG_DAYS_AFTER)
    ceiling = np.maximum(before, after)
    span = last - first + 1
    # A report of several days has had time to grow: a week's may stand twice as high as a day's,
    # and higher again by the growth of the week before.
    sums = _count(rates)
    now, week_ago, earlier = (_at(sums, np.maximum(first - back, 0)) for back in (0, 7, 14))
    growth = np.clip((now - week_ago + 1) / (np.abs(week_ago - earlier) + 1), 1, c.FASTEST_WEEK)
    allowance = (1 + (span - 1) / 6) * growth ** (np.minimum(span - 1, 6) / 6)
    limit = c.BACKLOG_FACTOR * ceiling * allowance + c.BACKLOG_MARGIN
    return (rates > limit) & (_at(_count(inside), first) >= c.FEWEST_REPORTS), ceiling
