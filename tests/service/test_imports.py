import json
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest

from tests.service.samples import problem
from tests.support import shared

PLACES = "place,date,value\n" + "".join(
    f"{place},2020-03-0{day},{day * 2}\n"
    for place in ("São Paulo", "Sao Paulo", "NA", "01", "東京")
    for day in (1, 2)
)


def send(server, data, prefix, **query):
    query = {"series_column": "place", "kind": "cumulative", "plan": "[]", **query}
    given = {name: value for name, value in query.items() if value is not None}
    return server.http.post("/v1/imports", content=data, params={"prefix": prefix, **given})


def test_one_file_creates_and_then_updates_many_series(server):
    first = send(server, PLACES, "im-", tag="world", unit="cases").json()
    assert (first["created"], first["added"]) == (5, 10)
    listed = server.get("/v1/series", prefix="im-", tag="world")["series"]
    ids = {one["name"]: one["id"] for one in listed}
    assert ids.keys() == {"São Paulo", "Sao Paulo", "NA", "01", "東京"}
    assert (ids["NA"], ids["01"]) == ("im-na", "im-01")

    later = "place,date,value\nSão Paulo,2020-03-02,5\nSão Paulo,2020-03-03,6\nNA,2020-03-02,4\n"
    second = send(server, later, "im-", kind=None).json()
    totals = [second[name] for name in ("created", "updated", "added", "changed", "unchanged")]
    assert totals == [0, 1, 1, 1, 1]
    assert server.get(f"/v1/series/{ids['São Paulo']}")["last_value"] == 6
    assert server.get(f"/v1/series/{ids['Sao Paulo']}")["last_value"] == 4


def test_an_import_is_all_or_nothing(server):
    server.series(kind="level", series_id="none-na")
    problem(send(server, PLACES, "none-"), 409, "kind_differs")
    assert problem(send(server, PLACES, "none-", kind=None), 422)["option"] == "kind"
    assert send(server, PLACES, "none-dry-", dry_run=True).json()["created"] == 5
    assert [one["points"] for one in server.get("/v1/series", prefix="none-")["series"]] == [0]


def test_the_same_import_four_times_at_once_counts_once(server):
    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(lambda _: send(server, PLACES, "race-").json(), range(4)))
    assert sum(reply["created"] for reply in replies) == 5
    assert sum(reply["added"] for reply in replies) == 10


@pytest.mark.parametrize(
    "name",
    [
        "jhu-confirmed-global.csv",
        "italy-dpc-national.csv",
        "spain-isciii-regions.csv",
        "france-sidep-national.csv",
    ],
)
def test_files_as_published(server, name):
    expected = json.loads(shared("data/as-published/expected.json").read_text())[name]
    query = {"where": [f"{column}:{value}" for column, value in expected["select"].items()]}
    if "value_column" in expected:
        query["value_column"] = expected["value_column"]
    path = server.series(kind=expected["kind"])
    reply = server.push(path, shared(f"data/as-published/{name}").read_bytes(), **query)
    points = server.get(f"{path}/observations")["observations"]

    assert (len(points), reply["frequency"]) == (expected["points"], "day")
    assert reply["read"]["blank_values"] == expected["blank_values"]
    for point, end in ((points[0], "first"), (points[-1], "last")):
        assert point == {"date": expected[end]["date"], "value": expected[end]["value"]}
    if "total" in expected:
        assert sum(point["value"] for point in points) == expected["total"]
    else:
        falls = [now["date"] for then, now in pairwise(points) if now["value"] < then["value"]]
        assert falls == expected["decreases_on"]
