import numpy as np
import pytest

from ogive.series.checks import data_notices
from tests.support import make_series


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_ordinary_waves_raise_no_flag(kind):
    for seed in range(50):
        counts = np.random.default_rng(seed).poisson(80 * np.exp(-(np.linspace(-2, 2, 90) ** 2)))
        series = make_series(counts if kind == "incident" else counts.cumsum(), kind)
        assert data_notices(series.points, kind, series.frequency) == []


def test_a_total_after_a_gap_is_not_a_backlog():
    series = make_series([10, 20, 30, 40, 50, 250, 260], t=[1, 2, 3, 4, 5, 25, 26])
    assert data_notices(series.points, "cumulative", None) == []


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_weekly_figures_declared_daily_are_flagged(kind):
    points = make_series([70, 90, 95], kind, every=7).points
    assert "looks_weekly" in [notice.code for notice in data_notices(points, kind, "day")]


def test_fast_growth_is_not_a_backlog():
    series = make_series([2, 9, 40, 190, 900], "incident", every=7)
    assert data_notices(series.points, "incident", "week") == []
