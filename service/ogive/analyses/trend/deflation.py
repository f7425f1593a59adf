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
            return f"the week to {points.label(self.week_end + 7 * number)}"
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
            named = ", ".join(
                self.own.label(number, self.index.points) for number in absent[:_LISTED]
            )
            more = f" and {absent.size - _LISTED} more" if absent.size > _LISTED else ""
            raise InvalidInput(
                "deflator_lacks_period",
                f"The price index {self.index.id} has no value for {named}{more}. "
                "Add it, or ask only for periods that the index covers.",
                pointer=pointer,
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
        span = f"The price index runs from {self.levels.min():.6g} to {self.levels.max():.6g}"
        if distance[other] - distance[base] < math.log(2):
            raise InvalidInput(
                "ambiguous_index_base",
                f"{span}, which suits neither base 1 nor base 100 alone. "
                "Give index_base or base_period.",
                pointer="/index_base",
            )
        message = f"{span}, so its base is taken as {base:g}. Give index_base to settle it."
        return base, Notice("index_base_inferred", message)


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
            raise _refusal(
                f"The price index {index.id} has frequency {own.frequency}, which cannot be "
                f"matched to periods of a {sales_frequency}. Use a monthly, quarterly or yearly "
                "index, or one with the frequency of the sales."
            )
        periods, parts = sales, round(sales.years / own.years)
    numbers, which, counts = np.unique(
        periods.numbers(points.positions), return_inverse=True, return_counts=True
    )
    means, whole = np.bincount(which, points.values) / counts, counts >= parts
    return Prices(index, own, periods, parts, numbers[whole], means[whole])


def _check(window: Window, index: Series) -> None:
    points = index.points
    if window.kind == "cumulative":
        raise _refusal(
            "A running total mixes the money of many periods, so no one price deflates it. "
            "Register the sales of each period as an incident or level series."
        )
    if not len(points) or points.has_several_paths:
        raise _refusal(f"The price index {index.id} must hold one path of observations.")
    if points.dated != window.points.dated:
        raise _refusal(
            f"The sales and the price index {index.id} must both have dates, or both have t."
        )
    if (points.values <= 0).any():
        where = points.label(points.positions[np.argmax(points.values <= 0)])
        raise _refusal(f"The price index {index.id} is not positive at {where}.")


def _refusal(detail: str) -> InvalidInput:
    return InvalidInput("invalid_deflator", detail, pointer="/deflator")
