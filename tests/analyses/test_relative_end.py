"""`end` as a number of steps before the last observation."""

from datetime import date

import numpy as np
import pytest

from ogive.analyses import parse_request
from ogive.analyses.window import check_bounds, select_window
from ogive.errors import InvalidInput
from ogive.series import Points, Series
from tests.support import make_series

MONTHS = [date(2021, month, 1).toordinal() for month in range(1, 13)]


def through(series, end):
    return select_window(series, parse_request({"kind": "fit", "end": end})).data_through


@pytest.mark.parametrize("every", [1, 7])
def test_the_last_steps_are_left_out(every):
    series = make_series(np.arange(30), every=every)
    assert through(series, -7) == series.points.positions[-8]


def test_steps_are_counted_on_the_calendar_and_not_in_points():
    days = [*MONTHS[:9], MONTHS[11]]
    series = Series("x", "incident", "month", Points.sorted(days, np.ones(10), dated=True))
    assert [through(series, end) for end in (-1, -3, -4)] == [MONTHS[8], MONTHS[8], MONTHS[7]]


def test_without_dates_a_negative_end_is_still_a_value_of_t():
    assert through(make_series(np.arange(21), t=np.arange(-10, 11)), -7) == -7


def test_leaving_out_everything_is_refused():
    with pytest.raises(InvalidInput, match="No observation lies between"):
        through(make_series(np.arange(7)), -7)


@pytest.mark.parametrize(
    ("bounds", "dated"),
    [
        ({"end": 7}, True),
        ({"end": -1.5}, True),
        ({"start": -7}, True),
        ({"end": "2020-03-05"}, False),
    ],
)
def test_a_bound_that_can_never_apply_is_refused(bounds, dated):
    with pytest.raises(InvalidInput, match=f"{next(iter(bounds))} must be"):
        check_bounds(parse_request({"kind": "fit", **bounds}), dated=dated)
