import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ogive.engine.forecasting import DailyCounts, Reason, forecast
from ogive.engine.types import EstimationError

BAND = np.array([0.025, 0.5, 0.975])


def daily(values):
    return DailyCounts.from_counts(np.arange(len(values)), values)


def steady(days=60, rate=100, seed=0):
    return np.random.default_rng(seed).poisson(rate, days).astype(float)


def corrections(counts):
    return {each.day: (each.reason, each.used) for each in forecast(counts).corrections()}


def test_sound_counts_are_left_alone():
    assert corrections(daily(steady())) == {}


def test_a_negative_count_takes_the_mean_of_the_week_before():
    values = np.r_[np.arange(10.0, 30), -3, 30, 31]
    assert corrections(daily(values)) == {20: (Reason.NEGATIVE, 26)}


@pytest.mark.parametrize("wrong", [520, 31])
def test_one_wrong_total_is_passed_over(wrong):
    counts = DailyCounts.from_totals(range(6), [290, 300, 310, wrong, 330, 338])
    assert corrections(counts) == {2: (Reason.WRONG_TOTAL, 10), 3: (Reason.WRONG_TOTAL, 10)}


def test_a_batch_is_spread_over_the_zeros_before_it():
    found = corrections(daily([20] * 10 + [0, 0, 63] + [20] * 3))
    assert found == dict.fromkeys([10, 11, 12], (Reason.BATCH, 21))


def test_a_gap_in_totals_is_bridged_but_a_missing_count_is_not_made_up_later():
    days = [0, 1, 2, 3, 6, 7]
    totals = DailyCounts.from_totals(days, [0, 10, 20, 30, 66, 76])
    assert corrections(totals) == dict.fromkeys([3, 4, 5], (Reason.GAP, 12))
    counts = DailyCounts.from_counts(days, [10, 12, 14, 16, 11, 10])
    assert corrections(counts) == dict.fromkeys([4, 5], (Reason.MISSING, 13))


def test_a_gap_longer_than_the_days_read_keeps_its_rate():
    days = np.array([0, 1, 2, 302, 303, 304])
    assert forecast(DailyCounts.from_totals(days, 50 * days)).rate == pytest.approx(50, rel=0.01)


def test_final_zeros_are_late_reports_only_where_cases_were_expected():
    late = corrections(daily([20] * 20 + [0, 0]))
    assert {day: reason for day, (reason, _) in late.items()} == dict.fromkeys(
        [20, 21], Reason.NOT_YET_REPORTED
    )
    assert corrections(daily([1, 0] * 10 + [1, 0, 0])) == {}


@pytest.mark.parametrize("days_ago", [0, 1, 3, 6, 10])
@pytest.mark.parametrize("after_a_zero", [False, True])
def test_a_backlog_does_not_multiply_the_next_week(days_ago, after_a_zero):
    values = steady()
    values[-1 - days_ago] += 5000
    values[-2 - days_ago] *= not after_a_zero
    made = forecast(daily(values))
    # Cut to the highest count near it, the backlog still lifts the trend a little.
    assert 650 < made.weekly(BAND)[0, 1] < 900
    assert made.daily(BAND)[:, 1].max() < 150
    assert Reason.BACKLOG in {each.reason for each in made.corrections()}


@pytest.mark.parametrize("growth", [-0.05, 0.0, 0.05])
def test_steady_growth_is_measured_and_damped(growth):
    means = 2000 * np.exp(growth * np.arange(-59, 15))
    made = forecast(daily(np.random.default_rng(1).poisson(means[:60])))
    assert made.rate == pytest.approx(2000, rel=0.05)
    lower, median, upper = made.weekly(BAND).T
    truth = means[60:].reshape(2, 7).sum(axis=1)
    assert ((lower < truth) & (truth < upper)).all()
    if growth:
        last_week = means[53:60].sum()
        followed = np.log(median / last_week) / np.log(truth / last_week)
        assert ((followed > 0.5) & (followed < 1)).all()
    else:
        assert median == pytest.approx(truth, rel=0.05)


def test_fast_growth_of_weekly_counts_is_not_cut_as_a_backlog():
    def weekly(values):
        return DailyCounts.from_counts(7 * np.arange(len(values)), values, period=7)

    assert forecast(weekly([2, 9, 40, 190, 900])).weekly(BAND)[0, 1] > 900
    assert forecast(weekly([190, 190, 190, 190, 1900])).weekly(BAND)[0, 1] < 250


def test_a_series_that_never_has_a_case_is_forecast_to_have_next_to_none():
    assert forecast(daily(np.zeros(100))).weekly(np.array([0.5, 0.975]))[0].tolist() == [0, 2]


def test_the_band_allows_that_the_latest_reports_are_real():
    lower, _, upper = forecast(daily([0] * 40 + [500])).weekly(BAND)[0]
    assert 0 < lower < 500 < upper
    assert forecast(daily([5] * 40 + [500])).weekly(BAND)[0, 2] >= 500
    lower, median, _ = forecast(daily([1000] * 40 + [0] * 9)).weekly(BAND)[0]
    assert lower == 0
    assert median > 3000


def test_an_outbreak_after_weeks_of_zeros_is_picked_up():
    values = np.r_[np.zeros(60), np.round(np.exp(0.25 * np.arange(14)))]
    lower, median, upper = forecast(daily(values)).weekly(BAND)[0]
    assert median > values[-7:].sum()
    assert lower < np.exp(0.25 * np.arange(14, 21)).sum() < upper


def test_the_weekday_of_the_origin_does_not_bend_the_trend():
    week = np.array([1500, 1300, 1200, 1100, 1000, 600, 300])
    for shift in range(7):
        made = forecast(daily(np.roll(np.tile(week, 10), shift)))
        assert made.weekly(BAND)[:, 1] == pytest.approx(7000, rel=0.03)
        assert made.daily(BAND)[:7, 1] == pytest.approx(np.roll(week, shift), rel=0.3)


@pytest.mark.parametrize("silent_days", range(7))
def test_a_report_once_a_week_is_not_read_as_a_decline(silent_days):
    values = np.r_[np.tile([0, 0, 0, 0, 0, 0, 700], 10), np.zeros(silent_days)]
    made = forecast(daily(values))
    assert made.weekly(BAND)[:, 1] == pytest.approx(700, rel=0.03)
    medians = made.daily(BAND)[:7, 1]
    assert np.flatnonzero(medians).tolist() == [6 - silent_days]


def test_a_short_history_gets_wider_bands():
    def log_width(days):
        lower, _, upper = forecast(daily(steady()[-days:])).weekly(BAND)[0]
        return np.log(upper / lower)

    assert log_width(3) > log_width(10) > 2 * log_width(60)


@pytest.mark.parametrize("rate", [0.5, 3, 300])
def test_bands_hold_simulated_counts(rate):
    rng, held, excess = np.random.default_rng(5), [], []
    for _ in range(60):
        means = rate * np.exp(np.cumsum(np.cumsum(rng.normal(0, 0.002, 74))))
        values = rng.poisson(means * rng.gamma(10, 0.1, 74))
        made, future = forecast(daily(values[:60])), values[60:]
        pairs = (
            (made.daily(BAND), future),
            (made.accumulated(BAND), future.cumsum()),
            (made.weekly(BAND), future.reshape(2, 7).sum(axis=1)),
        )
        held.append([np.mean((q[:, 0] <= y) & (y <= q[:, 2])) for q, y in pairs])
        # The truth's own band, which no forecast can beat: it knows each day's mean.
        weeks = rng.poisson(means[60:67] * rng.gamma(10, 0.1, (2000, 7))).sum(axis=1)
        lower, _, upper = made.weekly(BAND)[0]
        excess.append((upper - lower) / np.ptp(np.quantile(weeks, BAND)))
    assert (np.mean(held, axis=0) >= 0.92).all()
    assert 1 < np.median(excess) < 3


def test_sums_come_from_joint_paths():
    made = forecast(daily(steady()), weeks=4)
    assert np.array_equal(made.daily_paths.reshape(4, 7, -1).sum(axis=1), made.weekly_paths)
    assert made.accumulated(BAND)[6] == pytest.approx(made.weekly(BAND)[0], rel=0.005)
    added, joint = made.daily(BAND).sum(axis=0), made.accumulated(BAND)[-1]
    assert added[0] < joint[0] < joint[2] < added[2]


def test_a_longer_horizon_leaves_the_first_weeks_as_they_were():
    short, long = (forecast(daily(steady()), weeks=weeks).daily() for weeks in (2, 4))
    assert np.array_equal(short, long[:14])


COUNTS = st.one_of(st.just(0), st.integers(-50, 200), st.integers(-(10**12), 10**12))
REPORTS = st.lists(st.tuples(st.sampled_from([1, 1, 1, 2, 7, 90]), COUNTS), min_size=5, max_size=90)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(REPORTS, st.booleans())
def test_any_counts_give_ordered_quantiles_that_ignore_later_data(reports, as_totals):
    gaps, values = np.array(reports).T

    def first(size):
        if as_totals:
            return DailyCounts.from_totals(gaps.cumsum()[:size], values.cumsum()[:size])
        return DailyCounts.from_counts(gaps.cumsum()[:size], values[:size])

    earlier = first(max(4, len(reports) // 2))
    made = forecast(first(None), weeks=4, past_origins=[len(earlier) - 1])
    for quantiles in (made.weekly(), made.daily(), made.accumulated(), made.calendar_weeks(3)):
        assert np.isfinite(quantiles).all()
        assert (np.diff(quantiles, axis=1, prepend=0) >= 0).all()
    assert (np.diff(made.accumulated(), axis=0) >= 0).all()
    assert made.past.centre == pytest.approx(forecast(earlier, weeks=4).ahead.centre)
    assert made.past.above == pytest.approx(forecast(earlier, weeks=4).ahead.above)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: forecast(daily([1, 2])), "at least 3 new counts"),
        (lambda: forecast(DailyCounts.from_totals([0], [5])), "at least 3 new counts"),
        (lambda: forecast(daily(steady()), weeks=5), "1 to 4 weeks"),
        (lambda: forecast(daily(steady()), past_origins=[60]), "day with a report"),
        (lambda: daily([1, np.nan, 3]), "finite"),
        (lambda: DailyCounts.from_counts([2, 1], [1, 1]), "increasing"),
        (lambda: DailyCounts.from_counts([0, 8], [1, 1], period=7), "multiples of 7"),
        (lambda: DailyCounts.from_totals([0, 1], [1]), "one length"),
    ],
)
def test_refusals_name_their_cause(make, cause):
    with pytest.raises(EstimationError, match=cause):
        make()
