"""Fit the constants by the weighted interval score of nowcasts from many editions."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize

from ogive.engine.nowcasting._constants import Constants
from ogive.engine.nowcasting._course import FOLLOWED_PERIODS
from ogive.engine.nowcasting._evidence import Evidence, Triangle, weigh_editions
from ogive.engine.nowcasting._periods import complete_periods, scores_at, shares_reported
from ogive.engine.nowcasting._triangle import OPEN_PERIODS, choose_editions
from ogive.engine.types import Array
from training.nowcasting.vintages import Vintages

FOLDS = Path(__file__).with_name("folds.json")

# Every fit starts from these, and a penalty shrinks it towards them.
START = Constants(
    lately=0.3,
    lately_if_daily=0.3,
    lately_if_drifting=1.0,
    onward=4.0,
    share_error=0.25,
    counting=1.0,
    replayed=0.8,
    least_error=0.2,
    first_editions=3.0,
    level_change=0.1,
    growth_change=0.15,
    kept=0.0,
    kept_if_steady=1.0,
    kept_if_falling=2.0,
    turning=0.05,
    cushion=5.0,
    width=1.0,
    skew=0.0,
    skew_if_missing=0.0,
    tail=0.02,
    tail_if_new=0.1,
    tail_counts=0.1,
    tail_kept=0.7,
)
# These may have either sign. The others are fitted as logs.
_SIGNED = ("lately", "lately_if_daily", "kept", "kept_if_steady", "skew", "skew_if_missing")
_PULL = 0.005
# The coverage aimed at in training. It is a little lower on a data set that was left out.
_COVERAGE = 0.955

_CASES_IN_A_SET = 220
_FEWEST_COUNTED = 20
# A fifth of the cases see only a few editions, as a new user's series does.
_YOUNG_SHARE, _YOUNG_EDITIONS = 0.2, (2, 3, 4, 6)
# Seven levels stand for the hubs' 23, with more weight on the 95% limits.
_LEVELS = np.array([0.025, 0.12, 0.3, 0.5, 0.7, 0.88, 0.975])
_LEVEL_WEIGHTS = np.array([6.0, 3, 4, 4, 4, 3, 6])
_WEEK_WEIGHTS = np.array([1, 0.3, 0.1])


@dataclass(frozen=True)
class Cases:
    """Editions of one data set, and the logs of what their last weeks came to."""

    evidence: Evidence
    outcomes: Array


def draw_cases(data_set: Sequence[Vintages]) -> Cases:
    rng, period = np.random.default_rng(0), data_set[0].period
    asked = [series.published[origin] for series in data_set for origin in series.origins]
    usable = [
        (series, edition)
        for series in data_set
        for edition in _usable(series)
        if min(asked) <= series.published[edition] <= max(asked)
    ]
    triangles, outcomes = [], []
    for index in rng.permutation(len(usable))[:_CASES_IN_A_SET]:
        series, edition = usable[index]
        clocks = series.clocks
        chosen = choose_editions(clocks, edition, period)
        if rng.random() < _YOUNG_SHARE:
            chosen = chosen[: rng.choice(_YOUNG_EDITIONS)]
        triangles.append(Triangle.of(series.counts[chosen], clocks[chosen], period))
        outcomes.append([series.final_week(edition, -back) for back in range(_WEEK_WEIGHTS.size)])
    return Cases(_newest_periods(weigh_editions(triangles, period)), np.log1p(outcomes))


def fit(sets: Sequence[Cases]) -> Constants:
    """Each data set counts equally, and by the ratio in which its score improves."""
    is_signed = np.array([field.name in _SIGNED for field in fields(Constants)])
    start, scores = np.array(astuple(START)), scores_at(_LEVELS)

    def constants(moves: Array) -> Constants:
        return Constants(*np.where(is_signed, start + moves, start * np.exp(moves)).tolist())

    def loss(moves: Array) -> float:
        k = constants(moves)
        logs = [np.log(_score(cases, scores, k)) @ _WEEK_WEIGHTS for cases in sets]
        return float(np.mean(logs) + _PULL * moves @ moves)

    options = {"maxiter": 20, "eps": 1e-5, "ftol": 1e-4}
    limits = [(-2.5, 2.5)] * start.size
    found = minimize(loss, np.zeros(start.size), method="L-BFGS-B", bounds=limits, options=options)
    widened = (_widen(constants(found.x), 1.03**times) for times in range(30))
    calibrated = next(k for k in widened if np.mean([_coverage(c, k) for c in sets]) >= _COVERAGE)
    return Constants(*(float(f"{value:.3g}") for value in astuple(calibrated)))


def _widen(k: Constants, factor: float) -> Constants:
    """The far tails move most, since they cost the score least."""
    return replace(
        k, width=k.width * factor, tail=k.tail * factor**2, tail_if_new=k.tail_if_new * factor**4
    )


def _coverage(cases: Cases, k: Constants) -> float:
    """Of the last week by its 95% band, wherever a band is given."""
    limits = np.log1p(np.round(_quantiles(cases, scores_at(_LEVELS[[0, -1]]), k)[:, 0]))
    inside = (limits[:, 0] <= cases.outcomes[:, 0]) & (cases.outcomes[:, 0] <= limits[:, 1])
    return float(inside[cases.evidence.is_open[:, 0]].mean())


def _quantiles(cases: Cases, scores: Array, k: Constants) -> Array:
    periods = complete_periods(cases.evidence, shares_reported(cases.evidence, k), k)
    return periods.select(np.s_[:, : _WEEK_WEIGHTS.size]).at(scores)


def _score(cases: Cases, scores: Array, k: Constants) -> Array:
    """By week."""
    misses = cases.outcomes[..., None] - np.log1p(_quantiles(cases, scores, k))
    return (np.maximum(_LEVELS * misses, (_LEVELS - 1) * misses) @ _LEVEL_WEIGHTS).mean(axis=0)


def _usable(series: Vintages) -> list[int]:
    """The editions that brought a new last date, with enough counted in the four weeks up to it."""
    clocks, span = series.clocks, 4 * series.period
    return [
        edition
        for edition in np.flatnonzero(np.diff(clocks)) + 1
        if np.nansum(series.counts[edition, : clocks[edition] + 1][-span:]) >= _FEWEST_COUNTED
    ]


def _newest_periods(part: Any) -> Any:  # noqa: ANN401
    """Without the periods that have no bearing on the weeks scored, which halves the work."""
    if is_dataclass(part):
        return replace(part, **{name: _newest_periods(each) for name, each in vars(part).items()})
    return part[:, : FOLLOWED_PERIODS + 1].copy() if part.shape[1:2] == (OPEN_PERIODS,) else part
