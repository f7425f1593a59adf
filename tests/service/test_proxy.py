"""Behind nginx: the configuration that we ship, and those that people write."""

import re
import ssl

import httpx
import pytest

from tests.daemons import nginx, program, shipped_server_block
from tests.in_process import LocalServer, invoke
from tests.processes import free_port
from tests.service.samples import QUICK, on_sqlite, problem, wave

# As in Debian's /etc/nginx/proxy_params.
DEBIAN = "proxy_set_header Host $host; proxy_set_header X-Forwarded-For $remote_addr;"


def block(port, upstream, directives="", location="/"):
    passing = f"proxy_pass {upstream}/; {directives}"
    return f"server {{ listen 127.0.0.1:{port}; location {location} {{ {passing} }} }}\n"


def client(url, **options):
    return httpx.Client(base_url=url, timeout=90, trust_env=False, **options)


@on_sqlite
def test_with_no_keys_nothing_is_served_through_a_proxy(server, tmp_path):
    path = server.series(wave(30))
    forms = [
        "",
        DEBIAN,
        "proxy_http_version 1.1; proxy_set_header X-Real-IP $remote_addr;",
        "proxy_http_version 1.1; proxy_set_header Via nginx;",
    ]
    ports = [free_port() for _ in forms]
    blocks = [block(port, server.url, form) for port, form in zip(ports, forms, strict=True)]
    with nginx("".join(blocks), tmp_path, ports[-1]):
        for port in ports:
            with client(f"http://127.0.0.1:{port}", verify=False) as http:
                for method in ("GET", "DELETE"):
                    assert "proxy" in problem(http.request(method, path), 403)["detail"]
    assert server.get(path)["points"] == 30


def test_a_path_prefix_needs_a_key(sqlite_url):
    refused = invoke("serve", database_url=sqlite_url, root_path="/ogive", port=0, workers=0)
    assert (refused.returncode, "reaches the proxy" in refused.stderr) == (1, True)


@pytest.fixture(scope="module")
def proxied(tmp_path_factory):
    """Clients that reach one server under /ogive, each through another configuration."""
    program("nginx")
    folder = tmp_path_factory.mktemp("proxied")
    url = f"sqlite:///{folder}/ogive.db"
    key = invoke("keys", "create", "--scope", "admin", database_url=url).stdout.strip()
    server = LocalServer(url, folder, root_path="/ogive/")

    tls, debian, bare = free_port(), free_port(), free_port()
    shipped = shipped_server_block(folder, tls, server.url)
    # These two strip the prefix, and the shipped one passes it on.
    others = block(debian, server.url, DEBIAN, "/ogive/") + block(bare, server.url, "", "/ogive/")
    origins = {
        "shipped": f"https://127.0.0.1:{tls}",
        "debian": f"http://127.0.0.1:{debian}",
        "bare": f"http://127.0.0.1:{bare}",
    }
    trusted = ssl.create_default_context(cafile=folder / "ogive.pem")
    try:
        with nginx(shipped + others, folder, bare):
            yield {name: client(at, auth=("", key), verify=trusted) for name, at in origins.items()}
    finally:
        server.kill()


@pytest.mark.parametrize("name", ["shipped", "debian", "bare"])
def test_every_address_handed_out_holds_the_prefix(proxied, name):
    http, path = proxied[name], f"/ogive/v1/series/{name}"

    def get(url, **options):
        return http.get(url, **options).raise_for_status()

    http.put(path, json={"kind": "cumulative", "plan": []}).raise_for_status()
    http.post(f"{path}/observations", json={"observations": wave(60)}).raise_for_status()
    location = http.post(f"{path}/runs", json=QUICK).headers["location"]
    run = get(location, headers={"Prefer": "wait=55"}).json()
    assert get(run["tables"]["parameters"]).json()["rows"]
    assert get(f"{path}/runs").json()["runs"][0]["tables"] == run["tables"]
    first = get(f"{path}/observations?format=csv&limit=59")
    assert len(get(first.links["next"]["url"]).text.splitlines()) == 2

    addresses = re.findall(r'(?:href|src|url)="(/[^"]*)"', get("/ogive/docs", auth=None).text)
    *_, described, _ = [get(address, auth=None) for address in addresses]
    assert described.json()["servers"] == [{"url": "/ogive"}]
    problem(http.get(path, auth=None), 401)
    assert http.delete(path).status_code == 204


def test_the_shipped_configuration_takes_large_files_and_redirects_to_itself(proxied):
    http = proxied["shipped"]
    padded = b'{"observations": [{"t": 1, "value": 1}]' + b" " * 2_000_000 + b"}"
    reply = http.post("/ogive/v1/series/large/observations?kind=level", content=padded)
    assert reply.json()["added"] == 1
    assert http.get("/ogive/v1/runs/").headers["location"] == f"{http.base_url}/ogive/v1/runs"


@pytest.mark.parametrize(
    ("name", "sent_by_browser"),
    [("shipped", {}), ("debian", {}), ("bare", {"Sec-Fetch-Site": "same-origin"})],
)
def test_our_own_pages_may_write_on_another_port_and_no_others(proxied, name, sent_by_browser):
    http = proxied[name]
    url, body = f"/ogive/v1/series/page-{name}/observations?kind=level", "t,value\n1,1\n"
    ours = {"Origin": str(http.base_url), "Content-Type": "text/csv", **sent_by_browser}
    assert http.post(url, content=body, headers=ours).status_code == 200
    for theirs in (
        {"Origin": "https://elsewhere.example", "Content-Type": "text/csv"},
        {"Origin": "http://127.0.0.1:1", "Content-Type": "text/plain"},
        {"Origin": "http://127.0.0.1:1", "Sec-Fetch-Site": "same-site"},
    ):
        problem(http.post(url, content=body, headers=theirs), 403, "foreign_origin")
