"""Scores of quantile forecasts against what happened."""

from dataclasses import dataclass

import numpy as np

from ogive.engine.types import HUB_LEVELS, Array


def weighted_interval_score(quantiles: Array, observed: Array, levels: Array = HUB_LEVELS) -> Array:
    """Twice the mean pinball loss of `quantiles`, whose last axis has `levels`, given `observed`.

    For a median and central intervals this is the score of Bracher, Ray, Gneiting and Reich,
    "Evaluating epidemic forecasts in an interval format".
    """
    _check_levels(quantiles, levels)
    miss = np.asarray(observed)[..., None] - quantiles
    return np.asarray(2 * (miss * (levels - (miss < 0))).sum(axis=-1) / miss.shape[-1])


def central_interval(quantiles: Array, mass: float) -> tuple[Array, Array]:
    """The limits that hold `mass` between them, from `quantiles` at the nearest hub levels."""
    _check_levels(quantiles, HUB_LEVELS)
    if not 0 <= mass <= 1:
        raise ValueError(f"mass must be from 0 to 1, not {mass}.")
    lower = int(np.abs(HUB_LEVELS - (1 - mass) / 2).argmin())
    return quantiles[..., lower], quantiles[..., -1 - lower]


@dataclass(frozen=True)
class Scores:
    """Means over `n` forecasts; NaN where a figure is undefined.

    `rmse`, `mae` and `mape` are of the median; the last is a percentage, without outcomes of zero.
    `relative_wis` is `wis` over the baseline's where both forecast, and `relative_wis_log` the same
    on ln(1 + x). `coverage_50` and `coverage_95` are the shares within those intervals.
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
    """`quantiles` and `baseline` have a row at the hub levels for each outcome in `observed`."""
    if not quantiles.shape == baseline.shape == (*observed.shape, HUB_LEVELS.size):
        raise ValueError("quantiles and baseline need a row of hub levels for each outcome.")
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


def _check_levels(quantiles: Array, levels: Array) -> None:
    is_outside = levels is not HUB_LEVELS and (np.min(levels) < 0 or np.max(levels) > 1)
    if is_outside or np.shape(quantiles)[-1:] != (np.size(levels),):
        raise ValueError("Levels must be from 0 to 1, with a quantile for each on the last axis.")


def _mean(values: Array) -> float:
    return float(values.sum()) / values.size if values.size else np.nan


def _coverage(quantiles: Array, observed: Array, mass: float) -> float:
    lower, upper = central_interval(quantiles, mass)
    return _mean(((lower <= observed) & (observed <= upper)).astype(np.float64))


def _relative(quantiles: Array, observed: Array, baseline: Array) -> float:
    reference = float(weighted_interval_score(baseline, observed).sum())
    own = float(weighted_interval_score(quantiles, observed).sum())
    return own / reference if reference > 0 else np.nan
