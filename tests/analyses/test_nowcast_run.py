"""Forecast runs and backtests of series whose recent counts are still being revised."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from ogive.results.fans import BANDS
from ogive.results.findings import Findings
from tests.delays import FIRST, late_editions, stored
from tests.support import analyse, outlook_of, outlook_row

WEEKLY = [0.5, 0.85, 0.95]
DAILY = 1 - np.exp(-np.arange(1, 22) / 5)
MONTHS = np.array([date(2020 + n // 12, n % 12 + 1, 1).toordinal() for n in range(30)], float)
QUARTERS = np.array([date(2010 + n // 4, n % 4 * 3 + 1, 1).toordinal() for n in range(30)], float)
CALENDARS = {
    "day": (140, DAILY, {}, "weekly"),
    "week": (30, WEEKLY, {"every": 7}, "weekly"),
    "month": (30, WEEKLY, {"days": MONTHS}, "incident"),
}


def noisy(size, growth=0.0, level=1000):
    means = level * np.exp(growth * np.arange(-size, 0))
    return np.random.default_rng(0).poisson(means)


def found(table, kind="incident", request=(), **layout):
    series, context = stored(table, kind, **layout)
    request = {"kind": "forecast", **dict(request)}
    made = analyse(series, request, **context)
    return Findings(request, made.data_through, made.warnings, made.stored())


def codes(result):
    return {notice.code for notice in result.notices}


def bands(rows):
    return [[row[name] for name in BANDS] for row in rows]


def outlook(table, request=(), **layout):
    result, (series, _) = found(table, request=request, **layout), stored(table, **layout)
    parts = (result.request, result.data_through, result.notices, result.stored)
    result = Findings.by_end(*parts, series.meaning)
    return outlook_of(series, result), outlook_row(series, result)["chance_rising"]


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
@pytest.mark.parametrize("calendar", CALENDARS)
def test_the_last_period_is_completed_and_the_forecast_starts_from_it(calendar, kind):
    size, shares, layout, target = CALENDARS[calendar]
    finals, period = noisy(size), 7 if calendar == "day" else 1
    table = late_editions(finals, shares, seed=1)
    result = found(table.cumsum(axis=1) if kind == "cumulative" else table, kind, **layout)

    last = result.completed(target)
    assert last["reported"] == table[-1, -period:].sum()
    assert last["median"] == pytest.approx(finals[-period:].sum(), rel=0.05)
    assert last["share"] == pytest.approx(last["reported"] / last["median"], abs=1e-4)
    assert last["reported"] <= last["lower_95"] < finals[-period:].sum() < last["upper_95"]
    total = result.completed("cumulative")
    assert (
        total["reported"] == table[-1].sum() < total["lower_95"] < finals.sum() < total["upper_95"]
    )

    coming = result.fan(target)[0]
    assert coming["median"] == pytest.approx(1000 * period, rel=0.1)
    ahead = result.fan("cumulative")[period - 1]
    assert ahead["median"] == pytest.approx(total["median"] + coming["median"], abs=40 * period)
    assert ahead["upper_95"] - ahead["lower_95"] > coming["upper_95"] - coming["lower_95"]
    assert "counts_completed" in codes(result)
    assert not codes(result) & {"incomplete_end", "low_recent_coverage", "not_better_than_baseline"}


@pytest.mark.parametrize("calendar", CALENDARS)
def test_a_series_that_is_never_revised_gets_what_one_push_would(calendar):
    size, _, layout, _ = CALENDARS[calendar]
    table = late_editions(noisy(size), [])
    result = found(table, **layout)
    assert result == found(table[-1:], **layout)
    rows = result.rows("nowcast")
    assert bands(rows) == [[row["reported"]] * 5 for row in rows]
    assert {row["share"] for row in rows} == {1}


def test_a_typo_and_a_restored_push_change_no_forecast():
    table = late_editions(noisy(30), [])
    table[20, 20] *= 10
    spoilt = [table[27] * np.linspace(1, 0.2, 30).round(1) ** power for power in (1, 2)]
    history = np.vstack([table[:28], *np.round(spoilt), table[27:]])
    result, plain = found(history, every=7, restores={31: 28}), found(table[-1:], every=7)
    assert bands(result.rows("forecast")) == bands(plain.rows("forecast"))
    assert result.rows("nowcast") == plain.rows("nowcast")


def test_a_withdrawn_date_in_the_future_does_not_move_the_clock():
    table = np.pad(late_editions(noisy(30), WEEKLY), [(0, 0), (0, 10)], constant_values=np.nan)
    mistaken = np.append(table[25, :-1], 7)
    with_mistake = found(np.insert(table, 25, mistaken, axis=0), every=7)
    assert with_mistake.rows("nowcast") == found(table, every=7).rows("nowcast")


def test_nowcast_false_takes_the_counts_as_reported():
    table = late_editions(noisy(30), WEEKLY)
    result, alone = found(table, request={"nowcast": False}, every=7), found(table[-1:], every=7)
    assert bands(result.rows("forecast")) == bands(alone.rows("forecast"))
    assert result.rows("nowcast") == alone.rows("nowcast")


def test_counts_that_are_revised_downwards_are_lowered():
    finals = noisy(30)
    result = found(late_editions(finals, [1.4, 1.1]), every=7)
    last = result.completed("weekly")
    assert (last["median"], last["share"]) == pytest.approx((finals[-1], 1.4), rel=0.05)
    assert result.completed("cumulative")["upper_50"] < result.completed("cumulative")["reported"]
    assert result.fan("weekly")[0]["median"] == pytest.approx(1000, rel=0.1)


def test_the_begun_epidemiological_week_includes_what_is_still_to_come():
    table = late_editions(noisy(138), DAILY, seed=1)
    assert date.fromordinal(FIRST + 137).strftime("%A") == "Wednesday"
    result = found(table)
    assert result.fan("epiweek")[0]["median"] == pytest.approx(7000, rel=0.07)
    ended = result.completed("epiweek")
    assert (ended["date"], ended["reported"]) == ("2021-05-15", table[-1, -11:-4].sum())
    assert ended["median"] == pytest.approx(7000, rel=0.05)


def test_days_that_have_no_report_yet_are_completed_from_zero():
    table = late_editions(np.full(70, 100), [0.2, 0.2, 0.2, 0.6])
    table[np.arange(1, 70), np.arange(69)] = np.nan
    result = found(table)
    day = result.rows("nowcast", target="incident")[-2]
    assert (day["reported"], day["median"]) == (0, pytest.approx(100, rel=0.15))
    assert result.completed("weekly")["median"] == pytest.approx(700, rel=0.05)


def test_totals_that_skip_weekends_are_completed():
    finals = noisy(139)
    is_weekday = np.arange(139) % 7 > 1
    totals = np.where(is_weekday, late_editions(finals, DAILY).cumsum(axis=1), np.nan)[is_weekday]
    last = found(totals, "cumulative").completed("weekly")
    assert last["median"] == pytest.approx(finals[-7:].sum(), rel=0.05)


@pytest.mark.parametrize(("kind", "target"), [("level", "level"), ("incident", "weekly")])
def test_levels_and_rates_have_a_spread_only_if_revised(kind, target):
    finals = noisy(30)
    revised = found(late_editions(finals, WEEKLY) / 777, kind, every=7).completed(target)
    assert revised["lower_95"] < revised["median"] == pytest.approx(finals[-1] / 777, rel=0.05)
    steady = found(late_editions(finals, []) / 777, kind, every=7).completed(target)
    assert bands([steady]) == [pytest.approx([finals[-1] / 777] * 5, rel=1e-11)]


def test_curves_are_projected_from_completed_counts():
    finals = np.round(100 * 1.1 ** np.arange(30))
    request = {"models": ["exponential"], "horizon": 1}
    result = found(
        late_editions(finals, WEEKLY).cumsum(axis=1), "cumulative", request, days=QUARTERS
    )
    assert "curve_projection" in codes(result)
    assert result.completed("incident")["median"] == pytest.approx(finals[-1], rel=0.03)
    assert result.fan("cumulative")[0]["median"] > finals.sum()


@pytest.mark.parametrize("bounds", [{"end": -3}, {"end": -40}, {"start": "2021-05-12"}])
def test_a_window_is_completed_as_the_whole_series_is(bounds):
    table = late_editions(noisy(140), DAILY, seed=1)
    whole = {row["date"]: row["median"] for row in found(table).rows("nowcast", target="incident")}
    part = found(table, request=bounds).rows("nowcast", target="incident")
    assert [row["median"] for row in part] == [
        whole.get(row["date"], row["reported"]) for row in part
    ]
    assert part[-1]["step"] == 0


@pytest.mark.parametrize(("growth", "direction"), [(0.2, "rising"), (-0.25, "falling")])
def test_direction_is_judged_against_the_completed_week(growth, direction):
    finals = noisy(20, growth, level=5000)
    table = late_editions(finals, WEEKLY, seed=1)
    shown, chance_rising = outlook(table, every=7)
    assert (shown.direction, shown.previous) == (direction, table[-1, -1])
    assert (shown.completed, shown.share) == pytest.approx((finals[-1], 0.5), rel=0.06)
    assert (chance_rising > 0.5) == (direction == "rising")


@pytest.mark.parametrize("calendar", CALENDARS)
def test_a_single_edition_that_looks_incomplete_has_a_warning_and_no_direction(calendar):
    size, shares, layout, _ = CALENDARS[calendar]
    table = late_editions(noisy(size), shares)[-1:]
    assert "incomplete_end" in codes(found(table, **layout))
    shown, chance_rising = outlook(table, **layout)
    assert (shown.direction, chance_rising) == (None, None)


def test_the_same_drop_is_real_in_a_series_that_is_never_revised():
    table = late_editions(late_editions(noisy(30), WEEKLY)[-1], [])
    assert "incomplete_end" not in codes(found(table, every=7))


def weekly_hindcasts(result):
    rows = result.rows("hindcasts", model="ensemble", target="weekly")
    return {(row["origin"], row["step"]): bands([row]) for row in rows}


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
@pytest.mark.parametrize(
    "request_", [{}, {"kind": "backtest", "replay": True, "origins": 5}], ids=["record", "replay"]
)
def test_a_past_forecast_is_the_one_that_its_edition_gave(request_, kind):
    table = late_editions(noisy(30), WEEKLY, seed=1)
    table = table.cumsum(axis=1) if kind == "cumulative" else table
    hindcasts = weekly_hindcasts(found(table, kind, request_, every=7))
    for edition in (24, 25):
        origin = date.fromordinal(FIRST + 7 * edition).isoformat()
        then = found(table[: edition + 1], kind, every=7).fan("weekly")
        assert [hindcasts[origin, step] for step in (1, 2)] == [bands([row]) for row in then[:2]]


def test_the_record_is_not_scored_on_incomplete_weeks():
    table = late_editions(noisy(30), WEEKLY)
    scored = found(table, every=7).rows("hindcasts")
    assert max(row["t"] for row in scored) == 28


def test_without_replay_a_backtest_takes_todays_counts_and_warns_of_the_incomplete_ones():
    table, request = late_editions(noisy(30), WEEKLY), {"kind": "backtest", "origins": 3}
    result = found(table, request=request, every=7)
    assert result.stored == found(table[-1:], request=request, every=7).stored
    assert "outcomes_incomplete" in codes(result)
    assert "outcomes_incomplete" not in codes(found(table, request={**request, "end": -2}, every=7))


def test_editions_on_another_calendar_are_passed_over():
    """The series was daily once, and those days were withdrawn."""
    weekly = np.full((20, 134), np.nan)
    weekly[:, ::7] = late_editions(noisy(20), WEEKLY)
    daily = np.where(np.arange(134) < 10, 5.0, np.nan)
    series, context = stored(np.vstack([daily, weekly[2:]]))
    made = analyse(replace(series, frequency="week"), {"kind": "forecast"}, **context)
    assert made.nowcast[0].columns["share"][-1] == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize("seed", range(12))
def test_any_history_gives_ordered_quantiles(seed):
    """With gaps, typos, falls, skipped and repeated editions, restores and cut windows."""
    rng = np.random.default_rng(seed)
    size, kind = rng.integers(15, 60), ("incident", "cumulative", "level")[seed % 3]
    finals = rng.poisson(10 ** rng.uniform(-0.5, 4), size)
    table = late_editions(finals, rng.uniform(0, 1.3, rng.integers(1, 9)))
    table *= rng.choice([1, 0, 10, -1], table.shape, p=[0.97, 0.01, 0.01, 0.01])
    table = table.cumsum(axis=1) if kind == "cumulative" else table
    table[np.tri(size, k=-1, dtype=bool) & (rng.random(table.shape) < rng.choice([0, 0.1]))] = (
        np.nan
    )
    table = table[np.sort([*rng.integers(8, size, rng.integers(1, size)), size - 1])]
    restores = {len(table) + 1: len(table) - 1} if seed % 4 == 0 else None
    table = np.vstack([table, table[-2]]) if restores else table
    request = {"end": -int(rng.integers(1, 3))} if seed % 5 == 0 else {}
    if kind == "level" and np.nanmin(table[-1]) < 0:
        request["models"] = ["exponential"]
    result = found(table, kind, request, every=rng.choice([1, 7]), restores=restores)
    for row in result.rows("nowcast"):
        limits = [row[name] for name in ("lower_95", "lower_50", "median", "upper_50", "upper_95")]
        assert limits == ([None] * 5 if row["reported"] is None else sorted(limits))
    assert result.rows("nowcast")[-1]["step"] == 0
