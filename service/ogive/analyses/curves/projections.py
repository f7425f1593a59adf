"""Each model's projections, their weighted ensemble, and the cone."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from ogive.analyses.ceiling import capped
from ogive.analyses.curves.sample import Sample
from ogive.analyses.window import Window
from ogive.engine import Fit, sample_paths
from ogive.engine.fitting.projection import PATHS
from ogive.engine.predictive import draw_quantiles, share_of_draws
from ogive.engine.types import Array
from ogive.results.fans import ENSEMBLE, FEW_LEVELS, LEVELS, Fan, Target
from ogive.results.tables import cells, significant

_ALL_DIGITS = 15
_MEDIAN, _FEW_MEDIAN = (int(np.argmin(np.abs(levels - 0.5))) for levels in (LEVELS, FEW_LEVELS))


def project(
    fits: Sequence[Fit], weights: Array, sample: Sample, *, horizon: int, seed: int
) -> list[Fan]:
    window, timeline = sample.window, sample.window.timeline
    t = timeline.future(float(window.t[-1]), horizon)
    dates, last = timeline.dates(t), float(window.totals[-1])

    own: dict[Target, list[Array]] = defaultdict(list)
    shares: dict[Target, list[Array]] = defaultdict(list)
    for fit, weight in zip(fits, weights.tolist(), strict=True):
        paths = sample_paths(fit, t, seed=seed, step=timeline.step)
        for target, ordered in _targets(paths, window, sample.whole).items():
            shares[target].append(share_of_draws(ordered, weight))
            own[target].append(_quantiles(ordered, FEW_LEVELS, target))

    ensemble, singles = [], []
    for target, pieces in shares.items():
        kept = slice(6, None, 7) if target == "weekly" else slice(None)
        floor = last if target == "cumulative" else 0.0
        fan = partial(Fan, target=target, t=t[kept], dates=dates[kept], floor=floor)
        mixed = _quantiles(_in_order(np.hstack(pieces)), LEVELS, target)
        digits = _digits_needed(mixed - floor)
        mixed, each = (
            capped(_rounded(one, floor, digits), sample.whole, target, last)
            for one in (mixed, np.array(own[target]))
        )
        low, high = np.fmin.reduce(each[..., _FEW_MEDIAN]), np.fmax.reduce(each[..., _FEW_MEDIAN])
        # A mixture's median lies between those of its models, whatever the rounding did.
        mixed[:, _MEDIAN] = mixed[:, _MEDIAN].clip(low, high)
        cone = {"cone_lower": cells(low), "cone_upper": cells(high)}
        ensemble.append(fan(ENSEMBLE, levels=LEVELS, quantiles=np.sort(mixed), columns=cone))
        singles += [
            fan(fit.model, levels=FEW_LEVELS, quantiles=quantiles)
            for fit, quantiles in zip(fits, each, strict=True)
        ]
    return ensemble + singles


def _digits_needed(quantiles: Array) -> int:
    """Four significant digits, and one more for each tenfold narrowing of the band."""
    with np.errstate(all="ignore"):
        narrowness = np.abs(quantiles[:, -1]) / (quantiles[:, -1] - quantiles[:, 0])
    worst = np.max(narrowness, initial=1.0, where=~np.isnan(narrowness))
    return round(min(4 + np.log10(worst), _ALL_DIGITS))


def _rounded(quantiles: Array, floor: float, digits: int) -> Array:
    """Fewer digits store smaller. Only the part above the last total is rounded."""
    if not floor:
        return significant(quantiles, digits)
    return np.maximum(
        significant(significant(quantiles - floor, digits) + floor, _ALL_DIGITS), floor
    )


def _targets(paths: Array, window: Window, whole: Window) -> dict[Target, Array]:
    """Each target's draws, in order at each step.

    New counts are differences along each path, so their bands allow for its correlation.
    """
    ordered, last = np.sort(paths, axis=1), window.totals[-1]
    if window.kind == "level":
        return {"level": np.maximum(ordered, 0.0) if window.totals.min() >= 0 else ordered}
    with np.errstate(invalid="ignore"):
        # Where the curve lies below the last total, the whole band is lifted onto it. Merely
        # cutting it off there would leave no width, and so promise that nothing more will come.
        shortfall = np.maximum(last - ordered[:, PATHS // 2, None], 0.0)
        totals = np.empty((paths.shape[0] + 1, PATHS))
        totals[0] = last
        np.maximum(np.add(paths, shortfall, out=totals[1:]), last, out=totals[1:])
        if whole.kind == "cumulative":
            totals = capped(totals, whole, "cumulative", last)
        counts: dict[Target, Array] = {"incident": totals[1:] - totals[:-1]}
        if window.timeline.days_per_step == 1 and paths.shape[0] >= 7:
            counts["weekly"] = (totals[7::7] - totals[:-7:7]) / whole.days_averaged
        for draws in counts.values():
            _in_order(np.maximum(draws, 0.0, out=draws))
        ordered += shortfall
        return {"cumulative": np.maximum(ordered, last, out=ordered), **counts}


def _in_order(draws: Array) -> Array:
    draws.sort(axis=1)
    return draws


def _quantiles(ordered: Array, levels: Array, target: Target) -> Array:
    """NaN where a curve has outgrown floating point."""
    with np.errstate(invalid="ignore"):
        quantiles = draw_quantiles(ordered, levels)
    quantiles[~np.isfinite(ordered[:, -1])] = np.nan
    return np.maximum.accumulate(quantiles) if target == "cumulative" else quantiles
