import pytest

from tests.service.samples import QUICK, codes, daily, on_sqlite, problem, wave


def test_registering_is_idempotent(server):
    declared = {"kind": "incident", "name": "Ñuble <b>", "unit": "cases", "tags": ["a", "b"]}
    declared |= {"threshold": 12.5, "code": "aB3", "allow_future": True}
    first = server.http.put("/v1/series/cl:nuble", json=declared)
    again = server.http.put("/v1/series/cl:nuble", json=declared)
    assert (first.status_code, again.status_code) == (201, 200)
    assert first.json() == again.json() == server.get("/v1/series/cl:nuble")
    assert first.json().items() >= declared.items()
    assert first.json()["plan"] == [{"kind": "gls", "wave": "latest"}, {"kind": "forecast"}]


@on_sqlite
@pytest.mark.parametrize(
    ("body", "pointer"),
    [
        ({}, "/kind"),
        ({"kind": "totals"}, "/kind"),
        ({"kind": "level", "nmae": "x"}, "/nmae"),
        ({"kind": "level", "name": "a\0b"}, "/name"),
        ({"kind": "level", "plan": [{}]}, "/plan/0/kind"),
        ({"kind": "level", "plan": [{"kind": "fit", "horizon": 0}]}, "/plan/0/horizon"),
        ({"kind": "level", "plan": [{"kind": "fit", "horizon": 10**6}]}, "/plan/0/horizon"),
        ({"kind": "level", "plan": [{"kind": "fit", "as_of": 1}]}, "/plan/0"),
    ],
)
def test_a_bad_declaration_is_pointed_at_and_stores_nothing(server, body, pointer):
    assert problem(server.http.put("/v1/series/refused", json=body), 422)["pointer"] == pointer
    problem(server.http.get("/v1/series/refused"), 404, "unknown_series")


@on_sqlite
def test_json_is_read_whatever_the_content_type(server):
    form = {"content-type": "application/x-www-form-urlencoded"}
    body = b'\xef\xbb\xbf{"kind": "level"}'
    assert server.http.put("/v1/series/form", content=body, headers=form).status_code == 201
    problem(server.http.put("/v1/series/form", content=b'{"kind": '), 422, "invalid_json")


def test_listing_by_prefix_and_tag_with_cursors(server):
    for name, tags in [("ls_a", ["x"]), ("ls_b", ["x", "y"]), ("ls_c", ["y"]), ("lsXd", ["x"])]:
        server.series(series_id=name, tags=tags)
    server.series(series_id="LS_e")

    def ids(**query):
        return [one["id"] for one in server.get("/v1/series", **query)["series"]]

    assert ids(prefix="ls_") == ["ls_a", "ls_b", "ls_c"]
    assert ids(prefix="ls", tag=["x", "y"]) == ["ls_b"]
    cursor = server.get("/v1/series", prefix="ls_", limit=2)["next_cursor"]
    assert ids(prefix="ls_", cursor=cursor) == ["ls_c"]
    assert server.get("/v1/series", prefix="ls_", limit=3)["next_cursor"] is None
    server.http.put("/v1/series/ls_a", json={"kind": "level", "tags": ["y"]})
    assert ids(prefix="ls_", tag="x") == ["ls_b"]


def test_removing_takes_observations_and_runs_along(server):
    path = server.series(wave(50), series_id="removed")
    run = server.run(path, **QUICK)
    assert server.http.delete(path).status_code == 204
    problem(server.http.get(f"/v1/runs/{run['id']}"), 404)
    server.series(series_id="removed")
    assert server.get(f"{path}/observations")["observations"] == []
    problem(server.http.get(f"{path}/parameters"), 404, "no_result")


@on_sqlite
def test_frequency_is_inferred_reported_and_enforced(server):
    weekly = server.get(server.series(daily([1, 5, 9], every=7)))
    assert (weekly["frequency"], weekly["frequency_inferred"]) == ("week", True)
    reply = server.push(f"/v1/series/{weekly['id']}", daily([10], "2020-03-17"))
    assert "frequency_changed" in codes(reply)

    declared = server.series(daily([1, 5], every=7), frequency="week")
    stray = {"observations": daily([9], "2020-03-10")}
    refusal = problem(server.http.post(f"{declared}/observations", json=stray), 422, "off_calendar")
    assert "2020-03-10" in refusal["detail"]


def test_changing_the_kind_makes_results_stale(server):
    path = server.series(wave(50))
    server.run(path, **QUICK)
    changed = server.http.put(path, json={"kind": "level", "plan": []}).json()
    assert (changed["revision"], changed["points"]) == (2, 50)
    assert server.get(f"{path}/parameters")["stale"] is True


@on_sqlite
def test_unknown_routes_methods_and_parameters_are_problems(server):
    problem(server.http.get("/v1/nothing"), 404, "not_found")
    problem(server.http.post("/v1/series/x"), 405, "method_not_allowed")
    assert problem(server.http.get("/v1/series?prefx=a"), 422)["option"] == "prefx"
    assert problem(server.http.get("/v1/series/a%20b"), 422)["option"] == "id"
    problem(server.http.get("/v1/series?prefix=%00"), 422)


@on_sqlite
def test_a_plan_that_could_never_run_is_refused_when_it_is_saved(server):
    path, plan = server.series(daily([1, 2])), [QUICK | {"end": -7}, QUICK | {"end": 7}]
    refusal = server.http.put(path, json={"kind": "cumulative", "plan": plan})
    assert problem(refusal, 422)["pointer"] == "/plan/1/end"
    query = {"kind": "level", "prefix": "never-", "plan": '[{"kind": "fit", "end": "2020-03-01"}]'}
    refusal = server.http.post("/v1/imports", content="series,t,value\nA,1,1\n", params=query)
    assert problem(refusal, 422)["pointer"] == "/plan/0/end"
