import json
import re

from tests.in_process import invoke
from tests.processes import command
from tests.service.routes import route_table
from tests.service.samples import QUICK, on_sqlite, problem, wave

OPEN = {"/healthz", "/readyz", "/docs", "/docs/{name}", "/openapi.json", "/favicon.ico"}


def new_key(database_url, scope):
    made = invoke("keys", "create", "--scope", scope, database_url=database_url)
    assert re.fullmatch(r"\w+\n", made.stdout), made
    return made.stdout.strip()


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


def test_keys_close_every_route_and_open_them_by_scope(serve, database_url, tmp_path):
    server = serve(database_url, workers=0)
    path = server.series(wave(30), series_id="x")
    read, write, admin = (new_key(database_url, scope) for scope in ("read", "write", "admin"))

    routes = [
        (method, re.sub(r"\{.*?\}", "x", route.path))
        for method, route in route_table()
        if route.path not in OPEN and not route.path.startswith("/static")
    ]
    assert {("GET", "/"), ("GET", "/metrics"), ("POST", "/v1/imports")} <= set(routes)
    for method, url in routes:
        refused = server.http.request(method, url)
        problem(refused, 401)
        assert "Basic" in refused.headers["www-authenticate"]
        problem(server.http.request(method, url, headers=bearer(read[:-1])), 401)
        as_reader = server.http.request(method, url, headers=bearer(read))
        assert (as_reader.status_code == 403) == (method != "GET"), (method, url)
    for url in ("/healthz", "/readyz?workers=false", "/docs", "/openapi.json"):
        assert server.http.get(url).status_code == 200

    assert server.http.get(path, headers={"X-API-Key": read}).status_code == 200
    assert server.http.get(path, auth=("anyone", read)).status_code == 200
    assert server.http.post(f"{path}/runs", json=QUICK, headers=bearer(write)).status_code == 202
    forged = {"Origin": "https://elsewhere.example"}
    problem(server.http.post(f"{path}/runs", json=QUICK, auth=("", write), headers=forged), 403)
    problem(server.http.delete(path, headers=bearer(write)), 403, "insufficient_scope")
    problem(server.http.delete("/v1/series?prefix=x", headers=bearer(write)), 403)
    assert server.http.delete(path, headers=bearer(admin)).status_code == 204

    server.http.get(f"/v1/series/{admin}?key={admin}")
    listed = invoke("keys", "list", database_url=database_url).stdout
    stored = b"".join(file.read_bytes() for file in tmp_path.glob("ogive.db*"))
    for key in (read, write, admin):
        _, key_id, secret = key.split("_")
        assert key_id in listed
        assert secret not in listed + server.log
        assert secret.encode() not in stored


def test_revoking_the_last_key_works_at_once_and_does_not_reopen(serve, sqlite_url):
    key = new_key(sqlite_url, "admin")
    server = serve(sqlite_url, workers=0)
    assert server.http.get("/v1/series", headers=bearer(key)).status_code == 200
    assert invoke("keys", "revoke", key.split("_")[1], database_url=sqlite_url).returncode == 0
    problem(server.http.get("/v1/series", headers=bearer(key)), 401)
    problem(server.http.get("/v1/series"), 401)
    assert "no such key" in invoke("keys", "revoke", "0", database_url=sqlite_url).stderr


@on_sqlite
def test_with_no_keys_only_this_machine_and_its_own_pages_are_served(server):
    for headers, code in [
        ({"Host": "rebound.example"}, "foreign_host"),
        ({"Host": "127.0.0.1.example"}, "foreign_host"),
        ({"Origin": "https://elsewhere.example"}, "foreign_origin"),
        ({"Origin": "null"}, "foreign_origin"),
        ({"X-Forwarded-For": "192.0.2.1"}, "loopback_only"),
    ]:
        problem(server.http.get("/v1/series", headers=headers), 403, code)
    for headers in ({"Origin": server.url}, {"Host": "localhost:1"}, {"Host": "[::1]:1"}):
        assert server.http.get("/v1/series", headers=headers).status_code == 200


def test_with_no_keys_it_will_not_bind_another_address(sqlite_url):
    refused = command("serve", "--host", "0.0.0.0", database_url=sqlite_url, workers=1)
    assert refused.returncode == 1
    assert "OGIVE_ALLOW_OPEN_ACCESS" in refused.stderr


def test_cors_for_the_origins_named(serve, sqlite_url):
    board = "https://board.example"
    server = serve(sqlite_url, workers=0, cors_origins=f"{board}, https://other.example")
    answer = server.http.get("/v1/forecasts", headers={"Origin": board})
    assert (answer.status_code, answer.headers["access-control-allow-origin"]) == (200, board)
    assert "ETag" in answer.headers["access-control-expose-headers"]
    new_key(sqlite_url, "read")
    asked = {"Origin": board, "Access-Control-Request-Method": "GET"}
    assert server.http.options("/v1/forecasts", headers=asked).status_code == 200
    asked["Origin"] = "https://elsewhere.example"
    assert server.http.options("/v1/forecasts", headers=asked).status_code == 400


@on_sqlite
def test_logs_are_json_lines_with_request_ids(server):
    answer = server.http.get('/v1/a%0A{"level":"forged"}', headers={"X-Request-ID": "trace-1"})
    assert answer.headers["x-request-id"] == "trace-1"
    assert (
        server.http.get("/healthz", headers={"X-Request-ID": "a b"}).headers["x-request-id"]
        != "a b"
    )
    entries = [json.loads(line) for line in server.log.splitlines()]
    (entry,) = [one for one in entries if one.get("request_id") == "trace-1"]
    assert (entry["status"], entry["level"]) == (404, "info")
