import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ogive.engine.growth import recent_growth


def after(level, last):
    return np.r_[np.random.default_rng(0).poisson(level, 30), last]


@pytest.mark.parametrize("rate", [-0.7, -0.1, 0.05, 0.7])
def test_an_exponential_gives_its_rate(rate):
    found = recent_growth(1e9 * np.exp(rate * np.arange(-19, 1)))
    assert found.rate == pytest.approx(rate, rel=1e-6)
    times = (found.doubling_time, found.halving_time)[:: 1 if rate > 0 else -1]
    assert times == (pytest.approx(np.log(2) / abs(rate)), None)


@pytest.mark.parametrize(
    ("counts", "trend", "time"),
    [
        ([509, 692, 873, 953, 1328, 1934], "up", 2.8),
        ([41, 21, 7], "down", 0.85),
        ([5, 10, 20, 35, 60, 41, 21, 7], "down", 1.1),
        (after(5, [10, 20, 40, 80, 160, 320]), "up", 1),
        (after(1000, [500, 250, 125, 62]), "down", 1),
        (after(24, [5000]), "up", None),
        ([24, 22, 5000], "up", None),
        (after(2, [1, 2, 3, 24]), "up", None),
        (after(0, [4] * 6), "up", None),
        (after(2, [20, 45, 60, 62, 58, 61]), "unclear", None),
        (after(0, [1]), "unclear", None),
        ([1000] * 20, "flat", None),
        ([0] * 20, "flat", None),
    ],
)
def test_plain_cases(counts, trend, time):
    found = recent_growth(counts)
    assert found.trend == trend
    assert (found.doubling_time or found.halving_time) == (time and pytest.approx(time, rel=0.15))


@pytest.mark.parametrize(("level", "noise"), [(5, 0), (50, 0.2), (5000, 0.1), (5000, 0.4)])
@pytest.mark.parametrize("rate", [0, 0.15])
def test_the_limits_hold_the_true_rate_and_noise_is_seldom_a_trend(level, noise, rate):
    rng = np.random.default_rng(1)
    means = level * np.exp(rate * np.arange(-29, 1) + rng.normal(0, noise, (1000, 30)))
    found = [recent_growth(counts) for counts in rng.poisson(means)]
    assert np.mean([one.lower < rate < one.upper for one in found]) > 0.88
    wrong = ("down",) if rate else ("up", "down")
    assert np.mean([one.trend in wrong for one in found]) < 0.09


def test_a_count_in_doubt_makes_no_fall():
    counts = after(200, [40])
    assert recent_growth(counts).trend == "down"
    assert recent_growth(counts, np.r_[np.zeros(30), 0.6]).trend != "down"


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.integers(-5, 30) | st.integers(0, 10**12) | st.just(np.nan), min_size=1))
def test_any_counts_give_ordered_limits_or_nothing(counts):
    found = recent_growth(counts)
    assert (found is None) == (np.isfinite(counts[-13:]).sum() < 3)
    if found:
        assert found.lower < found.rate < found.upper
        assert found.trend != "up" or found.lower > 0
        assert found.trend != "down" or found.upper < 0
