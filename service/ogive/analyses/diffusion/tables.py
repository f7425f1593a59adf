"""The tables and forecasts of fitted diffusions.

In `weights`, `loglik` is given each path's first value and `loglik_start` is of those values, so
their sum is the whole likelihood. The n of AICc counts the steps between observations.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ogive.analyses.ceiling import capped
from ogive.analyses.diffusion.observed import Observed
from ogive.analyses.window import Window
from ogive.engine.diffusion import DiffusionFit, diffusion_inflections
from ogive.engine.predictive import mixture_quantiles
from ogive.engine.types import Array
from ogive.results.fans import BANDS, ENSEMBLE, FEW_LEVELS, LEVELS, Fan, never_falling
from ogive.results.fits.estimates import Turns
from ogive.results.fits.weights import score as score_of
from ogive.results.tables import DIGITS, Row, Table, cells
from ogive.series import Timeline


def score(fit: DiffusionFit, observed: Observed) -> Row:
    """A path's first value is given, not fitted, so it does not count."""
    t, values, fitted = _means_from_first(fit, observed)
    later = t > _firsts(observed)[0]
    columns: Row = {
        "loglik_start": fit.sample.start_loglik,
        "paths": fit.sample.paths,
        "estimator": "ml" if fit.iterations is None else "iterative",
    }
    return score_of(values[later], fitted[later], fit.loglik, fit.size) | columns


def fitted_table(fit: DiffusionFit, observed: Observed) -> Table:
    t, values, fitted = _means_from_first(fit, observed)
    innovations = np.full(t.size, np.nan)
    innovations[t > _firsts(observed)[0]] = fit.sample.innovations(fit.process)
    return {
        "model": [fit.name] * t.size,
        "path": [path.name or None for path in observed.paths for _ in path.t],
        **_times(t, observed.timeline),
        "observed": cells(values),
        "fitted": cells(fitted, DIGITS),
        "residual": cells(values - fitted, DIGITS),
        "rate": cells(fitted * fit.process.drift(t), DIGITS),
        "innovation": cells(innovations, 4),
    }


def turns(fit: DiffusionFit) -> Turns:
    def mean(t: Array) -> Array:
        return fit.process.marginal(fit.sample.start, t).mean

    times, span = diffusion_inflections(fit), np.array([fit.sample.start.t, fit.sample.t.max()])
    return Turns(fit.name, times, mean, lambda t: mean(t) * fit.process.drift(t), span)


def functions_table(fit: DiffusionFit, t: Array, timeline: Timeline, most: float) -> Table:
    law = fit.process.marginal(fit.sample.start, t)
    quantiles = law.quantiles(np.array(list(BANDS.values()))).clip(max=most)
    return {
        "model": [fit.name] * t.size,
        **_times(t, timeline),
        "mean": cells(law.mean.clip(max=most), DIGITS),
        "mode": cells(law.mode.clip(max=most), DIGITS),
        **{name: cells(column, DIGITS) for name, column in zip(BANDS, quantiles.T, strict=True)},
    }


def quantiles_table(
    fit: DiffusionFit, t: Array, timeline: Timeline, levels: Sequence[float], most: float
) -> Table:
    values = fit.process.marginal(fit.sample.start, t).quantiles(np.array(levels)).clip(max=most)
    return {
        "model": [fit.name] * values.size,
        **_times(np.repeat(t, len(levels)), timeline),
        "quantile": list(levels) * t.size,
        "value": cells(values.ravel(), DIGITS),
    }


def simulations_table(
    fit: DiffusionFit, t: Array, timeline: Timeline, most: float, *, paths: int, seed: int
) -> Table:
    values = fit.process.simulate(fit.sample.start, t, paths=paths, seed=seed).clip(max=most)
    return {
        "model": [fit.name] * values.size,
        "path": [str(number) for number in range(1, paths + 1) for _ in t],
        **{name: list(column) * paths for name, column in _times(t, timeline).items()},
        "value": cells(values.ravel(), DIGITS),
    }


def fans(
    fits: Mapping[str, DiffusionFit],
    weights: Mapping[str, float],
    observed: Observed,
    *,
    window: Window,
    horizon: int,
    plug_in: bool,
) -> list[Fan]:
    """The ensemble and each weighed model, for each path from its own last value."""
    paths, timeline = observed.paths, observed.timeline
    t = np.array([timeline.future(path.t[-1], horizon) for path in paths])
    last_t, last = np.repeat([(path.t[-1], path.values[-1]) for path in paths], horizon, axis=0).T
    given = last_t, last, t.ravel()
    laws = {
        name: (fits[name].process.transition if plug_in else fits[name].predict)(*given)
        for name in weights
    }
    forecasts = {
        ENSEMBLE: (LEVELS, mixture_quantiles(laws, weights, LEVELS)),
        **{name: (FEW_LEVELS, law.quantiles(FEW_LEVELS)) for name, law in laws.items()},
    }
    dates = [timeline.dates(row) for row in t]
    found = []
    for model, (levels, quantiles) in forecasts.items():
        for path, at, days, own in zip(
            paths, t, dates, np.split(quantiles, len(paths)), strict=True
        ):
            floor = float(path.values[-1]) if observed.target == "cumulative" else 0.0
            shown = capped(
                never_falling(own, floor) if floor else own, window, observed.target, floor
            )
            columns = {"path": path.name or None}
            found.append(Fan(model, observed.target, at, days, levels, shown, floor, columns))
    return found


def _times(t: Array, timeline: Timeline) -> Table:
    return {"t": cells(t), "date": timeline.dates(t)}


def _firsts(observed: Observed) -> Array:
    """For every observation, the time (row 0) and the value (row 1) at which its path began."""
    firsts = [(path.t[0], path.values[0]) for path in observed.paths]
    return np.repeat(firsts, [path.t.size for path in observed.paths], axis=0).T


def _means_from_first(fit: DiffusionFit, observed: Observed) -> tuple[Array, Array, Array]:
    """Times, values, and the mean given each path's first value."""
    t = np.concatenate([path.t for path in observed.paths])
    values = np.concatenate([path.values for path in observed.paths])
    first_t, first = _firsts(observed)
    return t, values, np.where(t > first_t, fit.process.transition(first_t, first, t).mean, first)
