"""Files that are sent again, sent too early, taken back, or carry their own history."""

import secrets
import sqlite3
from contextlib import closing
from datetime import UTC, date, datetime, timedelta

import pytest

from tests.in_process import invoke
from tests.service.samples import QUICK, codes, daily, on_sqlite, problem, wave


def day(offset):
    return str(datetime.now(UTC).date() + timedelta(offset))


def stored(server, path, **query):
    points = server.get(f"{path}/observations", **query)["observations"]
    return {point["date"][5:]: point["value"] for point in points}


def revisions(server, path):
    return server.get(f"{path}/revisions")["revisions"][::-1]


def post(server, path, data, **query):
    return server.http.post(f"{path}/observations", content=data, params=query)


@pytest.fixture
def send(server):
    """Imports under a prefix of its own, which is its attribute `prefix`."""

    def send(rows, header="series,date,value", **query):
        query = {"kind": "incident", "plan": "[]", "prefix": send.prefix, **query}
        return server.http.post("/v1/imports", content=f"{header}\n{rows}", params=query)

    send.prefix = f"{secrets.token_hex(3)}-"
    return send


@on_sqlite
def test_a_future_count_is_refused_unless_the_series_allows_it(server):
    file = f"date,value\n{day(-1)},4\n{day(0)},5\n{day(1)},6\n{day(2)},7\n"
    path = server.series(kind="incident")
    assert problem(post(server, path, file), 422, "future_date")["row"] == 5
    assert server.get(path)["points"] == 0
    assert "future_zeros" in codes(server.push(path, file.replace(",7", ",0")))
    assert server.get(path)["last"] == day(1)
    assert server.get(server.series(file, "incident", allow_future=True))["last"] == day(2)
    assert codes(server.push(server.series(kind="level"), file)) == {"future_level"}


def test_runs_leave_out_future_counts_that_are_stored(server):
    totals = daily([point["value"] for point in wave(60)], day(-49))
    path = server.series(totals, allow_future=True)
    assert server.run(path, **QUICK)["data_through"] == day(10)
    server.http.put(path, json={"kind": "cumulative", "plan": []})
    run = server.run(path, **QUICK)
    assert (run["data_through"], "early_counts" in codes(run)) == (day(1), True)
    assert server.get(f"{path}/parameters")["stale"] is False
    assert server.run(path, **QUICK, as_of=1)["data_through"] == day(10)


@on_sqlite
def test_a_week_stored_on_its_wednesday_stays_out_until_it_is_sent_again(server):
    weeks = daily([1, 3, 8, 20, 45, 70, 66, 41, 22, 4], "2020-03-07", every=7)
    path = server.series(weeks, "incident")
    with closing(sqlite3.connect(server.database_url.removeprefix("sqlite:///"))) as database:
        database.execute(
            "UPDATE revisions SET created_at = '2020-05-06 09:00:00.000000' "
            "WHERE series_key = (SELECT key FROM series WHERE id = ?)",
            [path.rpartition("/")[2]],
        )
        database.commit()
    assert server.run(path, **QUICK)["data_through"] == "2020-05-02"
    server.push(path, daily([5], "2020-05-16"))
    assert "early_counts" in codes(server.run(path, **QUICK))
    assert [server.push(path, weeks)["changed"] for _ in range(2)] == [1, 0]
    assert "early_counts" not in codes(server.run(path, **QUICK))


def test_replace_withdraws_what_a_file_no_longer_has_within_its_span(server):
    path, file = server.series(daily([1, 2, 3, 4]), "incident"), daily([5, None, 4], "2020-03-02")
    assert "dates_absent" in codes(server.push(path, file))
    assert server.push(path, file, replace=True)["withdrawn"] == 1
    assert stored(server, path) == {"03-01": 1, "03-02": 5, "03-04": 4}
    assert server.push(path, file, replace=True)["revision"] == 3


@on_sqlite
def test_weeks_dated_another_way_are_not_stored_twice(server):
    path = server.series("week_start,value\n2021-01-04,1\n2021-01-11,2\n", "incident")
    file = "week,value\n2021-W01,1\n2021-W02,2\n2021-W03,3\n"
    assert problem(post(server, path, file), 422, "off_calendar")["option"] == "replace"
    assert server.push(path, file, replace=True)["frequency"] == "week"
    assert stored(server, path) == {"01-10": 1, "01-17": 2, "01-24": 3}


@on_sqlite
def test_a_list_of_only_the_new_cases_is_flagged(server):
    path = server.series(daily([20, 30]), "incident")
    assert "counts_fell" in codes(server.push(path, "onset\n2020-03-02\n", aggregate="count"))
    refusal = post(server, server.series(), "onset\n2020-03-02\n", aggregate="count")
    assert problem(refusal, 422)["option"] == "kind"


def test_a_revision_is_restored_as_a_new_one(server):
    path = server.series(daily([1, 2, 3], every=7), plan=[QUICK])
    server.push(path, daily([9, 9]))
    reply = server.http.post(f"{path}/revisions/1/restore").json()
    assert (reply["revision"], reply["changed"], reply["withdrawn"]) == (3, 1, 1)
    assert (reply["frequency"], len(reply["runs"])) == ("week", 1)
    assert stored(server, path) == stored(server, path, as_of=1) != stored(server, path, as_of=2)
    assert [one["restored_from"] for one in revisions(server, path)] == [None, None, 1]
    assert server.http.post(f"{path}/revisions/1/restore").json()["revision"] == 3
    problem(server.http.post(f"{path}/revisions/4/restore"), 404, "unknown_revision")
    problem(server.http.post(f"{path}/revisions/2/restore?dry_run=true"), 422)


def test_an_import_is_undone_for_all_its_series_or_none(server, send):
    hill, port = (f"/v1/series/{send.prefix}{name}" for name in ("hill", "port"))
    send("Hill,2020-03-01,1\n")
    bad = send("Hill,2020-03-01,100\nPort,2020-03-01,200\n").json()["id"]
    assert revisions(server, port)[0]["import_id"] == bad
    server.push(port, daily([7], "2020-03-02"))
    problem(server.http.post(f"/v1/imports/{bad}/undo"), 409, "changed_since")
    assert stored(server, hill) == {"03-01": 100}
    assert server.http.post(f"/v1/imports/{bad}/undo?force=true").status_code == 200
    assert (stored(server, hill), stored(server, port)) == ({"03-01": 1}, {})
    again = server.http.post(f"/v1/imports/{bad}/undo").json()["series"]
    assert [one["revision"] for one in again] == [3, 3]
    assert send("Hill,2020-03-01,1\n").json()["id"] is None
    problem(server.http.post("/v1/imports/none/undo"), 404, "unknown_import")


def test_names_that_appear_and_vanish_are_flagged(send):
    assert codes(send("Río Claro,2020-03-01,1\nPort,2020-03-01,1\n").json()) == set()
    assert codes(send("Another file,2020-03-01,1\n").json()) == set()
    twin, gone = send("Rio Claro,2020-03-02,1\nPort,2020-03-02,1\n").json()["warnings"]
    assert (twin["code"], gone["code"]) == ("similar_name", "series_absent")
    assert "'Río Claro'" in twin["message"]
    assert "no longer has 'Río Claro'." in gone["message"]


@on_sqlite
def test_strict_stores_nothing_and_cron_hears_of_doubts(server, send, tmp_path):
    problem(send("Hill,2020-03-01,1\n", strict=True), 422, "strict_refusal")
    assert server.get("/v1/series", prefix=send.prefix)["series"] == []
    (tmp_path / "x.csv").write_text("series,date,value\nHill,2020-03-01,1\nHill,2020-03-02,-\n")
    arguments = ("push", tmp_path / "x.csv", "--kind", "level", "--prefix", send.prefix)
    refused = invoke(*arguments, "--strict", url=server.url)
    assert (refused.returncode, "Dashes" in refused.stderr) == (1, True)
    pushed = invoke(*arguments, url=server.url)
    warning, new, undo = pushed.stderr.splitlines()
    assert (pushed.returncode, pushed.stdout, "Dashes" in warning) == (0, "", True)
    assert new == f"new series: {send.prefix}hill (Hill)"
    assert invoke(*undo.split()[3:], url=server.url).returncode == 0
    assert stored(server, f"/v1/series/{send.prefix}hill") == {}


REPORTS = [
    ("2020-03-01", "2020-03-02", 2),
    ("2020-03-01", "2020-03-03", 5),
    ("2020-03-02", "2020-03-03", 0),
    ("2020-03-02", "2020-03-04", 0),
    ("2020-03-02", "2020-03-05", 4),
    ("2020-03-03", "2020-03-05", 1),
]


def report(server, path, rows, **query):
    file = "date,known,value\n" + "".join("{},{},{}\n".format(*row) for row in rows)
    return server.push(path, file, report_date_column="known", **query)


def test_report_dates_make_the_revisions_that_pushes_would_have(server):
    path, pushed = server.series(kind="incident", plan=[QUICK]), server.series(kind="incident")
    reply = report(server, path, REPORTS[::-1])
    assert (reply["revision"], reply["added"], reply["changed"], len(reply["runs"])) == (3, 3, 0, 1)
    for known in sorted({row[1] for row in REPORTS}):
        same_day = [row for row in REPORTS if row[1] == known]
        server.push(pushed, [{"date": at, "value": value} for at, _, value in same_day])
    made = revisions(server, path)
    assert [one["changes"] for one in made] == [one["changes"] for one in revisions(server, pushed)]
    assert [one["created_at"][5:10] for one in made] == ["03-02", "03-03", "03-05"]
    assert made[0]["received_at"][:10] == day(0)
    assert stored(server, path, as_of="2020-03-04") == {"03-01": 5, "03-02": 0}
    problem(server.http.get(f"{path}/observations?as_of=2020-03-01"), 422, "unknown_revision")

    again = report(server, path, REPORTS)
    assert (again["revision"], again["unchanged"], again["warnings"]) == (3, 3, [])
    longer = report(server, path, [*REPORTS, ("2020-03-03", "2020-03-06", 3)])
    assert (longer["revision"], longer["changed"], longer["warnings"]) == (4, 1, [])
    assert revisions(server, path)[:3] == made


def test_older_reports_never_rewrite_history(server):
    path = server.series(kind="incident")
    report(server, path, REPORTS)
    older = report(server, path, REPORTS[:3])
    assert (older["revision"], codes(older)) == (3, {"older_report"})
    amended = report(server, path, [REPORTS[0], ("2020-03-01", "2020-03-03", 6), *REPORTS[2:]])
    assert (amended["revision"], codes(amended)) == (4, {"history_kept"})
    assert stored(server, path, as_of="2020-03-05")["03-01"] == 5
    assert stored(server, path)["03-01"] == 6

    path = server.series(daily([9]), "incident")
    before = datetime.now(UTC).isoformat()
    assert codes(report(server, path, REPORTS)) == {"history_kept", "older_report"}
    assert stored(server, path, as_of=before) == {"03-01": 9}
    assert stored(server, path) == {"03-01": 9, "03-02": 4, "03-03": 1}
    assert report(server, path, REPORTS)["revision"] == 2
    server.http.post(f"{path}/revisions/0/restore")
    assert report(server, path, REPORTS)["revision"] == 3 + 3


@on_sqlite
def test_a_reported_week_enters_once_it_has_ended(server, send):
    onsets_and_reports = ((2, 3), (3, 4), (9, 10), (6, 11), (16, 17))
    rows = "".join(
        f"Hill,{date(2020, 3, onset)},{date(2020, 3, known)}\n"
        for onset, known in onsets_and_reports
    )
    options = {"aggregate": "count", "period": "week", "week_system": "cdc"}
    reply = send(rows, "series,onset,known", report_date_column="known", **options).json()
    assert codes(reply["series"][0]) == {"unfinished_period"}
    path = f"/v1/series/{send.prefix}hill"
    assert [stored(server, path, as_of=f"2020-03-{on}") for on in (10, 11, 17)] == [
        {"03-07": 2},
        {"03-07": 3},
        {"03-07": 3, "03-14": 1},
    ]
    refusal = send(
        f"Hill,{day(0)},{day(3)}", "series,onset,known", report_date_column="known", **options
    )
    assert problem(refusal, 422, "future_date")["column"] == "known"


@on_sqlite
def test_a_backtest_replays_the_reports(server):
    path, totals = server.series(), wave(60)
    rows = [(one["date"], one["date"], one["value"]) for one in totals]
    report(server, path, rows)
    run = server.run(path, kind="backtest", origins=2, replay=True)
    plain = server.run(server.series(totals), kind="backtest", origins=2, replay=True)
    assert codes(plain) - codes(run) == {"replay_incomplete"}


def test_no_cell_of_a_case_is_kept(server, send):
    rows = "Hill,soon,Wilhelmina Secret\nHill,2020-03-01,Wilhelmina Secret\n"
    problem(send(rows, "series,onset,name", aggregate="count"), 422, "bad_date")
    reply = send(rows, "series,onset,name", aggregate="count", missing="soon")
    path = f"/v1/series/{send.prefix}hill"
    assert stored(server, path) == {"03-01": 1}
    files = b"".join(file.read_bytes() for file in server.folder.iterdir() if file.is_file())
    assert b"Wilhelmina" not in files + reply.content


@on_sqlite
def test_a_mistyped_year_does_not_make_replace_withdraw_the_history(server):
    path = server.series(daily(range(20)), "level")
    file = daily([1], "2002-03-14") + daily(range(14, 20), "2020-03-15")
    reply = server.push(path, file, replace=True)
    assert (reply["withdrawn"], "distant_date" in codes(reply)) == (0, True)
