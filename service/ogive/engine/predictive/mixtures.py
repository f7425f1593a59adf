"""The ensemble forecast: each model's distribution, taken with the probability of its weight."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np

from ogive.engine.types import Array

_NEGLIGIBLE = 1e-7
_HALVINGS = 40


class Distribution(Protocol):
    def quantiles(self, levels: Array, /) -> Array: ...

    def cdf(self, values: Array, /) -> Array: ...


def share_of_draws(ordered: Array, weight: float) -> Array:
    """Evenly spaced columns of a model's `ordered` draws: its `weight` in a mixture of draws."""
    size = ordered.shape[1]
    count = round(weight * size)
    columns = ((np.arange(count) + 0.5) * size / max(count, 1)).astype(np.int64)
    return np.asarray(ordered.take(columns, axis=1))


def mixture_quantiles(
    forecasts: Mapping[str, Distribution], weights: Mapping[str, float], levels: Array
) -> Array:
    """Mix the `forecasts` by their `weights`: solve sum w F(x) = level for each of the `levels`.

    Models with no distribution are left out. Unlike an average of quantiles, a mixture widens
    where the models disagree.
    """
    own = {
        name: forecasts[name].quantiles(levels)
        for name, weight in weights.items()
        if weight > _NEGLIGIBLE
    }
    usable = {name: found for name, found in own.items() if not np.isnan(found[0]).any()}
    if len(usable) < 2:
        return next(iter((usable or own).values()))
    target = levels * sum(weights[name] for name in usable)
    # The root lies among the models' own quantiles. Halving on an asinh scale finds it to the
    # same relative precision however many orders of magnitude apart those are.
    stacked = np.array(list(usable.values()))
    unit = max(float(np.nanmin(np.abs(stacked[:, 0, levels.size // 2]))), 1e-300) * 1e-3
    with np.errstate(over="ignore"):
        bounds = np.clip(np.arcsinh(stacked / unit), -700, 700)
        low, high = bounds.min(axis=0), bounds.max(axis=0)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            x = unit * np.sinh(middle)
            is_below = sum(weights[name] * forecasts[name].cdf(x) for name in usable) < target
            low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
        found = np.where(np.abs(high) < 700, unit * np.sinh(high), np.nan)
    return np.where(np.isnan(found), np.nan, np.fmax.accumulate(found, axis=1))
