from datetime import date, timedelta
from itertools import product

import numpy as np
import pytest

from ogive.engine.forecasting import Past, Reason, predict
from ogive.series.checks import data_notices
from ogive.series.meaning import Meaning
from tests.support import make_series


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_ordinary_waves_raise_no_flag(kind):
    for seed in range(50):
        counts = np.random.default_rng(seed).poisson(80 * np.exp(-(np.linspace(-2, 2, 90) ** 2)))
        series = make_series(counts if kind == "incident" else counts.cumsum(), kind)
        assert data_notices(series.points, series.meaning) == []


def test_a_total_after_a_gap_is_not_a_backlog():
    series = make_series([10, 20, 30, 40, 50, 250, 260], t=[1, 2, 3, 4, 5, 25, 26])
    assert data_notices(series.points, series.meaning) == []


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_weekly_figures_declared_daily_are_flagged(kind):
    points = make_series([70, 90, 95], kind, every=7).points
    assert "looks_weekly" in [notice.code for notice in data_notices(points, Meaning(kind, "day"))]


def test_fast_growth_is_not_a_backlog():
    series = make_series([2, 9, 40, 190, 900], "incident", every=7)
    assert data_notices(series.points, series.meaning) == []


def flags(values, kind="incident", **options):
    series = make_series(values, kind, **options)
    return {notice.code: notice for notice in data_notices(series.points, series.meaning)}


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_weekly_totals_among_daily_zeros_are_flagged_but_scattered_cases_are_not(kind):
    counts = np.outer([70, 90, 0, 95, 80], np.arange(7) == 4).ravel()
    assert list(flags(counts if kind == "incident" else counts.cumsum(), kind)) == ["looks_weekly"]
    counts = np.isin(np.arange(100), [7, 35, 84]).astype(float)
    assert flags(counts if kind == "incident" else counts.cumsum(), kind) == {}


@pytest.mark.parametrize("zeros", [0.1, 0.4])
@pytest.mark.parametrize("every", [1, 7])
def test_the_backlogs_flagged_are_those_that_a_forecast_cuts(every, zeros):
    flagged = 0
    for seed in range(40):
        random = np.random.default_rng(seed)
        counts = random.poisson(20, 50) * (random.random(50) > zeros)
        counts[random.integers(41, 50)] += random.integers(10, 200)
        notice = flags(counts, every=every).get("backlog")
        made = predict([Past(counts, "day" if every == 1 else "week")], 1)
        cut = [each.day for each in made.corrections() if each.reason == Reason.BACKLOG]
        assert bool(notice) == bool(cut)
        if notice:
            flagged += 1
            assert str(date(2020, 3, 1) + timedelta(every * cut[-1])) in notice.message
    assert 10 < flagged < 35


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
@pytest.mark.parametrize("spacing", [{"every": 1}, {"every": 7}, {"every": 3}, None])
def test_the_shortest_series_are_checked_too(kind, spacing):
    for size in (1, 2, 3):
        for values in product([0, 50, -50, 1e200], repeat=size):
            found = flags(values, kind, **(spacing or {"t": np.arange(size) ** 2}))
            assert set(found) <= {"total_falls", "outlying_total"}
