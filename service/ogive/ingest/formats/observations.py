"""Reads the API's own JSON. A program wrote it, so anything odd is refused, not guessed at."""

import re
from datetime import date
from functools import reduce
from typing import TypeGuard

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest.dates.notations import Stamp, is_year, months_stamp, recognise
from ogive.ingest.dates.periods import frequency_of, last_day
from ogive.ingest.errors import NotTheData
from ogive.ingest.formats.json_text import pointer_to
from ogive.ingest.options import LARGEST_NUMBER, LONGEST_NAME
from ogive.ingest.reading import Attempt, FoundSeries, moment
from ogive.series import Frequency, Points
from ogive.series.source import Source
from ogive.series.timing import span_of
from ogive.wording import Message
from ogive.wording.message import quote

_MEMBERS = frozenset({"date", "t", "value", "path"})
_FOR_TABLES = ("columns_named", "date_format", "aggregate", "fills_zeros", "zero", "year", "date")
_ISO_MONTH = re.compile(r"\d{4}-\d\d")
_YEAR_FIRST = ("%Y-%m-%d", "%G-W%V", "%Y-Q%q")


def is_own(document: object, attempt: Attempt) -> TypeGuard[dict[str, object]]:
    """Whether this is the API's own JSON. With options for columns it is read as a table."""
    options = attempt.options
    described = attempt.many or any(getattr(options, name) for name in _FOR_TABLES)
    return isinstance(document, dict) and "observations" in document and not described


def read_observations(items: object, attempt: Attempt) -> FoundSeries:
    if not isinstance(items, list):
        raise _refusal("bad_observation.not_an_array")
    attempt.limits.check_points(len(items))
    times = _Times(attempt)
    seen: dict[tuple[str, float], tuple[int, float]] = {}
    blank: set[tuple[str, float]] = set()
    for index, item in enumerate(items):
        _check_members(item, index)
        key = _path(item, index), times.position(item, index)
        if item["value"] is None:
            blank.add(key)
            continue
        value = _number(item, "value", index)
        earlier, known = seen.setdefault(key, (index, value))
        if known != value:
            at = moment(key[1], dated=times.name == "date")
            raise _refusal(
                "duplicate_date.json", index, at=at, known=known, earlier=earlier, value=value
            )
        attempt.report.repeated_values += earlier != index
    if not seen:
        raise NotTheData("no_observations.json", pointer="/observations")
    paths, positions = zip(*seen, strict=True)
    values = [value for _, value in seen.values()]
    dated, report = times.name == "date", attempt.report
    report.value_column, report.blank_values = "value", len(blank - seen.keys())
    report.date_column, report.t_column = ("date", None) if dated else (None, "t")
    report.path_column = "path" if any(paths) else None
    points = Points.sorted(positions, values, paths if any(paths) else None, dated=dated)
    rows = np.array([seen[place][0] + 1 for place in sorted(seen)])
    given = np.array([position for _, position in (*seen, *blank)], dtype=np.float64)
    source = Source(span_of(given, dated=dated), rows, "/observations")
    return FoundSeries((), points, times.frequency, report.blank_values, source=source)


def _refusal(key: str, *path: str | int, **fields: object) -> InvalidInput:
    return InvalidInput(key, pointer=reduce(pointer_to, path, "/observations"), **fields)


def _check_members(item: object, index: int) -> None:
    if not isinstance(item, dict):
        raise _refusal("bad_observation.not_an_object", index)
    if not item.keys() <= _MEMBERS:
        raise _refusal("bad_observation.unknown_member", index, min(item.keys() - _MEMBERS))
    if "value" not in item:
        raise _refusal("bad_observation.no_value", index, "value")


def _path(item: dict[str, object], index: int) -> str:
    path = item.get("path")
    if path is None:
        return ""
    if type(path) not in (str, int) or len(str(path)) > LONGEST_NAME:
        raise _refusal("bad_observation.path", index, "path", most=LONGEST_NAME)
    return str(path)


def _number(item: dict[str, object], name: str, index: int) -> float:
    number = item[name]
    if isinstance(number, bool) or not isinstance(number, int | float):
        raise _refusal("bad_number.json", index, name)
    if not abs(number) <= LARGEST_NUMBER:
        raise _refusal("bad_number.json_size", index, name, most=LARGEST_NUMBER)
    return float(number)


class _Times:
    """The first observation decides between date and t, and on the kind of period."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.name = ""
        self.frequency: Frequency | None = None

    def position(self, item: dict[str, object], index: int) -> float:
        written = item.get("date")
        if (written is None) == (item.get("t") is None):
            raise _refusal("bad_observation.no_time", index)
        name = "t" if written is None else "date"
        self.name = self.name or name
        if name != self.name:
            raise _refusal("bad_observation.other_time", index, name, earlier=self.name)
        if written is None:
            return _number(item, "t", index)
        day, frequency = self._day(written, index)
        if index and frequency != self.frequency:
            period = Message(f"period.{self.frequency or 'day'}")
            raise _refusal("mixed_dates.json", index, "date", period=period)
        self.frequency = frequency
        return day

    def _day(self, written: object, index: int) -> tuple[int, Frequency | None]:
        stamp = _iso_stamp(written) if isinstance(written, str) else None
        system = self.attempt.options.week_system or "iso"
        if not (stamp and (day := last_day(stamp, system))):
            if isinstance(written, str):
                raise _refusal("bad_date.json_text", index, "date", text=quote(written))
            raise _refusal("bad_date.json_type", index, "date")
        frequency = frequency_of(stamp)
        if not index:
            self.attempt.report.date_format = stamp.pattern
            self.attempt.report.week_system = system if frequency == "week" else None
        return day, frequency


def _iso_stamp(text: str) -> Stamp | None:
    if len(text) == 10 and text[7] == "-":
        try:
            day = date.fromisoformat(text)
        except ValueError:
            return None
        return Stamp("day", (day.year, day.month, day.day), "%Y-%m-%d")
    if _ISO_MONTH.fullmatch(text):
        return months_stamp(int(text[:4]), int(text[5:]), 1, "%Y-%m")
    stamp = recognise(text)
    return stamp if stamp and (stamp.pattern.startswith(_YEAR_FIRST) or is_year(text)) else None
