import json
from types import SimpleNamespace

import pytest

from ogive.cli import push
from tests.in_process import invoke
from tests.processes import command, free_port
from tests.service.samples import on_sqlite, start_slow_run
from tests.support import ROOT

BROAD_STREET = ROOT / "examples/cholera_broad_street_1854.csv"


@pytest.mark.smoke
def test_the_main_job_with_nothing_but_real_processes(serve_process, database_url):
    server = serve_process(database_url, drain_seconds=0)
    pushed = command("push", BROAD_STREET, "--series", "soho", "--kind", "incident", url=server.url)
    assert (pushed.returncode, pushed.stdout, pushed.stderr) == (0, "", "new series: soho\n")
    planned = [server.finished(run["id"]) for run in server.get("/v1/series/soho/runs")["runs"]]
    assert [run["status"] for run in planned] == ["succeeded"] * 2
    assert server.rows("/v1/forecasts")[0]["series_id"] == "soho"
    assert server.rows("/v1/series/soho/parameters")
    assert "are expected" in server.http.get("/series/soho").text

    start_slow_run(server)  # it is still running when the drain time is over
    assert server.stop() == 0
    assert {json.loads(line)["level"] for line in server.log.splitlines()} == {"info"}


def test_fit_prints_tables_or_json_and_leaves_no_database(tmp_path):
    arguments = ("fit", BROAD_STREET, "--kind", "incident", "--model", "gompertz")
    readable = command(*arguments, cwd=tmp_path)
    assert readable.returncode == 0, readable.stderr
    assert all(word in readable.stdout for word in ("weights", "inflection", "1854-09-0", "median"))
    tables = json.loads(invoke(*arguments, "--json", "--run", "gls", cwd=tmp_path).stdout)
    estimates = {row["parameter"]: row["estimate"] for row in tables["parameters"]}
    assert estimates["K"] == pytest.approx(616, rel=0.05)
    assert "phi1" in estimates
    assert list(tmp_path.iterdir()) == []


def test_fit_names_the_option_that_settles_an_ambiguity(tmp_path):
    (tmp_path / "x.csv").write_text("date,value\n01/02/2020,1\n05/03/2020,2\n")
    refused = invoke("fit", tmp_path / "x.csv", "--kind", "cumulative")
    assert (refused.returncode, "--date-format" in refused.stderr) == (1, True)


@on_sqlite
def test_push_is_quiet_on_success_and_names_the_cause_on_failure(server):
    path = server.series(kind="incident", series_id="from-cron")
    arguments = ("push", BROAD_STREET, "--series", "from-cron")
    pushed = invoke(*arguments, url=server.url)
    assert (pushed.returncode, pushed.stdout, pushed.stderr) == (0, "", "")
    assert server.get(path)["points"] == 43
    refused = invoke(*arguments, "--value-column", "deaths", url=server.url)
    assert (refused.returncode, "deaths" in refused.stderr) == (1, True)


def test_push_declares_the_meaning_of_a_new_series(empty_server, tmp_path):
    (tmp_path / "x.csv").write_text("date,value\n2024-01-01,30\n2024-01-08,35\n")
    arguments = ("push", tmp_path / "x.csv", "--series", "ward", "--kind", "level")
    meaning = ("--dated-by", "start", "--measure", "amount", "--ceiling", 40)
    refused = invoke(*arguments, "--dated-by", "monday", url=empty_server.url)
    assert (refused.returncode, "--dated-by" in refused.stderr) == (1, True)
    assert invoke(*arguments, *meaning, url=empty_server.url).returncode == 0
    shown = empty_server.get("/v1/series/ward")
    assert (shown["dated_by"], shown["measure"], shown["ceiling"]) == ("start", "amount", 40)


def test_push_waits_out_an_outage_or_gives_up(serve, sqlite_url, tmp_path, monkeypatch):
    (tmp_path / "x.csv").write_text("place,date,value\nNorte,2020-03-01,1\n")
    port = free_port()
    arguments = ("push", tmp_path / "x.csv", "--kind", "level", "--series-column", "place")
    url = f"http://127.0.0.1:{port}"
    refused = invoke(*arguments, "--retries", 0, url=url)
    assert (refused.returncode, "did not answer" in refused.stderr) == (1, True)

    started = []  # in the pause after the first try
    pause = SimpleNamespace(sleep=lambda _: started.append(serve(sqlite_url, workers=0, port=port)))
    monkeypatch.setattr(push, "time", pause)
    assert invoke(*arguments, url=url).returncode == 0
    (server,) = started
    assert server.get("/v1/series/norte")["name"] == "Norte"


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"database_url": "mysql://user:secret@host/db"}, "OGIVE_DATABASE_URL"),
        ({"database_url": "sqlite:////no/such/folder/x.db"}, "unable to open"),
        ({"max_horizon": "long"}, "OGIVE_MAX_HORIZON"),
    ],
)
def test_a_bad_setting_is_one_clear_line(settings, cause):
    refused = invoke("migrate", **settings)
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
    assert cause in refused.stderr
    assert "secret" not in refused.stderr


def test_the_demo_is_fitted_when_announced_and_keeps_to_its_own_database(
    serve_process, sqlite_url, tmp_path
):
    server = serve_process(sqlite_url, "--demo")
    rows = server.rows("/v1/outlook")
    assert len(rows) > 30
    # The price index is only read, by the shop's trend.
    assert [row["series_id"] for row in rows if not row["run_id"]] == ["shop-prices"]
    assert not any(row["stale"] or row["failed"] for row in rows)
    assert not (tmp_path / "ogive.db").exists()
