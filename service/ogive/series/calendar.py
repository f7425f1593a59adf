"""Frequencies, and the mapping between dates and the model time t."""

import math
from calendar import monthrange
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ogive.engine.types import Array

Frequency = Literal["day", "week", "month", "quarter", "year", "irregular"]

MONTHS_IN: dict[Frequency | None, int] = {"month": 1, "quarter": 3, "year": 12}
DAYS_IN: dict[Frequency | None, float] = {
    "week": 7.0,
    **{frequency: 365.25 * months / 12 for frequency, months in MONTHS_IN.items()},
}
# Up to this many dates are written faster one by one.
_FEW_DATES = 16
_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_LAST_DAY = date.max.toordinal()


def _month_numbers(days: Array) -> NDArray[np.int64]:
    """Months since January 1970."""
    stamps = (days.astype(np.int64) - _UNIX_EPOCH).astype("datetime64[D]")
    return stamps.astype("datetime64[M]").astype(np.int64)


def period_numbers(days: Array, frequency: Frequency | None) -> NDArray[np.int64]:
    return _month_numbers(days) // MONTHS_IN[frequency]


def add_months(days: Array, months: int) -> Array:
    """The first day of the month that is so many `months` after that of each of `days`."""
    firsts = (_month_numbers(days) + months).astype("datetime64[M]").astype("datetime64[D]")
    return np.asarray(firsts.astype(np.int64) + _UNIX_EPOCH, dtype=np.float64)


def is_first_of_month(days: Array) -> NDArray[np.bool_]:
    return np.asarray(add_months(days, 0) == days)


def first_days(days: Array, frequency: Frequency | None) -> Array:
    """Of the weeks, months, quarters or years that end on these `days`."""
    return days - 6 if frequency == "week" else add_months(days, 1 - MONTHS_IN[frequency])


def last_days(days: Array, frequency: Frequency | None) -> Array:
    """Of the weeks, months, quarters or years that begin on these `days`."""
    ends = days + 6 if frequency == "week" else add_months(days, MONTHS_IN[frequency]) - 1
    return np.minimum(ends, _LAST_DAY)


def _days_and_lengths(days: Array) -> list[tuple[int, int]]:
    dates = (date.fromordinal(int(day)) for day in days)
    return [(day.day, monthrange(day.year, day.month)[1]) for day in dates]


def _day_of_month(days: Array) -> int:
    """31 if all are the ends of their months."""
    pairs = _days_and_lengths(days)
    return 31 if all(day == length for day, length in pairs) else max(day for day, _ in pairs)


def _keeps_day_of_month(days: Array) -> bool:
    kept = _day_of_month(days)
    return all(day == min(kept, length) for day, length in _days_and_lengths(days))


def infer_frequency(positions: Array, *, dated: bool) -> Frequency | None:
    """The spacing that the `positions` keep, gaps allowed. They are day ordinals if `dated`.

    None for a single position, or for evenly spaced t.
    """
    distinct = np.unique(positions)
    gaps = np.diff(distinct)
    if gaps.size == 0:
        return None
    if not dated:
        steps = gaps / np.median(gaps)
        return None if np.allclose(steps, np.maximum(np.round(steps), 1)) else "irregular"
    if gaps.min() >= 28 and _keeps_day_of_month(distinct):
        months = np.gcd.reduce(np.diff(_month_numbers(distinct)))
        return "year" if months % 12 == 0 else "quarter" if months % 3 == 0 else "month"
    if not (gaps % 7).any():
        return "week"
    return "day" if np.mean(gaps == 1) >= 0.5 else "irregular"


def off_calendar(days: Array, frequency: Frequency) -> tuple[float, float] | None:
    """Two neighbouring dates that cannot both belong to a series of this frequency, if any."""
    distinct = np.unique(days)
    if frequency == "week":
        clashes = np.diff(distinct) % 7 != 0
    elif frequency in MONTHS_IN:
        clashes = np.diff(period_numbers(distinct, frequency)) == 0
    else:
        return None
    if not clashes.any():
        return None
    first = int(np.argmax(clashes))
    return float(distinct[first]), float(distinct[first + 1])


@dataclass(frozen=True)
class Timeline:
    """Maps positions to t and t back to dates.

    In a dated series t counts periods of the frequency (days if it is irregular), and the date
    `origin` is t = `first_t`. A numeric t is used as it is. `step` is one step of the series in t.
    Months, quarters and years are dated on `day_of_month`, or on the last day of a shorter month.
    With `by_start` the dates are the first days of their periods.
    """

    dated: bool
    frequency: Frequency | None
    origin: float
    first_t: float = 1.0
    step: float = 1.0
    day_of_month: int = 31
    by_start: bool = False

    @classmethod
    def of(
        cls, positions: Array, frequency: Frequency | None, *, dated: bool, first_t: float = 1.0
    ) -> "Timeline":
        """For `positions` of a `frequency`: day ordinals from t = `first_t` if `dated`, else t."""
        origin = float(positions.min())
        if dated and frequency in MONTHS_IN:
            return cls(True, frequency, origin, first_t, day_of_month=_day_of_month(positions))
        if dated:
            return cls(True, frequency, origin, first_t)
        gaps = np.diff(np.unique(positions))
        # The lower median is a gap that occurs, and the rounding undoes 0.3 - 0.2 != 0.1.
        step = float(f"{np.sort(gaps)[(gaps.size - 1) // 2]:.12g}") if gaps.size else 1.0
        return cls(False, frequency, origin, origin, step)

    @property
    def days_per_step(self) -> int | None:
        """1 or 7, or None where steps are months or there are no dates."""
        if not self.dated or self.frequency in MONTHS_IN:
            return None
        return 7 if self.frequency == "week" else 1

    @property
    def by_end(self) -> "Timeline":
        """The same t on the last days of the periods. A moment, such as a peak, is dated by it."""
        if not self.by_start:
            return self
        (origin,) = last_days(np.array([self.origin]), self.frequency).tolist()
        return replace(self, origin=origin, day_of_month=31, by_start=False)

    def t(self, positions: Array) -> Array:
        """The t of these `positions`."""
        if not self.dated:
            return positions
        if days := self.days_per_step:
            return (positions - self.origin) / days + self.first_t
        periods = period_numbers(np.r_[self.origin, positions], self.frequency)
        return np.asarray(periods[1:] - periods[0] + self.first_t, dtype=np.float64)

    def future(self, last_t: float, horizon: int) -> Array:
        """The t of the `horizon` steps after `last_t`."""
        return last_t + self.step * np.arange(1, horizon + 1, dtype=np.float64)

    def date(self, t: float | None) -> str | None:
        """The ISO day nearest to `t`; None without dates, or beyond the years 1 to 9999."""
        if not self.dated or t is None or not abs(t - self.first_t) < _LAST_DAY:
            return None
        steps = t - self.first_t
        if days := self.days_per_step:
            day = self.origin + steps * days
        else:
            whole = math.floor(steps)
            day = self._period_day(whole)
            if steps > whole:
                day += (self._period_day(whole + 1) - day) * (steps - whole)
        return (
            date.fromordinal(math.floor(day + 0.5)).isoformat() if 1 <= day <= _LAST_DAY else None
        )

    def dates(self, t: Array) -> list[str | None]:
        """As `date`, for each of `t`."""
        if (days := self.days_per_step) and t.size > _FEW_DATES:
            ordinals = np.floor(self.origin + (t - self.first_t) * days + 0.5)
            if ((ordinals >= 1) & (ordinals <= _LAST_DAY)).all():
                stamps = (ordinals.astype(np.int64) - _UNIX_EPOCH).astype("datetime64[D]")
                return list(stamps.astype(str).tolist())
        return [self.date(value) for value in t.tolist()]

    def _period_day(self, steps: int) -> float:
        first = date.fromordinal(int(self.origin))
        months = first.year * 12 + first.month - 1 + steps * MONTHS_IN[self.frequency]
        year, month = months // 12, months % 12 + 1
        if not date.min.year <= year <= date.max.year:
            return math.nan
        return date(year, month, min(self.day_of_month, monthrange(year, month)[1])).toordinal()
