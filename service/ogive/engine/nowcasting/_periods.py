"""The final count of each recent period, and its distribution."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtrit

from ogive.engine.nowcasting._constants import Constants
from ogive.engine.nowcasting._course import UNREPORTED, falling, follow
from ogive.engine.nowcasting._evidence import Evidence, Replay
from ogive.engine.types import Array

_TAIL_DEGREES = 4
_QUARTILE = 0.674
# Where this share of past editions needed no revision, the likeliest revision is none.
_MOSTLY_UNCHANGED = 0.75
# A zero where more cases than this were expected is taken as a missing report.
_EXPECTED_IF_LATE = 20
# The variance of a share that no number of counts removes.
_LEAST_VARIANCE = 0.003
_WIDEST = 1.5


@dataclass(frozen=True)
class CompletedPeriods:
    """ln(1 + final count) is a Student variable about the median, with a further `tail`.

    Its scale is `width` times `skew` above the median, and over `skew` below. It stops at `floor`.
    """

    median: Array
    width: Array
    skew: Array
    tail: Array
    floor: Array

    def at(self, scores: Array) -> Array:
        """Counts, with a further axis for the last one of `scores`, which `scores_at` gives."""
        student, far = scores
        skew = np.where(student < 0, 1 / self.skew[..., None], self.skew[..., None])
        moves = skew * (self.width[..., None] * student + self.tail[..., None] * far)
        counts = self.median[..., None] + (1 + self.median[..., None]) * np.expm1(moves)
        return np.asarray(np.maximum(counts, self.floor[..., None]))

    def select(self, index: tuple[slice | int, ...]) -> "CompletedPeriods":
        parts = (self.median, self.width, self.skew, self.tail, self.floor)
        return CompletedPeriods(*[part[index] for part in parts])


def scores_at(levels: Array) -> Array:
    """What `CompletedPeriods.at` needs of quantile levels."""
    normal = ndtri(levels)
    far = np.sign(normal) * np.maximum(np.abs(normal) - _QUARTILE, 0) ** 2
    return np.stack([stdtrit(_TAIL_DEGREES, levels), far])


def shares_reported(evidence: Evidence, k: Constants) -> Array:
    """The share reported of each recent step: a blend of the recent and the long-run shares."""
    replay = evidence.replay
    weight = k.lately + k.lately_if_daily * (evidence.usually.shape[2] > 1)
    weight = np.clip(weight + k.lately_if_drifting * evidence.drift, 0, 1)
    change = evidence.lately - evidence.usually
    # Delays shorten as an outbreak wanes, so that drift is extrapolated. With fewer editions, the
    # same gap between recent and long-run shares means a faster drift.
    waning = falling(evidence.course.growth)[:, None] * (change.mean(axis=2) > 0)
    onward = k.onward * waning * np.maximum(evidence.drift, 0) / (replay.editions[:, :1] + 1)
    logs = evidence.usually + (weight + onward)[..., None] * change
    logs += ((1 - weight) * replay.bias)[..., None]
    # A share is shrunk towards 1 if it is within its noise, or most editions needed no revision.
    signal = logs.mean(axis=2) ** 2
    noise = (replay.scatter**2 + replay.chance) / (replay.editions + 0.5)
    belief = (
        np.maximum(1 - replay.unchanged / _MOSTLY_UNCHANGED, 0) * signal / (signal + noise + 1e-12)
    )
    shares = np.exp(logs * belief[..., None])
    # An extrapolated drift must not turn under-reporting into over-reporting.
    most = np.exp(np.maximum(np.maximum(evidence.lately, evidence.usually), 0))
    return np.asarray(np.minimum(shares, most))


def complete_periods(evidence: Evidence, shares: Array, k: Constants) -> CompletedPeriods:
    known = np.isfinite(evidence.reported)
    reported = np.where(known, evidence.reported, 0.0).sum(axis=2)
    shape = evidence.course.shape * known
    # A date that has no count stays without one, so a period may stand for only part of itself.
    part = np.maximum(shape.sum(axis=2), 1e-9)
    share = np.maximum((shape * shares).sum(axis=2), 1e-18)
    estimates, share = reported / share, share / part
    earlier = np.concatenate([estimates[:, 1:], estimates[:, -1:]], axis=1)
    sizes = reported + np.maximum(1 - share, 0) * earlier
    variances = _variances(share, sizes, evidence.replay, k) * evidence.is_open
    is_late = (reported == 0) & (share * earlier > _EXPECTED_IF_LATE) & evidence.is_open
    is_late[:, 2:] = False
    variances[is_late | ~known.any(axis=2)] = UNREPORTED
    counts, variances = follow(estimates, variances, share, sizes, evidence.course.steadiness, k)

    is_open = evidence.is_open & known.any(axis=2)
    floor = np.where(evidence.falls[:, None] & is_open, 0.0, reported)
    median = np.where(is_open, np.maximum(counts * part, floor), reported)
    untried = k.tail_if_new**2 / (evidence.replay.editions + 1) ** 2
    tail = np.sqrt(k.tail**2 + untried + k.tail_counts**2 / (median + 1))
    return CompletedPeriods(
        median,
        np.minimum(k.width * np.sqrt(variances), _WIDEST) * is_open,
        np.exp(k.skew + k.skew_if_missing * np.minimum(np.abs(1 - share), 1)),
        tail * k.tail_kept ** np.arange(reported.shape[1]) * is_open,
        floor,
    )


def _variances(share: Array, sizes: Array, replay: Replay, k: Constants) -> Array:
    """The variance of ln(count / share): a general formula, blended with this series' replay."""
    chance = np.abs(1 - share) / share * (sizes + 0.5) / (sizes + 1) ** 2
    general = np.sqrt((k.share_error * np.log(share)) ** 2 + k.counting * chance)
    today = (chance + _LEAST_VARIANCE) / (replay.chance + _LEAST_VARIANCE)
    # The replay's errors are of ln(1 + count), which shrinks those of a few cases.
    own = k.replayed * replay.scatter * np.sqrt(today * (1 + 2 / (share * sizes + 0.1)))
    weight = replay.editions / (replay.editions + k.first_editions)
    deviation = (own + k.least_error * general) ** weight * general ** (1 - weight)
    # The shares are themselves estimates.
    variances = deviation**2 * (1 + 1 / (replay.editions + 1))
    return np.minimum(variances, UNREPORTED / 2)
