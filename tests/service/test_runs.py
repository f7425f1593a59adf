from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.processes import until
from tests.service.samples import QUICK, daily, on_sqlite, problem, start_slow_run, wave


def test_a_run_is_accepted_and_then_followed(server):
    path = server.series(wave(60))
    accepted = server.http.post(f"{path}/runs", json=QUICK)
    assert accepted.status_code == 202
    run = server.finished(accepted.json()["id"])
    assert accepted.headers["location"] == f"/v1/runs/{run['id']}"
    assert (run["status"], run["progress"], run["revision"]) == ("succeeded", 1, 1)
    assert (run["request"], run["error"], run["data_through"]) == (QUICK, None, "2020-04-29")
    assert run["engine_version"] == server.get("/healthz")["version"]
    assert server.get(f"{path}/runs", status="succeeded")["runs"] == [run]
    problem(server.http.post(f"/v1/runs/{run['id']}/cancel"), 409, "run_finished")


def test_prefer_wait_gives_the_finished_run_and_the_same_answer_each_time(server):
    path = server.series(wave(60))
    replies = [
        server.http.post(f"{path}/runs", json=QUICK, headers={"Prefer": "respond-async, wait=90"})
        for _ in range(2)
    ]
    assert [reply.status_code for reply in replies] == [200, 200]
    first, second = (server.rows(reply.json()["tables"]["forecast"]) for reply in replies)
    assert first == second


def test_an_idempotency_key_makes_one_run(server):
    path, key = server.series(wave(60)), {"Idempotency-Key": "monday"}
    with ThreadPoolExecutor(4) as pool:
        replies = pool.map(
            lambda _: server.http.post(f"{path}/runs", json=QUICK, headers=key), range(4)
        )
    assert len({reply.json()["id"] for reply in replies}) == 1
    other = server.http.post(f"{path}/runs", json={"kind": "gls"}, headers=key)
    problem(other, 422, "idempotency_key_reused")


@on_sqlite
@pytest.mark.parametrize(
    ("request_body", "pointer"),
    [
        ({}, "/kind"),
        ({"kind": "guess"}, "/kind"),
        ({"kind": "fit", "modles": []}, "/modles"),
        ({"kind": "fit", "start": 5}, "/start"),
        ({"kind": "fit", "end": "2019-01-01"}, "/end"),
        ({"kind": "fit", "end": "yesterday"}, "/end"),
        ({"kind": "fit", "as_of": 7}, "/as_of"),
        ({"kind": "fit", "fixed": {"K": 0}}, "/fixed/K"),
        ({"kind": "fit", "fixed": {"K": 100}}, "/fixed/K"),
        ({"kind": "fit", "horizon": 1001}, "/horizon"),
        ({"kind": "gls", "ar": 15}, "/ar"),
    ],
)
def test_a_bad_request_is_refused_at_once(server, request_body, pointer):
    path = server.series(wave(60))
    assert problem(server.http.post(f"{path}/runs", json=request_body), 422)["pointer"] == pointer
    assert server.get(f"{path}/runs")["runs"] == []


def test_a_failed_run_says_why_wherever_its_tables_are_asked_for(server):
    path = server.series(daily([0] * 30), plan=[QUICK])
    run = server.finished(server.get(f"{path}/runs")["runs"][0]["id"])
    assert run["status"] == "failed"
    assert "zero" in run["error"]["detail"]
    assert "zero" in problem(server.http.get(f"/v1/runs/{run['id']}/weights"), 409)["detail"]
    assert "zero" in problem(server.http.get(f"{path}/weights"), 404)["detail"]


def test_as_of_fits_what_was_known(server):
    path = server.series(wave(50))
    then = server.run(path, **QUICK)
    server.push(path, wave(70, size=9000))
    again = server.run(path, **QUICK, as_of=1)
    assert server.rows(again["tables"]["parameters"]) == server.rows(then["tables"]["parameters"])


def test_cancelling_frees_the_worker(serve, database_url):
    server = serve(database_url, fork=True)
    running = start_slow_run(server)
    path = server.series(wave(60))
    waiting = server.http.post(f"{path}/runs", json=QUICK, headers={"Prefer": "wait=0.1"})
    assert (waiting.status_code, waiting.json()["status"]) == (202, "queued")
    until(lambda: 0 < server.get(f"/v1/runs/{running}")["progress"] < 1)
    (busy,) = server.run_processes()

    for run_id in (waiting.json()["id"], running, running):
        assert server.http.post(f"/v1/runs/{run_id}/cancel").json()["status"] == "cancelled"
    server.run(path, **QUICK)
    assert not busy.is_running()
    assert server.status(running) == server.status(waiting.json()["id"]) == "cancelled"


def test_a_replay_forecasts_from_the_data_as_first_known(server):
    path, points = server.series(), wave(60)
    origin = points[45]["date"]
    server.push(path, points[:46])
    then = server.run(path, kind="forecast")
    (said,) = [
        r for r in server.rows(then["tables"]["forecast"], target="weekly") if r["step"] == 1
    ]
    server.push(path, wave(60, size=9000))

    def hindcast(replay):
        run = server.run(path, kind="backtest", replay=replay)
        rows = server.rows(run["tables"]["hindcasts"], target="weekly", model="ensemble")
        (row,) = [row for row in rows if (row["origin"], row["step"]) == (origin, 1)]
        return row["median"]

    assert hindcast(replay=True) == pytest.approx(said["median"], rel=1e-4)
    assert hindcast(replay=False) > 1.5 * said["median"]
