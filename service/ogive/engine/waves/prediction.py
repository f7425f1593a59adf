"""What is left of the wave under way, and when it peaks, as learned from past waves.

Given a forecast of the next weeks, each quantile of what remains is at least that quantile's sum
over the weeks within the wave. The chance of having peaked is at most the chance that a forecast
week stays below the highest so far.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ogive.engine.forecasting.cleaning import ends_with_late_report
from ogive.engine.forecasting.network import network
from ogive.engine.types import Array, EstimationError
from ogive.engine.waves import _model as model
from ogive.engine.waves import _rule as rule
from ogive.engine.waves._features import describe
from ogive.engine.waves._model import LEVELS, MIDDLE
from ogive.engine.waves._rates import checked, even_rates
from ogive.wording import Message

__all__ = ["LEVELS", "WaveForecast", "forecast_wave", "weekly_counts"]

_SCORES = ndtri(LEVELS)
_FEWEST_DAYS_OF_FIRST_WEEK = 3
# The chance of having peaked is kept this far from 0 and 1.
_LEAST_CHANCE = 0.01
# Later counts can still move a smoothed peak, by a week or so.
_PEAK_SLACK = np.array([-1, 0, 0, 0, 1])


@dataclass(frozen=True)
class WaveForecast:
    """Quantiles at `LEVELS`, which are 2.5, 25, 50, 75 and 97.5%.

    `remaining` is the new count from here to the wave's end, within a year. `weeks_to_peak` is 0
    if the last week given is the wave's highest, and negative if an earlier one is. Counts that
    have fallen may already be on their way up to a new wave. If that is likelier than not,
    `new_wave_weeks` is the number of weeks since their low point; otherwise it is None.
    """

    remaining: Array
    weeks_to_peak: Array
    chance_peaked: float
    new_wave_weeks: int | None


def weekly_counts(
    t: ArrayLike, values: ArrayLike, *, days_per_step: int = 1, cumulative: bool = False
) -> Array:
    """The counts of the weeks that end at the last report, with artefacts of reporting mended.

    `t`, `values` and `cumulative` are as for `find_waves`. `days_per_step` is 1 or 7.
    """
    if days_per_step not in (1, 7):
        raise EstimationError(Message("cannot_estimate.wave_step", days=days_per_step))
    t, values = checked(t, values, days_per_step)
    if t.size <= cumulative:
        return np.zeros(0)
    # The model learned from weeks as they were reported, so batches stay where they fell.
    rates = even_rates(t, values, days_per_step, cumulative=cumulative, spread=False)[1]
    width = 7 // days_per_step
    odd = rates.size % width
    weeks = rates[odd:].reshape(-1, width).sum(axis=1)
    if weeks.size and ends_with_late_report(weeks[None])[0]:
        weeks[-1] = weeks[-2]
    # A small first total is the outbreak's first week. A large one built up over an unknown time.
    opening = values[0] if cumulative and 0 < values[0] <= weeks[:2].sum() else 0
    if opening or odd >= _FEWEST_DAYS_OF_FIRST_WEEK:
        return np.append(opening + rates[:odd].sum(), weeks)
    return np.asarray(weeks)


def forecast_wave(
    weekly: ArrayLike, *, ahead: ArrayLike | None = None, doubt: float = 0.0, suspect: bool = False
) -> WaveForecast:
    """The rest of the wave that the last week belongs to.

    `weekly` holds the counts of consecutive weeks: at least two, with 10 cases in the last three.
    `ahead` is a forecast of the next weeks for this one to agree with: a row for each week, of
    quantiles at `LEVELS`. If the last count is an estimate, `doubt` is the standard deviation of
    its ln(1 + count). `suspect` says that it may be incomplete by an unknown amount: the ranges
    then also allow for a week as high as the one before.
    """
    counts = np.asarray(weekly, dtype=np.float64)
    weeks = np.asarray(np.zeros((0, LEVELS.size)) if ahead is None else ahead, dtype=np.float64)
    _check(counts, weeks, doubt)
    answer = _ask_network(counts)
    if suspect:
        counts = np.append(counts[:-1], counts[-2:].max())
        answer = _spanning(answer, _ask_network(counts))
    logs, wait, chance = (part[0] for part in answer)

    spread = logs + model.REMAINING_WIDENING - logs[MIDDLE]
    logs = logs[MIDDLE] + np.sign(_SCORES) * np.hypot(spread, doubt * _SCORES)
    remaining = np.round(np.expm1(np.maximum(logs, 0)))

    level = rule.smoothed(counts)
    peaks = rule.peaks_and_ends(level)[0]
    top = peaks[-1] if peaks else int(np.argmax(level))
    low = top + int(np.argmin(level[top:]))
    has_fallen = rule.SWING * (1 + level[low]) <= 1 + level[top]
    if weeks.size:
        weeks = _within_wave(counts, weeks)
        remaining = np.maximum(remaining, _least_remaining(weeks, level[top], has_fallen))
        chance = min(chance, 1 - _chance_above(counts[max(top - 2, 0) :].max(), weeks))
    chance = float(np.clip(chance, _LEAST_CHANCE, 1 - _LEAST_CHANCE))
    wait = _peak_weeks(wait + model.PEAK_WIDENING, chance, top + 1 - counts.size)
    since_low = counts.size - 1 - low if has_fallen and wait[MIDDLE] > 0 else None
    return WaveForecast(remaining, wait, chance, since_low)


def _check(counts: Array, ahead: Array, doubt: float) -> None:
    if counts.ndim != 1 or not (np.isfinite(counts) & (counts >= 0)).all():
        raise EstimationError(Message("cannot_estimate.weekly_counts"))
    if ahead.shape[1:] != LEVELS.shape or not (np.isfinite(ahead) & (ahead >= 0)).all():
        raise EstimationError(Message("cannot_estimate.ahead_shape", levels=LEVELS.size))
    if not 0 <= doubt < math.inf:
        raise EstimationError(Message("cannot_estimate.wave_doubt", doubt=doubt))
    if counts.size < model.FEWEST_WEEKS:
        raise EstimationError(Message("cannot_estimate.few_weeks", least=model.FEWEST_WEEKS))
    if (recent := counts[-model.RECENT_WEEKS :].sum()) < model.FEWEST_CASES:
        needs = {"least": model.FEWEST_CASES, "weeks": model.RECENT_WEEKS}
        raise EstimationError(Message("cannot_estimate.few_cases", cases=int(recent), **needs))


def _ask_network(counts: Array) -> model.Answer:
    raw = network("waves")(describe(counts, np.array([counts.size - 1])))
    return model.read_outputs(raw, counts[-model.RECENT_WEEKS :].sum(keepdims=True))


def _spanning(one: model.Answer, other: model.Answer) -> model.Answer:
    """The outer limits of two answers, and the means of their medians and chances."""
    logs, weeks = (
        (a + b + np.sign(_SCORES) * np.abs(a - b)) / 2
        for a, b in zip(one[:2], other[:2], strict=True)
    )
    return model.Answer(logs, weeks, (one.chance_peaked + other.chance_peaked) / 2)


def _within_wave(counts: Array, ahead: Array) -> Array:
    """The weeks ahead, up to where their medians would end this wave."""
    ends = rule.peaks_and_ends(rule.smoothed(np.append(counts, ahead[:, MIDDLE])))[1]
    return ahead[: min((end + 1 - counts.size for end in ends if end >= counts.size), default=None)]


def _least_remaining(ahead: Array, highest: float, has_fallen: bool) -> Array:
    """The sum of the weeks ahead at each level."""
    least, lower = ahead.sum(axis=0), ahead[:, :MIDDLE]
    # Once counts are down to a third of the peak, any week may prove the wave's last.
    goes_on = np.vstack([np.full(MIDDLE, not has_fallen), rule.SWING * lower[:-1] > highest])
    least[:MIDDLE] = (lower * goes_on.cumprod(axis=0)).sum(axis=0)
    return np.asarray(np.ceil(least))


def _chance_above(count: float, ahead: Array) -> float:
    """The highest chance that any one of the weeks ahead has of exceeding the count."""
    log = math.log1p(count)
    scores = [np.interp(log, week, _SCORES, -np.inf, np.inf) for week in np.log1p(ahead)]
    return float(ndtr(-min(scores)))


def _peak_weeks(wait: Array, chance_peaked: float, highest_so_far: int) -> Array:
    """Whole weeks that agree with the chance. A past peak is the highest point so far."""
    future = np.clip(wait, 1, model.HORIZON_WEEKS).round()
    past = np.minimum(highest_so_far + _PEAK_SLACK, 0)
    return np.where(chance_peaked >= LEVELS, past, future)
