"""The `nowcast` table over HTTP, and the three ways in which editions arrive."""

import csv
import io
from datetime import date

import numpy as np
import pytest

from tests.delays import FIRST, as_file, as_reports, late_editions

DAYS = FIRST + 1 + 7 * np.arange(14)
FINALS = np.random.default_rng(0).poisson(60, DAYS.size)
EDITIONS = late_editions(FINALS, [0.5, 0.85, 0.95], seed=1)


def iso(day):
    return date.fromordinal(int(day)).isoformat()


def line_list():
    """A row for each case, which fell ill on some day of its week."""
    arrivals = np.diff(np.nan_to_num(EDITIONS), axis=0, prepend=0).astype(int)
    rows = [
        f"{iso(DAYS[week] - case % 7)},{iso(DAYS[edition] + 1)}\n"
        for (edition, week), count in np.ndenumerate(arrivals)
        for case in range(count)
    ]
    return "date,reported\n" + "".join(rows)


def tables(server, path, **request):
    run = server.run(path, kind="forecast", **request)
    names = ("nowcast", "forecast", "hindcasts")
    return [run["warnings"], *(server.rows(f"/v1/runs/{run['id']}/{name}") for name in names)]


@pytest.fixture
def reported(server):
    path = server.series(kind="incident")
    server.push(path, as_reports(EDITIONS, DAYS), report_date_column="reported")
    return path


def test_every_way_of_arriving_gives_the_same_run(server, reported):
    whole_files, changes, cases = (server.series(kind="incident") for _ in range(3))
    for before, edition in zip([EDITIONS[0] * np.nan, *EDITIONS], EDITIONS, strict=False):
        server.push(whole_files, as_file(edition, DAYS))
        server.push(changes, as_file(np.where(edition == before, np.nan, edition), DAYS))
    server.push(cases, line_list(), report_date_column="reported", aggregate="count", period="week")

    expected = tables(server, reported)
    assert [tables(server, path) for path in (whole_files, changes, cases)] == [expected] * 3
    last = [row for row in expected[1] if (row["target"], row["step"]) == ("weekly", 0)]
    assert last[0]["lower_95"] < FINALS[-1] < last[0]["upper_95"]


def test_a_run_is_reproduced_from_its_revision_or_report_date(server, reported):
    shorter = server.series(kind="incident")
    server.push(shorter, as_reports(EDITIONS[:10], DAYS), report_date_column="reported")
    expected = tables(server, shorter)
    assert tables(server, reported, as_of=10) == expected
    assert tables(server, reported, as_of=iso(DAYS[9] + 3)) == expected


def test_a_restored_revision_leaves_no_trace(server, reported):
    expected = tables(server, reported)
    server.push(reported, as_file(np.round(EDITIONS[-1] * np.linspace(1, 3, DAYS.size)), DAYS))
    server.http.post(f"{reported}/revisions/{len(EDITIONS)}/restore").raise_for_status()
    assert tables(server, reported) == expected


def test_the_table_takes_target_and_quantiles(server, reported):
    server.run(reported, kind="forecast", quantiles=[0.333])
    weeks = server.rows(f"{reported}/nowcast", target="weekly")
    assert [(row["step"], row["date"]) for row in weeks[-2:]] == [
        (-1, iso(DAYS[-2])),
        (0, iso(DAYS[-1])),
    ]
    assert [row["reported"] for row in weeks[-2:]] == EDITIONS[-1, -2:].tolist()

    query = {"target": "weekly", "quantiles": "0.333,0.5", "format": "csv"}
    rows = list(
        csv.DictReader(io.StringIO(server.http.get(f"{reported}/nowcast", params=query).text))
    )
    assert [(row["step"], row["quantile"]) for row in rows[-2:]] == [("0", "0.333"), ("0", "0.5")]
    assert float(rows[-1]["value"]) == weeks[-1]["median"]
    for refused in ({"target": "level"}, {"format": "hubverse"}):
        assert server.http.get(f"{reported}/nowcast", params=refused).status_code == 422


def test_a_plan_may_leave_out_the_last_steps(server):
    path = server.series(kind="incident", plan=[{"kind": "forecast", "end": -2}])
    (run_id,) = server.push(path, as_file(EDITIONS[-1], DAYS))["runs"]
    run = server.finished(run_id)
    assert (run["status"], run["data_through"]) == ("succeeded", iso(DAYS[-3]))
