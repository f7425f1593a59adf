"""Scores of quantile forecasts against what happened."""

from dataclasses import dataclass

import numpy as np

from ogive.engine.types import HUB_LEVELS, Array


def weighted_interval_score(quantiles: Array, observed: Array, levels: Array = HUB_LEVELS) -> Array:
    """Twice the mean pinball loss over the last axis of `quantiles`.

    For a median and K central intervals this equals
    (|y - median| / 2 + sum(alpha_k / 2 * interval score_k)) / (K + 1/2).
    """
    miss = np.asarray(observed)[..., None] - quantiles
    return np.asarray(2 * np.maximum(levels * miss, (levels - 1) * miss).mean(axis=-1))


def central_interval(quantiles: Array, mass: float) -> tuple[Array, Array]:
    """The limits that hold `mass` between them, from quantiles at the hub levels."""
    lower = int(np.abs(HUB_LEVELS - (1 - mass) / 2).argmin())
    return quantiles[..., lower], quantiles[..., -1 - lower]


@dataclass(frozen=True)
class Scores:
    """Means over `n` forecasts; NaN where a figure is undefined.

    The errors are the median's, and `mape` is a percentage that leaves out outcomes of zero.
    `relative_wis` is the summed score over the baseline's, on the cases that both forecast;
    `relative_wis_log` is the same on ln(1 + x), which weighs small and large counts alike.
    """

    n: int
    rmse: float
    mae: float
    mape: float
    wis: float
    relative_wis: float
    relative_wis_log: float
    coverage_50: float
    coverage_95: float


def score(quantiles: Array, observed: Array, baseline: Array) -> Scores:
    """Rows of `quantiles` and `baseline` are forecasts at the hub levels, one per outcome."""
    errors = np.abs(observed - central_interval(quantiles, 0.0)[0])
    nonzero = observed != 0
    paired = np.isfinite(baseline).all(axis=1)
    cases = quantiles[paired], observed[paired], baseline[paired]
    has_logarithm = all((part >= 0).all() for part in cases)
    return Scores(
        n=observed.size,
        rmse=float(np.sqrt(_mean(errors**2))),
        mae=_mean(errors),
        mape=100 * _mean(errors[nonzero] / np.abs(observed[nonzero])),
        wis=_mean(weighted_interval_score(quantiles, observed)),
        relative_wis=_relative(*cases),
        relative_wis_log=_relative(*map(np.log1p, cases)) if has_logarithm else np.nan,
        coverage_50=_coverage(quantiles, observed, 0.5),
        coverage_95=_coverage(quantiles, observed, 0.95),
    )


def _mean(values: Array) -> float:
    return float(values.sum()) / values.size if values.size else np.nan


def _coverage(quantiles: Array, observed: Array, mass: float) -> float:
    lower, upper = central_interval(quantiles, mass)
    return _mean(((lower <= observed) & (observed <= upper)).astype(np.float64))


def _relative(quantiles: Array, observed: Array, baseline: Array) -> float:
    reference = float(weighted_interval_score(baseline, observed).sum())
    own = float(weighted_interval_score(quantiles, observed).sum())
    return own / reference if reference > 0 else np.nan
