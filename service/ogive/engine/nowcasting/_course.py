"""The trend of the counts, which predicts the newest periods apart from their own reports."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ogive.engine.nowcasting._constants import Constants
from ogive.engine.types import Array

# Older periods are nearly complete, and gain nothing from those before them.
FOLLOWED_PERIODS = 6
_PATTERN_PERIODS = slice(2, 6)
# Pseudo-counts, which shrink the growth and the weekday pattern of small numbers.
_PSEUDO_COUNTS = 3.0
_STEEPEST = 1.5
# Variances: of a period of which nothing is reported, and of the trend before its first count.
UNREPORTED, _UNKNOWN_LEVEL, _UNKNOWN_GROWTH = 1e9, 100.0, 0.1


@dataclass(frozen=True)
class Course:
    """Read from roughly completed counts.

    `shape` is the share of each period that falls on each of its steps. `steadiness`, by origin, is
    the correlation between one period's growth and the next one's, and `growth` that of the
    last settled periods.
    """

    shape: Array
    steadiness: Array
    growth: Array


def read_course(reported: Array, shares: Array) -> Course:
    """Both are indexed by origin, period back and step back."""
    counts = reported / shares
    logs = np.log(counts.sum(axis=2) + _PSEUDO_COUNTS)
    growth = np.nan_to_num(-np.diff(logs[:, 1:], axis=1))
    steadiness = (growth[:, 1:] * growth[:, :-1]).sum(axis=1) / ((growth**2).sum(axis=1) + 0.05)
    shape = np.ones(counts.shape) if counts.shape[2] == 1 else _shape(reported, shares)
    return Course(shape, steadiness, growth[:, 1:3].mean(axis=1))


def _shape(reported: Array, shares: Array) -> Array:
    """A weekday pattern, tilted by the growth from the same weekdays of the period before."""
    period, known = reported.shape[2], np.isfinite(reported)
    counts, shares = np.where(known, reported, 0.0), shares * known
    pseudo = _PSEUDO_COUNTS / period
    # Each pair of days is weighted by its lesser share, so a barely reported day matters little.
    both = np.minimum(shares[:, :-1], shares[:, 1:])
    rates = counts / np.where(known, shares, 1.0)
    newer, older = ((both * each + pseudo).sum(axis=2) for each in (rates[:, :-1], rates[:, 1:]))
    growth = np.clip(np.log(newer / older), -_STEEPEST, _STEEPEST)
    growth = np.concatenate([growth, growth[:, -1:]], axis=1)
    tilt = np.exp(-growth[..., None] * np.arange(period) / period)
    untilted = (rates / tilt + pseudo) * known.all(axis=2, keepdims=True)
    relative = untilted / (untilted.sum(axis=2, keepdims=True) + pseudo)
    # A few weeks overstate the pattern, so it is halved on the log scale.
    shape = np.sqrt(relative[:, _PATTERN_PERIODS].sum(axis=1, keepdims=True) + 1 / period) * tilt
    return np.asarray(shape / shape.sum(axis=2, keepdims=True))


def falling(growth: Array) -> Array:
    """Near 0 in a rise of over a tenth a period, and near 1 in such a fall."""
    return np.asarray(expit(-20 * growth))


def follow(
    estimates: Array, variances: Array, shares: Array, sizes: Array, steadiness: Array, k: Constants
) -> tuple[Array, Array]:
    """Weigh each period's estimate against the periods before it, oldest first.

    This is a Kalman filter of ln(1 + count) with a damped trend. It gives the weighed counts and
    the variances of their logs. `sizes` are rough counts, which tell how much they vary by chance.
    """
    counts, left = estimates.copy(), variances.copy()
    # The state, then its variances `of_level` and `of_growth` and their covariance `joint`.
    level, growth, joint = np.zeros((3, len(counts)))
    of_level, of_growth = np.full(len(counts), _UNKNOWN_LEVEL), _UNKNOWN_GROWTH
    lasting = k.kept + k.kept_if_steady * steadiness
    in_decline = k.kept_if_falling * np.maximum(steadiness, 0)
    noise = 1 / (sizes + 1)
    # Counts are averaged as they are while few are reported, and as logs when many are.
    cushions = k.cushion / np.maximum(shares, 1e-3)
    for back in reversed(range(FOLLOWED_PERIODS)):
        kept = expit(lasting + in_decline * falling(growth))
        growth, joint, of_growth = kept * growth, kept * joint, kept**2 * of_growth
        level = level + growth
        of_level = of_level + 2 * joint + of_growth + k.level_change**2
        joint, of_growth = joint + of_growth, of_growth + k.growth_change**2

        estimate, variance, cushion = estimates[:, back], variances[:, back], cushions[:, back]
        expected = np.expm1(np.maximum(level, 0)) + cushion
        gap = np.log((estimate + cushion) / expected)
        # Outbreaks turn suddenly, so the more the trend misses, the less weight it gets.
        off = gap**2 / (of_level + noise[:, back] + variance)
        of_level = of_level * (1 + k.turning * off**2)
        spread = of_level + noise[:, back]
        # Before the first count there is no trend to draw an estimate towards.
        trust = spread / (spread + variance * (of_level < _UNKNOWN_LEVEL / 2))
        count = np.maximum(expected * np.exp(trust * gap) - cushion, 0)
        counts[:, back], left[:, back] = count, trust * variance

        gain = 1 / (spread + variance)
        surprise = (np.log1p(count) - level) / spread * (variance < UNREPORTED)
        level, growth = level + of_level * surprise, growth + joint * surprise
        of_growth = of_growth - gain * joint**2
        of_level, joint = of_level * (1 - gain * of_level), joint * (1 - gain * of_level)
    return counts, left
