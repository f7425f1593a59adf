"""An outlook row's reason and its trend, each in one line with its figures."""

import math

from ogive.results.episodes import Reason
from ogive.results.findings import Row
from ogive.results.outlook.concern import last_reported
from ogive.series import Frequency
from ogive.series.calendar import DAYS_IN
from ogive.series.meaning import Measure
from ogive.store.standings import Standing
from ogive.wording.language import Language

# The reasons whose line begins with the last count.
OF_THE_COUNT = (*Reason, "above_usual", "rising", "as_expected")
_ORDINALS = 3
# A count within this share of its completed one is as good as complete.
_COMPLETE = 0.05
# A time is given in days up to the first, and in weeks up to the second.
_MOST_DAYS, _MOST_IN_WEEKS = 20, 90


def explanation(row: Row, standing: Standing, say: Language) -> str:
    reason, period = row["reason"], _period(standing.frequency, dated=standing.dated)
    count, limit = last_reported(standing), standing.threshold
    is_over = count is not None and limit is not None and count > limit
    # A count over the threshold is flagged before any run has read it.
    is_read = not is_over or count == standing.observed
    if not is_over:
        count = row["reported"] if standing.observed is None else standing.observed
    figures = {"threshold": say.number(limit, 6), "median": say.number(row["median"], 3)}
    if reason not in OF_THE_COUNT:
        return say(f"reason.{reason}", period=say(f"step.{period}"), **figures)

    amount = say("reason.reported", count=say.number(count, 6))
    if standing.unit and count != 1:  # a unit is given in the plural
        amount = f"{say.number(count, 6)} {standing.unit}"
    completed = row["completed"] if is_read and count == row["reported"] else None
    if completed and abs(completed - row["reported"]) > _COMPLETE * abs(completed):
        amount = say(
            "reason.so_far", amount=amount, completed=about(completed, standing.measure, say)
        )
    if is_read and row["expected"] is not None and reason not in ("above_usual", "rising"):
        amount = _against(amount, row["expected"], standing, say)
    parts = [amount]
    if is_over or reason == "above_usual":
        parts.append(say(f"reason.{reason}", **figures))
    if reason == "rising":
        parts.append(trend_in_words(row, standing.frequency, say, dated=standing.dated))
    if is_read and reason in tuple(Reason) and (periods := row["periods"]):
        ordinal = periods if periods <= _ORDINALS else "n"
        names = {"period": say(f"step.{period}"), "periods": say(f"steps.{period}")}
        parts.append(say(f"reason.period_{ordinal}", count=periods, **names))
    if reason == Reason.BELOW_EXPECTED:
        parts.append(say("reason.below_expected"))
    return "; ".join([*parts, *([say("reason.late")] if row["late"] else [])])


def trend_in_words(
    row: Row, frequency: Frequency | None, say: Language, *, dated: bool | None
) -> str:
    """A clause, such as "doubling every 9 days over the last 6 weeks"."""
    periods = say(f"steps.{_period(frequency, dated=dated)}")
    span = say("trend.span", count=row["trend_periods"], periods=periods)
    course = pace_in_words(row, say, dated=dated) or say(f"trend.{row['trend']}_clause")
    return f"{course} {span}"


def pace_in_words(row: Row, say: Language, *, dated: bool | None) -> str:
    """Empty without a doubling or halving time."""
    if not (time := row["doubling_time"] or row["halving_time"]):
        return ""
    unit: Frequency = "day" if time <= _MOST_DAYS else "week" if time <= _MOST_IN_WEEKS else "month"
    time /= DAYS_IN.get(unit, 1) if dated else 1
    figure = say.number(time, 1 if 3 <= time < 10 else 2)
    every = f"{figure} {say(f'steps.{unit}')}" if dated else f"t = {figure}"
    return say(f"trend.{'doubling' if row['doubling_time'] else 'halving'}", time=every)


def growth_in_words(row: Row, frequency: Frequency | None, say: Language) -> str:
    """The change in one period of a dated series, with its limits."""
    days = DAYS_IN.get(frequency, 7)
    change, lower, upper = (
        say("format.percent", figure=say.signed(100 * math.expm1(row[f"growth{end}"] * days)))
        for end in ("", "_lower", "_upper")
    )
    period = say(f"step.{_period(frequency, dated=True)}")
    return say("trend.growth", change=change, period=period, range=say.between(lower, upper))


def _against(amount: str, expected: float, standing: Standing, say: Language) -> str:
    if standing.measure == "count" and expected <= 0.5:
        return say("reason.against_few", amount=amount)
    return say("reason.against", amount=amount, expected=about(expected, standing.measure, say))


def about(value: float, measure: Measure | None, say: Language) -> str:
    """To three digits, and whole if it is a count."""
    return say.number(float(f"{round(value) if measure == 'count' else value:.3g}"))


def _period(frequency: Frequency | None, *, dated: bool | None) -> str:
    """What the period that a series is judged by is called."""
    return str(frequency) if frequency in DAYS_IN else "week" if dated else "step"
