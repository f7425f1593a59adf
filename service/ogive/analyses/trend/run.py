"""The `trend` run: five sales trends of the values as sent, optionally in constant money."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

import numpy as np
from pydantic import Field

from ogive.analyses.ceiling import highest_value
from ogive.analyses.contract import Analysis, Context, Position, Result, RunRequest
from ogive.analyses.models import describe, fit_each
from ogive.analyses.trend import notices, tables
from ogive.analyses.trend.deflation import Prices, priced_days, prices_for
from ogive.analyses.window import Window, position_of, select_window
from ogive.engine.trends import TRENDS, TrendFit, TrendName, fit_trend, trend_parameters
from ogive.engine.types import Array, Notice
from ogive.errors import InvalidInput
from ogive.results.fans import Fan
from ogive.results.fits.doubts import overflow_notices
from ogive.results.fits.estimates import inflections_table, parameters_table
from ogive.results.fits.weights import rank, unranked_notices
from ogive.results.tables import stack
from ogive.wording.warnings import Code


class TrendRequest(RunRequest):
    """Sales trends: linear, power, exponential, modified exponential and logistic."""

    kind: Literal["trend"]
    models: list[TrendName] | None = Field(
        None, min_length=1, description="The trends to fit. All five by default."
    )
    refine: bool = Field(
        False, description="Go on from the classical estimates to nonlinear least squares."
    )
    deflator: str | None = Field(
        None,
        min_length=1,
        description="The id of a price-index series. Results are then in constant money.",
    )
    index_base: Literal[1, 100] | None = Field(
        None, description="The index's value in its base period. Inferred and reported if absent."
    )
    base_period: Position | None = Field(
        None, description="A date or t: use the money of that period instead of the index's base."
    )
    inflation: float | None = Field(
        None,
        gt=-1,
        le=1000,
        description="Expected price change a year (a unit of t, without dates): 0.03 is 3%. "
        "Adds nominal money to the forecast.",
    )

    def related_series(self) -> dict[str, str]:
        return {} if self.deflator is None else {"deflator": self.deflator}


@dataclass(frozen=True)
class _Deflator:
    """Dividing `prices` by `base` gives the index with base 1; `past` is that for the window."""

    prices: Prices
    base: float
    past: Array
    notices: list[Notice] = field(default_factory=list)


def describe_models() -> list[dict[str, object]]:
    return [describe(one.name, one.formula, one.parameters, one.use) for one in TRENDS.values()]


def _check(request: TrendRequest, context: Context) -> None:
    _deflator(request, context, select_window(context.series, request))


# A figure that overflows becomes a null with a warning of ours.
@np.errstate(all="ignore")
def _run(request: TrendRequest, context: Context) -> Result:
    window = select_window(context.series, request)
    deflator = _deflator(request, context, window)
    prices = deflator.past if deflator else None
    values = window.points.values if prices is None else window.points.values / prices

    def fit_one(name: TrendName) -> TrendFit:
        return fit_trend(name, window.t, values, refine=request.refine)

    fits, failures = fit_each(request.models or TRENDS, fit_one, context)
    estimates = {name: trend_parameters(fit) for name, fit in fits.items()}
    failures += [
        notices.no_ceiling_notice(fit, estimates[name])
        for name, fit in fits.items()
        if fit.lacks_ceiling
    ]
    scores = {name: tables.score(fit) for name, fit in fits.items()}
    ranking = rank(scores, failures, best_first=True)
    ranked = [fits[name] for name in ranking.weights]

    future = window.timeline.future(window.t[-1], request.horizon or window.default_horizon)
    fans = tables.fans(fits, ranking.weights, window, future)
    if deflator:
        expected = _expected_prices(request, window, deflator, fans[0])
        fans = [tables.in_money(fan, expected, highest_value(window)) for fan in fans]

    # A trend sums nothing, so where totals would count from is beside the point.
    warnings = [notice for notice in window.notices() if notice.code != Code.TOTALS_FROM_START]
    warnings += [*(deflator.notices if deflator else ()), *failures, *unranked_notices(ranking)]
    for model in ranking.weights:
        warnings += notices.estimate_notices(fits[model], estimates[model])
    warnings += notices.residual_notices(ranked[0], window.timeline.frequency)
    warnings += [*notices.sign_notices(fans, values), *overflow_notices(fans)]
    results = {
        "parameters": parameters_table(estimates),
        "inflections": inflections_table(map(tables.turns, ranked), window.timeline),
        "weights": ranking.table,
        "fitted": stack([tables.fitted_table(fit, window, prices) for fit in ranked]),
    }
    return Result(window.data_through, results, fans, warnings)


def _deflator(request: TrendRequest, context: Context, window: Window) -> _Deflator | None:
    if request.deflator is None:
        for name in ("index_base", "base_period", "inflation"):
            if getattr(request, name) is not None:
                raise InvalidInput("invalid_request.deflator_needed", pointer=f"/{name}", name=name)
        return None
    if request.index_base is not None and request.base_period is not None:
        raise InvalidInput("invalid_request.two_bases", pointer="/base_period")
    prices = prices_for(window, context.related["deflator"])
    past = prices.at(priced_days(window.meaning, window.points.positions))
    if request.base_period is not None:
        position = position_of(request.base_period, window.points, "base_period", np.nan)
        base = float(prices.at(np.array([position]), pointer="/base_period")[0])
        return _Deflator(prices, base, past / base)
    if request.index_base is not None:
        return _Deflator(prices, request.index_base, past / request.index_base)
    base, notice = prices.inferred_base()
    return _Deflator(prices, base, past / base, [notice])


def _expected_prices(
    request: TrendRequest, window: Window, deflator: _Deflator, fan: Fan
) -> Array | None:
    """The index at each step of the forecast. `end` hides later prices as it does later sales."""
    if request.inflation is None:
        return None
    (last,) = priced_days(window.meaning, window.points.positions[-1:])
    prices = deflator.prices if request.end is None else deflator.prices.until(last)
    positions = fan.t
    if window.points.dated:
        positions = np.array([date.fromisoformat(day).toordinal() for day in fan.dates if day])
    expected = np.full(fan.t.size, np.nan)
    expected[: positions.size] = (
        prices.expected(priced_days(window.meaning, positions), inflation=request.inflation)
        / deflator.base
    )
    return expected


ANALYSIS = Analysis(
    TrendRequest,
    _check,
    _run,
    {
        "parameters": "Each trend's parameters and ceiling, with errors and 95% intervals",
        "inflections": "When a logistic trend speeds up most, turns, and slows most",
        "weights": "Goodness of fit, r, and AICc weights on the original scale",
        "fitted": "Observed and fitted values, in constant money if deflated",
        "forecast": "Each trend and their ensemble, in constant and nominal money if deflated",
    },
    describe_models,
)
