"""The CSV files that Chap and its models exchange."""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Literal

from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.series import Points, Series
from ogive.wording.message import Message, quote

_UNREPORTED = ("", "na", "nan")


@dataclass(frozen=True)
class Entry:
    """A location and period. `text` is the period as written, and `day` dates it."""

    location: str
    text: str
    frequency: Literal["week", "month"]
    day: date


def read_wanted(file: Path) -> list[Entry]:
    return [entry for entry, _, _ in _entries(file, ())]


def read_cases(file: Path) -> dict[str, Series]:
    """By location. One with no count at all is left out."""
    counts: dict[str, dict[int, float]] = defaultdict(dict)
    for entry, row, line in _entries(file, ("disease_cases",)):
        if (text := row["disease_cases"].strip()).lower() not in _UNREPORTED:
            counts[entry.location][entry.day.toordinal()] = _count(text, file, line)
    return {
        location: Series(location, "incident", entry.frequency, points)
        for location, own in counts.items()
        for points in [Points.sorted(list(own), list(own.values()), dated=True)]
    }


def write_samples(file: Path, wanted: Sequence[Entry], samples: Array) -> None:
    """`samples` has a row for each entry `wanted`."""
    with file.open("w", newline="", encoding="utf-8") as handle:
        writer = csv.writer(handle)
        names = (f"sample_{number}" for number in range(samples.shape[1]))
        writer.writerow(["time_period", "location", *names])
        for entry, draws in zip(wanted, samples.tolist(), strict=True):
            writer.writerow([entry.text, entry.location, *(f"{draw:.15g}" for draw in draws)])


def _entries(file: Path, columns: Sequence[str]) -> Iterator[tuple[Entry, dict[str, str], int]]:
    """With their rows and line numbers. All are on one calendar, and none comes twice."""
    try:
        text = file.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError as error:
        raise _fault(file, 1, "chap.encoding") from error
    reader = csv.DictReader(text.splitlines(keepends=True), restval="")
    for name in ("time_period", "location", *columns):
        if name not in (reader.fieldnames or ()):
            raise _fault(file, 1, "chap.no_column", name=name)
    seen, calendars = set(), set()
    for row in reader:
        line, written = reader.line_num, row["time_period"]
        if not (period := _period(written)):
            raise _fault(file, line, "chap.period", text=quote(written))
        entry = Entry(row["location"], written, *period)
        calendars.add(entry.day.weekday() if entry.frequency == "week" else None)
        if len(calendars) > 1:
            raise _fault(file, line, "chap.calendar", text=quote(written))
        if (entry.location, entry.day) in seen:
            raise _fault(file, line, "chap.twice", place=quote(entry.location), text=quote(written))
        seen.add((entry.location, entry.day))
        yield entry, row, line
    if not seen:
        raise _fault(file, 1, "chap.no_rows")


def _period(text: str) -> tuple[Literal["week", "month"], date] | None:
    """A month with its first day, or a week with its last."""
    with suppress(ValueError, OverflowError):
        if found := re.fullmatch(r"(\d{4})-(\d\d)", text):
            return "month", date(int(found[1]), int(found[2]), 1)
        if found := re.fullmatch(r"(\d{4})-([WS])(\d\d)", text):
            # Chap starts a Sunday week on the last day of the ISO week with that number.
            sunday = date.fromisocalendar(int(found[1]), int(found[3]), 7)
            return "week", sunday + timedelta(6 if found[2] == "S" else 0)
        first, last = map(date.fromisoformat, text.split("/"))
        if (last - first).days == 6:
            return "week", last
    return None


def _count(text: str, file: Path, line: int) -> float:
    with suppress(ValueError):
        if math.isfinite(value := float(text)):
            return value
    raise _fault(file, line, "chap.count", text=quote(text))


def _fault(file: Path, line: int, key: str, /, **fields: object) -> InvalidInput:
    cause = Message(key, **fields)
    return InvalidInput("invalid_chap_file.line", file=file.name, line=line, cause=cause)
