"""The main job, done by a client that openapi-python-client makes from the OpenAPI document."""

import importlib
import io
import subprocess
import sys
from datetime import date

import pytest

from tests.service.samples import BROAD_STREET, on_sqlite


@on_sqlite
@pytest.mark.slow
def test_a_generated_client_does_the_main_job(server, tmp_path, monkeypatch):
    (tmp_path / "openapi.json").write_bytes(server.http.get("/openapi.json").content)
    (tmp_path / "config.yml").write_text("post_hooks: []")
    arguments = "generate --path openapi.json --config config.yml --meta none --output-path made"
    generator = [sys.executable, "-m", "openapi_python_client", *arguments.split()]
    made = subprocess.run(generator, cwd=tmp_path, capture_output=True, text=True, check=True)
    # It has no way to send text/csv, and sends a file as octet-stream or multipart instead.
    assert made.stderr.count("WARNING") == made.stderr.count("Unsupported content type text/csv")

    monkeypatch.syspath_prepend(tmp_path)
    models, types = (importlib.import_module(f"made.{name}") for name in ("models", "types"))
    client = importlib.import_module("made").Client(server.url, httpx_args={"trust_env": False})

    def call(operation, *arguments, **options):
        module = importlib.import_module(f"made.api.{operation}")
        return module.sync(*arguments, client=client, **options)

    declared = models.SeriesIn(kind=models.SeriesInKind.INCIDENT, plan=[], code="Soho")
    assert call("series.register_series", "generated", body=declared).id == "generated"
    file = types.File(io.BytesIO(BROAD_STREET))
    assert call("observations.push_observations", "generated", body=file).added == 43
    for request in (models.ForecastRequest("forecast"), models.FitRequest("fit")):
        run = call("runs.submit_run", "generated", body=request, prefer="wait=120")
        assert run.status == "succeeded"

    table = call("tables.read_latest_forecast", "generated")
    first = table.rows[0]
    assert (first.date, first.step, table.stale) == (date(1854, 10, 1), 1, False)
    assert first.lower_95 <= first.median <= first.upper_95
    assert first.additional_properties == {}
    size = call("tables.read_run_parameters", run.id, model="gompertz").rows[0]
    as_sent = server.rows(run.tables["parameters"], model="gompertz")[0]
    assert (size.parameter, size.estimate) == ("K", as_sent["estimate"])
    assert call("results.read_forecasts", prefix="generated").rows[0].series_id == "generated"
    assert call("tables.read_latest_forecast", "generated", model="typo").status == 422

    header = "model,target,step,t,date,median"
    forecast = models.ReadLatestTableCsvTable.FORECAST
    assert call("results.read_latest_table_csv", "generated", forecast).startswith(header)
    assert call("observations.read_observations_csv", "generated").startswith("date,value\r\n1854")
    hub = models.ReadForecastsCsvFormat.HUBVERSE
    assert ",Soho,quantile,0.5," in call(
        "results.read_forecasts_csv", prefix="generated", format_=hub
    )
    dhis2 = {"format_": models.ReadForecastsFormat.DHIS2, "data_element": ["median:E"]}
    assert (
        call("results.read_forecasts", prefix="generated", **dhis2).data_values[0].org_unit
        == "Soho"
    )


@on_sqlite
def test_no_operation_has_replies_of_two_media_types(server):
    paths = server.get("/openapi.json")["paths"]
    replies = [
        reply
        for path in paths.values()
        for one in path.values()
        for reply in one["responses"].values()
    ]
    assert max(len(reply.get("content", ())) for reply in replies) == 1


@on_sqlite
def test_a_path_that_ends_in_csv_gives_csv_unless_it_is_an_id(server):
    path = server.series(BROAD_STREET, "incident", series_id="soho.csv")
    assert server.get(path)["id"] == "soho.csv"
    by_suffix = server.http.get(f"{path}/observations.csv?limit=40")
    assert by_suffix.content == server.http.get(f"{path}/observations?limit=40&format=csv").content
    assert server.http.get(by_suffix.links["next"]["url"]).text.count("\n") == 4
