"""An outlook in words."""

from datetime import date

from ogive.results.episodes import Reason
from ogive.results.outlook.explanation import (
    OF_THE_COUNT,
    about,
    growth_in_words,
    pace_in_words,
    trend_in_words,
)
from ogive.results.outlook.summary import Outlook, Period, Summary
from ogive.store.register import SeriesRecord
from ogive.wording.language import Language
from ogive.wording.rounding import round_for_reading

# The coming 7 days are called "next week" if the data end at most this many days ago.
_LAG_DAYS = 2
_ALL_DIGITS = 12
_COMPLETE = 0.025


def sentence(summary: Summary, say: Language) -> str:
    outlook, record = summary.outlook, summary.record
    if outlook is None:
        return say(f"headline.{why_no_outlook(summary)}", paths=say.number(record.paths))
    middle, low, high = rounded(summary, outlook.coming)
    median, when = figure(middle, say), _when(summary, outlook, say)
    if low is None or high is None:
        likely = say("headline.no_range")
    elif low == high:
        likely = ""
    else:
        likely = say("headline.range", lower=figure(low, say), upper=figure(high, say))
    amount = f"{median} {record.unit or ''}".strip()
    if outlook.is_conditional:
        phrase = "projected_total" if outlook.target == "cumulative" else "projected"
        if summary.result and summary.result.is_deflated:
            amount = say("headline.constant_money", amount=amount)
        return say(f"headline.{phrase}", amount=amount, when=when, likely=likely)
    if not (outlook.is_flow and summary.history and summary.history.is_count):
        return say("headline.expected_amount", amount=amount, when=when, likely=likely)
    phrase = ("few" if middle < 2 else "expected") + ("" if record.unit else "_unitless")
    return say(f"headline.{phrase}", median=median, unit=record.unit, when=when, likely=likely)


def _trend_sentence(summary: Summary, say: Language) -> str:
    """What the counts have done. Only a steady change has a rate worth giving."""
    row, record = summary.row, summary.record
    is_steady = row["doubling_time"] or row["halving_time"]
    is_jump = not is_steady and row["trend"] == "up" and row["reason"] == Reason.ABOVE_EXPECTED
    if is_jump and None not in (row["expected"], row["completed"]):
        before = about(row["expected"], record.measure, say)
        now = ("" if row["completed"] == row["reported"] else "≈") + say.number(row["completed"], 6)
        return say("trend.jump", before=before, now=now)
    parts = [trend_in_words(row, record.frequency, say, dated=record.dated)]
    if record.dated and is_steady:
        parts.append(growth_in_words(row, record.frequency, say))
    clauses = ": ".join(parts)
    return f"{clauses[0].upper()}{clauses[1:]}."


def what_happened(summary: Summary, say: Language) -> list[str]:
    """What a page opens with: the last count against the expected, and then the trend."""
    row = summary.row
    said = [row["explanation"]] if row["reason"] in OF_THE_COUNT else []
    if row["trend"] and not row["stale"]:
        said.append(_trend_sentence(summary, say))
    return said


def pace(summary: Summary, say: Language) -> str:
    return pace_in_words(summary.row, say, dated=summary.record.dated)


def completeness(summary: Summary, say: Language) -> str | None:
    """How much of the last period has been reported, unless that is all of it or nearly."""
    outlook = summary.outlook
    if not (outlook and outlook.share and outlook.completed) or abs(outlook.share - 1) < _COMPLETE:
        return None
    return say(
        "headline.incomplete" if outlook.share < 1 else "headline.overstated",
        period=previous_label(summary, outlook, say),
        share=say.percent(max(round(outlook.share * 20) / 20, 0.01)),
        reported=say.number(outlook.previous),
        completed=say.number(outlook.completed, 3),
    )


def why_no_outlook(summary: Summary) -> str:
    if not summary.record.points:
        return "no_data"
    if summary.result:
        return "several_paths" if summary.record.paths > 1 else "no_figure"
    return "under_way" if summary.pending else "no_forecast"


def rounded(summary: Summary, period: Period) -> tuple[float, float | None, float | None]:
    is_whole = bool(summary.history and summary.history.is_count)
    most = summary.result.run.ceiling if summary.result else None
    return round_for_reading(
        period.median, period.lower_95, period.upper_95, whole=is_whole, ceiling=most
    )


def step_of(record: SeriesRecord) -> str:
    """What one step of the series is called."""
    if record.frequency is None or record.frequency == "irregular":
        return "day" if record.dated else "step"
    return record.frequency


def figure(value: float | None, say: Language) -> str:
    """One that has been rounded already, or that was reported."""
    return say.number(value, _ALL_DIGITS)


def dates(summary: Summary, period: Period, say: Language) -> str:
    record = summary.record
    if summary.outlook and _is_week(summary, summary.outlook):
        return say.days(*(date.fromordinal(int(day)) for day in (period.after + 1, period.until)))
    return say.position(period.until, dated=record.dated, frequency=record.frequency)


def position(record: SeriesRecord, at: float, say: Language) -> str:
    """One of the series' own dates, as the period that it stands for."""
    return say.position(record.meaning.last_day(at), dated=record.dated, frequency=record.frequency)


def latest_label(record: SeriesRecord, say: Language) -> str:
    """What the last value is, since 40 in a day and 40 in all are very different."""
    if record.kind == "level" or record.measure == "percent":
        return ""
    is_report = record.kind == "incident" and record.frequency == "irregular"
    phrase = "incident_irregular" if is_report else record.kind
    return say(f"outlook.{phrase}", step=say(f"step.{step_of(record)}"))


def previous_label(summary: Summary, outlook: Outlook, say: Language) -> str:
    if not outlook.is_flow:
        return say("outlook.previous_value")
    return say(
        "outlook.previous_week"
        if outlook.target == "weekly" or _is_week(summary, outlook)
        else "outlook.previous_period"
    )


def _when(summary: Summary, outlook: Outlook, say: Language) -> str:
    record = summary.record
    if not record.dated:
        phrase = "until_t" if outlook.is_flow else "at_t"
    elif _is_week(summary, outlook):
        age = summary.today.toordinal() - outlook.coming.after
        phrase = "next_week" if 0 <= age <= _LAG_DAYS else "in_week"
    else:
        phrase = "in_period" if record.frequency in ("month", "quarter", "year") else "on_day"
    return say(f"headline.{phrase}", period=dates(summary, outlook.coming, say))


def _is_week(summary: Summary, outlook: Outlook) -> bool:
    days = outlook.coming.until - outlook.coming.after
    return bool(summary.record.dated) and outlook.is_flow and days == 7
