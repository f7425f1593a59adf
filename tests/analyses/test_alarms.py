"""The `alarms` table of a forecast run, and the trend that its outlook reads from it."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from ogive.results.findings import Findings
from ogive.series import Points, Series
from ogive.series.alerting import Alerting
from ogive.series.checks import data_notices
from tests.delays import late_editions, stored
from tests.support import analyse, make_series, outlook_row

LATE = [0.6, 0.87, 0.97]


def near(level, size, last=(), seed=0):
    return np.r_[np.random.default_rng(seed).poisson(level, size), last].astype(float)


def weekly(counts, kind="incident"):
    return make_series(counts, kind, every=7)


def monthly(counts):
    days = [date(2015 + n // 12, n % 12 + 1, 1).toordinal() for n in range(len(counts))]
    return Series("test", "incident", "month", Points.sorted(days, counts, dated=True))


def found(series, **context):
    request = {"kind": "forecast"}
    made = analyse(series, request, **context)
    return Findings.by_end(request, made.data_through, made.warnings, made.stored(), series.meaning)


def last_alarm(series, **context):
    return found(series, **context).rows("alarms")[-1]


def revised(table):
    series, context = stored(table, every=7)
    return found(series, **context)


@pytest.mark.parametrize(
    ("series", "rows", "observed", "expected"),
    [
        (weekly(near(24, 104, [500])), 52, 500, 24),
        (weekly(near(24, 104, [500]).cumsum(), "cumulative"), 52, 500, 24),
        (weekly(near(24, 104, [500]), "level"), 52, 500, 24),
        (weekly(near(24, 104, [500]) / 777), 52, 500 / 777, 24 / 777),
        (weekly(near(24, 8, [500])), 9, 500, 24),
        (monthly(near(100, 40, [500])), 12, 500, 100),
        (make_series(np.r_[np.full(200, 24), 400, 450, 500], "incident"), 29, 1446, 168),
        (make_series(near(0, 119, [25]), "incident"), 17, 25, 0),
    ],
    ids=["weeks", "totals", "level", "rate", "short", "months", "days", "cluster"],
)
def test_a_jump_is_an_alarm_and_is_never_called_falling(series, rows, observed, expected):
    result = found(series)
    table, row = result.rows("alarms"), outlook_row(series, result)
    assert (len(table), table[-1]["alarm"], table[-1]["reason"]) == (rows, True, "above_expected")
    assert table[-1]["observed"] == pytest.approx(observed)
    assert row["expected"] == pytest.approx(expected, rel=0.2, abs=0.05 * (not expected))
    assert (row["trend"], row["doubling_time"], row["periods"]) == ("up", None, 1)
    assert row["direction"] != "falling"


def test_a_cluster_among_zeros_is_not_cleaned_away():
    assert found(make_series(near(0, 119, [25]), "incident")).rows("cleaning") == []


def test_a_backlog_that_the_forecast_cuts_is_still_an_alarm():
    result = found(make_series(near(24, 200, [900]), "incident"))
    assert [row["reason"] for row in result.rows("cleaning")] == ["backlog"]
    assert result.rows("alarms")[-1]["alarm"]


def test_weekends_and_lost_days_raise_no_alarm_and_hide_none():
    counts = np.random.default_rng(0).poisson(np.tile([90, 60, 60, 50, 50, 5, 0], 30))
    is_kept = ~np.isin(np.arange(counts.size), [100, 150, 205])

    def table(values):
        series = make_series(values, "incident")
        return found(replace(series, points=series.points.where(is_kept))).rows("alarms")

    assert not any(row["reason"] for row in table(counts))
    last = table(np.r_[counts[:-1], 400])[-1]
    assert (last["alarm"], last["observed"]) == (True, counts[-7:][is_kept[-7:]].sum() + 400)


def test_the_rate_of_a_rare_disease_is_judged_as_its_cases_are():
    cases = near(0.3, 150, [9])
    by_count, by_rate = (found(weekly(one)).rows("alarms") for one in (cases, cases * 0.37))
    assert [row["alarm"] for row in by_rate] == [row["alarm"] for row in by_count]
    assert by_rate[-1]["alarm"]


def test_a_corrected_total_is_no_broken_report():
    totals = near(50, 60).cumsum()
    totals[-1] -= 80
    assert last_alarm(weekly(totals, "cumulative"))["reason"] is None


@pytest.mark.parametrize(
    ("final", "is_alarm", "is_over"), [(400, False, False), (720, True, False), (1500, True, True)]
)
def test_an_incomplete_week_is_judged_as_reported_and_as_completed(final, is_alarm, is_over):
    last = revised(late_editions(near(400, 40, [final]).astype(int), LATE, seed=1)).rows("alarms")[
        -1
    ]
    assert last["completed"] == pytest.approx(final, rel=0.1)
    assert (last["alarm"], last["observed"] > last["limit"]) == (is_alarm, is_over)
    assert last["reason"] == ("above_expected" if is_alarm else None)


def test_a_week_that_is_sent_again_nearly_complete_is_not_completed_twice():
    table = late_editions(near(470, 40, [470]).astype(int), LATE, seed=1)
    last = revised(np.vstack([table, np.r_[table[-1, :-1], 455]])).rows("alarms")[-1]
    assert (last["observed"], last["alarm"]) == (455, False)
    assert last["completed"] == pytest.approx(470, rel=0.05)


@pytest.mark.parametrize("has_editions", [True, False])
def test_late_reports_are_no_fall(has_editions):
    table = late_editions(near(400, 40).astype(int), [0.4, 0.87], seed=1)
    series, context = stored(table if has_editions else table[-1:], every=7)
    result = found(series, **context)
    assert outlook_row(series, result)["trend"] in ("flat", "unclear")
    assert not any(row["reason"] for row in result.rows("alarms"))


def test_alerting_sets_what_counts_as_an_alarm():
    def alarms(counts, **rules):
        rows = found(weekly(counts), alerting=Alerting(**rules)).rows("alarms")
        return sum(row["alarm"] for row in rows)

    noisy = np.random.default_rng(3).negative_binomial(3, 0.1, 100)
    assert alarms(noisy, sensitivity="low") < alarms(noisy, sensitivity="high")
    assert [alarms(near(0, 60, [1]), fewest=fewest) for fewest in (1, 3)] == [1, 0]
    assert [alarms(near(0, 60, [9]), fewest=fewest) for fewest in (9, 10)] == [1, 0]
    assert alarms([5, 30, 10, 11], threshold=10) == 2


def test_since_restarts_the_baseline():
    series = weekly(near(30, 60, near(90, 12)))
    since = date.fromordinal(int(series.points.positions[60]))
    assert last_alarm(series)["reason"] == "above_expected"
    rows = found(series, alerting=Alerting(since=since)).rows("alarms")
    assert [row["expected"] is not None for row in rows] == [*[False] * 48, *[True] * 4]
    assert not any(row["reason"] for row in rows)


@pytest.mark.parametrize(
    ("series", "doubling", "halving"),
    [
        (weekly(5 * 2.0 ** np.arange(8)), 7, None),
        (weekly(np.round(90_000 * 0.5 ** np.arange(8))), None, 7),
        (make_series(np.round(9000 * 0.5 ** (np.arange(60) / 10)), "incident"), None, 10),
        (make_series(np.round(20 * 2 ** (np.arange(12) / 3)), "incident"), 3, None),
        (monthly(np.round(100 * 2 ** (np.arange(12) / 3))), 91, None),
    ],
)
def test_doubling_and_halving_times_are_in_days(series, doubling, halving):
    row = outlook_row(series, found(series))
    times = [time and pytest.approx(time, rel=0.03) for time in (doubling, halving)]
    assert [row["doubling_time"], row["halving_time"]] == times
    assert abs(row["growth"]) == pytest.approx(np.log(2) / (doubling or halving), rel=0.03)
    assert row["growth_lower"] < row["growth"] < row["growth_upper"]


@pytest.mark.parametrize("days", range(8, 21))
def test_the_weekdays_of_a_young_series_are_no_trend(days):
    counts = np.random.default_rng(days).poisson(np.tile([90, 60, 60, 50, 50, 10, 5], 3)[:days])
    series = make_series(counts, "incident")
    assert outlook_row(series, found(series))["trend"] is None


def test_counts_that_double_do_not_look_like_totals():
    series = weekly(5 * 2.0 ** np.arange(8))
    assert data_notices(series.points, series.meaning) == []


@pytest.mark.parametrize("series", [weekly([1000] * 200), monthly([1000] * 60)])
def test_a_constant_has_no_trend_and_no_direction(series):
    row = outlook_row(series, found(series))
    assert (row["trend"], row["growth"], row["direction"]) == ("flat", 0, "unclear")
