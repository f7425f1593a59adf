"""The distribution of the new counts in each of the next four weeks."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ogive.engine.forecasting import constants as c
from ogive.engine.forecasting.signals import Signals
from ogive.engine.forecasting.trend import Trend
from ogive.engine.types import Array

_WEEKS = np.arange(1.0, c.MAX_WEEKS + 1)[:, None]
# Keeps the far tail of a wild series within floating point.
_LARGEST_LOG = 300.0


@dataclass(frozen=True)
class Weeks:
    """ln(1 + count) is a Student variable around `centre`, scaled by `below` or `above` it.

    Each array has a row for each origin and a column for each week.
    """

    centre: Array
    below: Array
    above: Array

    def select(self, origins: slice, weeks: int) -> "Weeks":
        """The first `weeks` from these `origins`."""
        return Weeks(*(part[origins, :weeks] for part in (self.centre, self.below, self.above)))

    def quantiles(self, levels: Array) -> Array:
        """Whole counts, at the `levels`, indexed by origin, week and level."""
        return self.at_scores(student_scores(levels))

    def at_scores(self, scores: Array) -> Array:
        """Whole counts where the Student variable takes these `scores`."""
        return np.asarray(np.round(np.expm1(np.clip(self.logs(scores), 0, _LARGEST_LOG))))

    def logs(self, scores: Array) -> Array:
        """ln(1 + count) at the `scores` of Student's t, before it is kept at 0 or more."""
        scale = np.where(scores < 0, self.below[..., None], self.above[..., None])
        return np.asarray(self.centre[..., None] + scale * scores)


def student_scores(levels: Array) -> Array:
    return np.asarray(stdtrit(c.TAIL_DEGREES, levels))


def project_weeks(signals: Signals, trend: Trend, fitted: c.Fitted) -> Weeks:
    k = fitted.weeks
    kept = (1 - fitted.trend.growth_fade) ** 7
    reach = (1 - kept**_WEEKS) / (1 - kept)
    week = 7 * np.exp(trend.log_rate)
    centre = np.log1p(week * np.exp(reach * k.reach * 7 * trend.growth))
    # If the latest reports are missing, the forecast is lowered.
    centre -= reach * k.silence_drop * signals.missed

    # An error in ln(x) is smaller by this factor in ln(1 + x), the scale of the forecast.
    slope = week / (week + 1)
    width = np.sqrt(
        k.drift**2 * _WEEKS**3
        + _WEEKS * ((k.record * trend.past_error) ** 2 + (k.state * slope) ** 2 * trend.variance)
        + k.noise**2 * signals.activity * signals.dispersion / (week + 1)
        + k.doubt**2 * (signals.missed + signals.cut**2)
    )
    skew = np.exp(k.youth_skew * signals.youth - k.dropout_skew * signals.dropout)
    # Reports that cleaning set aside may be real, so the 95% band is stretched to cover them.
    stretch = (signals.if_real - centre) / stdtrit(c.TAIL_DEGREES, 0.975)
    return Weeks(centre.T, np.fmax(width / skew, -stretch).T, np.fmax(width * skew, stretch).T)
