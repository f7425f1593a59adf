from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from tests.service.samples import codes, csv_rows, daily, on_sqlite, problem


def values(server, path, **query):
    return [point["value"] for point in server.get(f"{path}/observations", **query)["observations"]]


def counts(reply):
    return reply["added"], reply["changed"], reply["unchanged"], reply["revision"]


def test_corrections_make_revisions_and_as_of_reads_the_past(server):
    path = server.series()
    assert counts(server.push(path, daily([1, 2, 3]))) == (3, 0, 0, 1)
    between = datetime.now(UTC).isoformat()
    assert counts(server.push(path, daily([1, 2, 3]))) == (0, 0, 3, 1)
    assert counts(server.push(path, daily([1, 2.5, 3, 4]))) == (1, 1, 2, 2)

    assert values(server, path) == [1, 2.5, 3, 4]
    assert values(server, path, as_of=1) == values(server, path, as_of=between) == [1, 2, 3]
    assert values(server, path, as_of="9999-12-31") == [1, 2.5, 3, 4]
    for before_anything in ("2020-03-02", "0001-01-01T00:00:00+05:00", 3):
        response = server.http.get(f"{path}/observations", params={"as_of": before_anything})
        problem(response, 422, "unknown_revision")

    newest, first = server.get(f"{path}/revisions")["revisions"]
    assert (first["added"], newest["added"], newest["changed"]) == (3, 1, 1)
    assert newest["changes"] == [
        {"date": "2020-03-02", "before": 2, "after": 2.5},
        {"date": "2020-03-04", "before": None, "after": 4},
    ]
    assert server.get(f"{path}/revisions/2") == newest
    cursor = server.get(f"{path}/revisions", limit=1)["next_cursor"]
    assert server.get(f"{path}/revisions", cursor=cursor) == {
        "revisions": [first],
        "next_cursor": None,
    }


def test_a_point_can_be_withdrawn_and_sent_again(server):
    path = server.series(daily([1, 2, 900]))
    reply = server.http.delete(f"{path}/observations?date=2020-03-03").json()
    assert (reply["withdrawn"], reply["last"], reply["last_value"]) == (1, "2020-03-02", 2)
    assert (values(server, path), values(server, path, as_of=1)) == ([1, 2], [1, 2, 900])
    problem(server.http.delete(f"{path}/observations?date=2020-03-03"), 404)
    problem(server.http.delete(f"{path}/observations"), 422)
    assert counts(server.push(path, daily([1, 2, 3]))) == (1, 0, 2, 3)


def test_what_is_read_can_be_pushed_again(server):
    points = [{"t": t, "value": t / 3, "path": name} for name in ("B", "a", "é") for t in (0.5, 2)]
    path, copy = server.series(points[::-1], "level"), server.series(kind="level")
    page = server.http.get(f"{path}/observations")
    assert page.json()["observations"] == points
    assert server.push(copy, page.content)["added"] == 6
    as_csv = server.http.get(f"{path}/observations?format=csv").content
    assert server.push(copy, as_csv)["unchanged"] == 6


def test_pages_keep_to_one_revision(server):
    path = server.series([{"t": t, "value": t} for t in range(10_001)])
    page = server.get(f"{path}/observations")
    server.push(path, [{"t": -1, "value": 0}])
    assert len(page["observations"]) == 10_000
    assert values(server, path, cursor=page["next_cursor"]) == [10_000]
    as_csv = server.http.get(f"{path}/observations?format=csv")
    assert len(csv_rows(server.http.get(as_csv.links["next"]["url"]))) == 2


def test_a_push_is_all_or_nothing(server):
    path = server.series(daily([1]))
    bad = b"date,value\n2020-03-02,2\n2020-03-03,three\n2020-03-04,4\n"
    refusal = problem(server.http.post(f"{path}/observations", content=bad), 422)
    assert (refusal["row"], refusal["column"]) == (3, "value")
    numbered = {"observations": [{"t": 1, "value": 1}]}
    problem(server.http.post(f"{path}/observations", json=numbered), 422, "mixed_time")
    problem(server.http.post(f"{path}/observations?dryrun=true", content=bad), 422)
    assert values(server, path) == [1]


def test_a_dry_run_tells_and_stores_nothing(server):
    path = server.series(daily([1]), plan=None)
    runs = server.get(f"{path}/runs")["runs"]
    reply = server.push(path, "Fecha;Casos\n2020-03-01;2\n2020-03-02;3\n", dry_run=True)
    assert (reply["added"], reply["changed"], reply["dry_run"], reply["runs"]) == (1, 1, True, [])
    assert (reply["read"]["delimiter"], reply["read"]["value_column"]) == (";", "Casos")
    assert values(server, path) == [1]
    assert len(server.get(f"{path}/runs")["runs"]) == len(runs)


@on_sqlite
def test_a_multipart_upload_can_register_its_series(server):
    file = {"file": ("x.csv", b"date,value\n2020-03-01,7\n")}
    route = "/v1/series/uploaded/observations"
    problem(server.http.post(route, files=file), 404)
    assert server.http.post(f"{route}?kind=level", files=file).json()["created"] is True
    problem(server.http.post(f"{route}?kind=incident", files=file), 409, "kind_differs")
    problem(server.http.post(route, files=file, data={"dry_run": "true"}), 422, "invalid_upload")
    assert values(server, "/v1/series/uploaded") == [7]


def test_concurrent_pushes_lose_nothing(server):
    path, points = server.series(), daily(range(40))
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda point: server.push(path, [point]), points))
    assert sorted(reply["revision"] for reply in replies) == list(range(1, 41))
    assert server.get(f"{path}/observations")["observations"] == points


@on_sqlite
@pytest.mark.parametrize(
    ("kind", "sent", "flag"),
    [
        ("cumulative", [400, 420, 415, 440], "total_falls"),
        ("cumulative", [300, 310, 520, 330, 338], "outlying_total"),
        ("cumulative", [10, 20, 31, 40, 52, 60, 400, 410, 421], "backlog"),
        ("incident", [10, 9, 11, 10, 12, 300, 10, 11], "backlog"),
        ("cumulative", [5, 9, 4, 12, 7, 15, 6, 11, 3, 8], "looks_incident"),
        ("incident", [1, 3, 6, 10, 15, 22, 30, 41, 50, 58], "looks_cumulative"),
        ("incident", [4, 2, None, 5, 3], "missing_counts"),
    ],
)
def test_odd_data_are_flagged_and_kept_as_sent(server, kind, sent, flag):
    path = server.series(kind=kind)
    assert flag in codes(server.push(path, daily(sent)))
    assert values(server, path) == [value for value in sent if value is not None]
