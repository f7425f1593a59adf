"""For each target: what happened after an origin, and what the flat baseline would have said.

Totals are interpolated in an irregular series, and where a week ends between reports. A sum that
includes a missing count is not scored.
"""

import numpy as np

from ogive.analyses.forecast.hindcasts import Hindcast
from ogive.engine.forecasting import flat_steps, flat_weeks
from ogive.engine.types import Array
from ogive.results.fans import Target
from ogive.series.history import TOLERANCE, History

# More steps of history than any baseline reads.
_REMEMBERED_STEPS = 1000


def hindcast(
    history: History, model: str, target: Target, origin: float, quantiles: Array, baseline: Array
) -> Hindcast:
    t = origin + _span(history, target) * np.arange(len(quantiles) + 1.0)
    return Hindcast(
        model, target, origin, t[1:], quantiles, _observed(history, target, t), baseline
    )


def flat_baseline(history: History, target: Target, origin: float, steps: int) -> Array:
    """Hub quantiles by step. `origin` is an observation, so nothing after it is read."""
    span = _span(history, target)
    count = min(int((origin - history.counted_since) / span + TOLERANCE), _REMEMBERED_STEPS)
    t = origin - span * np.arange(count, -1, -1, dtype=np.float64)
    if target == "level":
        return flat_steps(history.totals_at(t), steps)
    new = history.sums(t[:-1], t[1:])
    if target == "weekly" or (target == "incident" and history.days_per_step == 7):
        return flat_weeks(new, steps)
    summed, period = target == "cumulative", 7 if history.is_daily else 1
    ahead = np.maximum(flat_steps(new, steps, period=period, summed=summed), 0)
    return ahead + history.totals_at(t[-1:]) if summed else ahead


def _observed(history: History, target: Target, t: Array) -> Array:
    """At each t but the first, which is the origin."""
    new = history.sums(t[:-1], t[1:])
    if target == "weekly":
        return np.maximum(new, 0)
    known = history.is_reported(t)
    if target == "incident":
        return np.where(known[1:] & known[:-1], new, np.nan)
    return np.where(known[1:] & np.isfinite(new.cumsum()), history.totals_at(t[1:]), np.nan)


def _span(history: History, target: Target) -> float:
    return history.week if target == "weekly" else history.timeline.step
