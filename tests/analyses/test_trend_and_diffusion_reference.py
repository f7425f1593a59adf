"""The reference cases of the sales trends and the diffusion, through the run kinds."""

import json
from dataclasses import replace

import pytest

from ogive.engine.diffusion import Process
from ogive.results.tables import to_rows
from tests.support import analyse, paper_series, shared

CASES = {
    case["id"]: case
    for case in json.loads(shared("data/papers/reference.json").read_text("utf-8"))["cases"]
}


def cases(prefix):
    return pytest.mark.parametrize("name", [name for name in CASES if name.startswith(prefix)])


def assert_matches(name, found):
    tolerances = CASES[name]["tolerance"]
    for key, expected in CASES[name]["expected"].items():
        tolerance = {"abs": 0} | tolerances.get(key, tolerances["*"])
        assert found[key] == pytest.approx(expected, **tolerance), key


def rows(result, table, model):
    return [row for row in to_rows(result.tables[table]) if row["model"] == model]


def summary(result, model):
    parameters = {row["parameter"]: row["estimate"] for row in rows(result, "parameters", model)}
    return rows(result, "weights", model)[0] | parameters


def numbered_from_one(file):
    series = paper_series(file, "level")
    return replace(series, points=replace(series.points, positions=series.points.positions - 1955))


@cases("newspaper.")
def test_newspaper_advertising(name):
    sales, index = map(numbered_from_one, CASES[name]["data"])
    request = {"kind": "trend", "deflator": "cpi", "end": float(CASES[name]["window"]["n"])}
    result = analyse(sales, request, related={"deflator": index})
    model = name.rpartition(".")[2]
    if model == "deflated":
        values = [row["observed"] for row in rows(result, "fitted", "linear")]
        assert_matches(name, {"first": values[0], "last": values[-1], "total": sum(values)})
        return
    found = summary(result, model)
    assert_matches(name, found | {"r2_centred": found["r2"]})
    lacks_ceiling = ".n45." in name
    assert found["status"] == ("failed" if lacks_ceiling else "ok")
    assert (("no_ceiling", model) in {(w.code, w.model) for w in result.warnings}) == lacks_ceiling
    assert (model in {fan.model for fan in result.fans}) != lacks_ceiling


def test_nist_danwood():
    request = {"kind": "trend", "models": ["power"], "refine": True}
    result = analyse(paper_series("nist_danwood.csv", "level"), request)
    a, b = rows(result, "parameters", "power")
    found = {"b1": a["estimate"], "b2": b["estimate"], "se_b1": a["se"], "se_b2": b["se"]}
    assert_matches("nist.danwood", found | summary(result, "power"))


@pytest.mark.parametrize(
    ("name", "has_interior_optimum"),
    [("loblolly.diffusion", True), ("chick_weight.diffusion", False)],
)
def test_diffusions(name, has_interior_optimum):
    result = analyse(paper_series(CASES[name]["data"], "level"), {"kind": "diffusion"})
    found = summary(result, "mixed")
    found |= {row["point"]: row["t"] for row in rows(result, "inflections", "mixed")}
    found |= {
        "loglik_transitions": found["loglik"],
        "transitions": found["n"],
        "convex_to_concave": found["inflection"],
    }
    assert_matches(name, found)
    warned = ("no_interior_optimum", "mixed") in {(w.code, w.model) for w in result.warnings}
    assert warned != has_interior_optimum


@cases("formula.003.")
def test_inflection_formulas(name):
    found = Process(**CASES[name]["inputs"], sigma2=0).inflections()
    assert_matches(name, found | {"convex_to_concave": found["inflection"]})
