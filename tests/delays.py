"""Made-up series whose reports come late."""

from datetime import date

import numpy as np

from ogive.series import Points, Series, infer_frequency
from ogive.series.editions import Editions

FIRST = date(2021, 1, 2).toordinal()


def late_editions(finals, shares, seed=None):
    """An edition at each step, in which a count of age d has `shares[d]` of its final value.

    With a `seed` each case is delayed at random, and otherwise the shares are exact.
    """
    finals, shares = np.asarray(finals), np.append(shares, 1.0)
    if seed is None:
        arrived = np.round(np.outer(finals, shares))
    else:
        chances = np.diff(shares, prepend=0)
        arrived = np.random.default_rng(seed).multinomial(finals, chances).cumsum(axis=1)
    steps = np.arange(finals.size)
    ages = steps[:, None] - steps
    return np.where(ages >= 0, arrived[steps, ages.clip(0, shares.size - 1)], np.nan)


def stored(table, kind="incident", *, every=1, days=None, restores=None):
    """The series that pushing each row of `table` in turn leaves, and the rest of its context."""
    days = FIRST + every * np.arange(table.shape[1], dtype=float) if days is None else days
    before = np.vstack([np.full(days.size, np.nan), table[:-1]])
    columns, rows = np.nonzero(((table != before) & ~(np.isnan(table) & np.isnan(before))).T)
    numbers = np.arange(1, len(table) + 1)
    clocks = np.array([days[np.isfinite(row)][-1] for row in table])
    restored = np.array([(restores or {}).get(number, 0) for number in numbers])

    def points_at(row):
        return Points.sorted(days[np.isfinite(row)], row[np.isfinite(row)], dated=True)

    def editions(since):
        at, of = columns[days[columns] >= since], rows[days[columns] >= since]
        return Editions(days[at], of + 1, table[of, at], numbers, clocks, restored)

    def first_reported(position):
        return points_at(table[np.argmax(clocks >= position)])

    points = points_at(table[-1])
    frequency = infer_frequency(points.positions, dated=True)
    series = Series("test", kind, frequency, points, len(table))
    return series, {"editions": editions, "first_reported": first_reported}


def as_file(row, days):
    """One edition as a CSV file."""
    lines = (
        f"{_iso(day)},{value:g}\n" for day, value in zip(days, row, strict=True) if value == value
    )
    return "date,value\n" + "".join(lines)


def as_reports(table, days):
    """Every edition in one CSV file, each reported on the day after its last date."""
    lines = ["date,reported,value\n"]
    for before, row in zip([np.full(days.size, np.nan), *table], table, strict=False):
        reported = _iso(days[np.isfinite(row)][-1] + 1)
        changed = np.flatnonzero(np.isfinite(row) & (row != before))
        lines += [f"{_iso(days[at])},{reported},{row[at]:g}\n" for at in changed]
    return "".join(lines)


def _iso(day):
    return date.fromordinal(int(day)).isoformat()
