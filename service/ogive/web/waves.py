"""The forecast of a wave in words."""

from ogive.results.findings import Findings, Row
from ogive.web.headline import figure
from ogive.wording.language import Language
from ogive.wording.rounding import round_for_reading


def verdict(result: Findings, unit: str | None, say: Language) -> list[str]:
    """Whether it has peaked, what is still to come, and when the peak is. Or nothing."""
    rows = {row["quantity"]: row for row in result.rows("wave_forecast")}
    if not rows:
        return []
    chance = rows["peak"]["chance_peaked"]
    return [
        say("wave.chance_peaked", chance=say.percent(chance)),
        _remaining(rows["remaining"], unit, say),
        _peak(rows["peak"], say),
    ]


def _remaining(row: Row, unit: str | None, say: Language) -> str:
    rounded = round_for_reading(row["median"], row["lower_95"], row["upper_95"], whole=True)
    median, lower, upper = (figure(value, say) for value in rounded)
    phrase = "wave.remaining_too_wide" if row["too_wide"] else "wave.remaining"
    return say(phrase, median=median, lower=lower, upper=upper, unit=f" {unit}" if unit else "")


def _peak(row: Row, say: Language) -> str:
    days = [row.get(f"{name}_date") for name in ("median", "lower_95", "upper_95")]
    if row["too_wide"] or None in days:
        return say("wave.peak_too_wide")
    median, lower, upper = (say.day(str(day)) for day in days)
    if lower == upper:
        return say("wave.peak_known", median=median)
    return say("wave.peak", median=median, lower=lower, upper=upper)
