import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from ogive.engine.detection import detect
from ogive.engine.detection._tail import upper_tail
from tests.support import shared

YEAR = 365.25 / 7
COUNTS = st.lists(st.integers(0, 50) | st.integers(0, 10**9) | st.just(np.nan), min_size=1)


def near(level, weeks=110, last=(), seed=0):
    return np.r_[np.random.default_rng(seed).poisson(level, weeks), last]


def each_year(weeks, level, otherwise, years=5):
    """Counts near `level` in these weeks of the year."""
    week = np.floor(np.arange(round(years * YEAR)) % YEAR)
    return np.random.default_rng(0).poisson(np.where(np.isin(week, weeks), level, otherwise))


@pytest.mark.parametrize(("mean", "variance"), [(1, 1.1), (4, 9), (30, 31), (200, 3000)])
@pytest.mark.parametrize("rare", [0.02, 0.002])
def test_the_tail_is_near_scipys_negative_binomial(mean, variance, rare):
    exact = stats.nbinom(mean**2 / (variance - mean), mean / variance)
    count = exact.isf(rare)
    mid_p = exact.sf(count) + exact.pmf(count) / 2
    limit, chance = upper_tail(*np.array([[count], [mean], [variance], [1e9]]), mid_p)
    assert chance[0] == pytest.approx(mid_p, rel=0.12)
    assert limit[0] == pytest.approx(count, abs=0.1, rel=0.005)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(0, 2**30), st.sampled_from([12, YEAR]), st.integers(1, 11))
def test_no_period_is_judged_by_a_later_one(seed, year, cut):
    rng = np.random.default_rng(seed)
    counts = rng.poisson(rng.lognormal(2, 1.2, rng.integers(20, 300))).astype(float)
    counts[rng.random(counts.size) < 0.05] = np.nan
    whole, earlier = detect(counts, year=year), detect(counts[:-cut], year=year)
    for name in ("expected", "limit", "chance", "alarm"):
        later = getattr(whole, name)[:-cut]
        np.testing.assert_allclose(getattr(earlier, name)[-later.size :], later, rtol=1e-9)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(COUNTS, st.sampled_from([0, 1, 4, 12, YEAR]), st.integers(1, 5))
def test_an_alarm_is_a_count_over_its_limit(counts, year, fewest):
    found = detect(counts, year=year, fewest=fewest, end_is_untold=True)
    shown = np.array(counts)[-found.alarm.size :]
    assert (found.alarm == (shown > found.limit)).all()
    assert (shown[found.alarm] >= fewest).all()
    assert found.high[found.alarm].all()
    assert not (found.high & found.low).any()
    assert np.isfinite(found.limit[np.isfinite(found.expected)]).all()
    assert ((found.chance >= 0) & (found.chance <= 1))[np.isfinite(found.expected + shown)].all()


@pytest.mark.parametrize("level", [0.2, 3, 40, 50_000])
def test_steady_counts_seldom_raise_an_alarm(level):
    years = [detect(near(level, 160, seed=seed)) for seed in range(60)]
    assert np.mean([year.alarm.sum() for year in years]) < 0.7
    assert not any(year.low.any() for year in years)
    assert np.mean([year.expected for year in years]) == pytest.approx(level, rel=0.02, abs=0.1)


def test_eight_weeks_of_history_are_enough():
    assert np.isnan(detect([*[10] * 7, 100]).expected).all()
    assert detect([*[10] * 8, 100]).alarm.tolist() == [*[False] * 8, True]


@pytest.mark.parametrize(
    ("last", "is_high"), [([1], False), ([3], True), ([1, 2, 4], True), ([4] * 12, True)]
)
def test_a_rare_disease(last, is_high):
    assert detect(near(0, 200, last)).high[-1] == is_high


def test_one_case_can_be_an_alarm_but_not_of_a_common_disease():
    found = detect([1, 0, 0, 1, 0, 2, 1, *[0] * 9, 1], fewest=1)
    assert np.flatnonzero(found.high).tolist() == [0, 3, 5, 6, 16]
    assert detect(near(20), fewest=1).alarm.sum() == detect(near(20)).alarm.sum()


def test_counts_stay_high_against_what_was_expected_before():
    found = detect(near(10, last=[*[60] * 20, np.nan, 60, 11, 9]))
    assert found.high[-25:].tolist() == [False, *[True] * 22, False, False]
    assert found.baseline[-3] == pytest.approx(10, rel=0.3)
    assert found.expected[-3] == pytest.approx(60, rel=0.1)
    assert not found.low.any()


def test_a_doubling_from_one_standard_deviation_is_mostly_found_within_two_weeks():
    outbreak = np.r_[np.zeros(156), np.sqrt(25) * 2.0 ** np.arange(4)]
    high = np.array([detect(near(25, 160, seed=seed) + outbreak).high for seed in range(100)])
    assert high[:, -2].mean() > 0.5
    assert high[:, -1].all()


@pytest.mark.parametrize(("weeks", "level", "otherwise"), [([0, 1], 200, 500), (range(13), 100, 0)])
def test_what_comes_every_year_is_expected(weeks, level, otherwise):
    found = detect(each_year(weeks, level, otherwise))
    assert not (found.high | found.low).any()


@pytest.mark.parametrize(("level", "last"), [(50, [0] * 6), (200, [100] * 3), (6, [0] * 5)])
def test_counts_far_below_the_expected_are_low_and_their_return_is_no_outbreak(level, last):
    found = detect(near(level, last=last), end_is_untold=True)
    assert found.low[-1]
    assert found.baseline[-1] == pytest.approx(level, rel=0.2)
    after = detect(near(level, last=[*last, level, level]))
    assert not (after.high | after.low)[-2:].any()


def test_a_week_that_makes_up_for_a_silent_one_is_no_outbreak():
    assert not detect(near(300, last=[0, 600])).alarm[-1]
    assert detect(near(300, last=[0, 900])).alarm[-1]


def test_an_end_that_may_be_incomplete_must_be_lower_to_be_low():
    assert detect(near(200, last=[130, 60])).low[-1]
    assert not detect(near(200, last=[130, 60]), end_is_untold=True).low.any()
    assert detect(near(200, last=[0]), end_is_untold=True).low[-1]


def test_an_estimate_is_an_alarm_only_beyond_its_doubt():
    def is_alarm(reported, completed, doubt):
        counts, doubts = near(100, last=[completed]), np.r_[np.zeros(110), doubt]
        return detect(counts, reported=near(100, last=[reported]), doubts=doubts).alarm[-1]

    assert is_alarm(90, 180, 0.05)
    assert not is_alarm(90, 180, 0.5)
    assert is_alarm(160, 320, 2.0)


@pytest.mark.parametrize(
    ("suite", "false", "found"), [("real", 1.6, 0.82), ("simulated", 0.7, 0.95), ("short", 1, 0.85)]
)
def test_the_reference_outbreaks_are_found_with_few_false_alarms(suite, false, found):
    folder = shared("data/alerts")
    from benchmarks.forecasting.outbreaks import load_scorer

    scorer = load_scorer("score_alerts")
    cases = [case for case in scorer.load_cases(folder) if case.suite == suite]
    flagged = {case.id: set(np.flatnonzero(detect(case.counts).alarm)) for case in cases}
    alarms, _, large, _ = scorer.figures(cases, flagged)
    assert alarms <= false
    assert large >= found
