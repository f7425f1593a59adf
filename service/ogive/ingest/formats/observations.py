"""The API's own JSON, read strictly: a program wrote it, so anything odd is a fault to report."""

import re
from datetime import date
from typing import TypeGuard

import numpy as np

from ogive.errors import InvalidInput
from ogive.ingest.dates.notations import Stamp, is_year, months_stamp, recognise
from ogive.ingest.dates.periods import frequency_of, last_day
from ogive.ingest.formats.json_text import pointer_to
from ogive.ingest.options import LARGEST_NUMBER, LONGEST_NAME
from ogive.ingest.reading import Attempt, FoundSeries
from ogive.series import Frequency, Points
from ogive.series.points import position_cell
from ogive.series.source import Source
from ogive.series.timing import span_of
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
        raise _refusal("", "must be an array.")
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
            detail = (
                f"The time {position_cell(key[1], dated=times.name == 'date')} has two values: "
                f"{known:.15g} at /observations/{earlier} and {value:.15g} at "
                f"/observations/{index}. Keep one."
            )
            raise InvalidInput("duplicate_date", detail, pointer=f"/observations/{index}")
        attempt.report.repeated_values += earlier != index
    if not seen:
        raise _refusal("", "holds no values.", "no_observations")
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


def _refusal(place: str, cause: str, code: str = "bad_observation") -> InvalidInput:
    pointer = f"/observations{place}"
    return InvalidInput(code, f"{pointer} {cause}", pointer=pointer)


def _check_members(item: object, index: int) -> None:
    if not isinstance(item, dict):
        raise _refusal(f"/{index}", 'must be an object such as {"date": "2020-03-13", "value": 1}.')
    if not item.keys() <= _MEMBERS:
        unknown = min(item.keys() - _MEMBERS)
        cause = "is not one of date, t, value and path. To read other members, give `value_column`."
        raise _refusal(pointer_to(f"/{index}", unknown), cause)
    if "value" not in item:
        raise _refusal(f"/{index}/value", "is required; null stands for a missing value.")


def _path(item: dict[str, object], index: int) -> str:
    path = item.get("path")
    if path is None:
        return ""
    if type(path) not in (str, int) or len(str(path)) > LONGEST_NAME:
        raise _refusal(f"/{index}/path", f"must be text of at most {LONGEST_NAME} characters.")
    return str(path)


def _number(item: dict[str, object], name: str, index: int) -> float:
    number = item[name]
    if isinstance(number, bool) or not isinstance(number, int | float):
        raise _refusal(f"/{index}/{name}", "must be a number.", "bad_number")
    if not abs(number) <= LARGEST_NUMBER:
        cause = f"must be finite and within {LARGEST_NUMBER:g} in size."
        raise _refusal(f"/{index}/{name}", cause, "bad_number")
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
            raise _refusal(f"/{index}", "must have either a date or a number t.")
        name = "t" if written is None else "date"
        self.name = self.name or name
        if name != self.name:
            raise _refusal(f"/{index}/{name}", f"follows observations that have {self.name}.")
        if written is None:
            return _number(item, "t", index)
        day, frequency = self._day(written, index)
        if index and frequency != self.frequency:
            cause = f"is not a {self.frequency or 'day'} like the dates before it."
            raise _refusal(f"/{index}/date", cause, "mixed_dates")
        self.frequency = frequency
        return day

    def _day(self, written: object, index: int) -> tuple[int, Frequency | None]:
        stamp = _iso_stamp(written) if isinstance(written, str) else None
        system = self.attempt.options.week_system or "iso"
        if not (stamp and (day := last_day(stamp, system))):
            shown = f"{quote(written)} is not" if isinstance(written, str) else "It must be"
            cause = f"is wrong. {shown} an ISO 8601 date in text, such as 2020-03-13."
            raise _refusal(f"/{index}/date", cause, "bad_date")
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
