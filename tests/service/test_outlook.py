import secrets

import pytest

from tests.processes import until
from tests.service.samples import csv_rows, daily, problem, wave, weekly, years

FORECAST = [{"kind": "forecast"}]


def test_the_outlook_is_the_first_week_of_the_forecast_with_its_direction(server):
    counts = [round(50 * 1.06**day) for day in range(40)]
    path = server.series(daily(counts), "incident")
    assert server.rows(f"{path}/outlook")[0]["median"] is None
    run = server.run(path, kind="forecast")
    (row,), week = (
        server.rows(f"{path}/outlook"),
        server.rows(f"{path}/forecast", target="weekly")[0],
    )
    for name in ("median", "lower_50", "upper_50", "lower_95", "upper_95", "data_through", "stale"):
        assert row[name] == week[name]
    assert (row["direction"], row["reported"]) == ("rising", sum(counts[-7:]))
    assert (row["run_id"], row["period_end"], row["overdue"]) == (run["id"], week["date"], True)
    assert "rising" in server.http.get(f"{path}/outlook?format=csv").text


def test_the_outlook_gives_the_verdict_on_the_final_size(server):
    path = server.series(wave(90))
    server.run(path, kind="gls", models=["gompertz"])
    size = server.get(f"{path}/outlook")["final_size"]
    assert size["verdict"] == "determined"
    limits = next(row for row in server.rows(f"{path}/parameters") if row["parameter"] == "K")
    assert (size["lower"], size["upper"]) == (
        max(limits["lower"], size["reached"]),
        limits["upper"],
    )
    assert size["lower"] < 5005 < size["upper"]
    server.run(path, kind="fit", models=["logistic"])
    assert server.get(f"{path}/outlook")["final_size"]["verdict"] == "outgrown"


def test_the_outlook_names_the_serious_warnings(server):
    path = server.series(daily([100 + 7 * day % 13 for day in range(58)] + [5000, 100]), "incident")
    server.run(path, kind="forecast")
    (row,) = server.rows(f"{path}/outlook")
    severity = {one["code"]: one["severity"] for one in server.get("/v1/warnings")["warnings"]}
    serious = [code for code in row["warnings"].split() if severity[code] == "serious"]
    assert row["serious_warnings"].split() == serious != row["warnings"].split()
    assert "recent_counts_cleaned" in serious


def test_the_most_pressing_series_come_first(server):
    prefix = secrets.token_hex(3)
    country = {
        "a-quiet": (weekly(years(400)), {}),
        "b-two-cases": (weekly(years(1, [2, 2, 3, 2])), {}),
        "c-stopped": (weekly(years(30, [60, 120, 240]), weeks_ago=4), {}),
        "d-too-short": (weekly([5]), {}),
        "e-small-surge": (weekly(years(20, [30, 40, 45, 50])), {}),
        "f-surge": (weekly(years(20, [40, 80, 150, 260])), {}),
        "g-over-its-limit": (weekly(years(100)), {"threshold": 40}),
        "h-new-outbreak": (weekly([5, 9, 20, 38, 80, 150, 310]), {}),
    }
    for name, (points, declared) in country.items():
        server.series(points, "incident", series_id=f"{prefix}{name}", plan=FORECAST, **declared)
    until(server.is_idle)

    def listed(**query):
        rows = server.rows("/v1/outlook", prefix=prefix, **query)
        return [(row["series_id"][6], row["status"]) for row in rows]

    assert listed()[:5] == [
        *(("f", "above_usual"), ("c", "above_usual"), ("g", "above_threshold")),
        *(("e", "above_usual"), ("h", "rising")),
    ]
    assert (sorted(listed()[5:7]), listed()[7]) == (
        [("a", "ok"), ("b", "ok")],
        ("d", "no_forecast"),
    )
    assert listed(status=["above_threshold", "rising"]) == listed()[2:5:2]
    assert "".join(letter for letter, _ in listed(sort="name")) == "abcdefgh"
    assert "".join(letter for letter, _ in listed(sort="size"))[-3:] == "ebd"

    page = server.get("/v1/outlook", prefix=prefix, limit=5)
    assert (page["counts"]["above_usual"], sum(page["counts"].values())) == (3, 8)
    assert listed(cursor=page["next_cursor"]) == listed()[5:]
    surge, _, limited = page["rows"][:3]
    assert limited["chance_above_threshold"] > 0.9 > 0.3 > limited["chance_above_usual"]
    assert 25 < surge["usual_upper"] < 32
    assert surge["chance_above_usual"] > 0.95
    assert server.rows(f"/v1/series/{surge['series_id']}/outlook") == [surge]
    lines = csv_rows(server.http.get("/v1/outlook", params={"prefix": prefix, "format": "csv"}))
    assert [list(line) for line in lines] == [list(surge)] * 8
    problem(server.http.get("/v1/outlook?status=typo"), 422)

    channel = {row["step"]: row for row in server.rows(f"/v1/series/{surge['series_id']}/usual")}
    assert (channel[0]["observed"], channel[1]["usual_upper"]) == (260, surge["usual_upper"])
    problem(server.http.get(f"/v1/series/{prefix}h-new-outbreak/usual"), 404, "no_result")


def test_a_one_off_run_does_not_change_the_outlook_or_a_planned_read(server):
    path = server.series(weekly(years(50)), "incident", plan=FORECAST)
    until(server.is_idle)
    before, planned = server.rows(f"{path}/outlook"), server.get(f"{path}/forecast")
    one_off = server.run(path, kind="forecast", horizon=1)
    assert server.get(f"{path}/forecast")["run_id"] == one_off["id"] != planned["run_id"]
    assert server.rows(f"{path}/outlook") == before
    assert len(server.rows(one_off["tables"]["outlook"])) == 1

    server.http.put(path, json={"kind": "incident", "plan": []}).raise_for_status()
    one_off = server.run(path, kind="forecast", horizon=1)
    assert server.rows(f"{path}/outlook")[0]["run_id"] == one_off["id"]


@pytest.mark.parametrize("is_planned", [True, False])
def test_a_result_follows_the_other_series_that_it_read(server, is_planned):
    prices = server.series(daily([1.0] * 12), "level")
    trend = {"kind": "trend", "models": ["linear"], "deflator": prices.rpartition("/")[2]}
    sales = daily([100 + 10 * day + day % 3 for day in range(12)])
    path = server.series(sales, "level", plan=[trend] if is_planned else [])
    if not is_planned:
        server.run(path, **trend)
    until(server.is_idle)
    before = server.get(f"{path}/parameters")
    assert not before["stale"]

    server.push(prices, daily([2.0] * 12))
    until(server.is_idle)
    after = server.get(f"{path}/parameters")
    assert after["stale"] == server.rows(f"{path}/outlook")[0]["stale"] == (not is_planned)
    share = after["rows"][0]["estimate"] / before["rows"][0]["estimate"]
    assert share == pytest.approx(0.5 if is_planned else 1)
    assert is_planned or trend["deflator"] in after["stale_reason"]
