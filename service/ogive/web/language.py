"""Words, numbers and dates in the reader's language. The words are in text/*.toml."""

import math
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from ogive.results.warnings import WARNINGS
from ogive.series import Frequency

NAMES = {"en": "English", "es": "Español"}
ABSENT = "\N{EN DASH}"

# By `section.name`, then by language.
PHRASES: dict[str, dict[str, str]] = {
    f"{section}.{name}": versions
    for path in sorted(Path(__file__).with_name("text").glob("*.toml"))
    for section, phrases in tomllib.loads(path.read_text(encoding="utf-8")).items()
    for name, versions in phrases.items()
} | {f"notice.{code}": declared.words for code, declared in WARNINGS.items()}


@dataclass(frozen=True)
class Language:
    code: str

    def __call__(self, key: str, /, **blanks: object) -> str:
        return PHRASES[key][self.code].format_map(blanks)

    def term(self, section: str, name: str, default: str | None = None) -> str:
        """The word for something that a result names, or that name if there is no word for it."""
        fallback = name.replace("_", " ") if default is None else default
        return PHRASES.get(f"{section}.{name}", {}).get(self.code, fallback)

    def particulars(self, message: str) -> str:
        """A message of the service, which writes in English. Other languages get its dates."""
        if self.code == "en":
            return message
        days = [self.day(day) for day in _days_in(message)]
        return self("series.dates", dates=", ".join(days)) if days else ""

    def cause(self, problem: Mapping[str, Any]) -> str:
        """Why a run failed."""
        if self.code == "en":
            return str(problem["detail"])
        return self.term("cause", problem["type"].rpartition(":")[2], self("problem.other"))

    def phrases(self, *sections: str) -> dict[str, str]:
        """For scripts, which fill in the blanks themselves."""
        return {
            key: versions[self.code]
            for key, versions in PHRASES.items()
            if key.partition(".")[0] in sections
        }

    @property
    def separators(self) -> str:
        """The decimal mark, then the mark between thousands."""
        return self("format.separators")

    def number(self, value: float | None, digits: int = 4) -> str:
        """To `digits` significant digits, but with all those before the decimal mark."""
        if value is None or not math.isfinite(value):
            return ABSENT
        if value and not 1e-4 <= abs(value) < 1e15:
            text = f"{value:.{min(digits, 4)}g}"
        else:
            decimals = max(0, digits - 1 - math.floor(math.log10(abs(value or 1))))
            text = f"{value + 0.0:,.{decimals}f}"
            text = text.rstrip("0").rstrip(".") if decimals else text
        return text.translate(str.maketrans(".,-", self.separators + "\N{MINUS SIGN}"))

    def percent(self, share: float | None) -> str:
        if share is None:
            return ABSENT
        figure = "<1" if 0 < share < 0.01 else ">99" if 0.99 < share < 1 else round(100 * share)
        return self("format.percent", figure=figure)

    def interval(self, lower: float | None, upper: float | None, digits: int = 4) -> str:
        ends = (None if end is None else self.number(end, digits) for end in (lower, upper))
        return self.between(*ends)

    def between(self, lower: str | None, upper: str | None) -> str:
        if lower and upper:
            return self("format.between", lower=lower, upper=upper)
        if lower or upper:
            return self("format.from" if lower else "format.up_to", limit=lower or upper)
        return ABSENT

    def moment(self, row: Mapping[str, Any], end: str = "") -> str | None:
        """A row's date or t; with `end` as `_lower` or `_upper`, that limit of it."""
        if day := row.get(f"date{end}"):
            return self.day(day)
        t = row[f"t{end}"]
        return None if t is None else f"t = {self.number(t, 5)}"

    def moments(self, row: Mapping[str, Any]) -> str:
        return self.between(self.moment(row, "_lower"), self.moment(row, "_upper"))

    def day(self, day: date | str) -> str:
        day = date.fromisoformat(day) if isinstance(day, str) else day
        return f"{day.day} {self._month(day)} {day.year}".replace(" ", "\N{NO-BREAK SPACE}")

    def days(self, first: date, last: date) -> str:
        if first.year != last.year:
            return f"{self.day(first)} \N{EN DASH} {self.day(last)}"
        if first.month != last.month:
            start = f"{first.day}\N{NO-BREAK SPACE}{self._month(first)}"
            return f"{start} \N{EN DASH} {self.day(last)}"
        return f"{first.day}\N{EN DASH}\N{WORD JOINER}{self.day(last)}"

    def position(self, position: float, *, dated: bool | None, frequency: Frequency | None) -> str:
        """A day, the month, quarter or year that it stands for, or t."""
        if not dated:
            return f"t = {position:.10g}".replace(".", self.separators[0])
        day = date.fromordinal(int(position))
        if frequency == "year":
            return str(day.year)
        if frequency == "quarter":
            return self("format.quarter", quarter=(day.month + 2) // 3, year=day.year)
        return f"{self._month(day)} {day.year}" if frequency == "month" else self.day(day)

    def _month(self, day: date) -> str:
        return self("format.months").split()[day.month - 1]


def _days_in(message: str) -> Iterator[date]:
    for text in dict.fromkeys(re.findall(r"\b\d{4}-\d\d-\d\d\b", message)):
        with suppress(ValueError):
            yield date.fromisoformat(text)


def negotiate(*wishes: str | None) -> Language:
    """The first language on offer in these Accept-Language lists, which browsers send in order."""
    for wish in ",".join(filter(None, wishes)).split(","):
        if (code := wish.split(";")[0].split("-")[0].strip().lower()) in NAMES:
            return Language(code)
    return Language("en")
