"""The last day of the period that a settled stamp names."""

from calendar import monthrange
from datetime import date

from ogive.ingest.dates.notations import Stamp
from ogive.ingest.options import WeekSystem
from ogive.series import Frequency

_FIRST_WEEKDAY = {"iso": 0, "cdc": 6}
_OF_MONTHS: dict[int, Frequency] = {1: "month", 3: "quarter", 12: "year"}
_SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal()
_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_DAY_SECONDS = 86_400
# Typing slips such as 0202 and 2202 are far likelier than data from those years.
YEARS = range(1000, 2200)


def last_day(stamp: Stamp, week_system: WeekSystem = "iso") -> int | None:
    """Its ordinal, or None where the calendar has no such day or week."""
    if stamp.form == "number":
        (number,) = stamp.numbers
        if stamp.pattern == "excel":
            return _SPREADSHEET_EPOCH + number
        return _UNIX_EPOCH + number // (_DAY_SECONDS * (1000 if number >= 10**11 else 1))
    if stamp.numbers[0] not in YEARS:
        return None
    match stamp.form, stamp.numbers:
        case "day", (year, month, day):
            exists = 1 <= month <= 12 and 1 <= day <= monthrange(year, month)[1]
            return date(year, month, day).toordinal() if exists else None
        case "months", (year, month, _):
            year, month = year + (month - 1) // 12, (month - 1) % 12 + 1
            return date(year, month, monthrange(year, month)[1]).toordinal()
        case "week", (year, week):
            return _week_end(year, week, _FIRST_WEEKDAY[week_system])
        case "week", (year, week, weekday):
            end = _week_end(year, week, 0)
            return end and end - 7 + weekday
        case "weeks", (year, number, first_weekday, length):
            end = _week_end(year, (number - 1) * length + 1, first_weekday)
            return end and end + 7 * (length - 1)
    return None


def _week_end(year: int, week: int, first_weekday: int) -> int | None:
    """In every system, week 1 is the one that holds 4 January."""
    start, next_start = (
        day.toordinal() - (day.weekday() - first_weekday) % 7
        for day in (date(year, 1, 4), date(year + 1, 1, 4))
    )
    end = start + 7 * week - 1
    return end if start < end < next_start else None


def frequency_of(stamp: Stamp) -> Frequency | None:
    """None for a day, which may as well stand for its week or month."""
    match stamp.form, stamp.numbers:
        case ("week", (_, _)) | ("weeks", (_, _, _, 1)):
            return "week"
        case "weeks", _:
            return "irregular"
        case "months", (_, _, months):
            return _OF_MONTHS.get(months, "irregular")
    return None
