"""Forecasts as the data values that DHIS2 imports."""

from calendar import FRIDAY, SATURDAY, SUNDAY, TUESDAY, WEDNESDAY
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from ogive.results.fans import StoredFan, at_levels, is_whole
from ogive.results.period_ends import fan_by_end
from ogive.results.tables import Table, from_rows
from ogive.series import Frequency
from ogive.series.meaning import Meaning

# DHIS2 names a week by the day on which it starts. These are by the day on which it ends.
_WEEKS = {SUNDAY: "W", SATURDAY: "SunW", FRIDAY: "SatW", WEDNESDAY: "ThuW", TUESDAY: "WedW"}


@dataclass(frozen=True)
class Element:
    """Where DHIS2 keeps the quantile at `level`."""

    level: float
    data_element: str
    category_option_combo: str | None


def periods_of(fan: StoredFan, meaning: Meaning) -> list[str] | None:
    """DHIS2's name for each step, in a run with this `meaning`. None if it has none."""
    if fan["target"] == "weekly" and meaning.frequency != "week":
        # These blocks would be weeks of another type with every new day of data.
        return None
    step = "week" if fan["target"] == "epiweek" else meaning.frequency
    days = fan_by_end(fan, meaning)["columns"]["date"]
    named = [period_name(date.fromisoformat(str(day)), step) for day in days if day]
    return [name for name in named if name] if all(days) and all(named) else None


def period_name(day: date, frequency: Frequency | None) -> str | None:
    """Of the period that ends on this `day`. One that ends on the 1st is no calendar month."""
    if frequency in ("day", "irregular"):
        return f"{day.year:04}{day:%m%d}"
    if frequency == "month" and day.day > 1:
        return f"{day.year:04}{day:%m}"
    if frequency == "week" and day.weekday() in _WEEKS:
        # A week belongs to the year that holds four of its days.
        middle = day - timedelta(3)
        return f"{middle.year:04}{_WEEKS[day.weekday()]}{(middle.timetuple().tm_yday + 6) // 7}"
    is_last = day == date.max or (day + timedelta(1)).day == 1
    if frequency == "quarter" and is_last and day.month % 3 == 0:
        return f"{day.year:04}Q{day.month // 3}"
    return f"{day.year:04}" if frequency == "year" and is_last and day.month == 12 else None


def data_values(
    fan: StoredFan, periods: Sequence[str], elements: Sequence[Element], *, step: int | None
) -> Table:
    """Of one `step`, or of all, without their `orgUnit`. Forecasts of counts stay whole."""
    whole, rows = is_whole(fan), []
    by_step = zip(*at_levels(fan, [element.level for element in elements]), strict=True)
    for number, (period, values) in enumerate(zip(periods, by_step, strict=True), start=1):
        for element, value in zip(elements, values, strict=True):
            if value is None or step not in (None, number):
                continue
            row = {"period": period, "dataElement": element.data_element}
            if element.category_option_combo:
                row["categoryOptionCombo"] = element.category_option_combo
            # DHIS2 takes numbers as text, with no exponent.
            text = str(round(value)) if whole else np.format_float_positional(value, trim="-")
            rows.append(row | {"value": text})
    return from_rows(rows)
