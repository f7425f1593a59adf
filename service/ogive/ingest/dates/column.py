"""Reads a column of dates. Ambiguous ones are resolved from the whole column, or refused."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np

from ogive.engine.types import Array
from ogive.ingest import words
from ogive.ingest.dates.notations import Form, Stamp, full_year, months_before, months_stamp
from ogive.ingest.dates.orders import days_of, most_even, ordered, possible_orders
from ogive.ingest.dates.parts import in_second_year, season_start
from ogive.ingest.dates.patterns import (
    BUDDHIST_LEAD,
    BUDDHIST_YEAR,
    DAY_ALONE,
    KEYWORDS,
    recogniser,
)
from ogive.ingest.dates.periods import frequency_of, last_day
from ogive.ingest.grid import MOST_NOTES, Block, check_notes
from ogive.ingest.options import WeekSystem
from ogive.ingest.reading import Attempt
from ogive.series import Frequency
from ogive.wording import Message
from ogive.wording.message import quote

_ORDERS = ("dmy", "mdy", "ymd")
_LONG_NUMBER = re.compile(r"\d{4}")
# Written with two digits, these years could also be the Buddhist years for 2026 to 2032.
_ALSO_BUDDHIST = range(1969, 1976)
_UTC_EVENING = re.compile(r"[T ]2[1-3]:00:00(?:\.0+)?(?:Z|\+00:?00)$")


@dataclass(frozen=True)
class Times:
    """A position for each cell of `block`, NaN where it holds none."""

    block: Block
    positions: Array
    dated: bool = True
    frequency: Frequency | None = None


def read_dates(
    block: Block,
    attempt: Attempt,
    *,
    heading: str,
    whole: Callable[[], Block] | None = None,
    joined: bool = False,
) -> Times:
    """`heading` may tell weeks from months; `whole` adds the rows not selected, as evidence.

    `joined` means that the texts were joined from several columns, so 2020 3 may be a week.
    """
    if not attempt.options.aggregate:
        attempt.limits.check_points(len(block.cells) - MOST_NOTES)
    column = _DateColumn(block, attempt, heading)
    column.settle_order(whole)
    column.settle_pairs(joined)
    column.settle_short_months()
    column.settle_financial_years()
    column.settle_years()
    column.settle_season()
    column.drop_stray_numbers()
    system = column.week_system()
    days = np.full(len(block.cells), np.nan)
    for code, stamp in column.stamps.items():
        days[code] = last_day(stamp, system) or np.nan
    if column.stamps:
        attempt.report.date_format = next(iter(column.stamps.values())).pattern
    if column.stamps and all(_UTC_EVENING.search(block.texts[code]) for code in column.stamps):
        attempt.warn("utc_timestamps")
    frequency = column.frequency()
    if column.keyword not in KEYWORDS or column.keyword in ("ymd", frequency):
        attempt.used.add("date_format")
    return Times(block, days[block.codes], frequency=frequency)


class _DateColumn:
    def __init__(self, block: Block, attempt: Attempt, heading: str) -> None:
        self.block, self.attempt, self.heading = block, attempt, heading
        self.keyword = (attempt.options.date_format or "").lower()
        self.recognise = recogniser(attempt.options)
        self.stamps: dict[int, Stamp] = {}
        for code, text in enumerate(block.texts):
            if stamp := self.recognise(text):
                self.stamps[code] = stamp
            else:
                check_notes(code - len(self.stamps))

    def of_form(self, form: Form) -> dict[int, Stamp]:
        return {code: stamp for code, stamp in self.stamps.items() if stamp.form == form}

    def refusal(self, key: str, codes: Iterable[int], option: str, **fields: object) -> Exception:
        """Refuses the first cell that has one of these `codes`."""
        at = int(np.argmax(np.isin(self.block.codes, list(codes))))
        return self.block.refusal(key, at, option, **fields)

    def settle_order(self, whole: Callable[[], Block] | None) -> None:
        if not (unordered := self.of_form("unordered")):
            return
        if self.keyword in _ORDERS:
            self.attempt.used.add("date_format")
        order = self.keyword if self.keyword in _ORDERS else self._order(unordered, whole)
        typed = self.of_form("day")
        self.stamps |= {code: ordered(stamp, order) for code, stamp in unordered.items()}
        self._check_not_swapped(typed, [self.stamps[code] for code in unordered])

    def _order(self, unordered: dict[int, Stamp], whole: Callable[[], Block] | None) -> str:
        evidence = set(filter(None, map(self.recognise, (whole() if whole else self.block).texts)))
        orders = possible_orders(evidence)
        differing = [
            code
            for code, stamp in unordered.items()
            if len({ordered(stamp, order).numbers for order in orders}) > 1
        ]
        if not differing:
            return orders[0]
        ways = [Message(f"date_order.{order}") for order in orders]
        order, *as_good = most_even(orders, evidence)
        if as_good:
            raise self.refusal(
                "ambiguous_date.order", differing, "date_format", ways=ways, orders=orders
            )
        way = Message(f"date_order.{order}")
        self.attempt.warn("date_order_inferred", ways=ways, way=way, order=order)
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
        as_swapped, as_typed = days_of([*swapped, *written]), days_of([*typed.values(), *written])
        if as_swapped and as_typed and np.ptp(as_swapped) < np.ptp(as_typed):
            raise self.refusal("mixed_dates.swapped", typed, "date_format")

    def settle_pairs(self, joined: bool) -> None:
        if not (pairs := self.of_form("pair")):
            return
        seasons = all((year + 1) % 100 == number for _, (year, number), _ in pairs.values())
        if seasons and (len(pairs) > 1 or words.mentions(self.heading, words.SEASON)):
            raise self.refusal("bad_date.season", pairs, "date_format")
        weekly = self._pairs_are_weeks(pairs)
        if weekly is None and joined:
            raise self.refusal("ambiguous_date.month_or_week", pairs, "date_format")
        for code, (_, (year, number), pattern) in pairs.items():
            if weekly:
                self.stamps[code] = Stamp("week", (year, number), pattern.replace("%m", "%V"))
            elif month := months_stamp(year, number, 1, pattern):
                self.stamps[code] = month
            else:
                del self.stamps[code]

    def _pairs_are_weeks(self, pairs: dict[int, Stamp]) -> bool | None:
        if self.keyword in ("week", "month"):
            return self.keyword == "week"
        if words.mentions(self.heading, words.WEEK):
            return True
        if words.mentions(self.heading, words.MONTH):
            return False
        beyond_december = sum(stamp.numbers[1] > 12 for stamp in pairs.values())
        return True if beyond_december > 1 or self.attempt.options.week_system else None

    def settle_short_months(self) -> None:
        """Reads Mar-20 as March 2020, not 20 March, if the column then runs by month or quarter."""
        if not (short := self.of_form("short_month")):
            return
        for code, (_, (month, year), pattern) in short.items():
            self.stamps[code] = Stamp("months", (full_year(year), month, 1), pattern)
        months = sorted({full_year(year) * 12 + month for _, (month, year), _ in short.values()})
        gaps = np.diff(months)
        if self.keyword != "month" and not (gaps.size and np.isin(gaps, (1, 3)).mean() > 0.8):
            raise self.refusal("ambiguous_date.month_or_day", short, "date_format")

    def settle_financial_years(self) -> None:
        """2020Sep is a financial year in DHIS2's files, and a month beside other months."""
        named = self.of_form("year_from")
        months = {stamp.numbers[1] for stamp in named.values()}
        alone = len(months) == 1 and len(named) == len(self.stamps)
        # Elsewhere a single 2020Feb, 2020Aug or 2020Sep is likelier a month.
        is_year = self.attempt.report.dhis2 or (alone and (len(named) > 1 or months - {2, 8, 9}))
        for code, (_, (year, month), pattern) in named.items():
            self.stamps[code] = Stamp("months", (year, month, 1), pattern)
            if is_year and self.keyword != "month":
                numbers = year, months_before(month) + 12, 12
                self.stamps[code] = Stamp("months", numbers, "financial year")

    def settle_years(self) -> None:
        """Notes the use of `year` and `calendar`, and reads two-digit years in that calendar."""
        options, texts = self.attempt.options, self.block.texts
        is_buddhist, doubtful = options.calendar == "buddhist", None
        for code, stamp in self.stamps.items():
            text, (year, *rest) = texts[code], stamp.numbers
            if options.year and DAY_ALONE.fullmatch(text):
                self.attempt.used.add("year")
            elif is_buddhist and BUDDHIST_YEAR.search(text):
                self.attempt.used.add("calendar")
            elif _LONG_NUMBER.search(text):
                continue
            elif is_buddhist:
                self.attempt.used.add("calendar")
                self.stamps[code] = stamp._replace(
                    numbers=(2500 + year % 100 - BUDDHIST_LEAD, *rest)
                )
            elif year in _ALSO_BUDDHIST and not options.calendar:
                doubtful = text, year
        if doubtful:
            self.attempt.warn("century_assumed", text=quote(doubtful[0]), year=doubtful[1])

    def settle_season(self) -> None:
        """Moves days without a year to the season's second year, where they belong in it."""
        if not season_start(self.attempt.options.year or ""):
            return
        codes = [code for code in self.stamps if DAY_ALONE.fullmatch(self.block.texts[code])]
        codes.sort(key=self.block.first)
        marks = [f"M{self.stamps[code].numbers[1]}" for code in codes]
        for code, is_later in zip(codes, in_second_year(marks), strict=True):
            if is_later is None:
                raise self.refusal("ambiguous_date.either_year", [code], "year")
            year, *rest = self.stamps[code].numbers
            self.stamps[code] = self.stamps[code]._replace(numbers=(year + is_later, *rest))

    def drop_stray_numbers(self) -> None:
        """A bare number is a date if the caller says so, or if it falls in 1954 to 2064."""
        if self.keyword in ("excel", "unix"):
            self.attempt.used.update(["date_format"] if self.of_form("number") else [])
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
                fields = {"year": year, "week": week, "system": system.upper()}
                raise self.refusal("bad_date.no_such_week", [code], "week_system", **fields)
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
            self.attempt.warn("week_system_assumed.americas")
            return "cdc"
        if heading == "yearweek" and patterns == {"%Y-%V"}:
            self.attempt.warn("week_system_assumed.ecdc")
            return "iso"
        raise self.refusal("ambiguous_week", weeks, "week_system")

    def frequency(self) -> Frequency | None:
        codes: dict[Frequency | None, list[int]] = {}
        for code, stamp in self.stamps.items():
            codes.setdefault(frequency_of(stamp), []).append(code)
        ranked = sorted(codes, key=lambda frequency: -len(codes[frequency]))
        if len(ranked) > 1:
            period = Message(f"period.{ranked[0] or 'day'}")
            raise self.refusal("mixed_dates.periods", codes[ranked[1]], "where", period=period)
        return ranked[0] if ranked else None
