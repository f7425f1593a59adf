"""For each target: what happened after an origin, and what the flat baseline would have said.

Totals are interpolated in an irregular series, and where a week ends between reports. A sum that
includes a missing count is not scored.
"""

import numpy as np

from ogive.analyses.ceiling import capped
from ogive.analyses.forecast.hindcasts import Hindcast
from ogive.engine.forecasting import flat_steps, flat_weeks
from ogive.engine.types import Array
from ogive.results.fans import Target
from ogive.series.history import TOLERANCE, History

# No baseline reads further back.
_REMEMBERED_WEEKS = 104
_REMEMBERED_STEPS = 1000


def hindcasts(
    history: History, model: str, target: Target, origins: Array, quantiles: Array, baselines: Array
) -> list[Hindcast]:
    """`quantiles` and `baselines` are indexed by origin, step and hub level."""
    t = origins[:, None] + _span(history, target) * np.arange(quantiles.shape[1] + 1.0)
    if history.meaning.ceiling is not None and origins.size:
        totals = np.nan_to_num(history.totals_at(origins))[:, None, None]
        quantiles, baselines = (capped(q, history, target, totals) for q in (quantiles, baselines))
    columns = origins.tolist(), t[:, 1:], quantiles, _observed(history, target, t), baselines
    return [Hindcast(model, target, *row) for row in zip(*columns, strict=True)]


def flat_baselines(history: History, target: Target, origins: Array, steps: int) -> Array:
    """Hub quantiles by origin and step. Origins are observations, and nothing later is read."""
    span = _span(history, target)
    by_week = target == "weekly" or (target == "incident" and history.days_per_step == 7)
    known = ((origins - history.counted_since) / span + TOLERANCE).astype(np.int64)
    known = np.minimum(known, _REMEMBERED_WEEKS if by_week else _REMEMBERED_STEPS)
    t = origins[:, None] - span * np.arange(known.max(initial=0), -1, -1, dtype=np.float64)
    table = history.totals_at(t) if target == "level" else history.sums(t[:, :-1], t[:, 1:])
    rows = [row[t.shape[1] - 1 - count :] for row, count in zip(table, known.tolist(), strict=True)]
    if target == "level":
        return np.array([flat_steps(row, steps) for row in rows])
    if by_week:
        return np.array([flat_weeks(row, steps) for row in rows])
    summed, period = target == "cumulative", history.steps_in_period
    ahead = np.maximum([flat_steps(row, steps, period=period, summed=summed) for row in rows], 0)
    return ahead + history.totals_at(origins)[:, None, None] if summed else ahead


def _observed(history: History, target: Target, t: Array) -> Array:
    """At each t of a row but the first, which is the origin."""
    new = history.sums(t[:, :-1], t[:, 1:])
    if target == "weekly":
        return np.maximum(new, 0)
    known = history.is_reported(t)
    if target == "incident":
        return np.where(known[:, 1:] & known[:, :-1], new, np.nan)
    is_counted = known[:, 1:] & np.isfinite(new.cumsum(axis=1))
    return np.where(is_counted, history.totals_at(t[:, 1:]), np.nan)


def _span(history: History, target: Target) -> float:
    return history.week if target == "weekly" else history.timeline.step
