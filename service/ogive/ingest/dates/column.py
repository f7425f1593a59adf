"""A column of dates: what single texts leave open is settled from all of them, or refused."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np

from ogive.engine.types import Array
from ogive.ingest import words
from ogive.ingest.dates.notations import Form, Stamp, full_year, months_stamp
from ogive.ingest.dates.patterns import recogniser
from ogive.ingest.dates.periods import frequency_of, last_day
from ogive.ingest.grid import MOST_NOTES, Block, check_notes
from ogive.ingest.options import WeekSystem
from ogive.ingest.reading import Attempt
from ogive.series import Frequency

_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_UTC_EVENING = re.compile(r"[T ]2[1-3]:00:00(?:\.0+)?(?:Z|\+00:?00)$")


@dataclass(frozen=True)
class Times:
    """A position for each cell of `block`, NaN where it holds none."""

    block: Block
    positions: Array
    dated: bool = True
    frequency: Frequency | None = None


def read_dates(
    block: Block, attempt: Attempt, *, heading: str, whole: Callable[[], Block] | None = None
) -> Times:
    """`heading` may tell weeks from months; `whole` adds the rows not selected, as evidence."""
    attempt.limits.check_points(len(block.cells) - MOST_NOTES)
    column = _DateColumn(block, attempt, heading)
    column.settle_order(whole)
    column.settle_pairs()
    column.settle_short_months()
    column.drop_stray_numbers()
    system = column.week_system()
    days = np.full(len(block.cells), np.nan)
    for code, stamp in column.stamps.items():
        days[code] = last_day(stamp, system) or np.nan
    if column.stamps:
        attempt.report.date_format = next(iter(column.stamps.values())).pattern
    if column.stamps and all(_UTC_EVENING.search(block.texts[code]) for code in column.stamps):
        message = (
            "Every time is late in the evening in UTC, as midnight further east would be. The "
            "dates were taken as written, and may be a day early."
        )
        attempt.warn("utc_timestamps", message)
    return Times(block, days[block.codes], frequency=column.frequency())


class _DateColumn:
    def __init__(self, block: Block, attempt: Attempt, heading: str) -> None:
        self.block, self.attempt, self.heading = block, attempt, heading
        self.keyword = (attempt.options.date_format or "").lower()
        self.recognise = recogniser(attempt.options.date_format)
        self.stamps: dict[int, Stamp] = {}
        for code, text in enumerate(block.texts):
            if stamp := self.recognise(text):
                self.stamps[code] = stamp
            else:
                check_notes(code - len(self.stamps))

    def of_form(self, form: Form) -> dict[int, Stamp]:
        return {code: stamp for code, stamp in self.stamps.items() if stamp.form == form}

    def refusal(self, codes: Iterable[int], code: str, cause: str, option: str) -> Exception:
        at = int(np.argmax(np.isin(self.block.codes, list(codes))))
        return self.block.refusal(at, code, cause, option)

    def settle_order(self, whole: Callable[[], Block] | None) -> None:
        if not (unordered := self.of_form("unordered")):
            return
        order = self.keyword if self.keyword in _ORDER_NAMES else self._order(unordered, whole)
        typed = self.of_form("day")
        self.stamps |= {code: _ordered(stamp, order) for code, stamp in unordered.items()}
        self._check_not_swapped(typed, [self.stamps[code] for code in unordered])

    def _order(self, unordered: dict[int, Stamp], whole: Callable[[], Block] | None) -> str:
        evidence = set(filter(None, map(self.recognise, (whole() if whole else self.block).texts)))
        orders = _possible_orders(evidence)
        differing = [
            code
            for code, stamp in unordered.items()
            if len({_ordered(stamp, order).numbers for order in orders}) > 1
        ]
        if not differing:
            return orders[0]
        ways = " or ".join(_ORDER_NAMES[order] for order in orders)
        order, *as_good = _most_even(orders, evidence)
        if as_good:
            cause = (
                f"can be read {ways}, and the other dates do not settle it. "
                f"Give `date_format`: {' or '.join(orders)}."
            )
            raise self.refusal(differing, "ambiguous_date", cause, "date_format")
        message = (
            f"The dates can be read {ways}, and were read {_ORDER_NAMES[order]} because that "
            f"spaces them evenly. Give `date_format={order}` to settle it."
        )
        self.attempt.warn("date_order_inferred", message)
        return order

    def _check_not_swapped(self, typed: dict[int, Stamp], written: list[Stamp]) -> None:
        """A spreadsheet in another locale swaps day and month where it can, and leaves the rest."""
        days = [stamp.numbers[2] for stamp in written]
        if not typed or min(days) <= 12 or any(each.numbers[2] > 12 for each in typed.values()):
            return
        swapped = [
            Stamp("day", (year, day, month), "")
            for year, month, day in (stamp.numbers for stamp in typed.values())
        ]
        as_swapped, as_typed = _days([*swapped, *written]), _days([*typed.values(), *written])
        if as_swapped and as_typed and np.ptp(as_swapped) < np.ptp(as_typed):
            cause = (
                "is among dates that a spreadsheet seems to have converted with day and month "
                "swapped, leaving those after the 12th as text. Write all the dates one way."
            )
            raise self.refusal(typed, "mixed_dates", cause, "date_format")

    def settle_pairs(self) -> None:
        if not (pairs := self.of_form("pair")):
            return
        seasons = all((year + 1) % 100 == number for _, (year, number), _ in pairs.values())
        if seasons and len(pairs) > 1:
            cause = "seems to be a season that spans two years. Write one year, or its last day."
            raise self.refusal(pairs, "bad_date", cause, "date_format")
        weekly = self._pairs_are_weeks(pairs)
        for code, (_, (year, number), pattern) in pairs.items():
            if weekly:
                self.stamps[code] = Stamp("week", (year, number), pattern.replace("%m", "%V"))
            elif month := months_stamp(year, number, 1, pattern):
                self.stamps[code] = month
            else:
                del self.stamps[code]

    def _pairs_are_weeks(self, pairs: dict[int, Stamp]) -> bool:
        if self.keyword in ("week", "month"):
            return self.keyword == "week"
        if words.mentions(self.heading, words.WEEK):
            return True
        if words.mentions(self.heading, words.MONTH):
            return False
        beyond_december = sum(stamp.numbers[1] > 12 for stamp in pairs.values())
        return beyond_december > 1 or self.attempt.options.week_system is not None

    def settle_short_months(self) -> None:
        """Reads Mar-20 as March 2020, not 20 March, if the column then runs by month or quarter."""
        if not (short := self.of_form("short_month")):
            return
        for code, (_, (month, year), pattern) in short.items():
            self.stamps[code] = Stamp("months", (full_year(year), month, 1), pattern)
        months = sorted({full_year(year) * 12 + month for _, (month, year), _ in short.values()})
        gaps = np.diff(months)
        if self.keyword != "month" and not (gaps.size and np.isin(gaps, (1, 3)).mean() > 0.8):
            cause = (
                "may be a month and year, or a day without its year. Write the year in full, "
                "or give `date_format=month`."
            )
            raise self.refusal(short, "ambiguous_date", cause, "date_format")

    def drop_stray_numbers(self) -> None:
        """A bare number is a date if the caller says so, or if it falls in 1954 to 2064."""
        if self.keyword in ("excel", "unix"):
            return
        for code, stamp in self.of_form("number").items():
            if not 1954 <= date.fromordinal(last_day(stamp) or 1).year <= 2064:
                del self.stamps[code]

    def week_system(self) -> WeekSystem:
        weeks = {code: week for code, week in self.of_form("week").items() if frequency_of(week)}
        if not weeks:
            return "iso"
        system = self.attempt.options.week_system or self._implied_system(weeks)
        self.attempt.report.week_system = system
        for code, stamp in weeks.items():
            if last_day(stamp, system) is None:
                year, week = stamp.numbers
                cause = f"names week {week}, which {year} does not have in {system.upper()} weeks."
                raise self.refusal([code], "bad_date", cause, "week_system")
        return system

    def _implied_system(self, weeks: dict[int, Stamp]) -> WeekSystem:
        heading = words.squeeze(self.heading)
        if "mmwr" in heading or "cdc" in words.words_of(self.heading):
            return "cdc"
        patterns = {stamp.pattern for stamp in weeks.values()}
        if "iso" in heading or all(each.startswith(("%G", "%Y-W", "%YW")) for each in patterns):
            return "iso"
        systems: list[WeekSystem] = ["iso", "cdc"]
        fitting = [each for each in systems if all(last_day(w, each) for w in weeks.values())]
        if len(fitting) == 1:
            return fitting[0]
        written = words.words_of(f"{self.heading} {self.block.texts[next(iter(weeks))]}")
        if any(word.rstrip("0123456789") in ("se", "ew") or "epi" in word for word in written):
            return self._assume("cdc", "Sunday to Saturday, as in the Americas")
        if heading == "yearweek" and patterns == {"%Y-%V"}:
            return self._assume("iso", "Monday to Sunday, as ECDC writes them")
        cause = (
            "is a week, and the file does not say how weeks are numbered. Give `week_system=iso` "
            "(Monday to Sunday) or `week_system=cdc` (Sunday to Saturday)."
        )
        raise self.refusal(weeks, "ambiguous_week", cause, "week_system")

    def _assume(self, system: WeekSystem, meaning: str) -> WeekSystem:
        message = f"Weeks were taken to run from {meaning}. Give `week_system` to settle it."
        self.attempt.warn("week_system_assumed", message)
        return system

    def frequency(self) -> Frequency | None:
        codes: dict[Frequency | None, list[int]] = {}
        for code, stamp in self.stamps.items():
            codes.setdefault(frequency_of(stamp), []).append(code)
        ranked = sorted(codes, key=lambda frequency: -len(codes[frequency]))
        if len(ranked) > 1:
            cause = f"is not a {ranked[0] or 'day'} like the others. Send one kind of period."
            raise self.refusal(codes[ranked[1]], "mixed_dates", cause, "where")
        return ranked[0] if ranked else None


def _ordered(stamp: Stamp, order: str) -> Stamp:
    if stamp.form != "unordered":
        return stamp
    year, month, day = (stamp.numbers[order.index(part)] for part in "ymd")
    pattern = stamp.pattern.format(*(f"%{part}" for part in order))
    return Stamp("day", (full_year(year), month, day), pattern)


def _days(stamps: Iterable[Stamp]) -> list[int]:
    return sorted({day for stamp in stamps if (day := last_day(stamp))})


def _possible_orders(stamps: set[Stamp]) -> list[str]:
    """The orders that the most dates fit."""
    unordered = [stamp for stamp in stamps if stamp.form == "unordered"]
    firsts, _, thirds = (set(part) for part in zip(*(s.numbers for s in unordered), strict=True))
    orders = ["dmy", "mdy"]
    # 20-03-01 may have its year first, but only a field that changes slowly can be a year.
    if len(firsts) < len(thirds) and max(thirds) <= 31 and min(firsts) > 12:
        orders.append("ymd")
    fits = {
        order: sum(last_day(_ordered(stamp, order)) is not None for stamp in unordered)
        for order in orders
    }
    orders = [order for order in orders if fits[order] == max(fits.values())]
    return orders if fits[orders[0]] else orders[:1]


def _most_even(orders: list[str], stamps: set[Stamp]) -> list[str]:
    days = [stamp for stamp in stamps if stamp.form in ("day", "unordered")]
    marks = {order: _evenness(_days(_ordered(day, order) for day in days)) for order in orders}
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
