import json
from datetime import date, timedelta

import numpy as np
import pytest

from ogive.errors import InvalidInput
from ogive.results.tables import to_rows
from ogive.series import Points, Series
from tests.support import analyse, make_series, shared

SUNDAY = date(2020, 3, 1)


def wave(days=100, seed=0):
    means = 20 + 400 * np.exp(-(((np.arange(days) - 70) / 30) ** 2))
    return np.random.default_rng(seed).poisson(means).astype(float)


def run(series, **options):
    return analyse(series, {"kind": "forecast", **options})


def fan(result, target):
    return next(each for each in result.fans if each.target == target)


def medians(result, target):
    found = fan(result, target)
    return found.quantiles[:, found.levels == 0.5].ravel()


def codes(result):
    return {notice.code for notice in result.warnings}


def on_days(days, values, kind, frequency):
    points = Points.sorted(SUNDAY.toordinal() + np.asarray(days), values, dated=True)
    return Series("test", kind, frequency, points)


def test_the_default_gives_every_target_for_two_weeks():
    result = run(make_series(wave().cumsum()))
    assert {each.target: (each.model, each.dates[0], len(each.t)) for each in result.fans} == {
        "incident": ("ensemble", "2020-06-09", 14),
        "cumulative": ("ensemble", "2020-06-09", 14),
        "weekly": ("ensemble", "2020-06-15", 2),
        "epiweek": ("ensemble", "2020-06-13", 2),
    }
    assert fan(result, "weekly").t.tolist() == [107, 114]
    assert codes(result) == set()
    json.dumps(result.tables, allow_nan=False)


@pytest.mark.parametrize(("horizon", "weeks"), [(1, 1), (7, 1), (10, 2), (28, 4)])
def test_weeks_cover_the_horizon(horizon, weeks):
    result = run(make_series(wave(), "incident"), horizon=horizon)
    assert [each.quantiles.shape[0] for each in result.fans] == [horizon, horizon, weeks, weeks]


def test_totals_and_new_counts_give_the_same_forecast():
    totals, counts = run(make_series(wave().cumsum())), run(make_series(wave(), "incident"))
    for one, other in zip(totals.fans, counts.fans, strict=True):
        assert np.array_equal(one.quantiles, other.quantiles)


def test_extra_quantiles_are_computed_and_the_seed_fixes_the_answer():
    series = make_series(wave(), "incident")
    result = run(series, quantiles=[0.333, 0.5], seed=4)
    assert all(each.levels.size == 28 and 0.333 in each.levels for each in result.fans)
    again, other = run(series, quantiles=[0.333], seed=4), run(series, quantiles=[0.333], seed=5)
    assert np.array_equal(result.fans[0].quantiles, again.fans[0].quantiles)
    assert not np.array_equal(result.fans[0].quantiles, other.fans[0].quantiles)


@pytest.mark.parametrize("elapsed", range(7))
def test_an_epiweek_already_begun_adds_what_was_observed(elapsed):
    result = run(make_series([100] * 70 + [110] * elapsed, "incident"))
    weeks = fan(result, "epiweek")
    assert weeks.dates == [str(SUNDAY + timedelta(days)) for days in (76, 83)]
    rest = fan(result, "cumulative").quantiles[6 - elapsed] - (7000 + 110 * elapsed)
    assert weeks.quantiles[0, 2:-2] == pytest.approx(110 * elapsed + rest[2:-2], rel=0.01)


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
@pytest.mark.parametrize(("first", "has_epiweeks"), [("2020-03-07", True), ("2020-03-08", False)])
def test_weekly_input_is_forecast_by_week(kind, first, has_epiweeks):
    counts = np.random.default_rng(1).poisson(700, 20)
    values = counts.cumsum() if kind == "cumulative" else counts
    result = run(make_series(values, kind, first=first, every=7))
    assert medians(result, "incident") == pytest.approx([700] * 4, rel=0.1)
    assert medians(result, "cumulative")[0] == pytest.approx(counts.sum() + 700, abs=70)
    assert fan(result, "weekly").dates[0] == str(date.fromisoformat(first) + timedelta(140))
    assert ("epiweek" in {each.target for each in result.fans}) == has_epiweeks
    assert to_rows(result.tables["cleaning"]) == []


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_an_irregular_report_covers_the_days_since_the_last(kind):
    gaps = np.random.default_rng(2).integers(2, 7, 30)
    values = 50 * (gaps.cumsum() if kind == "cumulative" else gaps)
    result = run(on_days(gaps.cumsum(), values, kind, "irregular"))
    assert medians(result, "weekly") == pytest.approx([350, 350], rel=0.02)
    assert set(result.tables["hindcasts"]["observed"]) == {350}


def test_a_missing_day_is_not_a_zero():
    days = np.delete(np.arange(60), [55, 57])
    result = run(on_days(days, np.full(58, 80), "incident", "day"))
    assert medians(result, "weekly")[0] == pytest.approx(560, rel=0.01)
    rows = to_rows(result.tables["cleaning"])
    assert [(row["date"], row["reported"], row["used"], row["reason"]) for row in rows] == [
        ("2020-04-25", None, 80, "missing"),
        ("2020-04-27", None, 80, "missing"),
    ]
    assert set(result.tables["hindcasts"]["observed"]) == {560}


@pytest.mark.parametrize("totals", [[400, 420, 415, 440], [400, 420, 440, 415]])
def test_forecasts_of_a_total_that_fell_never_fall(totals):
    result = run(make_series(totals))
    assert (np.diff(fan(result, "cumulative").quantiles, axis=0, prepend=totals[-1]) >= 0).all()
    assert {"total_falls", "short_history", "no_record"} <= codes(result)
    assert result.fans[0].columns["recent_relative_wis"] is None


def test_a_wrong_high_total_is_not_frozen_in():
    result = run(make_series([300, 310, 520, 330, 338]))
    assert 340 < medians(result, "cumulative")[0] < 355
    assert medians(result, "weekly")[0] == pytest.approx(65, rel=0.2)
    assert result.tables["cleaning"]["reason"] == ["wrong_total"] * 2
    assert "outlying_total" in codes(result)


def test_a_backlog_is_flagged_listed_and_left_in_the_data():
    counts = np.r_[np.full(50, 40), 900, 40]
    series = make_series(counts.cumsum())
    result = run(series)
    assert medians(result, "weekly")[0] == pytest.approx(280, rel=0.05)
    assert {"backlog", "recent_counts_cleaned"} <= codes(result)
    (row,) = to_rows(result.tables["cleaning"])
    assert (row["date"], row["reported"], row["used"]) == ("2020-04-20", 900, 40)
    assert np.array_equal(series.points.values, counts.cumsum())


@pytest.mark.parametrize("total", [0, 250])
def test_a_series_with_no_new_counts_says_so_if_it_ever_had_any(total):
    result = run(make_series([total] * 40))
    assert medians(result, "cumulative").tolist()[0] == total
    assert medians(result, "weekly").tolist() == [0, 0]
    assert ("no_recent_counts" in codes(result)) == bool(total)


def test_the_record_is_what_a_backtest_finds():
    series = make_series(wave(), "incident")
    result, backtest = run(series), analyse(series, {"kind": "backtest", "origins": 8})
    for name in ("scores", "hindcasts"):
        rows = to_rows(backtest.tables[name])
        weekly = [row for row in rows if (row["model"], row["target"]) == ("ensemble", "weekly")]
        assert to_rows(result.tables[name]) == weekly
    overall = to_rows(result.tables["scores"])[0]
    assert overall["n"] == 15
    assert result.fans[0].columns == {
        "recent_relative_wis": overall["relative_wis"],
        "recent_coverage_95": overall["coverage_95"],
        "calibrated_on_record": False,
    }


def test_a_record_behind_the_baseline_is_a_warning():
    result = run(make_series(np.random.default_rng(3).poisson(5000, 200), "incident"))
    assert result.fans[0].columns["recent_relative_wis"] > 1
    assert "not_better_than_baseline" in codes(result)


def sigmoid(size):
    t = np.arange(1, size + 1)
    return 900 / (1 + np.exp(-(t - 14) / 4)) + np.random.default_rng(4).normal(0, 2, size)


@pytest.mark.parametrize(
    ("series", "target", "reason"),
    [
        (make_series(sigmoid(30).round(), "level"), "level", "models were named"),
        (make_series(sigmoid(30)), "cumulative", "models were named"),
        (make_series(sigmoid(30).round(), t=np.arange(30)), "cumulative", "neither dates"),
    ],
)
def test_named_models_and_series_with_no_calendar_get_the_curves_projection(series, target, reason):
    options = {"models": ["logistic"], "horizon": 5}
    result, curves = run(series, **options), analyse(series, {"kind": "gls", **options})
    assert result.warnings[0].code == "curve_projection"
    assert reason in result.warnings[0].message
    assert np.array_equal(fan(result, target).quantiles, fan(curves, target).quantiles)
    past = to_rows(result.tables["hindcasts"])
    held = np.mean([row["lower_95"] <= row["observed"] <= row["upper_95"] for row in past])
    assert fan(result, target).columns["recent_coverage_95"] == pytest.approx(held, abs=1e-4)
    assert held >= 0.8  # the curve is the true one


def test_numbered_days_are_counts_once_declared():
    points = Points.sorted(np.arange(1, 101), wave(), dated=False)
    numbered, dated = (
        run(Series("t", "incident", "day", points)),
        run(make_series(wave(), "incident")),
    )
    assert np.array_equal(fan(numbered, "weekly").quantiles, fan(dated, "weekly").quantiles)


def test_models_are_not_ignored_silently():
    assert "models_unused" in codes(run(make_series(wave(), "incident"), models=["logistic"]))


@pytest.mark.parametrize(
    ("series", "options", "code"),
    [
        (make_series([1]), {}, "too_few_points"),
        (make_series([1, 2, 3]), {}, "too_few_points"),
        (make_series(wave(), "incident"), {"horizon": 29}, "horizon_too_long"),
        (make_series(wave(), "incident", every=7), {"horizon": 14}, "horizon_too_long"),
    ],
)
def test_refusals(series, options, code):
    with pytest.raises(InvalidInput) as refused:
        run(series, **options)
    assert refused.value.code == code


def test_the_shipped_weights_hold_their_skill_and_coverage_on_the_outbreaks():
    """In sample, so this guards against a fault and does not measure skill."""
    shared("data/outbreaks/origins.csv")
    from benchmarks.forecast_skill import FOLDER, misses_of, outbreak_forecasts, shipped

    assert list(misses_of(outbreak_forecasts(shipped), FOLDER, [0.72])) == []
