"""The `alarms` table: each period of the last year, as reported, against what was expected."""

import numpy as np

from ogive.analyses.forecast.complete import Completion, Completions
from ogive.analyses.window import Window
from ogive.engine.detection import detect
from ogive.engine.types import Array
from ogive.results.episodes import Reason
from ogive.results.tables import Table, cells, significant
from ogive.series.alerting import Alerting
from ogive.series.usual import period_of, periods_a_year, values_by_period

# A week of days is judged anew each day, so each look must be stricter.
_LOOKS_A_WEEK = 2.5
# The doubt of a week's logarithm for each day that it lacks, and the most that it may lack.
_DOUBT_A_DAY, _MOST_DAYS_LACKING = 0.1, 3
_DIGITS = 4


def alarms_table(known: Completions, alerting: Alerting) -> Table:
    """Daily series go by the weeks that end on their last day. No count is cleaned."""
    window = known.present.zero_filled
    periods = max(window.steps_spanned // window.steps_in_period, 1)
    ends = window.t[-1] - window.week * np.arange(periods)[::-1]
    reported, completed, doubts = _counts(known.present, ends)
    unit = window.one_case(completed)
    is_old = ends < window.t_from(alerting.first_day)
    period = period_of(window)
    found = detect(
        np.where(is_old, np.nan, completed / unit),
        year=periods_a_year(period) if period else 0,
        chance=alerting.chance / (_LOOKS_A_WEEK if window.is_daily else 1),
        fewest=alerting.fewest,
        reported=np.where(is_old, np.nan, reported / unit),
        doubts=doubts,
        end_is_untold=known.end_is_untold,
    )
    ends = ends[-found.alarm.size :]
    # Differences of a running sum carry its rounding errors.
    reported, completed = significant(np.array([reported, completed])[:, -ends.size :], 12)
    is_over = reported > (np.inf if alerting.threshold is None else alerting.threshold)
    reasons = np.full(ends.size, None)
    reasons[found.low] = Reason.BELOW_EXPECTED.value
    reasons[found.high] = Reason.ABOVE_EXPECTED.value
    reasons[is_over] = Reason.ABOVE_THRESHOLD.value
    figures = np.array([unit * found.expected, unit * found.baseline, found.chance])
    expected, baseline, chance = significant(figures, _DIGITS)
    return {
        "t": cells(ends),
        "date": window.timeline.dates(ends),
        "observed": cells(reported),
        "completed": cells(completed),
        "expected": cells(expected),
        "limit": cells(np.floor(found.limit)) if window.is_count else cells(unit * found.limit, 9),
        "chance": cells(chance),
        "alarm": (found.alarm | is_over).tolist(),
        "reason": reasons.tolist(),
        "baseline": cells(baseline),
    }


def _counts(present: Completion, ends: Array) -> tuple[Array, Array, Array]:
    """As reported and as completed, and the standard deviation of the logarithm of the latter."""
    window = present.zero_filled
    reported, days = _sums(window, ends)
    completed, doubts = reported.copy(), np.zeros(ends.size)
    if present.nowcast and present.open_steps:
        completed, _ = _sums(present.completed, ends)
        newest_first = present.nowcast.doubts[present.beyond // window.steps_in_period :]
        doubts[::-1][: newest_first.size] = newest_first[: ends.size]
    lacking = window.steps_in_period - days
    completed *= np.where(lacking <= _MOST_DAYS_LACKING, window.steps_in_period / days, np.nan)
    completed = np.where(window.is_count & (completed != reported), completed.round(), completed)
    return reported, completed, np.hypot(doubts, _DOUBT_A_DAY * lacking)


def _sums(window: Window, ends: Array) -> tuple[Array, Array]:
    """Each period's value, and how many steps that covers. A week that lacks days has the rest."""
    sums, steps = values_by_period(window, ends), np.full(ends.size, float(window.steps_in_period))
    gaps = np.flatnonzero(np.isnan(sums))
    if gaps.size and window.is_daily and window.is_count_per_step and window.meaning.adds_up:
        step = window.timeline.step
        t = ends[gaps, None] - step * np.arange(window.steps_in_period)
        days = window.sums(t - step, t)
        known = np.isfinite(days).sum(axis=1)
        gaps, days, known = gaps[known > 0], days[known > 0], known[known > 0]
        sums[gaps], steps[gaps] = np.nansum(days, axis=1), known
    return sums, steps
