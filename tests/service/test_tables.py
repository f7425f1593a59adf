from datetime import date, timedelta
from itertools import pairwise

import pytest

from tests.service.samples import ENGLAND, QUICK, csv_rows, on_sqlite, problem, wave

COLUMNS = {
    "parameters": "parameter estimate se lower upper identified",
    "inflections": "point t date value rate t_lower t_upper",
    "weights": "status n sse sae rmse r2 loglik aic aicc delta weight",
    "fitted": "t date observed fitted residual rate",
    "diagnostics": "test lag statistic p_value passed",
    "forecast": "target step t date median lower_50 upper_50 lower_95 upper_95",
}
# Through Wednesday 15 August.
SUMMER = b"\n".join(ENGLAND.split(b"\n")[:228])


def forecasted(server, **declared):
    path = server.series(SUMMER, "incident", **declared)
    server.run(path, kind="forecast")
    return path


def test_every_table_has_its_columns_and_reads_the_same_as_csv(server):
    run = server.run(server.series(wave(60)), kind="gls")
    for table, columns in COLUMNS.items():
        rows = server.rows(run["tables"][table])
        assert all(row.keys() >= {"model", *columns.split()} for row in rows)
        as_csv = csv_rows(server.http.get(run["tables"][table], params={"format": "csv"}))
        for row, texts in zip(rows, as_csv, strict=True):
            assert list(row) == list(texts)
            for cell, text in zip(row.values(), texts.values(), strict=True):
                written = "" if cell is None else str(cell)
                written = written.removesuffix(".0") if isinstance(cell, float) else written
                written = "0" if written == "-0" else written
                assert text == (written.lower() if isinstance(cell, bool) else written)


@on_sqlite
def test_quantiles_on_request_agree_with_the_bands_and_never_cross(server):
    path = forecasted(server)
    band = server.rows(f"{path}/forecast", target="weekly")[0]
    hub = server.rows(f"{path}/forecast", target="weekly", quantiles="hub")
    first_week = {row["quantile"]: row["value"] for row in hub if row["step"] == 1}
    assert len(first_week) == 23
    assert (first_week[0.025], first_week[0.5]) == (band["lower_95"], band["median"])

    levels = ",".join(str(level / 200) for level in range(1, 200))
    totals = server.rows(f"{path}/forecast", target="cumulative", quantiles=levels)
    grid = [[row["value"] for row in totals[at : at + 199]] for at in range(0, len(totals), 199)]
    assert all(step == sorted(step) for step in grid)
    assert all(a <= b for one, other in pairwise(grid) for a, b in zip(one, other, strict=True))
    assert grid[0][0] >= sum(int(line.split(b",")[1]) for line in SUMMER.split()[1:])


@on_sqlite
def test_samples_are_rows_of_joint_paths_and_the_same_in_every_route(server):
    path = forecasted(server, series_id="sampled")
    rows = server.rows(f"{path}/forecast", target="weekly", samples=101)
    assert [(row["step"], row["sample"]) for row in rows] == [
        (step, sample) for step in (1, 2) for sample in range(1, 102)
    ]
    medians = [row["median"] for row in server.rows(f"{path}/forecast", target="weekly")]
    values = [row["value"] for row in rows]
    assert [sorted(values[:101])[50], sorted(values[101:])[50]] == medians
    among_many = server.rows("/v1/forecasts", prefix="sampled", target="weekly", samples=101)
    assert [row["value"] for row in among_many] == values


def test_planned_reads_pass_over_a_one_off_run(server):
    path = server.series(None, "incident", series_id="by-plan", plan=[{"kind": "forecast"}])
    planned = server.finished(server.push(path, SUMMER)["runs"][0])
    one_off = server.run(path, kind="forecast", horizon=1)
    for url, query in ((f"{path}/forecast", {}), ("/v1/forecasts", {"prefix": "by-plan"})):
        assert server.rows(url, **query)[0]["run_id"] == one_off["id"]
        assert server.rows(url, **query, planned=True)[0]["run_id"] == planned["id"]
    hub = server.http.get("/v1/forecasts?prefix=by-plan&format=hubverse&planned=true")
    assert {row["horizon"] for row in csv_rows(hub)} == {"0", "1"}
    server.run(path, **QUICK)
    assert "plan" in problem(server.http.get(f"{path}/weights?planned=true"), 404)["detail"]
    problem(server.http.get(f"{planned['tables']['forecast']}?planned=true"), 422)


@on_sqlite
def test_a_misspelt_model_is_refused_even_with_no_series_to_read(server):
    assert server.rows("/v1/forecasts", prefix="nobody", model="gompertz") == []
    assert problem(server.http.get("/v1/forecasts?prefix=nobody&model=gomperts"), 422)


@on_sqlite
def test_hubverse(server):
    path = forecasted(server, series_id="england")
    rows = csv_rows(server.http.get(f"{path}/forecast?format=hubverse"))
    assert ",".join(rows[0]) == (
        "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value"
    )
    assert (rows[0]["reference_date"], rows[0]["horizon"]) == ("1849-08-18", "0")
    assert {(row["location"], row["output_type"]) for row in rows} == {("england", "quantile")}
    for row in rows:
        end = date.fromisoformat(row["reference_date"]) + timedelta(7 * int(row["horizon"]))
        assert row["target_end_date"] == end.isoformat()
    this_week = [float(row["value"]) for row in rows if row["horizon"] == "0"]
    assert len(this_week) == 23
    assert min(this_week) >= sum(int(line.split(b",")[1]) for line in SUMMER.split()[-4:])

    named = "format=hubverse&reference_date=1849-08-11&hub_target=wk+inc+death&location=GB"
    row = csv_rows(server.http.get(f"{path}/forecast?{named}"))[0]
    assert (row["horizon"], row["target"], row["location"]) == ("1", "wk inc death", "GB")


@on_sqlite
@pytest.mark.parametrize(
    ("query", "option"),
    [
        ("forecast?model=gomperts", "model"),
        ("forecast?target=level", "target"),
        ("forecast?quantiles=50", "quantiles"),
        ("forecast?quantiles=nan", "quantiles"),
        ("forecast?quantiles=0.00001", "quantiles"),
        ("forecast?format=hubverse&reference_date=2020-05-01", "reference_date"),
        ("forecast?location=x", "location"),
        ("weights?format=hubverse", "format"),
        ("weights?model=gomperts", "model"),
        ("weights?target=weekly", "target"),
        ("weights?samples=5", "samples"),
    ],
)
def test_a_view_that_cannot_be_given_is_refused_not_empty(server, query, option):
    path = server.series(wave(60))
    server.run(path, **QUICK)
    assert problem(server.http.get(f"{path}/{query}"), 422)["option"] == option


def test_validators_and_compression(server):
    path = forecasted(server, series_id="etag")
    for url in (f"{path}/forecast", "/v1/forecasts?prefix=etag"):
        first = server.http.get(url)
        plain = server.http.get(url, headers={"Accept-Encoding": "identity"})
        assert first.headers["content-encoding"] == "gzip"
        assert ("content-encoding" in plain.headers, plain.content) == (False, first.content)
        known = {"If-None-Match": first.headers["etag"]}
        assert server.http.get(url, headers=known).status_code == 304
        assert server.http.head(url).headers["etag"] == first.headers["etag"]
        server.run(path, kind="forecast")
        assert server.http.get(url, headers=known).status_code == 200


def test_forecasts_of_many_series_and_names_that_stay_text(server):
    name = '=HYPERLINK("x");@SUM(1)'
    forecasted(server, series_id="many-a", name=name, tags=["coast"])
    second = forecasted(server, series_id="many-b")
    server.series(series_id="many-c")
    server.push(second, b"date,value\n1849-08-16,400\n")

    rows = server.rows("/v1/forecasts", prefix="many-", target="weekly")
    assert {(row["series_id"], row["stale"]) for row in rows} == {
        ("many-a", False),
        ("many-b", True),
    }
    assert rows[0]["name"] == name
    cursor = server.get("/v1/forecasts", prefix="many-", limit=1)["next_cursor"]
    assert server.rows("/v1/forecasts", prefix="many-", cursor=cursor)[0]["series_id"] == "many-b"
    tagged = csv_rows(server.http.get("/v1/forecasts?tag=coast&format=csv"))
    assert {row["name"] for row in tagged} == {"'=HYPERLINK(\"x\");'@SUM(1)"}
    hub = csv_rows(server.http.get("/v1/forecasts?prefix=many-&format=hubverse"))
    assert {row["location"] for row in hub} == {"many-a", "many-b"}


@on_sqlite
def test_the_catalogue_describes_every_model(server):
    models = server.get("/v1/models")["models"]
    assert sum({"fit", "gls"} <= set(model["kinds"]) for model in models) == 13
    assert {"trend", "diffusion"} <= {kind for model in models for kind in model["kinds"]}
    assert all(model["formula"] and model["parameters"] and model["use"] for model in models)
