"""Changing and removing series, and refusing a change that is not understood whole."""

import inspect
import re
import secrets
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from sqlalchemy import text

from ogive.store.database import Database
from tests.processes import until
from tests.service.routes import changing_routes
from tests.service.samples import QUICK, daily, on_sqlite, problem, wave


@pytest.fixture
def prefix():
    return f"p{secrets.token_hex(4)}-"


@on_sqlite
def test_every_route_that_changes_something_refuses_what_it_does_not_know(server, prefix):
    path = server.series(wave(30), series_id=prefix)
    assert len(changing_routes()) >= 13
    for method, route in changing_routes():
        url = re.sub(r"\{.*?\}", "1", route.path.replace("{id}", prefix))
        refusal = problem(server.http.request(method, f"{url}?dryrun=true"), 422)
        assert refusal["option"] == "dryrun", (method, url)
    problem(server.http.delete(f"{path}?date=2020-03-01"), 422)
    problem(server.http.delete(f"{path}?dry_run=true&dry_run=false"), 422)
    problem(server.http.delete(f"{path}/observations?date=2020-03-01&date=2020-03-02"), 422)
    problem(server.http.request("DELETE", path, json={"dry_run": True}), 422)
    assert server.get(path)["points"] == 30


def test_every_delete_honours_dry_run(server, prefix):
    path = server.series(wave(30), series_id=prefix, plan=[QUICK])
    before = server.get(path)
    urls = {
        "/v1/series": f"/v1/series?prefix={prefix}&",
        "/v1/series/{id}": f"{path}?",
        "/v1/series/{id}/observations": f"{path}/observations?date=2020-03-01&",
    }
    for method, route in changing_routes():
        if method == "DELETE":
            reply = server.http.delete(f"{urls[route.path]}dry_run=true").json()
            assert reply["dry_run"] is True
            assert reply.get("ids") == [prefix] or (reply["withdrawn"], reply["runs"]) == (1, [])
    assert server.get(path) == before
    assert len(server.get(f"{path}/runs")["runs"]) == 1
    assert server.get("/v1/deletions", prefix=prefix)["deletions"] == []


def test_patch_changes_only_what_it_names(server):
    path = server.series(daily([3, 5, 4, 6]), "incident", name="Norte", unit="cases", tags=["a"])

    def changed_by(query="", **patch):
        before = server.get(path)
        reply = server.http.patch(path + query, json=patch).raise_for_status().json()
        assert server.get(path) == (before if query else reply)
        return {k: v for k, v in reply.items() if v != before[k] and k != "updated_at"}

    assert changed_by() == {}
    assert changed_by(threshold=9, code="N1") == {"threshold": 9, "code": "N1"}
    assert changed_by(unit=None, add_tags=["b", "a"]) == {"unit": None, "tags": ["a", "b"]}
    assert changed_by(remove_tags=["a"]) == {"tags": ["b"]}
    assert changed_by(frequency="day") == {"frequency_inferred": False}
    assert changed_by(allow_future=True) == {"allow_future": True, "revision": 2}
    assert changed_by("?dry_run=true", kind="level") == {"kind": "level", "revision": 3}
    assert changed_by(plan=[QUICK]) == {"plan": [QUICK]}
    assert len(server.get(f"{path}/runs")["runs"]) == 1
    for bad in ({"kind": None}, {"nmae": "x"}, {"add_tags": [*map(str, range(50))]}):
        problem(server.http.patch(path, json=bad), 422)
    problem(server.http.patch(f"{path}-absent", json={}), 404)


def test_many_series_are_changed_or_removed_by_a_filter_and_never_without(server, prefix):
    a, b, c = ids = [prefix + name for name in "abc"]
    server.series(daily([1, 2, 3], every=7), series_id=a, tags=[prefix], unit="cases")
    server.series(daily([1, 2, 3]), series_id=b, tags=[prefix])
    server.series(daily([1, 2, 3]), series_id=c)

    def patch(query, **body):
        return server.http.patch(f"/v1/series?{query}", json=body)

    for query in ("", "prefix=", "tag=", "dry_run=true", f"prefix=&tag={prefix}"):
        problem(patch(query, unit="x"), 422)
        problem(server.http.delete(f"/v1/series?{query}"), 422)
    problem(server.http.delete("/v1/series/", follow_redirects=True), 422, "filter_required")
    problem(patch(f"prefix={prefix}", name="All the same"), 422)
    problem(patch(f"prefix={prefix}", frequency="week"), 422, "off_calendar")
    assert server.get(f"/v1/series/{a}")["frequency_inferred"] is True

    assert patch(f"prefix={prefix}&dry_run=true", unit="deaths").json()["ids"] == ids
    assert patch(f"prefix={prefix}", unit="cases").json()["ids"] == [b, c]
    assert server.http.delete(f"/v1/series?tag={prefix}").json()["ids"] == [a, b]
    assert [one["id"] for one in server.get("/v1/series", prefix=prefix)["series"]] == [c]
    first = server.get("/v1/deletions", prefix=prefix, limit=1)
    rest = server.get("/v1/deletions", prefix=prefix, cursor=first["next_cursor"])
    listed = [(one["series_id"], one["points"]) for one in first["deletions"] + rest["deletions"]]
    assert listed == [(b, 3), (a, 3)]


@on_sqlite
def test_an_import_says_what_did_not_apply(server, prefix):
    def unapplied(**options):
        reply = server.http.post(
            "/v1/imports",
            params={"prefix": prefix, **options},
            content="series,date,value\nn,2020-03-01,1\n",
        )
        notices = [one["message"] for one in reply.json()["warnings"]]
        assert all(f"{prefix}n" in message for message in notices)
        return [message.split("`")[1] for message in notices]

    assert unapplied(kind="level", tag="a", plan="[]") == []
    assert unapplied(kind="level", tag="a", plan="[]") == []
    assert unapplied(kind="level", tag="b", plan='[{"kind": "trend"}]') == ["plan", "tag"]
    assert unapplied(tag=["a", "b"], unit="pesos") == ["tag", "unit"]


def test_a_nul_in_a_request_or_a_plan_is_refused(server):
    path, trend = server.series(wave(30)), {"kind": "trend", "deflator": "a\0b"}
    for method, url, body, pointer in [
        ("POST", f"{path}/runs", trend, "/deflator"),
        ("PUT", path, {"kind": "level", "plan": [trend]}, "/plan/0/deflator"),
        ("PUT", f"{path}-new", {"kind": "level", "plan": [trend]}, "/plan/0/deflator"),
        ("PATCH", path, {"plan": [trend]}, "/plan/0/deflator"),
    ]:
        assert problem(server.http.request(method, url, json=body), 422)["pointer"] == pointer


@on_sqlite
def test_an_empty_idempotency_key_is_none(server):
    url, empty = f"{server.series(wave(30))}/runs", {"Idempotency-Key": ""}
    assert len({server.http.post(url, json=QUICK, headers=empty).json()["id"] for _ in "ab"}) == 2


def test_writers_that_wait_hold_up_no_reader(server):
    assert all(inspect.iscoroutinefunction(route.endpoint) for _, route in changing_routes())
    path, sent = server.series(wave(30)), []

    def push(day):
        def body():
            yield f"date,value\n2020-04-{day % 30 + 1:02},{9000 + day}\n".encode()
            sent.append(day)

        return server.http.post(f"{path}/observations", content=body()).status_code

    database = Database(server.database_url)
    reader = httpx.Client(base_url=server.url, timeout=20, trust_env=False, verify=False)
    with ThreadPoolExecutor(60) as pool, reader:
        with database.write() as connection:  # as a long import would
            lock = text("UPDATE series SET unit = unit WHERE id = :id")
            connection.execute(lock, {"id": path.rpartition("/")[2]})
            pushes = [pool.submit(push, day) for day in range(60)]
            until(lambda: len(sent) == 60)
            for url in [path, f"{path}/observations", "/v1/forecasts?prefix=none", "/readyz"] * 5:
                assert reader.get(url).status_code == 200
            assert not any(one.done() for one in pushes)
        assert [one.result() for one in pushes] == [200] * 60
    database.close()
