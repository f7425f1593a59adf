"""Forecasts in the forms of hubs and of DHIS2."""

import json
from collections import defaultdict
from datetime import date, timedelta

import numpy as np
import pytest

from tests.delays import as_reports, late_editions
from tests.service.samples import QUICK, csv_rows, daily, on_sqlite, problem, wave

LEVELS = [str(level / 1000) for level in (10, 25, *range(50, 951, 50), 975, 990)]
COUNTS = np.random.default_rng(0).poisson(80, 40).tolist()


def forecasted(server, series_id, last, every=7, horizon=None, **declared):
    first = date.fromisoformat(last) - timedelta(every * (len(COUNTS) - 1))
    data = daily(COUNTS, first.isoformat(), every)
    path = server.series(data, "incident", series_id=series_id, **declared)
    server.run(path, kind="forecast", horizon=horizon)
    return path


def horizons_as_flusight_checks_them(response):
    """By location. The rules are those of the hub's `tasks.json` and its two README files."""
    rows = csv_rows(response)
    columns = "reference_date target horizon target_end_date location output_type output_type_id"
    assert set(rows[0]) == {*columns.split(), "value"}
    (reference,) = {date.fromisoformat(row["reference_date"]) for row in rows}
    assert reference.strftime("%A") == "Saturday"
    assert f'filename="{reference}-' in response.headers["content-disposition"]
    tasks, horizons = defaultdict(list), defaultdict(list)
    for row in rows:
        assert (row["target"], row["output_type"]) == ("wk inc flu hosp", "quantile")
        assert row["target_end_date"] == str(reference + timedelta(7 * int(row["horizon"])))
        tasks[row["location"], int(row["horizon"])].append(row)
    for (location, horizon), task in tasks.items():
        assert -1 <= horizon <= 3
        assert [row["output_type_id"] for row in task] == LEVELS
        values = [int(row["value"]) for row in task]
        assert values == sorted(values)
        assert values[0] >= 0
        horizons[location].append(horizon)
    return horizons


def test_a_hub_file_has_one_reference_date_and_accounts_for_every_series(server):
    forecasted(server, "flu-a", "2024-01-06", code="01", tags=["flu-sound"])
    forecasted(server, "flu-b", "2024-01-10", every=1, horizon=28, code="US", tags=["flu-sound"])
    forecasted(server, "flu-early", "2024-01-13", code="02")
    late = forecasted(server, "flu-late", "2023-12-23")
    forecasted(server, "flu-stopped", "2023-06-03")
    forecasted(server, "flu-sundays", "2024-01-07")
    server.series(series_id="flu-unrun")
    url = "/v1/forecasts?format=hubverse&hub_target=wk+inc+flu+hosp&hub_model=MOH-ogive&prefix=flu-"

    reply = server.http.get(url)
    assert reply.headers["content-disposition"].endswith('"2024-01-13-MOH-ogive.csv"')
    assert horizons_as_flusight_checks_them(reply) == {
        "01": [0, 1, 2, 3],
        "US": [0, 1, 2, 3],
        "02": [1, 2, 3],
        "flu-late": [-1, 0, 1],
    }
    left_out = {
        "flu-stopped": "out_of_range",
        "flu-sundays": "no_weeks",
        "flu-unrun": "no_forecast",
    }
    assert reply.headers["ogive-left-out"] == ", ".join(map("=".join, left_out.items()))
    assert (reply.headers["ogive-left-out-count"], reply.headers["ogive-stale-count"]) == ("3", "0")

    first_page = server.http.get(f"{url}&limit=3")
    second_page = server.http.get(first_page.links["next"]["url"])
    assert horizons_as_flusight_checks_them(second_page) == {"flu-late": [-1, 0, 1]}

    server.push(late, daily([70], "2023-12-30"))
    assert server.http.get(url).headers["ogive-stale"] == "flu-late"
    refused = problem(server.http.get(f"{url}&complete=true"), 409, "incomplete_export")
    assert (refused["left_out"], refused["stale"]) == (left_out, ["flu-late"])
    assert server.http.get(f"{url}&complete=true&tag=flu-sound").status_code == 200
    problem(server.http.get(f"{url}&complete=true&tag=misspelt"), 409, "incomplete_export")

    assert (
        csv_rows(server.http.get(f"{late}/forecast?format=hubverse"))[0]["location"] == "flu-late"
    )
    server.http.put(late, json={"kind": "incident", "plan": [], "code": "01"}).raise_for_status()
    assert csv_rows(server.http.get(f"{late}/forecast?format=hubverse"))[0]["location"] == "01"
    assert "flu-a and flu-late" in problem(server.http.get(url), 409, "shared_location")["detail"]


@on_sqlite
def test_the_week_before_is_in_a_hub_file_where_its_late_reports_are_known(server):
    saturdays = date(2024, 1, 6).toordinal() + 7 * np.arange(-13, 1)
    editions = late_editions(np.array(COUNTS[:14]), [0.5, 0.85, 0.95], seed=1)
    path = server.series(kind="incident", series_id="late-reports", code="06")
    server.push(path, as_reports(editions, saturdays), report_date_column="reported")
    server.run(path, kind="forecast")
    reply = server.http.get(
        "/v1/forecasts?prefix=late-r&format=hubverse&hub_target=wk+inc+flu+hosp"
    )
    assert horizons_as_flusight_checks_them(reply) == {"06": [-1, 0, 1, 2, 3]}
    sent = [float(row["value"]) for row in csv_rows(reply) if row["horizon"] == "-1"]
    nowcast = server.rows(f"{path}/nowcast", target="weekly", quantiles="hub")
    assert sent == [row["value"] for row in nowcast if row["step"] == 0]
    assert editions[-1, -1] < sent[0] < COUNTS[13] < sent[-1]


@on_sqlite
def test_from_a_dhis2_export_to_its_import(server):
    weeks = [f"2024W{number}" for number in range(1, 41)]
    values = [
        {"dataElement": "cases", "orgUnit": unit, "period": week, "value": str(count)}
        for unit in ("DiszpKrYNg8", "O6uvpzGd5pu")
        for week, count in zip(weeks, COUNTS, strict=True)
    ]
    query = {"kind": "incident", "prefix": "dhis-", "plan": '[{"kind": "forecast"}]'}
    imported = server.http.post(
        "/v1/imports", params=query, content=json.dumps({"dataValues": values})
    )
    for series in imported.json()["series"]:
        server.finished(series["runs"][0])
    forecasted(server, "dhis-unnamed", "2024-10-06")
    forecasted(server, "dhis-mondays", "2024-10-07", code="X")

    url = "/v1/forecasts?prefix=dhis-&format=dhis2"
    reply = server.http.get(f"{url}&data_element=median:Mid&data_element=0.975:High")
    assert reply.headers["ogive-left-out"] == "dhis-mondays=no_period, dhis-unnamed=no_code"
    assert reply.json() == {
        "dataValues": [
            {
                "dataElement": element,
                "period": f"2024W{40 + row['step']}",
                "orgUnit": unit,
                "value": str(int(row[band])),
            }
            for unit in ("DiszpKrYNg8", "O6uvpzGd5pu")
            for row in server.rows(f"/v1/series/dhis-{unit.lower()}/forecast", target="incident")
            for element, band in (("Mid", "median"), ("High", "upper_95"))
        ]
    }
    reply = server.http.get(f"{url}&data_element=median:E.Q50&attribute_option_combo=H2&step=2")
    assert [
        (one["period"], one["dataElement"], one["categoryOptionCombo"], one["attributeOptionCombo"])
        for one in reply.json()["dataValues"]
    ] == [("2024W42", "E", "Q50", "H2")] * 2


@on_sqlite
def test_a_daily_series_goes_to_dhis2_by_day_or_by_sunday_week(server):
    path = forecasted(server, "days", "2024-01-10", every=1, code="Unit")
    url = f"{path}/forecast?format=dhis2&data_element=median:E"
    for query, period in (("", "20240111"), ("&target=epiweek", "2024SunW2")):
        assert server.http.get(url + query).json()["dataValues"][0]["period"] == period
    assert "target=epiweek" in problem(server.http.get(f"{url}&target=weekly"), 422)["detail"]


@pytest.fixture
def projected(server):
    if server.http.get("/v1/series/projected").status_code == 404:
        server.run(server.series(wave(60), series_id="projected", code="Unit"), **QUICK)
    return "/v1/series/projected"


@on_sqlite
@pytest.mark.parametrize(
    ("query", "option"),
    [
        ("format=dhis2", "data_element"),
        ("format=dhis2&data_element=E", "data_element"),
        ("format=dhis2&data_element=50:E", "data_element"),
        ("format=dhis2&data_element=median:E&data_element=0.9:E", "data_element"),
        ("format=dhis2&data_element=median:E.A&data_element=0.9:F", "data_element"),
        ("format=dhis2&data_element=median:E&model=typo", "model"),
        ("format=dhis2&data_element=median:E&quantiles=hub", "quantiles"),
        ("data_element=median:E", "data_element"),
        ("format=hubverse&model=typo", "model"),
        ("format=hubverse&samples=100", "samples"),
        ("format=hubverse&hub_model=../x", "hub_model"),
        ("samples=10&quantiles=hub", "samples"),
        ("samples=1001", "samples"),
        ("model=typo", "model"),
        ("model=logistic", "model"),
        ("model=typo&format=csv", "model"),
        ("quantiles=0.0001", "quantiles"),
    ],
)
def test_a_bad_option_is_named_for_one_series_and_for_many(server, projected, query, option):
    for url in (f"{projected}/forecast?{query}", f"/v1/forecasts?prefix=projected&{query}"):
        assert problem(server.http.get(url), 422)["option"] == option
