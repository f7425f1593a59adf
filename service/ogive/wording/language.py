"""Words, numbers and dates in the reader's language. The words are in pages/*.toml."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from numbers import Real
from typing import Any

from ogive.wording.catalogue import LANGUAGES, catalogue
from ogive.wording.message import Message
from ogive.wording.warnings import WARNINGS

ABSENT = "\N{EN DASH}"

PHRASES = catalogue("pages") | {f"notice.{code}": one.words for code, one in WARNINGS.items()}


@dataclass(frozen=True)
class Language:
    code: str

    def __call__(self, key: str, /, **blanks: object) -> str:
        return str(PHRASES[key][self.code]).format_map(blanks)

    def term(self, section: str, name: str, default: str | None = None) -> str:
        """The word for something that a result names, or that name if there is no word for it."""
        fallback = name.replace("_", " ") if default is None else default
        return str(PHRASES.get(f"{section}.{name}", {}).get(self.code, fallback))

    def message(self, text: str) -> str:
        """What a warning or a refusal says. Empty if it is known in English only.

        That is so of runs stored by a release that kept no fields, or that had other keys.
        """
        if self.code == "en":
            return text
        with suppress(LookupError, TypeError, ValueError):
            if isinstance(text, Message):
                return text.translated(self.code, self._field)
        return ""

    def cause(self, code: str, detail: str) -> str:
        """Why a run failed."""
        return self.message(detail) or self.term("cause", code, self("problem.other"))

    def _field(self, value: object, spec: str) -> str:
        if isinstance(value, date):
            return self.day(value)
        marks = str.maketrans(".,", self.separators) if isinstance(value, Real) else {}
        return format(value, spec).translate(marks)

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

    def signed(self, value: float) -> str:
        """A whole number, with its sign."""
        return ("+" if round(value) > 0 else "") + self.number(round(value))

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

    def position(self, position: float, *, dated: bool | None, frequency: str | None) -> str:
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


ENGLISH = Language("en")


def negotiate(*wishes: str | None) -> Language:
    """The first language on offer in these Accept-Language lists, which browsers send in order."""
    for wish in ",".join(filter(None, wishes)).split(","):
        if (code := wish.split(";")[0].split("-")[0].strip().lower()) in LANGUAGES:
            return Language(code)
    return ENGLISH
