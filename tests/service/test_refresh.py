from tests.processes import until
from tests.service.samples import QUICK, daily, start_slow_run, wave


def settle(server, reply):
    return [server.finished(run_id) for run_id in reply["runs"]]


def test_a_push_refreshes_the_default_plan_and_a_repeat_starts_nothing(server):
    path = server.series(plan=None)
    gls, forecast = settle(server, server.push(path, wave(60)))
    latest = server.get(f"{path}/forecast")
    assert (latest["run_id"], latest["stale"]) == (forecast["id"], False)
    assert latest["data_through"] == latest["rows"][0]["data_through"] == "2020-04-29"
    assert server.get(f"{path}/parameters")["run_id"] == gls["id"]
    assert server.push(path, wave(60))["runs"] == []

    server.run(path, **QUICK)
    assert server.get(f"{path}/forecast")["run_id"] == forecast["id"]


def test_only_dated_counts_have_a_default_plan(server):
    assert server.push(server.series(kind="level", plan=None), wave(30))["runs"] == []
    assert server.push(server.series(plan=None), [{"t": 1, "value": 1}])["runs"] == []


def test_runs_on_the_past_never_displace_the_plan(server):
    path = server.series(wave(50), plan=[QUICK])
    (planned,) = settle(server, server.push(path, wave(60)))
    server.run(path, **QUICK, end="2020-04-20")
    server.run(path, **QUICK, as_of=1)
    server.run(path, kind="forecast", end="2020-04-20")
    for table in ("parameters", "forecast"):
        assert server.get(f"{path}/{table}")["run_id"] == planned["id"]


def test_a_run_on_the_past_is_stale_where_it_is_all_there_is(server):
    path = server.series(wave(60))
    server.run(path, **QUICK, end="2020-04-20")
    latest = server.get(f"{path}/parameters")
    assert (latest["stale"], latest["data_through"]) == (True, "2020-04-20")


def test_a_failed_refresh_leaves_the_last_good_forecast_marked_stale(server):
    path = server.series(plan=[QUICK])
    (good,) = settle(server, server.push(path, wave(60)))
    before = server.http.get(f"{path}/forecast")
    (failed,) = settle(server, server.push(path, daily([0] * 60)))

    after = server.http.get(f"{path}/forecast", headers={"If-None-Match": before.headers["etag"]})
    latest = after.json()
    assert (latest["run_id"], latest["stale"]) == (good["id"], True)
    assert failed["error"]["detail"] in latest["stale_reason"]
    settle(server, server.push(path, wave(61)))
    assert server.get(f"{path}/forecast")["stale"] is False


def test_changing_the_plan_runs_it(server):
    path = server.series(wave(60))
    server.http.put(path, json={"kind": "cumulative", "plan": [QUICK, QUICK]})
    (run,) = server.get(f"{path}/runs")["runs"]
    assert server.finished(run["id"])["status"] == "succeeded"


def test_behind_a_busy_worker_pushes_collapse_and_people_go_first(server):
    blocker = start_slow_run(server)
    path, points = server.series(plan=[QUICK]), wave(60)
    (refresh,) = {server.push(path, points[:days])["runs"][0] for days in range(55, 61)}
    asked = server.submit(server.series(points), **QUICK)
    server.http.post(f"/v1/runs/{blocker}/cancel")

    refresh, asked = server.finished(refresh), server.finished(asked)
    assert (refresh["revision"], refresh["data_through"]) == (6, "2020-04-29")
    assert asked["finished_at"] <= refresh["started_at"]


def test_a_burst_collapses_even_with_idle_workers(serve, database_url):
    server = serve(database_url, refresh_delay_seconds=1.5)
    path, points = server.series(plan=[QUICK]), wave(60)
    server.run(server.series(points), **QUICK)
    for days in range(50, 61):
        server.push(path, points[:days])
    until(server.is_idle)
    (run,) = server.get(f"{path}/runs")["runs"]
    assert (run["status"], run["revision"]) == ("succeeded", 11)
