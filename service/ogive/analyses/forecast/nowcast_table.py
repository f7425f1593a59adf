"""The `nowcast` table: what the recent periods will come to, beside what they have reported.

`share` is `reported` over the median, so it is above 1 where counts are revised downwards. For
`epiweek`, step 0 is the last week that has ended.
"""

import numpy as np

from ogive.analyses.ceiling import highest_value, highest_week, room_above
from ogive.analyses.forecast.complete import Completion
from ogive.analyses.forecast.past import measure_of
from ogive.analyses.window import Window
from ogive.engine.predictive import draw_quantiles
from ogive.engine.types import Array
from ogive.results.fans import ENSEMBLE, Fan, Target
from ogive.results.tables import DIGITS, cells, significant

_FEWEST_PERIODS = 4
_SHARE_DIGITS = 4


def nowcast_fans(completion: Completion, remainders: Array | None, levels: Array) -> list[Fan]:
    """Of the periods that may still change, and at least the last four.

    `remainders` are the completion's draws. Without them there is no spread, so only the outermost
    `levels` are kept.
    """
    window = completion.zero_filled
    fewest = _FEWEST_PERIODS * window.steps_in_period
    shown = min(max(completion.open_steps, fewest), window.steps_spanned)
    if remainders is None:
        remainders, levels = np.zeros((0, 2)), levels[[0, -1]]
    # Row i holds what the first i open steps will gain together.
    running = np.concatenate([np.zeros((1, remainders.shape[1])), remainders.cumsum(axis=0)])
    is_count = measure_of(window) == "count"

    def fan(target: Target, span: int, last: int = 0) -> Fan:
        """Its rows are `span` steps long, and the newest ends at the step `last`."""
        ends = np.arange(last, -shown, -span)[::-1]
        t = window.t[-1] + window.timeline.step * ends
        reported = _reported(window, target, t, span)
        finals = np.repeat(reported[:, None], levels.size + 1, axis=1)
        if len(remainders):
            until, after = (np.maximum(ends - back + len(remainders), 0) for back in (0, span))
            draws = running[until] if target == "cumulative" else running[until] - running[after]
            added = draw_quantiles(np.sort(draws), np.append(levels, 0.5))
            added /= 1 if window.meaning.adds_up else span
            finals += np.round(added) if is_count else significant(added, DIGITS)
        if target != "level":
            finals = np.maximum(finals, np.minimum(reported, 0)[:, None])
        finals = np.minimum(finals, np.fmax(_most(window, target, reported), reported)[:, None])
        with np.errstate(divide="ignore", invalid="ignore"):
            share = np.where(reported == finals[:, -1], 1.0, reported / finals[:, -1])
        columns = {"reported": cells(reported), "share": cells(share, _SHARE_DIGITS)}
        dates = (window.timeline.by_end if target == "epiweek" else window.timeline).dates(t)
        return Fan(ENSEMBLE, target, t, dates, levels, finals[:, :-1], 0.0, columns, 1 - t.size)

    if window.kind == "level":
        return [fan("level", 1)]
    fans = [fan("incident", 1), *([fan("cumulative", 1)] if window.meaning.adds_up else [])]
    if days := window.days_per_step:
        fans.append(fan("weekly", 7 // days))
        elapsed = window.days_into_epiweek
        if elapsed == 0 or (elapsed and window.is_daily and elapsed < shown):
            fans.append(fan("epiweek", 7 // days, -elapsed))
    return fans


def _most(window: Window, target: Target, reported: Array) -> float | Array:
    """What the ceiling lets these periods come to."""
    if target == window.kind:
        return highest_value(window)
    if window.kind == "cumulative":
        return reported + room_above(window, float(window.totals[-1]))
    return np.inf if target == "cumulative" else highest_week(window)


def _reported(window: Window, target: Target, t: Array, span: int) -> Array:
    if target == "cumulative":
        return window.totals_at(t)
    if target == "level":
        return np.where(window.is_reported(t), window.totals_at(t), np.nan)
    # Differences of a running sum carry its rounding errors.
    return significant(window.sums(t - span * window.timeline.step, t), 12)
