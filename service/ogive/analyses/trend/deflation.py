"""Prices by calendar period: turning nominal money into constant money, and back."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ogive.analyses.window import Window
from ogive.engine.types import Array, Notice
from ogive.errors import InvalidInput
from ogive.series import Frequency, Points, Series
from ogive.series.calendar import DAYS_IN, MONTHS_IN, period_numbers
from ogive.series.meaning import Meaning
from ogive.wording.message import Message, first_few

_LISTED = 5


@dataclass(frozen=True)
class Numbering:
    """Numbers the periods of a frequency consecutively. A week ends on `week_end`'s weekday."""

    dated: bool
    frequency: Frequency | None
    week_end: float = 0.0

    def numbers(self, positions: Array) -> Array:
        if not self.dated:
            return np.array([float(f"{t:.12g}") for t in positions])
        if months := MONTHS_IN.get(self.frequency):
            return (period_numbers(positions, self.frequency) + 1970 * 12 // months).astype(float)
        return np.ceil((positions - self.week_end) / 7) if self.frequency == "week" else positions

    @property
    def years(self) -> float:
        """The length of one period. Without dates, a unit of t stands for a year."""
        return DAYS_IN.get(self.frequency, 1.0) / DAYS_IN["year"] if self.dated else 1.0

    def label(self, number: float, points: Points) -> str:
        if self.dated and (months := MONTHS_IN.get(self.frequency)):
            year, part = divmod(int(number), 12 // months)
            return {12: f"{year}", 3: f"{year}-Q{part + 1}", 1: f"{year}-{part + 1:02}"}[months]
        if self.dated and self.frequency == "week":
            return Message("week_to", day=points.label(self.week_end + 7 * number))
        return points.label(number)


@dataclass(frozen=True)
class Prices:
    """The index `levels` of the `known` periods.

    A period that is made of `parts` of the index's `own` periods is known only if they all are.
    """

    index: Series
    own: Numbering
    periods: Numbering
    parts: int
    known: Array
    levels: Array

    def at(self, positions: Array, *, pointer: str = "/deflator") -> Array:
        wanted = self.periods.numbers(positions)
        lacking = np.setdiff1d(wanted, self.known)
        if lacking.size:
            needed = (lacking[:, None] * self.parts + np.arange(self.parts)).ravel()
            absent = np.setdiff1d(needed, self.own.numbers(self.index.points.positions))
            labels = [self.own.label(number, self.index.points) for number in absent[:_LISTED]]
            named = first_few(labels, absent.size)
            raise InvalidInput(
                "deflator_lacks_period", pointer=pointer, id=self.index.id, periods=named
            )
        return self.levels[np.searchsorted(self.known, wanted)]

    def until(self, position: float) -> "Prices":
        keep = self.known <= self.periods.numbers(np.array([position]))[0]
        return replace(self, known=self.known[keep], levels=self.levels[keep])

    def expected(self, positions: Array, *, inflation: float) -> Array:
        """The last known level, times the yearly `inflation` compounded since then."""
        wanted = self.periods.numbers(positions)
        last = np.searchsorted(self.known, wanted, side="right") - 1
        with np.errstate(over="ignore"):
            change = (1 + inflation) ** ((wanted - self.known[last]) * self.periods.years)
            return np.asarray(self.levels[last] * change)

    def inferred_base(self) -> tuple[float, Notice]:
        """Whichever of 1 and 100 the index comes clearly nearer to."""
        distance = {base: float(np.abs(np.log(self.levels / base)).min()) for base in (1.0, 100.0)}
        base, other = sorted(distance, key=distance.__getitem__)
        low, high = self.levels.min(), self.levels.max()
        if distance[other] - distance[base] < math.log(2):
            raise InvalidInput("ambiguous_index_base", pointer="/index_base", low=low, high=high)
        return base, Notice.of("index_base_inferred", low=low, high=high, base=base)


def priced_days(meaning: Meaning, positions: Array) -> Array:
    """A week has the price of its last day, however it is dated."""
    return meaning.last_days(positions) if meaning.frequency == "week" else positions


def prices_for(window: Window, index: Series) -> Prices:
    """The index by the longer of its own periods and the sales'; shorter ones are averaged."""
    _check(window, index)
    points = replace(index.points, positions=priced_days(index.meaning, index.points.positions))
    index, sales_frequency = replace(index, points=points), window.timeline.frequency
    own = Numbering(points.dated, index.frequency or sales_frequency, float(points.positions[0]))
    periods, parts = own, 1
    if points.dated and (sales := Numbering(True, sales_frequency)).years > own.years:
        if own.frequency not in MONTHS_IN:
            given, wanted = (Message(f"period.{one.frequency}") for one in (own, sales))
            raise _refusal("invalid_deflator.frequency", id=index.id, given=given, wanted=wanted)
        periods, parts = sales, round(sales.years / own.years)
    numbers, which, counts = np.unique(
        periods.numbers(points.positions), return_inverse=True, return_counts=True
    )
    means, whole = np.bincount(which, points.values) / counts, counts >= parts
    return Prices(index, own, periods, parts, numbers[whole], means[whole])


def _check(window: Window, index: Series) -> None:
    points = index.points
    if window.kind == "cumulative":
        raise _refusal("invalid_deflator.cumulative")
    if not len(points) or points.has_several_paths:
        raise _refusal("invalid_deflator.paths", id=index.id)
    if points.dated != window.points.dated:
        raise _refusal("invalid_deflator.axes", id=index.id)
    if (points.values <= 0).any():
        where = points.label(points.positions[np.argmax(points.values <= 0)])
        raise _refusal("invalid_deflator.not_positive", id=index.id, at=where)


def _refusal(key: str, /, **fields: object) -> InvalidInput:
    return InvalidInput(key, pointer="/deflator", **fields)
