"""What a series measures, and the ceiling that no forecast of it passes."""

import re
from dataclasses import replace

import numpy as np
import pytest

from tests.service.test_dating import csv
from tests.support import analyse, make_series, shared

BANDS = ("median", "lower_50", "upper_50", "lower_95", "upper_95")
FIGURES = (*BANDS, "value", "cone_lower", "cone_upper", "mean", "mode")


def days(count, every=1):
    return np.datetime64("2024-01-06") + every * np.arange(count)


def highest(rows):
    return max(row[name] for row in rows for name in FIGURES if row.get(name) is not None)


@pytest.mark.parametrize(
    ("kind", "values", "unit", "measure", "ceiling"),
    [
        ("incident", [3, 5, 4, 8], None, "count", None),
        ("incident", [3, 5.5, 4, 8], None, "count", None),
        ("incident", [0.3, 0.5, 0, 0.8], None, "rate", None),
        ("cumulative", [0.3, 0.5, 1, 1.8], "litres", "amount", None),
        ("level", [30, 35, 41, 44], "%", "percent", 100),
        ("level", [90, 105, 110.5, 99], "%", "amount", None),
    ],
)
def test_the_measure_is_inferred_and_shown(empty_server, kind, values, unit, measure, ceiling):
    path = empty_server.series(csv(days(4), values), kind, unit=unit)
    shown = empty_server.get(path)
    assert (shown["measure"], shown["ceiling"], shown["measure_inferred"]) == (
        measure,
        ceiling,
        True,
    )


def test_a_rate_stays_one_through_a_run_of_whole_values(server):
    path = server.series(csv(days(3, 7), [0.4, 1.2, 0.7]), "incident")
    assert server.push(path, csv(days(20, 7)[3:], [1, 2] * 8 + [1]))["measure"] == "rate"
    run = server.run(path, kind="forecast", start=str(days(20, 7)[5]))
    assert run["measure"] == "rate"
    assert any(row["upper_50"] % 1 for row in server.rows(run["tables"]["forecast"]))


def test_a_declaration_wins_until_it_is_cleared(server):
    path = server.series(csv(days(9), [2, 3, 1] * 3), "incident", measure="rate", ceiling=9)
    assert (server.get(path)["measure"], server.get(path)["measure_inferred"]) == ("rate", False)
    assert server.http.patch(path, json={"name": "N"}).json()["revision"] == 1
    cleared = server.http.patch(path, json={"measure": None, "ceiling": None}).json()
    assert (cleared["measure"], cleared["ceiling"], cleared["revision"]) == ("count", None, 2)


@pytest.mark.parametrize("wrong", [{"ceiling": 0}, {"measure": "share"}, {"dated_by": "middle"}])
def test_a_meaning_that_cannot_be_is_refused(empty_server, wrong):
    reply = empty_server.http.put("/v1/series/a", json={"kind": "level", **wrong})
    assert (reply.status_code, reply.json()["pointer"]) == (422, f"/{next(iter(wrong))}")
    assert empty_server.http.post("/v1/imports", params=wrong, content="x").status_code == 422


def test_a_push_declares_only_a_new_series_and_says_so(server):
    path, text = server.series(None, "level") + "-new", csv(days(3), [30, 38, 41])
    first = server.push(path, text, kind="level", ceiling=40)
    assert (first["ceiling"], [one["code"] for one in first["warnings"]]) == (40, ["above_ceiling"])
    again = server.push(path, text, ceiling=50)
    assert (again["ceiling"], again["warnings"][-1]["code"]) == (40, "option_unused")


@pytest.mark.parametrize("every", [1, 7])
@pytest.mark.parametrize("kind", ["level", "incident", "cumulative"])
def test_no_quantile_or_sample_of_any_run_passes_the_ceiling(empty_server, kind, every):
    server, rng = empty_server, np.random.default_rng(every)
    values = np.round(np.linspace(30, 392, 40) + rng.normal(0, 2, 40)).astype(int)
    path = server.series(None, kind, ceiling=400)
    for known in range(30, 41):
        server.push(path, csv(days(known, every), [*values[: known - 1], values[known - 1] - 6]))
    requests = [
        {"kind": "forecast"},
        {"kind": "gls", "models": ["exponential", "gompertz"], "ar": 1},
        {"kind": "trend", "models": ["linear"]},
        {"kind": "backtest", "origins": 3, "every": 1},
        {"kind": "diffusion", "models": ["lognormal"], "quantiles": [0.999], "simulations": 9},
    ]
    # A diffusion models the total of new counts.
    for request in requests[: 4 if kind == "incident" else 5]:
        tables, found = server.run(path, **request)["tables"], []
        for name in {"forecast", "nowcast", "hindcasts"} & set(tables):
            found += read_all(server, tables[name], name)
        for name in {"functions", "quantiles", "simulations"} & set(tables):
            assert highest(server.rows(tables[name])) <= 400, name
        assert highest([row for row in found if row["target"] == kind]) == 400, request
        weeks = [row for row in found if row["target"] == "weekly"]
        assert not weeks or highest(weeks) <= 400 * 7 / every


def read_all(server, url, table):
    views = [{}, {"quantiles": "0.333,0.999"}, {"samples": 200}]
    wanted = {"hindcasts": 1, "nowcast": 2, "forecast": 3}[table]
    return [row for view in views[:wanted] for row in server.rows(url, **view)]


def test_new_counts_stop_when_their_total_is_full():
    series = make_series(50.0 * np.arange(1, 21), every=7)
    full = replace(series, ceiling=1070)
    fans = {fan.target: fan for fan in analyse(full, {"kind": "forecast"}).fans}
    medians = fans["incident"].quantiles[:, fans["incident"].levels == 0.5].ravel()
    assert medians == pytest.approx([50, 20, 0, 0], abs=3)
    chances = fans["cumulative"].columns["chance_full"]
    assert chances[0] < 0.2 < 0.9 < chances[1]


def test_the_chance_of_being_full_is_that_of_reaching_the_ceiling_without_it(server):
    beds = np.round(np.linspace(10, 37, 35) + np.random.default_rng(0).normal(0, 1, 35))
    text = csv(days(35), beds)
    free, capped = (server.series(text, "level", ceiling=most) for most in (None, 40))
    for path in (free, capped):
        server.run(path, kind="forecast")
    (without,), (row,) = (server.rows(f"{path}/outlook") for path in (free, capped))
    samples = [one for one in server.rows(f"{free}/forecast", samples=1000) if one["step"] == 7]
    share = np.mean([one["value"] >= 39.5 for one in samples])
    assert 0.2 < row["chance_full"] == pytest.approx(share, abs=0.005)
    assert (without["chance_full"], row["upper_95"]) == (None, 40)
    assert row["lower_95"] == without["lower_95"]
    assert "chance of being reached" in server.http.get(capped.removeprefix("/v1")).text


def test_a_page_never_rounds_a_forecast_past_the_ceiling(empty_server):
    beds = np.round(np.linspace(100, 430, 40) + np.random.default_rng(1).normal(0, 4, 40))
    path = empty_server.series(csv(days(40), beds), "level", ceiling=437)
    empty_server.run(path, kind="forecast")
    page = empty_server.http.get(path.removeprefix("/v1")).text
    assert re.findall(r'class="figure">(4\d\d)<', page)[1:] == ["437"] * 3
    assert re.findall(r"<small>\d+ to (\d+)</small>", page) == ["437"] * 2


@pytest.mark.parametrize("kind", ["level", "incident"])
def test_values_that_have_risen_past_the_ceiling_are_not_called_falling(empty_server, kind):
    path = empty_server.series(csv(days(40), range(10, 50)), kind, ceiling=40)
    empty_server.run(path, kind="forecast")
    (row,) = empty_server.rows(f"{path}/outlook")
    assert (row["direction"], row["chance_rising"]) == (None, None)
    assert row["chance_full"] > 0.5
    assert "above_ceiling" in row["serious_warnings"]


def test_a_week_of_daily_percentages_is_their_mean(server):
    shares = np.round(60 + np.random.default_rng(0).normal(0, 3, 70), 1)
    path = server.series(csv(days(70), shares), "incident", unit="%")
    server.run(path, kind="forecast")
    (row,) = server.rows(f"{path}/outlook")
    assert row["reported"] == pytest.approx(shares[-7:].mean())
    assert row["median"] == pytest.approx(60, abs=3)
    for table in ("forecast", "nowcast", "hindcasts"):
        assert 55 < highest(server.rows(f"{path}/{table}")) <= 100


@pytest.mark.parametrize(
    ("name", "declared", "most"),
    [("percentage_ceiling", {"unit": "%"}, 100), ("bed_ceiling", {"ceiling": 40}, 40)],
)
def test_reference_series_stop_at_their_ceilings(empty_server, name, declared, most):
    data = shared(f"data/faults/outlook/{name}.csv").read_bytes()
    path = empty_server.series(data, "level", **declared)
    empty_server.run(path, kind="forecast")
    assert highest(empty_server.rows(f"{path}/forecast")) == most
    assert empty_server.rows(f"{path}/outlook")[0]["chance_full"] > 0.3


def test_zeros_under_a_ceiling_below_one_are_far_from_full(empty_server):
    path = empty_server.series(csv(days(30), [0] * 30), "level", ceiling=0.5)
    assert empty_server.run(path, kind="forecast")["measure"] == "amount"
    assert empty_server.rows(f"{path}/outlook")[0]["chance_full"] < 0.01


@pytest.mark.parametrize(("measure", "waves"), [("count", 1), ("rate", 0)])
def test_a_few_cases_make_no_wave_as_a_rate_per_million(measure, waves):
    cases = np.array([0, 0, 0, 0, 1, 1, 2, 1, 1, 0, 0, 0, 0])
    series = replace(make_series(1000 * cases, "incident", every=7), measure=measure)
    assert len(analyse(series, {"kind": "forecast"}).tables["waves"]["wave"]) == waves
