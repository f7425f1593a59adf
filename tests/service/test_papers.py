"""The papers' figures, through HTTP, on both databases."""

import pytest

from tests.support import shared


def paper(server, name, rows=None, kind="cumulative"):
    lines = shared(f"data/papers/{name}").read_text().splitlines(keepends=True)
    return server.series("".join(lines[: rows and rows + 1]), kind)


def by(rows, column):
    return {row[column]: row for row in rows}


def test_yucatan_by_two_stage_gls(server):
    path = paper(server, "yucatan_confirmed.csv", 80)
    run = server.run(path, kind="gls", models=["gompertz"], ar=1)
    found = by(server.rows(run["tables"]["parameters"]), "parameter")
    assert found["K"]["estimate"] == pytest.approx(5205.6, abs=0.05)
    assert found["K"]["se"] == pytest.approx(703, abs=0.5)
    assert found["beta"]["estimate"] == pytest.approx(9.207, abs=0.0005)
    assert found["gamma"]["estimate"] == pytest.approx(0.02724, abs=0.000005)
    assert found["phi1"]["estimate"] == pytest.approx(0.8607, abs=0.00005)
    points = by(server.rows(f"{path}/inflections"), "point")
    times = [points[name]["t"] for name in ("max_acceleration", "inflection", "max_deceleration")]
    assert times == pytest.approx([46.2, 81.5, 116.8], abs=0.05)
    assert points["max_acceleration"]["date"] == "2020-04-27"


def test_villa_clara_prefers_richards(server):
    path = paper(server, "villa_clara_confirmed.csv")
    run = server.run(path, kind="fit", end="2020-05-23")
    best = max(server.rows(run["tables"]["weights"]), key=lambda row: row["weight"] or 0)
    assert (best["model"], best["n"]) == ("richards", 74)
    assert best["aicc"] == pytest.approx(511.42, abs=0.005)


def test_influenza_by_sir_on_active_cases(server):
    path = paper(server, "influenza_1978_in_bed.csv", kind="level")
    server.run(path, kind="fit", models=["sir"], population=763)
    found = by(server.rows(f"{path}/parameters"), "parameter")
    assert found["R0"]["estimate"] == pytest.approx(3.7641795, rel=0.001)
    assert server.rows(f"{path}/reproduction")


def test_deflated_sales_record_the_revision_of_their_index(server):
    sales = paper(server, "us_newspaper_ad_revenue.csv", 45, "level")
    index = paper(server, "us_cpi_annual.csv", kind="level").rpartition("/")[2]
    run = server.run(sales, kind="trend", models=["linear"], deflator=index)
    assert run["related"] == {"deflator": {"id": index, "revision": 1}}
    found = by(server.rows(f"{sales}/parameters"), "parameter")
    assert found["b"]["estimate"] == pytest.approx(381.86176, rel=1e-6)
    missing = server.http.post(f"{sales}/runs", json={"kind": "trend", "deflator": "absent"})
    assert (missing.status_code, missing.json()["pointer"]) == (422, "/deflator")


def test_loblolly_pines_as_a_diffusion(server):
    path = paper(server, "loblolly_height.csv", kind="level")
    server.run(path, kind="diffusion")
    best = max(server.rows(f"{path}/weights"), key=lambda row: row["weight"] or 0)["model"]
    found = by(server.rows(f"{path}/parameters", model=best), "parameter")
    assert found["beta"]["estimate"] == pytest.approx(0.27150571, rel=0.001)
    assert len({row["path"] for row in server.rows(f"{path}/forecast")}) == 14
