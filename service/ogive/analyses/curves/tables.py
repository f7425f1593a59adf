"""The tables of a `fit` or `gls` run."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ogive.analyses import waves
from ogive.analyses.curves.sample import Sample
from ogive.analyses.window import Window
from ogive.engine import (
    Check,
    Estimate,
    Fit,
    doubling_time,
    early_r0,
    effective_reproduction,
    falls_below,
    lag_and_highest_rate,
)
from ogive.engine.types import Array
from ogive.results.fits.estimates import (
    PARAMETERS,
    WHEN,
    Turns,
    inflections_table,
    parameters_table,
    when,
)
from ogive.results.tables import Row, Table, cells, from_rows, stack
from ogive.series import Timeline

TABLES = {
    "parameters": "Estimates with standard errors, 95% intervals and whether they are identified",
    "inflections": "When growth is fastest, and when it speeds up and slows down most",
    "growth": "The lag time, the highest rate, and when new counts fall below a given number",
    "waves": waves.DESCRIPTION,
    "weights": "Each model's status, fit, AICc and weight",
    "fitted": "The data beside each curve",
    "diagnostics": "ACF, PACF and tests of the errors, with verdicts",
    "reproduction": "R0, Re(t), the doubling time, and the peak and end of active cases",
    "forecast": "Projections of each curve, their ensemble and their cone",
}

_OF_THE_END = ("K", "alpha", "rise", "ti")
_SCORES = ("n", "k", "sse", "sae", "rmse", "r2", "loglik", "aic", "aicc")
WEIGHTS = ("model", "status", *_SCORES, "delta", "weight", "ar", "ma", "outcome", "reason")
_INFLECTIONS = ("model", "point", *WHEN, "value", "rate", "identified")
_FIGURES = ("model", "quantity", *WHEN, "value", "lower", "upper", "identified")
_FITTED = ("model", "t", "date", "observed", "fitted", "residual", "rate")


def parameters(fits: Sequence[Fit], *, has_an_end: bool) -> Table:
    def shown(name: str, figure: Estimate) -> Estimate:
        is_withheld = name in _OF_THE_END and not (has_an_end or figure.fixed)
        return Estimate(None) if is_withheld else _rounded(figure)

    return parameters_table(
        {f.model: {name: shown(name, one) for name, one in f.parameters.items()} for f in fits},
        (*PARAMETERS, "fixed"),
    )


def inflections(fits: Sequence[Fit], timeline: Timeline) -> Table:
    turns = [
        Turns(fit.model, times, fit.predict, fit.rate, fit.t)
        for fit in fits
        for times in [{point: _rounded(time) for point, time in fit.inflections.items()}]
    ]
    return inflections_table(turns, timeline, _INFLECTIONS)


def growth(fits: Sequence[Fit], timeline: Timeline, below: float | None) -> Table:
    rows: list[Row] = []
    for fit in fits:
        own: list[Row] = []
        if found := lag_and_highest_rate(fit):
            lag, peak = _rounded(found["lag"]), _rounded(fit.inflections["inflection"])
            own.append(_figure("lag", lag) | when(lag, timeline))
            own.append(_figure("max_rate", _rounded(found["max_rate"])) | when(peak, timeline))
        if below and "K" in fit.parameters:
            time = _rounded(falls_below(fit, below / timeline.step))
            level = Estimate(below, identified=time.identified)
            own.append(_figure("falls_below", level) | when(time, timeline))
        rows += [{"model": fit.model, **row} for row in own]
    return from_rows(rows, _FIGURES)


def _rounded(figure: Estimate) -> Estimate:
    """Its limits, to five digits of their distance from the estimate. More only fill the store."""
    centre = figure.estimate

    def near(limit: float | None) -> float | None:
        if limit is None or centre is None or not (reach := min(abs(limit - centre), abs(limit))):
            return limit
        return round(limit, 4 - math.floor(math.log10(reach)))

    limits = near(figure.lower), near(figure.upper)
    return Estimate(centre, figure.se, *limits, figure.identified, figure.fixed)


def score(fit: Fit) -> Row:
    """Its row of the weights table."""
    errors = {"ar": fit.errors.p if fit.errors else 0, "ma": fit.errors.q if fit.errors else 0}
    return {
        **{name: getattr(fit, name) for name in _SCORES},
        **errors,
        "outcome": fit.outcome.value,
    }


def fitted(fits: Sequence[Fit], sample: Sample) -> Table:
    if not fits:
        return from_rows([], _FITTED)
    window = sample.window
    t, dates, observed = sample.t.tolist(), window.timeline.dates(sample.t), sample.y.tolist()
    paths = {} if sample.paths is None else {"path": sample.paths.tolist()}
    slopes = np.diff(window.totals) / np.diff(window.t)
    # One number of decimals down each column is what lets a smooth curve be stored compactly.
    places, rate_places = _decimals(window.totals, 8), _decimals(slopes, 6)
    return stack(
        [
            {
                "model": [fit.model] * fit.n,
                **paths,
                "t": t,
                "date": dates,
                "observed": observed,
                "fitted": cells(fit.fitted.round(places)),
                "residual": cells(fit.residuals.round(places)),
                "rate": cells(fit.rate(fit.t).round(rate_places)),
            }
            for fit in fits
        ]
    )


def _decimals(values: Array, digits: int) -> int:
    """As many as give the largest value so many digits, and at least three."""
    return max(digits - 1 - math.floor(math.log10(np.abs(values).max())), 3)


def diagnostics(checks: Mapping[str, Sequence[Check]]) -> Table:
    listed = [check for each in checks.values() for check in each]

    def rounded(name: str, digits: int) -> list[float | None]:
        return cells(np.array([getattr(check, name) for check in listed], dtype=np.float64), digits)

    return {
        "model": [model for model, each in checks.items() for _ in each],
        "test": [check.test for check in listed],
        "lag": [check.lag for check in listed],
        "statistic": rounded("statistic", 5),
        "p_value": rounded("p_value", 4),
        "passed": [check.passed for check in listed],
        "limit": rounded("limit", 4),
        "verdict": [check.verdict for check in listed],
    }


def reproduction(
    fits: Sequence[Fit], window: Window, horizon: int, period: float | None, has_an_end: bool
) -> Table:
    rows: list[Row] = []
    for fit in fits:
        found = _sir_rows(fit, window, horizon) if fit.model == "sir" else _early_rows(fit, period)
        rows += [{"model": fit.model, **row} for row in found]
    kept = [row for row in rows if has_an_end or row["quantity"] in ("R0", "Re", "doubling_time")]
    return from_rows(kept, _FIGURES)


def _figure(quantity: str, figure: Estimate) -> Row:
    limits: Row = {"lower": figure.lower, "upper": figure.upper, "identified": figure.identified}
    return {"quantity": quantity, "value": figure.estimate, **limits}


def _early_rows(fit: Fit, period: float | None) -> Iterator[Row]:
    if period:
        yield _figure("R0", early_r0(fit, period))
    yield _figure("doubling_time", doubling_time(fit))


def _sir_rows(fit: Fit, window: Window, horizon: int) -> Iterator[Row]:
    figures, timeline = fit.uncertainty.figures, window.timeline.by_end
    yield _figure("R0", figures["R0"])
    # Re passes 1 just as the active cases peak. Neither happens if it starts below 1.
    peak, end = figures.get("ti", Estimate(None)), figures.get("end_active", Estimate(None))
    yield _figure("Re_below_one", Estimate(1.0, identified=peak.identified)) | when(peak, timeline)
    yield _figure("peak_active", figures.get("peak_active", Estimate(None))) | when(peak, timeline)
    yield _figure("end_active", Estimate(1.0, identified=end.identified)) | when(end, timeline)
    t = np.concatenate((window.t, timeline.future(float(window.t[-1]), horizon)))
    values, identified = cells(effective_reproduction(fit, t), 6), figures["R0"].identified
    for time, date, value in zip(t.tolist(), timeline.dates(t), values, strict=True):
        yield {"quantity": "Re", "t": time, "date": date, "value": value, "identified": identified}
