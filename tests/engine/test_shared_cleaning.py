"""The waves and the forecaster mend a backlog and a final zero alike."""

import numpy as np
import pytest

from ogive.engine.forecasting import DailyCounts, Past, Reason, predict
from ogive.engine.waves import find_waves, weekly_counts


def reasons(past):
    return [one.reason for one in predict([past], 1).corrections()]


@pytest.mark.parametrize(
    ("weeks", "is_late"),
    [
        ([40, 10, 10, 10, 0], True),
        ([40, 30, 20, 15, 0], True),
        ([40, 9, 10, 10, 0], False),
        ([1, 2, 5, 80, 0], False),
        ([60, 80, 0], False),
    ],
)
def test_a_final_zero_is_late_after_three_weeks_of_ten(weeks, is_late):
    assert reasons(Past(weeks, period="week")).count(Reason.NOT_YET_REPORTED) == is_late
    used = weekly_counts(range(len(weeks)), weeks, days_per_step=7)
    assert used[-1] == (weeks[-2] if is_late else 0)


@pytest.mark.parametrize(
    ("at", "count", "is_backlog"), [(-4, 411, True), (-4, 410, False), (-1, 5000, False)]
)
def test_a_week_is_a_backlog_above_four_times_its_neighbours_unless_last(at, count, is_backlog):
    weeks = np.full(20, 100.0)
    weeks[at] = count
    assert (Reason.BACKLOG in reasons(Past(weeks, period="week"))) == is_backlog
    assert weekly_counts(range(20), weeks, days_per_step=7)[at] == (100 if is_backlog else count)


@pytest.mark.parametrize(
    ("reports", "absent", "is_backlog"),
    [
        ([211], 0, True),
        ([210], 0, False),
        ([0, 0, 0, 0, 500], 0, False),
        ([0, 0, 0, 0, 5000], 0, True),
        ([0, 0, 0, 0, 500], 4, False),
        ([0, 0, 0, 0, 5000], 4, True),
    ],
)
def test_a_daily_report_is_judged_by_the_days_that_it_covers(reports, absent, is_backlog):
    counts = np.full(56, 100.0)
    counts[42 : 42 + len(reports)] = reports
    days = np.delete(np.arange(57), np.arange(43, 43 + absent))
    totals = np.append(0, counts.cumsum())[days]
    grid = DailyCounts.from_totals(days, totals)
    past = Past(grid.values, period="day", reported=grid.reported)
    assert (Reason.BACKLOG in reasons(past)) == is_backlog
    week = weekly_counts(days, totals, cumulative=True)[-2]
    assert week == pytest.approx(predict([past], 1).recent_days(14)[:7].sum())
    assert week == pytest.approx(700 if is_backlog else counts[42:49].sum())


@pytest.mark.parametrize(("count", "waves"), [(4011, 0), (4010, 1)])
def test_a_backlog_makes_no_wave(count, waves):
    weeks = np.r_[np.full(10, 1000.0), count, np.full(10, 1000.0)]
    assert (Reason.BACKLOG in reasons(Past(weeks[:15], period="week"))) == (not waves)
    assert len(find_waves(range(21), weeks, days_per_step=7)) == waves
