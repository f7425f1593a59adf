"""The tables and forecasts of fitted trends."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ogive.analyses.ceiling import capped
from ogive.analyses.window import Window
from ogive.engine.predictive import mixture_quantiles
from ogive.engine.trends import TrendFit, trend_inflections
from ogive.engine.types import Array
from ogive.results.fans import BANDS, ENSEMBLE, FEW_LEVELS, LEVELS, Fan, never_falling
from ogive.results.fits.estimates import Turns
from ogive.results.fits.weights import score as score_of
from ogive.results.tables import DIGITS, Row, Table, cells


def score(fit: TrendFit) -> Row:
    columns = {"r": fit.r, "n_used": int(fit.used.sum()), "refined": fit.refined}
    size = fit.curve.trend.size + 1
    return score_of(fit.observed, fit.curve.values(fit.t), fit.loglik, size) | columns


def fitted_table(fit: TrendFit, window: Window, prices: Array | None) -> Table:
    fitted = fit.curve.values(fit.t)
    table: Table = {
        "model": [fit.curve.trend.name] * fit.t.size,
        "t": cells(fit.t),
        "date": window.timeline.dates(fit.t),
        "observed": cells(fit.observed),
        "fitted": cells(fitted, DIGITS),
        "residual": cells(fit.observed - fitted, DIGITS),
        "rate": cells(fit.curve.rate(fit.t), DIGITS),
    }
    if prices is None:
        return table
    return {**table, "nominal": cells(window.points.values), "price_index": cells(prices, DIGITS)}


def turns(fit: TrendFit) -> Turns:
    curve = fit.curve
    return Turns(curve.trend.name, trend_inflections(fit), curve.values, curve.rate, fit.t)


def fans(
    fits: Mapping[str, TrendFit], weights: Mapping[str, float], window: Window, t: Array
) -> list[Fan]:
    """The ensemble and each weighed model. The target is the series' kind: the values as sent."""
    predictions = {name: fits[name].predict(t) for name in weights}
    dates, values = window.timeline.dates(t), window.points.values

    def fan(model: str, levels: Array, quantiles: Array) -> Fan:
        last = float(values[-1])
        quantiles = capped(quantiles, window, window.kind, last)
        if window.kind == "cumulative":
            return Fan(model, window.kind, t, dates, levels, never_falling(quantiles, last), last)
        if window.kind == "incident" and values.min() >= 0:
            quantiles = np.maximum(quantiles, 0)
        return Fan(model, window.kind, t, dates, levels, quantiles)

    return [
        fan(ENSEMBLE, LEVELS, mixture_quantiles(predictions, weights, LEVELS)),
        *(fan(name, FEW_LEVELS, one.quantiles(FEW_LEVELS)) for name, one in predictions.items()),
    ]


def in_money(fan: Fan, prices: Array | None, ceiling: float) -> Fan:
    """Label a deflated forecast and, given future prices, add its nominal columns."""
    if prices is None:
        return replace(fan, columns={"money": "constant"})
    nominal = {
        f"nominal_{name}": cells(
            (fan.quantiles[:, np.abs(fan.levels - level).argmin()] * prices).clip(max=ceiling),
            DIGITS,
        )
        for name, level in BANDS.items()
    }
    return replace(
        fan, columns={"money": "constant", "price_index": cells(prices, DIGITS), **nominal}
    )
