import json
from datetime import date

import numpy as np
import pytest
from scipy import stats

from ogive.analyses.trend.run import TrendRequest, describe_models
from ogive.engine.predictive import mixture_quantiles
from ogive.engine.trends import fit_trend
from ogive.engine.types import EstimationError
from ogive.errors import InvalidInput
from ogive.results.fans import LEVELS
from ogive.results.tables import to_rows
from ogive.series import Points, Series, infer_frequency
from tests.support import analyse, make_series

SALES = np.array([21, 30, 44, 55, 70, 79, 88, 92, 97, 97, 100, 101.0])


def periodic(values, *, months=12, first=(2010, 1), day=1, kind="level"):
    numbers = first[0] * 12 + first[1] - 1 + months * np.arange(len(values))
    days = [date(number // 12, number % 12 + 1, day).toordinal() for number in numbers]
    points = Points.sorted(days, values, dated=True)
    return Series("prices", kind, infer_frequency(points.positions, dated=True), points)


def trend(series, index=None, **options):
    if index is None:
        return analyse(series, {"kind": "trend", **options})
    request = {"kind": "trend", "deflator": "prices", **options}
    return analyse(series, request, related={"deflator": index})


def deflated(sales, index, **options):
    return trend(sales, index, models=["linear"], **options).tables["fitted"]["observed"]


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    ("months", "dates"),
    [
        (12, ["2022-01-01", "2023-01-01"]),
        (3, ["2013-01-01", "2013-04-01"]),
        (1, ["2011-01-01", "2011-02-01"]),
    ],
)
@pytest.mark.parametrize("kind", ["incident", "level"])
def test_forecasts_follow_the_calendar_and_the_values_as_sent(months, dates, kind):
    result = trend(periodic(SALES, months=months, kind=kind), horizon=2)
    assert [fan.model for fan in result.fans[:2]] == ["ensemble", "logistic"]
    assert {(fan.target, *fan.dates) for fan in result.fans} == {(kind, *dates)}
    assert result.fans[0].quantiles[:, LEVELS == 0.5] == pytest.approx(101, abs=2)
    assert sum(result.tables["weights"]["weight"]) == pytest.approx(1)
    assert result.tables["inflections"]["t"][1] == pytest.approx(3.5, abs=0.3)


def test_the_ensemble_is_the_weighted_mixture():
    t, future = np.arange(1.0, 13), np.array([13.0, 60.0])
    forecasts = {
        name: fit_trend(name, t, SALES).predict(future) for name in ("linear", "exponential")
    }
    found = mixture_quantiles(forecasts, {"linear": 0.7, "exponential": 0.3}, LEVELS)
    line, curve = (
        stats.t(10, one.centre[:, None], one.spread[:, None]) for one in forecasts.values()
    )
    logs = np.log(np.maximum(found / 101, 1e-300))
    reached = 0.7 * line.cdf(found / 101) + 0.3 * curve.cdf(logs)
    assert reached == pytest.approx(np.tile(LEVELS, (2, 1)), abs=1e-8)


def test_a_zero_fails_only_the_models_that_cannot_take_it():
    result = trend(periodic(np.r_[0, SALES]))
    failed = {row["model"]: row for row in to_rows(result.tables["weights"]) if row["reason"]}
    assert set(failed) == {"power", "exponential", "logistic"}
    assert all(
        row["status"] == "failed" and "t = 1 is 0" in row["reason"] for row in failed.values()
    )
    assert {fan.model for fan in result.fans} == {"ensemble", "linear", "modified_exponential"}


def test_a_run_with_no_model_left_gives_every_reason():
    with pytest.raises(EstimationError, match=r"power: .*logarithm.* logistic: .*reciprocal"):
        trend(periodic(-SALES), models=["power", "logistic"])
    with pytest.raises(EstimationError, match="constant"):
        trend(periodic(np.full(9, 4.0)))


def test_totals_never_fall_and_counts_stay_above_zero():
    totals = trend(make_series([400, 420, 415, 440, 441, 470]))
    assert "total_falls" in codes(totals)
    for fan in totals.fans:
        assert fan.quantiles.min() >= 470
        assert (np.diff(fan.quantiles, axis=0) >= 0).all()
    counts = trend(periodic(SALES[::-1], kind="incident"), horizon=20, start="2011-01-01")
    assert min(fan.quantiles.min() for fan in counts.fans) == 0
    assert "trend_reaches_zero" in codes(counts)
    assert "totals_from_start" not in codes(counts)


@pytest.mark.parametrize(
    ("code", "series"),
    [
        (
            "seasonal_residuals",
            periodic(np.arange(50.0, 82) + np.resize([9, -2, 1, -8], 32), months=3),
        ),
        ("correlated_residuals", periodic(np.arange(50.0, 90) + 5 * np.sin(np.arange(40) / 2))),
        ("distant_origin", make_series(SALES, "level", t=np.arange(2010, 2022))),
        ("parameter_out_of_range", make_series(SALES, "level", t=np.arange(9010, 9022))),
        ("falls_to_floor", periodic(150 - SALES)),
        ("too_few_to_rank", periodic(SALES[:4])),
    ],
)
def test_warnings(code, series):
    assert code in codes(trend(series))
    assert code not in codes(trend(periodic(SALES)))


@pytest.mark.parametrize("seed", range(25))
def test_wild_data_give_clean_tables(seed):
    rng = np.random.default_rng(seed)
    t = np.cumsum(rng.exponential(size=rng.integers(3, 15)) + 0.01) + rng.choice([0, 2000])
    series = make_series(np.exp(rng.choice([0.1, 8]) * rng.normal(size=t.size)), "level", t=t)
    result = trend(series, refine=bool(seed % 2))
    json.dumps(result.tables, allow_nan=False)
    for fan in result.fans:
        assert not (fan.quantiles[:, 1:] < fan.quantiles[:, :-1]).any()


INDEX = np.linspace(80, 135, 12)


@pytest.mark.parametrize(
    ("index", "options", "base"),
    [
        (INDEX, {}, 100),
        (INDEX / 100, {}, 100),
        (INDEX, {"index_base": 1}, 1),
        (INDEX, {"base_period": "2012-07-04"}, 90),
    ],
)
def test_the_base_of_the_index(index, options, base):
    result = trend(periodic(SALES), periodic(index), models=["linear"], **options)
    assert result.tables["fitted"]["observed"] == pytest.approx(SALES / INDEX * base)
    assert ("index_base_inferred" in codes(result)) == (not options)
    assert result.fans[0].columns == {"money": "constant"}


def test_periods_match_by_the_calendar_not_by_the_day():
    late = periodic(INDEX, first=(2010, 12), day=31)
    assert deflated(periodic(SALES), late) == pytest.approx(100 * SALES / INDEX)
    weekly = make_series(SALES, "level", first="2020-03-01", every=7)
    index = make_series(INDEX, "level", first="2020-03-06", every=7)
    assert deflated(weekly, index) == pytest.approx(100 * SALES / INDEX)


def test_a_finer_index_is_averaged_and_a_coarser_one_repeated():
    monthly = np.linspace(90, 120, 36)
    found = deflated(periodic(SALES, months=3), periodic(monthly, months=1))
    assert found == pytest.approx(100 * SALES / monthly.reshape(12, 3).mean(axis=1))
    found = deflated(periodic(SALES, months=3), periodic(INDEX))
    assert found == pytest.approx(100 * SALES / np.repeat(INDEX[:3], 4))


@pytest.mark.parametrize(
    ("months", "index", "options", "expected"),
    [
        (12, INDEX, {}, [1.35 * 1.1, 1.35 * 1.21]),
        (3, INDEX, {}, [1.35 * 1.1**0.25, 1.35 * 1.1**0.5]),
        (12, np.r_[INDEX, 200], {}, [2, 2.2]),
        (12, np.r_[INDEX, 200], {"end": "2021-12-31"}, [1.35 * 1.1, 1.35 * 1.21]),
    ],
)
def test_nominal_money_compounds_inflation_from_the_last_known_index(
    months, index, options, expected
):
    sales, prices = periodic(SALES, months=months), periodic(index, months=months)
    for fan in trend(sales, prices, inflation=0.1, horizon=2, **options).fans:
        assert fan.columns["price_index"] == pytest.approx(expected)
        for column, level in (("nominal_median", 0.5), ("nominal_lower_95", 0.025)):
            constant = fan.quantiles[:, fan.levels == level].ravel()
            assert fan.columns[column] == pytest.approx(constant * expected)


@pytest.mark.parametrize(
    ("sales", "index", "options", "pointer", "cause"),
    [
        (periodic(SALES), periodic(INDEX[:-1]), {}, "/deflator", "no value for 2021\\."),
        (periodic(SALES, months=3), periodic(INDEX[:-1], months=3), {}, "/deflator", "2012-Q4"),
        (
            periodic(SALES[:3]),
            periodic(np.full(35, 100), months=1),
            {},
            "/deflator",
            "for 2012-12\\.",
        ),
        (periodic(SALES), periodic(INDEX[:2]), {}, "/deflator", "2016 and 5 more"),
        (periodic(SALES), periodic(INDEX), {"base_period": "1999-01-01"}, "/base_period", "1999"),
        (periodic(SALES), periodic(INDEX), {"base_period": 3.0}, "/base_period", "a date"),
        (periodic(SALES), periodic(INDEX / 10), {}, "/index_base", "neither base"),
        (periodic(SALES), periodic(INDEX - 80), {}, "/deflator", "not positive at 2010-01-01"),
        (periodic(SALES), make_series(INDEX), {}, "/deflator", "frequency day"),
        (periodic(SALES), make_series(INDEX, t=INDEX), {}, "/deflator", "both have dates"),
        (periodic(SALES, kind="cumulative"), periodic(INDEX), {}, "/deflator", "running total"),
        (periodic(SALES), None, {"inflation": 0.02}, "/inflation", "needs a deflator"),
    ],
)
def test_deflation_refusals_name_the_cause(sales, index, options, pointer, cause):
    with pytest.raises(InvalidInput, match=cause) as refusal:
        trend(sales, index, **options)
    assert refusal.value.members["pointer"] == pointer


def test_the_deflator_is_a_related_series():
    assert TrendRequest(kind="trend", deflator="cpi").related_series() == {"deflator": "cpi"}
    assert TrendRequest(kind="trend").related_series() == {}


def test_the_described_parameters_are_the_reported_ones():
    table = trend(periodic(SALES)).tables["parameters"]
    described = [(one["model"], p["name"]) for one in describe_models() for p in one["parameters"]]
    assert described == list(zip(table["model"], table["parameter"], strict=True))
