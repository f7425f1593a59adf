"""The reporting triangle: the editions that a nowcast learns from, lined up by date.

In a triangle, `counts[e, d]` is what edition e said of the date d steps before the origin's last,
and NaN if it did not have that date. Edition 0 is the origin's own, and edition e ends `lags[e]`
steps before it. Link e joins edition e + 1 to edition e. A count's age is its distance from its own
edition's last date.
"""

import math

import numpy as np

from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.types import Array

# Counts older than this many periods are taken as final.
OPEN_PERIODS = 12
# How many periods back editions are read. A daily series has more counts in each, so needs fewer.
_LINKS, _DAILY_LINKS = 26, 10


def steps_read(period: int) -> int:
    """How many steps a nowcast with this `period` reads, up to its last date."""
    return (_most_links(period) + OPEN_PERIODS + 1) * period


def _most_links(period: int) -> int:
    return _LINKS if period == 1 else _DAILY_LINKS


def choose_editions(clocks: Integers, origin: int, period: int) -> Integers:
    """An edition of the origin's last date, then one for each period before it.

    Editions a week apart share a weekday, and so its reporting habits. Where a last date has
    several editions, those are taken that had been revised equally often. So the first is the
    origin itself, unless that has been revised more often than is usual.
    """
    chosen = np.empty(_most_links(period) + 1, dtype=np.int64)
    return chosen[: _choose(clocks, origin, period, chosen)]


@Kernel
def _choose(clocks: Integers, origin: int, period: int, chosen: Integers) -> int:
    firsts, sizes = np.empty(chosen.size, np.int64), np.empty(chosen.size, np.int64)
    reach = (chosen.size - 1) * period + period // 2
    count = _nearest_dates(clocks, origin, period, reach, firsts, sizes)
    if count < 3:
        # There are not yet two links of a whole period, so editions of every date are used.
        count = _nearest_dates(clocks, origin, 1, reach, firsts, sizes)
    rank = sizes[0] - 1
    while rank and count > 1 and _revised_so_often(sizes[1:count], rank) * 2 < count - 1:
        rank -= 1
    for index in range(count):
        chosen[index] = firsts[index] + min(rank, sizes[index] - 1)
    return int(count)


@inner
def _nearest_dates(
    clocks: Integers, origin: int, period: int, reach: int, firsts: Integers, sizes: Integers
) -> int:
    """The first edition, and the number of them, of the last date nearest to each whole period."""
    count, last, taken, least_miss = 0, origin, -1, 0
    while last >= 0 and clocks[origin] - clocks[last] <= reach:
        first = last
        while first and clocks[first - 1] == clocks[last]:
            first -= 1
        lag = clocks[origin] - clocks[last]
        periods = (lag + period // 2) // period
        miss = abs(lag - periods * period)
        is_new = periods > taken and count < firsts.size
        if is_new or (periods == taken and miss < least_miss):
            count += is_new
            taken, least_miss = periods, miss
            firsts[count - 1], sizes[count - 1] = first, last - first + 1
        last = first - 1
    return count


@inner
def _revised_so_often(sizes: Integers, rank: int) -> int:
    count = 0
    for size in sizes:
        count += size > rank
    return count


@Kernel
def fill_absent(counts: Matrix, lags: Integers) -> None:
    """Set to 0 the dates that editions left out, if later editions repeatedly fill them in."""
    filling = 0
    for link in range(lags.size - 1):
        for date in range(lags[link + 1], _oldest(counts[link + 1])):
            if math.isnan(counts[link + 1, date]) and counts[link, date] > 0:
                filling += 1
                break
    if not filling or filling < min(lags.size - 1, 2):
        return
    for edition in range(lags.size):
        for date in range(lags[edition], _oldest(counts[edition])):
            if math.isnan(counts[edition, date]):
                counts[edition, date] = 0.0


@inner
def _oldest(counts: Array) -> int:
    date = counts.size - 1
    while date > 0 and math.isnan(counts[date]):
        date -= 1
    return date
