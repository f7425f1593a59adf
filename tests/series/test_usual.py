from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy import stats

from ogive.results.outlook.lateness import Lateness, lateness
from ogive.results.outlook.reading import history_of
from ogive.series import Points, Series
from ogive.series.meaning import Meaning
from ogive.series.usual import usual_range
from tests.support import make_series

YEAR = 365.25 / 7
WEEKS = np.arange(round(7 * YEAR))
MEANS = 200 * np.exp(np.cos(2 * np.pi * np.arange(WEEKS.size + 52) / YEAR))


def next_year(series):
    history = history_of(series, None)
    return usual_range(history, history.t[-1] + history.week * np.arange(1.0, 53))


def weekly(values, kind="incident"):
    return make_series(values, kind, first="2012-01-07", every=7)


def counts(seed=0):
    rng = np.random.default_rng(seed)
    return rng.poisson(MEANS * rng.lognormal(0, 0.2, MEANS.size))


def test_it_follows_the_season_and_holds_about_nine_weeks_in_ten():
    held = []
    for seed in range(20):
        usual, coming = next_year(weekly(counts(seed)[:-52])), counts(seed)[-52:]
        assert usual.median == pytest.approx(MEANS[-52:], rel=0.3)
        held.append(np.mean((usual.lower <= coming) & (coming <= usual.upper)))
    assert 0.85 < np.mean(held) < 0.94


def test_two_epidemic_years_in_seven_do_not_lift_it_far():
    plain = counts()[:-52]
    epidemics = plain * np.where(np.isin(WEEKS // YEAR, (2, 5)), 20, 1)
    assert np.median(next_year(weekly(epidemics)).upper / next_year(weekly(plain)).upper) < 1.6


@pytest.mark.parametrize("level", [0, 1, 10, 1000])
def test_years_that_were_all_alike_still_allow_for_counting_noise(level):
    upper = next_year(weekly([level] * WEEKS.size)).upper
    assert upper == pytest.approx(stats.poisson.ppf(0.95, level), abs=1)


def test_totals_days_and_rates_give_the_same_range():
    plain = 7 * counts()[:-52]
    usual = next_year(weekly(plain))
    assert np.array_equal(
        next_year(weekly(plain.cumsum(), "cumulative")).upper[5:], usual.upper[5:]
    )
    days = make_series(np.repeat(plain // 7, 7), "incident", first="2012-01-01")
    assert next_year(days).median == pytest.approx(usual.median, rel=0.2)
    rates, smaller = (next_year(weekly(plain / divisor)).upper * divisor for divisor in (37, 3700))
    assert rates == pytest.approx(smaller)


def test_it_needs_three_earlier_years_of_that_month():
    months = [date(2015 + month // 12, month % 12 + 1, 1).toordinal() for month in range(36)]
    points = Points.sorted(months, 100 + 50 * (np.arange(36) % 12), dated=True)
    series = Series("test", "incident", "month", points)
    assert next_year(series).median[:12].tolist() == list(range(100, 700, 50))
    without = replace(series, points=points.where(np.arange(36) != 13))
    assert np.isnan(next_year(without).median[:3]).tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("last", "frequency", "expected"),
    [
        ("2024-03-03", "day", False),
        ("2024-03-02", "day", True),
        ("2024-02-25", "week", False),
        ("2024-02-24", "week", True),
        ("2024-01-01", "month", False),
        ("2023-12-31", "month", True),
        ("2023-12-01", "month", True),
    ],
)
def test_a_feed_is_overdue_after_two_periods(last, frequency, expected):
    position = date.fromisoformat(last).toordinal()
    meaning = Meaning("incident", frequency).completed(Points.sorted([position], [1], dated=True))
    found = lateness(position, frequency, meaning.dated_by, date(2024, 3, 10))
    assert (found is Lateness.OVERDUE) == expected
