"""Forecast runs on weekly and monthly series, on rates and levels, and on awkward reporting."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest

from ogive.analyses.contract import Context
from ogive.analyses.forecast.complete import Completion, Completions
from ogive.analyses.forecast.predict import predict
from ogive.analyses.forecast.prepare import prepare
from ogive.analyses.forecast.request import ForecastRequest
from ogive.analyses.forecast.tabulate import tabulate
from ogive.results.tables import to_rows
from ogive.series import Points, Series, infer_frequency
from tests.support import analyse, make_series, shared


def run(series, **options):
    return analyse(series, {"kind": "forecast", **options})


def band(result, target):
    """The rows 2.5%, 50% and 97.5%."""
    fan = next(each for each in result.fans if each.target == target)
    return fan.quantiles[:, np.isin(fan.levels, [0.025, 0.5, 0.975])].T


def codes(result):
    return {notice.code for notice in result.warnings}


def dated(days, values, kind="incident"):
    points = Points.sorted(days, values, dated=True)
    return Series("test", kind, infer_frequency(points.positions, dated=True), points)


def monthly(values, kind="incident"):
    days = [date(2010 + k // 12, k % 12 + 1, 1).toordinal() for k in range(len(values))]
    return dated(days, values, kind)


def weekly(values, kind="incident"):
    return make_series(values, kind, first="2015-01-03", every=7)


def seasons(size, year):
    means = 100 * np.exp(1.2 * np.sin(2 * np.pi * np.arange(size) / year))
    return means, np.random.default_rng(0).poisson(means).astype(float)


@pytest.mark.parametrize("origin", [72, 76, 80])
@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_a_monthly_forecast_follows_the_season(kind, origin):
    means, counts = seasons(origin + 12, 12)
    past = counts[:origin]
    result = run(monthly(past if kind == "incident" else past.cumsum(), kind))
    assert [fan.target for fan in result.fans] == ["incident", "cumulative"]
    assert codes(result) == set()
    # The season spans a factor of 11.
    assert np.abs(np.log(band(result, "incident")[1] / means[origin:])).mean() < 0.12
    lower, _, upper = band(result, "cumulative")
    assert ((lower < counts.cumsum()[origin:]) & (counts.cumsum()[origin:] < upper)).all()
    assert result.fans[0].columns["recent_relative_wis"] < 0.5


def test_a_weekly_forecast_sees_the_turn_of_the_season_13_weeks_ahead():
    means, counts = seasons(5 * 52 + 24, 52.18)
    medians = band(run(weekly(counts[:-13]), horizon=13), "weekly")[1]
    assert medians == pytest.approx(means[-13:], rel=0.25)
    assert medians.argmax() == pytest.approx(means[-13:].argmax(), abs=3)


def test_later_years_keep_the_season_and_widen():
    means, counts = seasons(96 + 36, 12)
    series = monthly(counts[:96])
    lower, median, upper = band(run(series, horizon=36), "incident")
    assert np.corrcoef(median[12:], means[108:])[0, 1] > 0.9
    assert (np.diff(np.log(upper / lower).reshape(3, 12).mean(axis=1)) > 0).all()
    assert median[:12].tolist() == band(run(series), "incident")[1].tolist()


@pytest.mark.parametrize(
    ("series", "options", "reason"),
    [
        (monthly(np.arange(1, 15) ** 2), {"horizon": 40}, "over 36 months"),
        (monthly(np.arange(1, 15) ** 2), {"models": ["logistic"]}, "models were named"),
        (make_series(np.arange(12.0) ** 1.5 - 0.5, "level"), {"horizon": 2}, "negative"),
        (dated([date(2000 + k, 1, 1).toordinal() for k in range(7)], range(3, 10)), {}, "a year"),
    ],
)
def test_requests_beyond_the_forecaster_still_get_curves(series, options, reason):
    first = run(series, **options).warnings[0]
    assert first.code == "curve_projection"
    assert reason in first.message


@pytest.mark.parametrize(
    ("series", "target"),
    [
        (monthly(seasons(40, 12)[1]), "incident"),
        (weekly(seasons(120, 52.18)[1] / 37), "weekly"),
        (make_series(seasons(90, 200)[1], "level"), "level"),
    ],
)
def test_the_record_is_what_a_backtest_finds(series, target):
    horizon = 14 if series.frequency == "day" else 2
    backtest = analyse(series, {"kind": "backtest", "origins": 8, "horizon": horizon})
    rows = to_rows(backtest.tables["hindcasts"])
    rows = [row for row in rows if (row["model"], row["target"]) == ("ensemble", target)]
    for own, found in zip(to_rows(run(series).tables["hindcasts"]), rows, strict=True):
        assert (own["origin"], own["date"]) == (found["origin"], found["date"])
        figures = ("observed", "lower_95", "median", "upper_95")
        assert [own[name] for name in figures] == pytest.approx([found[n] for n in figures], 1e-4)


@pytest.mark.parametrize("make", [make_series, weekly, monthly])
@pytest.mark.parametrize("kind", ["incident", "cumulative", "level"])
def test_rescaling_a_rate_or_level_rescales_its_forecast(make, kind):
    values = seasons(60, 45)[1] / 37
    values = values.cumsum() if kind == "cumulative" else values
    small, large = (run(make(values * scale, kind)) for scale in (1e-3, 71.3))
    assert "curve_projection" not in codes(small)
    for one, other in zip(small.fans, large.fans, strict=True):
        assert one.quantiles[:, 2:-2] * 71.3e3 == pytest.approx(other.quantiles[:, 2:-2], rel=1e-3)


def test_rising_rates_are_forecast_as_the_counts_behind_them():
    counts = np.random.default_rng(2).poisson(60 * np.exp(0.04 * np.arange(60)))
    whole, rates = (run(make_series(each, "incident")) for each in (counts, (counts / 37).round(2)))
    assert 37 * band(rates, "weekly") == pytest.approx(band(whole, "weekly"), rel=0.1)


def test_a_rare_rate_can_be_zero():
    values = np.random.default_rng(3).poisson(0.4, 80) * 1.31
    lower, median, upper = band(run(weekly(values)), "weekly")[:, 0]
    assert (lower, median) == (0, 0)
    assert 1.31 < upper < 4 * 1.31


def test_the_band_of_occupied_beds_follows_their_growth():
    beds = np.round(40 * np.exp(0.06 * np.arange(50)))
    result = run(make_series(beds[:36], "level"))
    lower, median, upper = band(result, "level")
    assert [fan.target for fan in result.fans] == ["level"]
    assert ((lower < beds[36:]) & (beds[36:] < upper)).all()
    assert (np.diff(median, prepend=beds[35]) > 0).all()
    # A smooth level is far surer tomorrow than in a week.
    assert np.log(upper / lower)[0] < np.log(upper / lower)[6] / 4


def test_a_daily_percentage_keeps_its_weekday_pattern():
    week = np.array([5, 5.2, 5.1, 5, 5.3, 7, 9])
    values = np.tile(week, 9) * np.exp(np.random.default_rng(4).normal(0, 0.02, 63))
    medians = band(run(make_series(values[:-2], "level")), "level")[1]
    assert medians == pytest.approx(np.tile(np.roll(week, 2), 2), rel=0.12)


@pytest.mark.parametrize("last_weekday", range(5))
@pytest.mark.parametrize("weeks", [5, 30])
def test_counts_sent_only_on_weekdays_make_a_week_of_five(weeks, last_weekday):
    days = date(2024, 1, 1).toordinal() + np.arange(7 * weeks + last_weekday + 1)
    days = days[(days - 1) % 7 < 5]
    result = run(dated(days, np.full(days.size, 100)))
    assert band(result, "weekly")[1] == pytest.approx([500, 500], rel=0.05)
    assert band(result, "epiweek")[1] == pytest.approx([500, 500], rel=0.05)
    weekend = (days[-1] + np.arange(14)) % 7 >= 5
    assert band(result, "incident")[1][weekend].tolist() == [0] * 4
    assert not codes(result) & {"missing_counts", "backlog", "recent_counts_cleaned"}


def in_daily_zeros(values):
    return make_series(np.outer(values, np.arange(7) == 6).ravel(), "incident")


@pytest.mark.parametrize("make", [weekly, monthly, in_daily_zeros])
@pytest.mark.parametrize(("usual", "last"), [(190, 900), (3, 120)])
def test_a_sudden_rise_is_not_called_bad_data_and_both_readings_are_allowed(make, usual, last):
    result = run(make([usual] * 12 + [last]))
    lower, median, upper = band(result, "incident" if make is monthly else "weekly")[:, 0]
    assert lower <= usual < median < 1.5 * last
    assert upper > last
    assert not codes(result) & {"backlog", "recent_counts_cleaned"}
    assert "sudden_rise" in codes(result)
    assert set(result.tables["cleaning"]["reason"]) <= {"batch"}


def test_a_rise_that_goes_on_is_followed():
    result = run(weekly([3] * 10 + [9, 33, 120]))
    assert band(result, "weekly")[1, 0] > 120
    assert to_rows(result.tables["cleaning"]) == []


@pytest.mark.parametrize("make", [weekly, monthly])
def test_a_rise_that_ends_at_once_is_a_backlog(make):
    result = run(make([190] * 12 + [1900, 185]))
    assert band(result, "incident")[1, 0] == pytest.approx(190, rel=0.1)
    assert {"backlog", "recent_counts_cleaned"} <= codes(result)
    (row,) = to_rows(result.tables["cleaning"])
    assert (row["reported"], row["used"], row["reason"]) == (1900, 190, "backlog")


def test_a_last_week_of_zero_may_be_late_or_real():
    result = run(weekly([190] * 12 + [0]))
    lower, median, _ = band(result, "weekly")[:, 0]
    assert (lower, median) == (0, pytest.approx(190, rel=0.1))
    assert result.tables["cleaning"]["reason"] == ["not_yet_reported"]


def test_monthly_totals_are_mended():
    totals = 50.0 * np.arange(20)
    totals[-4] = 5000
    series = monthly(totals, "cumulative")
    series = replace(series, points=series.points.where(np.arange(20) != 12))
    result = run(series)
    assert result.tables["cleaning"]["reason"] == ["gap"] * 2 + ["wrong_total"] * 2
    assert set(result.tables["cleaning"]["used"]) == {50}
    assert band(result, "incident")[1, 0] == pytest.approx(50, rel=0.1)


def test_completed_counts_are_forecast_and_their_remainder_joins_the_total():
    series = weekly([200] * 19 + [80])
    prepared = prepare(ForecastRequest(kind="forecast"), series, with_record=False)
    certain = SimpleNamespace(
        reported=np.array([80.0]),
        remainder=np.array([120.4]),
        doubts=[0.0],
        draw_remainders=lambda seed: np.full((1, 1000), 120.0),
    )
    known = Completions(Completion(prepared.window, certain), [], end_is_untold=False)
    result = tabulate(prepared, known, predict(prepared, known, Context(series)))
    next_week = band(result, "weekly")[1, 0]
    assert next_week == pytest.approx(200, rel=0.05)
    assert band(result, "cumulative")[1, 0] == pytest.approx(4000 + next_week, abs=1)


@pytest.mark.parametrize(
    ("name", "kind", "end", "target", "outcomes"),
    [
        ("rising-rates", "incident", "2024-06-16", "weekly", {0: 123}),
        ("beds", "level", None, "level", {6: 488, 13: 696}),
    ],
)
def test_reference_rates_and_beds_lie_within_their_bands(name, kind, end, target, outcomes):
    rows = np.loadtxt(shared(f"data/faults/fits/{name}.csv"), str, delimiter=",", skiprows=1)
    days = [date.fromisoformat(day).toordinal() for day in rows[:, 0]]
    lower, _, upper = band(run(dated(days, rows[:, 1].astype(float), kind), end=end), target)
    assert all(lower[step] < value < upper[step] for step, value in outcomes.items())
