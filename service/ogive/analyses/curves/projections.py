"""Each model's projections, their weighted ensemble, and the cone."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ogive.analyses.common.fans import FEW_LEVELS, LEVELS, Fan, Target
from ogive.analyses.common.tables import cells
from ogive.analyses.common.window import Window
from ogive.engine import Fit, sample_paths
from ogive.engine.fitting.projection import PATHS
from ogive.engine.types import Array

_MEDIAN, _FEW_MEDIAN = (int(np.argmin(np.abs(levels - 0.5))) for levels in (LEVELS, FEW_LEVELS))


def project(
    fits: Sequence[Fit], weights: Array, window: Window, *, horizon: int, seed: int
) -> list[Fan]:
    timeline = window.timeline
    t = timeline.future(float(window.t[-1]), horizon)
    dates, last = timeline.dates(t), float(window.totals[-1])

    def fan(model: str, target: Target, levels: Array, quantiles: Array, cone: Array | None) -> Fan:
        kept = slice(6, None, 7) if target == "weekly" else slice(None)
        ends = {} if cone is None else {"cone_lower": cone[0], "cone_upper": cone[1]}
        columns = {name: cells(values) for name, values in ends.items()}
        floor = last if target == "cumulative" else 0.0
        return Fan(model, target, t[kept], dates[kept], levels, quantiles, floor, columns)

    fans: list[Fan] = []
    shares: dict[Target, list[Array]] = defaultdict(list)
    for fit, weight in zip(fits, weights.tolist(), strict=True):
        paths = sample_paths(fit, t, seed=seed, step=timeline.step)
        # Evenly spaced order statistics stand for a model in the mixture, with no new noise.
        count = round(weight * PATHS)
        ranks = ((np.arange(count) + 0.5) * PATHS / max(count, 1)).astype(np.int64)
        for target, ordered in _targets(paths, window).items():
            shares[target].append(ordered[:, ranks])
            quantiles = _quantiles(ordered, FEW_LEVELS, target)
            fans.append(fan(fit.model, target, FEW_LEVELS, quantiles, None))
    ensemble = []
    for target, pieces in shares.items():
        medians = [each.quantiles[:, _FEW_MEDIAN] for each in fans if each.target == target]
        cone = np.array([np.fmin.reduce(medians), np.fmax.reduce(medians)])
        quantiles = _quantiles(np.sort(np.hstack(pieces), axis=1), LEVELS, target)
        # A mixture's median lies among those of its parts; rounding the shares may not move it out.
        quantiles[:, _MEDIAN] = quantiles[:, _MEDIAN].clip(*cone)
        ensemble.append(fan("ensemble", target, LEVELS, np.sort(quantiles, axis=1), cone))
    return ensemble + fans


def _targets(paths: Array, window: Window) -> dict[Target, Array]:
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
        np.maximum(paths + shortfall, last, out=totals[1:])
        counts: dict[Target, Array] = {"incident": totals[1:] - totals[:-1]}
        if window.timeline.days_per_step == 1 and paths.shape[0] >= 7:
            counts["weekly"] = totals[7::7] - totals[:-7:7]
        for draws in counts.values():
            draws.sort(axis=1)
            np.maximum(draws, 0.0, out=draws)
        return {"cumulative": np.maximum(ordered + shortfall, last), **counts}


def _quantiles(ordered: Array, levels: Array, target: Target) -> Array:
    """NaN where a curve has outgrown floating point."""
    position = levels * ordered.shape[1] - 0.5
    below = position.astype(np.int64)
    with np.errstate(invalid="ignore"):
        rise = ordered[:, below + 1] - ordered[:, below]
        quantiles = ordered[:, below] + (position - below) * rise
    quantiles[~np.isfinite(ordered[:, -1])] = np.nan
    return np.maximum.accumulate(quantiles) if target == "cumulative" else quantiles
