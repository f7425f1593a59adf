"""The headline's figures and direction, on results computed here with no server."""

import csv
from collections import Counter, defaultdict
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ogive.results.findings import Findings
from ogive.series import Points, Series, infer_frequency
from ogive.wording.rounding import round_for_reading
from tests.support import analyse, make_series, outlook_of, shared


def result_of(series, **request):
    request = {"kind": "forecast", **request}
    made = analyse(series, request)
    return Findings(request, made.data_through, made.warnings, made.stored())


def outlook(series, *, is_stale=False, **request):
    result = result_of(series, **request)
    return outlook_of(series, result, is_stale=is_stale)


def counts(rate, days=70, level=100):
    return np.random.default_rng(1).poisson(level * np.exp(rate * np.arange(days)))


@pytest.mark.parametrize(
    ("rate", "direction"), [(0.05, "rising"), (-0.04, "falling"), (0, "unclear")]
)
def test_the_direction_follows_the_growth_rate(rate, direction):
    values = counts(rate, level=1000)
    for series in (make_series(values, "incident"), make_series(values.cumsum())):
        found = outlook(series)
        assert (found.direction, found.previous) == (direction, values[-7:].sum())


@pytest.mark.parametrize(
    ("last_days", "direction"),
    [([100, 100, 3000], "unclear"), ([0, 0, 0], None)],
    ids=["backlog", "late"],
)
def test_a_quirk_of_reporting_is_not_a_direction(last_days, direction):
    assert outlook(make_series([*counts(0), *last_days], "incident")).direction == direction


def test_a_handful_of_cases_has_no_direction():
    assert (
        outlook(make_series([*counts(-0.08, days=56), 0, 1, 0, 0, 1, 0, 1], "incident")).direction
        == "unclear"
    )


def test_a_week_with_a_missing_day_is_not_compared():
    points = make_series(counts(0.05), "incident").points
    found = outlook(Series("gap", "incident", "day", points.where(np.arange(70) != 67)))
    assert (found.previous, found.direction) == (None, "unclear")


def test_a_stale_forecast_has_no_direction():
    assert outlook(make_series(counts(0.05), "incident"), is_stale=True).direction is None


def test_weekly_counts_are_compared_week_with_week():
    values = counts(0.3, days=15)
    found = outlook(make_series(values, "incident", every=7))
    assert (found.previous, found.direction) == (values[-1], "rising")
    assert found.coming.until - found.coming.after == 7


def test_only_a_projection_of_curves_is_conditional():
    level = make_series(counts(0.02), "level")
    assert not outlook(level).is_conditional
    assert outlook(level, models=["exponential"]).is_conditional


def test_a_return_to_the_trend_line_is_not_a_direction():
    values = np.r_[100.0 + np.arange(200), 400]
    found = outlook(
        make_series(values, "level", t=np.arange(1, 202)), kind="trend", models=["linear"]
    )
    assert found.coming.upper_95 < found.previous
    assert found.direction == "unclear"


@pytest.mark.parametrize(
    ("given_figures", "whole", "expected"),
    [
        ((412.3, 294.0, 583.2), True, (410, 290, 590)),
        ((3.4, 0.0, 37.2), True, (3, 0, 38)),
        ((10234.4, 10221.7, 10249.1), False, (10234, 10221, 10250)),
        ((0.1234, -0.0561, None), False, (0.12, -0.057, None)),
    ],
)
def test_rounding(given_figures, whole, expected):
    assert round_for_reading(*given_figures, whole=whole) == pytest.approx(expected)


@settings(derandomize=True)
@given(st.lists(st.integers(-(10**9), 10**9), min_size=3, max_size=3), st.integers(-6, 3))
def test_rounding_keeps_the_order_and_never_narrows(figures, exponent):
    lower, middle, upper = sorted(figure * 10.0**exponent for figure in figures)
    shown, low, high = round_for_reading(middle, lower, upper, whole=False)
    slack = 1e-6 * (upper - lower) + 1e-12 * abs(middle)
    assert low - slack <= shown <= high + slack
    assert low <= lower + slack
    assert high >= upper - slack


def outbreak_origins():
    """Each series up to an origin, with its totals a week before and a week after it."""
    with shared("data/outbreaks/origins.csv").open(newline="") as handle:
        origins = list(csv.DictReader(handle))
    known = defaultdict(list)
    for name in {origin["file"] for origin in origins}:
        with shared(f"data/outbreaks/{name}").open(newline="", encoding="utf-8") as handle:
            for row in csv.DictReader(handle):
                day = date.fromisoformat(row["date"]).toordinal()
                known[name, row["series"]].append((day, float(row["value"])))
    for origin in origins:
        days, totals = np.transpose(known[origin["file"], origin["series"]])
        day = date.fromisoformat(origin["origin"]).toordinal()
        points = Points.sorted(days[days <= day], totals[days <= day], dated=True)
        series = Series("test", "cumulative", infer_frequency(points.positions, dated=True), points)
        yield series, np.interp([day - 7, day, day + 7], days, totals)


@pytest.mark.slow
def test_in_real_outbreaks_the_signs_mean_what_they_say():
    said, right, warned = Counter(), Counter(), 0
    for series, totals in outbreak_origins():
        result = result_of(series)
        direction = outlook_of(series, result).direction
        last, following = np.diff(totals)
        said[direction] += 1
        right[direction] += bool(following > last if direction == "rising" else following < last)
        warned += any(caution.is_serious for caution in result.cautions)
    for direction in ("rising", "falling"):
        print(f"{direction}: borne out {right[direction]} of {said[direction]} times")
        assert right[direction] >= 2 / 3 * said[direction] > 0
    print(f"no clear direction: {said['unclear']}; a warning sign: {warned}; of {said.total()}")
    assert 0 < warned < said.total() / 4
