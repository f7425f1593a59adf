import pytest

from ogive.analyses import parse_request
from ogive.analyses.window import select_window
from tests.support import analyse, make_series


def window(series, **fields):
    return select_window(series, parse_request({"kind": "fit", **fields}))


@pytest.mark.parametrize(("t", "steps"), [([3, 5, 10, 15, 20, 25], 3), (range(100), 14)])
def test_with_no_calendar_the_default_horizon_stays_near_the_data(t, steps):
    assert window(make_series(list(t), t=list(t))).default_horizon == steps


def test_new_counts_are_summed_from_the_start_and_that_is_said():
    cut = window(make_series([5, 1, 2, 3], "incident"), start="2020-03-02", first_t=0)
    assert (cut.t.tolist(), cut.totals.tolist()) == ([0, 1, 2], [1, 3, 6])
    assert [notice.code for notice in cut.notices()] == ["totals_from_start"]


def test_a_given_t_is_never_shifted():
    given = window(make_series([1, 2, 4], t=[1956, 1957, 1958]), first_t=1)
    assert given.t.tolist() == [1956, 1957, 1958]
    assert [notice.code for notice in given.notices()] == ["first_t_ignored"]


def test_a_projection_warns_of_first_t_only_if_it_was_given():
    series = make_series([1, 3, 8, 20, 41, 66, 85, 94, 98, 99], "level", t=list(range(10)))
    for fields, is_warned in (({}, False), ({"first_t": 1}, True)):
        warnings = analyse(series, {"kind": "forecast", **fields}).warnings
        assert ("first_t_ignored" in {notice.code for notice in warnings}) == is_warned
