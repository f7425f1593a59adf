"""The `wave_forecast` table of a forecast run."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from scipy.special import expit

from ogive.analyses.contract import RunRequest
from ogive.analyses.forecast.wave import with_waves
from ogive.analyses.window import select_window
from ogive.results.fans import BANDS, table_rows
from ogive.results.tables import to_rows
from tests.support import analyse, make_series

FIRST = date(2024, 1, 1)


def daily(days, *waves, seed=0):
    edges = np.arange(days + 1) - 0.5
    mean = np.diff(sum(size * expit(0.11 * (edges - peak)) for size, peak in waves)) + 1
    return np.random.default_rng(seed).poisson(mean * np.resize([1.2] * 5 + [0.5] * 2, days))


def run(values, kind="incident", every=1):
    series = make_series(values, kind, first=FIRST.isoformat(), every=every)
    return analyse(series, {"kind": "forecast"})


def rows_of(result):
    return {row["quantity"]: row for row in to_rows(result.tables["wave_forecast"])}


def test_a_rising_wave_is_too_wide_to_plan_on_and_holds_the_truth():
    counts = daily(200, (60_000, 70))
    rows = rows_of(run(counts[:42]))
    assert list(rows) == ["remaining", "size", "peak"]
    assert rows["size"]["lower_95"] < counts.sum() < rows["size"]["upper_95"]
    assert rows["size"]["too_wide"]
    assert rows["peak"]["lower_95"] <= 70 - 41 <= rows["peak"]["upper_95"]
    assert all(row["chance_peaked"] < 0.1 for row in rows.values())


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_a_second_wave_past_its_peak_is_sized_without_the_first(kind):
    counts = daily(300, (30_000, 50), (50_000, 190))
    result = run(counts[:225] if kind == "incident" else counts[:225].cumsum(), kind)
    rows, (_, second) = rows_of(result), to_rows(result.tables["waves"])
    size, peak = rows["size"], rows["peak"]
    assert (size["wave"], size["so_far"], size["too_wide"]) == (2, second["size"], False)
    assert size["median"] == pytest.approx(50_000, rel=0.1)
    assert peak["median"] == pytest.approx(190 - 224, abs=7)
    for band in BANDS:
        assert size[band] == size["so_far"] + rows["remaining"][band]
        assert peak[f"{band}_date"] == (FIRST + timedelta(224 + peak[band])).isoformat()


@pytest.mark.parametrize("days", range(21, 99, 11))
@pytest.mark.parametrize("weekly", [False, True])
def test_it_agrees_with_the_next_weeks(days, weekly):
    counts = daily(days, (60_000, 70), seed=days)
    weeks = counts[days % 7 :].reshape(-1, 7).sum(axis=1)
    result = run(weeks, every=7) if weekly else run(counts)
    remaining = rows_of(result)["remaining"]
    ahead = table_rows("forecast", result.stored()["forecast"], model="ensemble", target="weekly")
    assert remaining["lower_95"] >= ahead[0]["lower_95"] or days > 85
    assert remaining["median"] >= sum(week["median"] for week in ahead)
    if max(week["median"] for week in ahead) > weeks.max():
        assert remaining["chance_peaked"] <= 0.5


def test_a_season_that_is_due_is_counted_from_the_last_low():
    year = np.round(5 + 900 * np.exp(-(((np.arange(52) - 30) / 6) ** 2)) + np.arange(52) / 8)
    result = run(np.tile(year, 6)[: 5 * 52 + 15], every=7)
    size = rows_of(result)["size"]
    assert size["wave"] == len(result.tables["waves"]["wave"]) + 1 == 6
    assert size["so_far"] < 150
    assert size["lower_95"] < year.sum() < size["upper_95"]


@pytest.mark.parametrize(
    ("values", "every", "cause"),
    [
        (np.random.default_rng(0).poisson(200, 150), 7, "no rise or fall"),
        ([5, 40, 90, 30, 8, 3, 1, 0], 7, "there are 4"),
        ([10, 20, 40, 80, 160, 320], 1, "2 weeks"),
    ],
)
def test_without_a_wave_to_go_on_the_run_says_why(values, every, cause):
    result = run(values, every=every)
    (notice,) = (notice for notice in result.warnings if notice.code == "no_wave_forecast")
    assert cause in notice.message
    assert rows_of(result) == {}


def test_rates_have_waves_but_no_forecast_of_them():
    tables = run(daily(100, (60_000, 70)) / 37).tables
    assert tables["waves"]["wave"] == [1]
    assert "wave_forecast" not in tables


def test_late_reports_are_not_taken_for_a_peak():
    final = daily(56, (60_000, 70)).reshape(-1, 7).sum(axis=1)
    reported = np.round(final * np.r_[np.ones(5), 0.8, 0.35, 0.08])
    windows = [
        select_window(make_series(values, "incident", every=7), RunRequest(kind="forecast"))
        for values in (reported, final)
    ]
    result = replace(run(final, every=7), tables={})
    size = rows_of(with_waves(result, *windows))["size"]
    assert size["so_far"] == final.sum()
    assert size["chance_peaked"] < 0.2


def test_a_last_week_that_looks_incomplete_does_not_end_the_wave():
    weeks = daily(210, (60_000, 70)).reshape(-1, 7).sum(axis=1)
    result = run(np.round(weeks[:9] * np.r_[np.ones(8), 0.05]), every=7)
    remaining = rows_of(result)["remaining"]
    assert "incomplete_end" in [notice.code for notice in result.warnings]
    assert remaining["chance_peaked"] < 0.7
    assert remaining["lower_50"] < weeks[9:].sum() < remaining["upper_50"]
