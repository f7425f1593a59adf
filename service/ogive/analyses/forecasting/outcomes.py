"""For each target: what happened after an origin, and what the flat baseline would have said."""

import numpy as np

from ogive.analyses.common.fans import Target
from ogive.analyses.common.window import Window
from ogive.analyses.forecasting.counts import days_per_step
from ogive.analyses.forecasting.hindcasts import Hindcast
from ogive.engine.forecasting import flat_steps, flat_weeks
from ogive.engine.types import Array

# More steps of history than any baseline reads.
_REMEMBERED_STEPS = 1000


class Outcomes:
    """A window read at any t. NaN stands for whatever the observations do not tell.

    Totals are interpolated where a week ends between two reports, and throughout an irregular
    series. A sum of new counts that includes a missing one is unknown.
    """

    def __init__(self, window: Window) -> None:
        self._step = window.timeline.step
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
        t = origin + self._span(target) * np.arange(1.0, len(quantiles) + 1)
        observed = self._observed(target, origin, t)
        return Hindcast(model, target, origin, t, quantiles, observed, baseline)

    def _observed(self, target: Target, origin: float, t: Array) -> Array:
        if target == "weekly":
            return np.maximum(self._new(t - self._span(target), t), 0)
        if target == "incident":
            known = self._is_known(t) & self._is_known(t - self._step)
            return np.where(known, self._new(t - self._step, t), np.nan)
        known = self._is_known(t) & np.isfinite(self._new(np.full(t.size, origin), t))
        return np.where(known, self._total(t), np.nan)

    def baseline(self, target: Target, origin: float, steps: int) -> Array:
        """Hub quantiles by step. `origin` is an observation, so nothing after it is read."""
        span = self._span(target)
        count = min(int((origin - self._t[0]) / span + 1e-6), _REMEMBERED_STEPS)
        t = origin - span * np.arange(count, -1, -1, dtype=np.float64)
        if target == "level":
            return flat_steps(self._total(t), steps)
        new = self._new(t[:-1], t[1:])
        if target == "weekly" or (target == "incident" and self._is_weekly):
            return flat_weeks(new, steps)
        summed = target == "cumulative"
        ahead = np.maximum(flat_steps(new, steps, period=self._period, summed=summed), 0)
        return ahead + self._total(t[-1:]) if summed else ahead

    def _span(self, target: Target) -> float:
        return self._step * (self._period if target == "weekly" else 1)

    def _total(self, t: Array) -> Array:
        slack = 1e-6 * self._step
        inside = (t >= self._t[0] - slack) & (t <= self._t[-1] + slack)
        return np.where(inside, np.interp(t, self._t, self._totals), np.nan)

    def _new(self, after: Array, through: Array) -> Array:
        lost = np.interp(through, self._t, self._lost) - np.interp(after, self._t, self._lost)
        return np.where(lost < 1e-6, self._total(through) - self._total(after), np.nan)

    def _is_known(self, t: Array) -> np.typing.NDArray[np.bool_]:
        slack = 1e-6 * self._step
        nearest = self._t[np.minimum(np.searchsorted(self._t, t - slack), self._t.size - 1)]
        return np.asarray((np.abs(nearest - t) <= slack) | self._irregular)
