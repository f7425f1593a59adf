"""For each target: what happened after an origin, and what the flat baseline would have said."""

import numpy as np

from ogive.analyses.common.fans import Target
from ogive.analyses.common.window import Window
from ogive.analyses.forecasting.counts import days_per_step
from ogive.analyses.forecasting.hindcasts import Hindcast
from ogive.engine.forecasting import flat_steps, flat_weeks
from ogive.engine.forecasting.counts import Mask
from ogive.engine.types import Array

# More steps of history than any baseline reads.
_REMEMBERED_STEPS = 1000
# In steps: 0.1 + 0.2 must find the observation at t = 0.3.
_TOLERANCE = 1e-6


class Outcomes:
    """A window read at any t. NaN stands for whatever the observations do not tell.

    Totals are interpolated where a week ends between two reports, and throughout an irregular
    series. A sum of new counts that includes a missing one is unknown.
    """

    def __init__(self, window: Window) -> None:
        self._step = window.timeline.step
        self._slack = _TOLERANCE * self._step
        self._irregular = window.timeline.frequency == "irregular"
        self._period = 7 if days_per_step(window) == 1 else 1
        self._is_weekly = days_per_step(window) == 7
        self._t, self._totals = window.t, window.totals
        self._lost = np.zeros(self._t.size)
        if window.kind == "incident" and not self._irregular:
            self._t = np.concatenate([self._t[:1] - self._step, self._t])
            self._totals = np.concatenate([[0.0], self._totals])
            self._lost = np.round((self._t - self._t[0]) / self._step) - np.arange(self._t.size)

    def hindcast(
        self, model: str, target: Target, origin: float, quantiles: Array, baseline: Array
    ) -> Hindcast:
        t = origin + self._span(target) * np.arange(len(quantiles) + 1.0)
        return Hindcast(
            model, target, origin, t[1:], quantiles, self._observed(target, t), baseline
        )

    def _observed(self, target: Target, t: Array) -> Array:
        """At each t but the first, which is the origin."""
        new = self._new(t)
        if target == "weekly":
            return np.maximum(new, 0)
        known = self._is_known(t)
        if target == "incident":
            return np.where(known[1:] & known[:-1], new, np.nan)
        return np.where(known[1:] & np.isfinite(new.cumsum()), self._total(t[1:]), np.nan)

    def baseline(self, target: Target, origin: float, steps: int) -> Array:
        """Hub quantiles by step. `origin` is an observation, so nothing after it is read."""
        span = self._span(target)
        count = min(int((origin - self._t[0]) / span + _TOLERANCE), _REMEMBERED_STEPS)
        t = origin - span * np.arange(count, -1, -1, dtype=np.float64)
        if target == "level":
            return flat_steps(self._total(t), steps)
        new = self._new(t)
        if target == "weekly" or (target == "incident" and self._is_weekly):
            return flat_weeks(new, steps)
        summed = target == "cumulative"
        ahead = np.maximum(flat_steps(new, steps, period=self._period, summed=summed), 0)
        return ahead + self._total(t[-1:]) if summed else ahead

    def _span(self, target: Target) -> float:
        return self._step * (self._period if target == "weekly" else 1)

    def _total(self, t: Array) -> Array:
        totals = np.interp(t, self._t, self._totals)
        totals[t > self._t[-1] + self._slack] = np.nan
        return totals

    def _new(self, t: Array) -> Array:
        """Between each t and the next."""
        totals = self._total(t)
        new = totals[1:] - totals[:-1]
        if self._lost[-1]:
            new[np.diff(np.interp(t, self._t, self._lost)) > _TOLERANCE] = np.nan
        return new

    def _is_known(self, t: Array) -> Mask:
        nearest = self._t[np.minimum(np.searchsorted(self._t, t - self._slack), self._t.size - 1)]
        return np.asarray((np.abs(nearest - t) <= self._slack) | self._irregular)
