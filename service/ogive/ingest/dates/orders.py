"""Day or month first: which orders a column's dates fit, and which spaces them best."""

from collections.abc import Iterable
from datetime import date

import numpy as np

from ogive.ingest.dates.notations import Stamp, full_year
from ogive.ingest.dates.periods import last_day


def ordered(stamp: Stamp, order: str) -> Stamp:
    if stamp.form != "unordered":
        return stamp
    year, month, day = (stamp.numbers[order.index(part)] for part in "ymd")
    pattern = stamp.pattern.format(*(f"%{part}" for part in order))
    return Stamp("day", (full_year(year), month, day), pattern)


def days_of(stamps: Iterable[Stamp]) -> list[int]:
    return sorted({day for stamp in stamps if (day := last_day(stamp))})


def possible_orders(stamps: set[Stamp]) -> list[str]:
    """The orders that the most dates fit."""
    unordered = [stamp for stamp in stamps if stamp.form == "unordered"]
    firsts, _, thirds = (set(part) for part in zip(*(s.numbers for s in unordered), strict=True))
    orders = ["dmy", "mdy"]
    # 20-03-01 may have its year first, but only a field that changes slowly can be a year.
    if len(firsts) < len(thirds) and max(thirds) <= 31 and min(firsts) > 12:
        orders.append("ymd")
    fits = {
        order: sum(last_day(ordered(stamp, order)) is not None for stamp in unordered)
        for order in orders
    }
    orders = [order for order in orders if fits[order] == max(fits.values())]
    return orders if fits[orders[0]] else orders[:1]


def most_even(orders: list[str], stamps: set[Stamp]) -> list[str]:
    days = [stamp for stamp in stamps if stamp.form in ("day", "unordered")]
    marks = {order: _evenness(days_of(ordered(day, order) for day in days)) for order in orders}
    return [order for order in orders if marks[order] == max(marks.values())]


def _evenness(days: list[int]) -> int:
    """2 for successive days or evenly spaced firsts of months, 1 for other even steps, else 0.

    1 to 9 March can also be read as the 3rd of nine months, which is unlikely and scores lower.
    """
    if len(days) < 3:
        return 0
    gaps = set(np.diff(days).tolist())
    dates = [date.fromordinal(day) for day in days]
    month_gaps = set(np.diff([each.year * 12 + each.month for each in dates]).tolist())
    monthly = len(month_gaps) == len({each.day for each in dates}) == 1
    return 2 if gaps == {1} or (monthly and dates[0].day == 1) else int(monthly or len(gaps) == 1)
