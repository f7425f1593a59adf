"""Keys that expire or cover only some series, and the record of what each key did."""

import json
import re
from datetime import timedelta

import pytest

from ogive.store import keys
from ogive.store.database import Database
from ogive.store.schema import now
from tests.in_process import LocalServer, invoke
from tests.processes import until
from tests.service.routes import route_table
from tests.service.samples import QUICK, daily, problem, wave, weekly

SECRET = "zzhidden"
IMPORT = "series,date,value\nimported,2020-03-01,1\n"


def issue(server, scope, name=None, **limits):
    with Database(server.database_url).write() as connection:
        return {"X-API-Key": keys.create(connection, scope, name, **limits)}


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def keyed(request, tmp_path_factory):
    """Its client holds an unlimited key. Everything about the south holds the word SECRET."""
    folder = tmp_path_factory.mktemp("keyed")
    url = f"sqlite:///{folder}/ogive.db"
    if request.param == "postgresql":
        url = request.getfixturevalue("cluster").new_database()
    server = LocalServer(url, folder)
    server.http.headers.update(issue(server, "admin", "IT"))
    for place in ("north-a", f"south-{SECRET}", f"south-{SECRET}-gone"):
        label = {"name": place, "tags": ["flu", place], "code": place, "threshold": 1}
        server.series(
            weekly([20, 40, 60, 80, 100]), series_id=place, plan=[{"kind": "forecast"}], **label
        )
    server.http.delete(f"/v1/series/south-{SECRET}-gone").raise_for_status()
    until(server.is_idle)
    yield server
    server.kill()


def test_a_key_with_a_prefix_sees_and_changes_nothing_else_on_any_route(keyed):
    north, south = issue(keyed, "admin", prefix="north-"), f"south-{SECRET}"
    (run,) = keyed.get(f"/v1/series/{south}/runs")["runs"]
    imported = keyed.http.post(f"/v1/imports?kind=level&prefix={south}", content=IMPORT).json()
    ids = {"series": south, "runs": run["id"], "imports": imported["id"]}
    ids["alerts"] = keyed.get("/v1/alerts", series_id=south)["alerts"][0]["id"]
    before = keyed.get("/v1/series", prefix="south")
    bodies = {"PATCH": '{"unit": "x"}', "POST": IMPORT}
    queries = ["", "format=csv", "format=hubverse", "tag=flu", "q=south", "prefix=south"]
    queries += ["prefix=s", "cursor=north-z", f"series_id={south}"]

    showed_it = set()
    for method, route in route_table():
        if route.path.startswith(("/static", "/docs", "/openapi")):
            continue
        url = re.sub(r"(\w+)/\{(?:series_)?id\}", lambda at: f"{at[1]}/{ids[at[1]]}", route.path)
        url = url.format(table="forecast", revision=1)
        if "{" in route.path:
            problem(keyed.http.request(method, url, headers=north), 403, "outside_prefix")
        elif method != "GET":
            body = bodies.get(method)
            refused = keyed.http.request(method, f"{url}?prefix=south", content=body, headers=north)
            problem(refused, 403, "outside_prefix")
        else:
            for query in queries:
                # First with the unlimited key, so that any cache holds the answer.
                if SECRET in keyed.http.get(f"{url}?{query}").text:
                    showed_it.add(url)
                reply = keyed.http.get(f"{url}?{query}", headers=north)
                assert SECRET not in reply.text.replace(query, ""), (url, query)
    lists = ("series", "runs", "forecasts", "deletions", "alerts")
    assert {"/", *(f"/v1/{name}" for name in lists)} <= showed_it

    problem(keyed.http.get("/metrics", headers=north), 403, "outside_prefix")
    problem(keyed.http.post("/v1/imports?kind=level", content=IMPORT, headers=north), 403)
    assert keyed.http.get(f"/series/north-a?run={run['id']}", headers=north).status_code == 404
    for url in ("/", "/series/north-a", "/v1/series?prefix=n", "/v1/forecasts", "/v1/runs"):
        assert "north-a" in keyed.http.get(url, headers=north).raise_for_status().text
    doomed = keyed.http.delete("/v1/series?tag=flu&dry_run=true", headers=north)
    assert doomed.json()["ids"] == ["north-a"]

    trend = {"kind": "trend", "deflator": south}
    for method, url, body in [
        ("POST", "/v1/series/north-a/runs", trend),
        ("PUT", "/v1/series/north-new", {"kind": "level", "plan": [trend]}),
        ("PATCH", "/v1/series/north-a", {"plan": [trend]}),
        ("PATCH", "/v1/series?tag=flu", {"plan": [trend]}),
        ("POST", f"/v1/imports?kind=level&prefix=north-&plan={json.dumps([trend])}", {}),
    ]:
        refusal = problem(keyed.http.request(method, url, json=body, headers=north), 403)
        assert refusal["pointer"].endswith("/deflator")
    assert keyed.get("/v1/series", prefix="south") == before


def test_revisions_runs_deletions_and_logs_name_the_key(keyed):
    headers = issue(keyed, "admin", "Lab\nfeed") | {"X-Forwarded-For": "192.0.2.7"}
    lab = (headers["X-API-Key"].split("_")[1], "Lab\nfeed")
    path = keyed.series(wave(30), series_id="east", plan=[QUICK])
    until(keyed.is_idle)
    keyed.http.post(f"{path}/observations", json={"observations": daily([2])}, headers=headers)
    keyed.http.post(f"{path}/runs", json=QUICK, headers=headers)

    def signers(url, name):
        return [(one["key_id"], one["key_name"]) for one in keyed.get(url)[name]]

    it = (keyed.http.headers["X-API-Key"].split("_")[1], "IT")
    assert signers(f"{path}/revisions", "revisions") == [lab, it]
    assert signers(f"{path}/runs", "runs") == [lab, lab, it]
    keyed.http.delete(path, headers=headers).raise_for_status()
    assert signers("/v1/deletions?prefix=east", "deletions") == [lab]

    keyed.get("/healthz")
    entries = [json.loads(line) for line in keyed.log.splitlines()]
    by_lab = [one for one in entries if (one.get("key_id"), one.get("key_name")) == lab]
    assert {one["client"] for one in by_lab} == {"192.0.2.7"}
    what = [one.get("method", one["message"]) for one in by_lab]
    assert what == ["POST", "POST", "series removed", "DELETE"]


@pytest.mark.parametrize("keyed", ["sqlite"], indirect=True)
def test_a_key_expires(keyed):
    expired = issue(keyed, "read", expires_at=now() - timedelta(seconds=1))
    assert "expired at" in problem(keyed.http.get("/v1/series", headers=expired), 401)["detail"]

    def create(*options):
        arguments = ("keys", "create", "--scope", "read", *options)
        return invoke(*arguments, database_url=keyed.database_url)

    tomorrow = (now() + timedelta(1)).date()
    key = create("--expires", tomorrow, "--prefix", "north-").stdout.strip()
    listed = keyed.http.get("/v1/series", headers={"X-API-Key": key}).json()["series"]
    assert [one["id"] for one in listed] == ["north-a"]
    with Database(keyed.database_url).read() as connection:
        expires_at = keys.access(connection, key)[1].expires_at
    assert expires_at.isoformat() == f"{tomorrow + timedelta(1)}T00:00:00+00:00"
    assert "has passed" in create("--expires", "2020-01-01").stderr
    assert "--prefix" in create("--prefix", "").stderr
