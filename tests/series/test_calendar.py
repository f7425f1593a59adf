from datetime import date

import numpy as np
import pandas as pd
import pytest

from ogive.series import Points, Timeline, infer_frequency
from ogive.series.history import History
from ogive.series.meaning import Meaning


def ordinals(days):
    return np.array([date.fromisoformat(str(day)[:10]).toordinal() for day in days], dtype=float)


@pytest.mark.parametrize("first", ["1849-01-01", "2019-11-30", "2020-02-29"])
@pytest.mark.parametrize(
    ("rule", "frequency"),
    [
        ("D", "day"),
        ("W-SAT", "week"),
        ("MS", "month"),
        ("ME", "month"),
        ("QS", "quarter"),
        ("QE", "quarter"),
        ("YS", "year"),
        ("YE", "year"),
    ],
)
def test_calendars_agree_with_pandas_through_gaps(first, rule, frequency):
    days = pd.date_range(first, periods=40, freq=rule)
    seen = np.delete(np.arange(30), [4, 11, 12])
    positions = ordinals(days[seen])
    assert infer_frequency(positions, dated=True) == frequency
    timeline = Timeline.of(positions, frequency, dated=True)
    assert timeline.t(positions).tolist() == (seen + 1).tolist()
    assert timeline.dates(timeline.future(30, 10)) == [str(day)[:10] for day in days[30:]]


def test_the_same_day_of_each_month_is_kept_even_from_a_short_month():
    positions = ordinals(["2021-02-28", "2021-03-28", "2021-04-28"])
    timeline = Timeline.of(positions, infer_frequency(positions, dated=True), dated=True)
    assert timeline.dates(timeline.t(positions)) == ["2021-02-28", "2021-03-28", "2021-04-28"]


def test_uneven_reports_are_irregular_and_counted_in_days():
    positions = ordinals(["2014-03-27", "2014-03-31", "2014-04-01", "2014-04-07"])
    assert infer_frequency(positions, dated=True) == "irregular"
    assert Timeline.of(positions, "irregular", dated=True).t(positions).tolist() == [1, 5, 6, 12]


def test_numeric_t_is_used_as_it_is():
    t = np.array([0.1, 0.2, 0.3, 0.5])
    timeline = Timeline.of(t, infer_frequency(t, dated=False), dated=False)
    assert (timeline.frequency, timeline.step, timeline.date(1)) == (None, 0.1, None)
    assert timeline.t(t) is t


@pytest.mark.parametrize("frequency", ["day", "month", "year"])
@pytest.mark.parametrize("t", [1e300, -1e7, 3e6, np.nan, None])
def test_a_time_off_the_calendar_has_no_date(frequency, t):
    assert Timeline.of(ordinals(["2020-01-01"]), frequency, dated=True).date(t) is None


def test_only_a_sum_that_includes_a_missing_count_is_unknown():
    points = Points.sorted([1, 2, 4, 5], [10, 20, 40, 50], dated=False)
    history = History(Meaning("incident"), points, Timeline.of(points.positions, None, dated=False))
    sums = history.sums(np.array([0.0, 1, 2, 3, 4, -1]), np.array([2.0, 4, 3, 5, 6, 1]))
    assert np.array_equal(sums, [30, np.nan, np.nan, 90, np.nan, np.nan], equal_nan=True)
