"""An alert's life, and what the outlook says of it."""

import csv
import secrets
from datetime import date, timedelta

import pytest

from ogive.store import runs
from ogive.store.database import Database
from ogive.store.schema import now
from tests.processes import until
from tests.service.samples import csv_rows, problem, weekly, years
from tests.support import shared

FORECAST = [{"kind": "forecast"}]


class District:
    """A series near 20 a week. `coming` weeks are left between its end and today."""

    def __init__(self, server, last=(), *, coming=0, **declared):
        self.server, self.counts, self.coming = server, years(20, last), coming
        self.path = server.series(None, "incident", unit="cases", plan=FORECAST, **declared)
        self.id = self.path.rpartition("/")[2]
        self._send()

    def _send(self):
        self.points = weekly(self.counts, self.coming)
        self.server.push(self.path, self.points)
        until(self.server.is_idle)

    def report(self, *counts):
        self.counts, self.coming = [*self.counts, *counts], self.coming - len(counts)
        self._send()

    def correct(self, count):
        self.counts[-1] = count
        self._send()

    def declare(self, **fields):
        changed = self.server.http.patch(self.path, json=fields).raise_for_status().json()
        until(self.server.is_idle)
        return changed

    @property
    def alerts(self):
        return self.server.get("/v1/alerts", series_id=self.id)["alerts"]

    @property
    def states(self):
        return [(one["reason"], one["open"]) for one in self.alerts]

    @property
    def row(self):
        return self.server.rows(f"{self.path}/outlook")[0]


def test_consecutive_alarms_are_one_alert_that_closes_when_counts_return(server):
    district = District(server, coming=12)
    assert district.alerts == []
    district.report(90)
    (opened,) = district.alerts
    first = district.points[-1]["date"]
    assert (opened["first"], opened["last"], opened["observed"]) == (first, first, 90)
    assert opened["expected"] == pytest.approx(20, rel=0.2) == district.row["expected"]
    district.report(95)
    assert district.row["explanation"].startswith(
        f"95 cases against about {district.row['expected']:.0f} expected; second week"
    )
    district.report(*[95] * 6)
    assert not server.rows(f"{district.path}/alarms")[-1]["alarm"]
    assert (district.row["alert"], district.row["status"]) == (opened["id"], "above_usual")

    district.report(80, 21)
    (closed,) = district.alerts
    assert (closed["id"], closed["open"], closed["periods"]) == (opened["id"], False, 9)
    assert (closed["first"], closed["last"]) == (first, district.points[-2]["date"])
    assert closed["closed_at"] > closed["opened_at"]
    assert district.row["alert"] is None
    district.report(19, 400)
    assert district.states == [("above_expected", True), ("above_expected", False)]


def test_the_past_opens_no_alert(server):
    assert District(server, [200, 300, 20, 22]).alerts == []
    history = District(server, [300], coming=60)
    assert (history.alerts, history.row["reason"]) == ([], "overdue")
    assert server.rows(f"{history.path}/alarms")[-1]["alarm"]


def test_a_late_feed_keeps_its_alert_and_is_marked(server):
    late, quiet = District(server, [60, 150], coming=3).row, District(server, coming=1).row
    assert (late["status"], late["late"], late["overdue"]) == ("above_usual", True, True)
    assert late["alert"]
    assert late["explanation"].endswith("second week; later reports are missing")
    assert (quiet["status"], quiet["reason"], quiet["late"]) == ("ok", "not_yet_reported", True)


def test_a_correction_closes_an_alert_and_undoing_that_opens_it_again(server):
    district = District(server, [200])
    (alert,) = district.alerts
    district.correct(20)
    assert (district.states, district.row["status"]) == ([("above_expected", False)], "ok")
    server.http.post(f"{district.path}/revisions/1/restore").raise_for_status()
    until(server.is_idle)
    assert district.alerts == [alert]


@pytest.mark.parametrize("waits", [True, False])
def test_undoing_a_first_import_leaves_no_alert_and_no_forecast(server, waits):
    name = secrets.token_hex(4)
    lines = [f"{name},{one['date']},{one['value']}" for one in weekly(years(20, [300] * 3))]
    file = "\n".join(["series,date,value", *lines])
    imported = server.http.post("/v1/imports?kind=incident", content=file).json()
    if waits:
        until(server.is_idle)
    server.http.post(f"/v1/imports/{imported['id']}/undo").raise_for_status()
    until(server.is_idle)
    (row,) = server.rows(f"/v1/series/{name}/outlook")
    assert (row["status"], row["alert"], row["median"]) == ("no_forecast", None, None)
    assert server.get("/v1/alerts", series_id=name, open=True)["alerts"] == []


def test_only_the_plan_opens_or_closes_an_alert(server):
    district = District(server, [200, 20, 21, 300])
    before = district.alerts
    server.run(district.path, kind="forecast", end=-1)
    server.run(district.path, kind="forecast")
    assert district.alerts == before
    district.declare(plan=[])
    server.run(district.path, kind="forecast")
    assert district.states == [("above_expected", False)]
    assert (district.row["reason"], district.row["alert"]) == ("above_expected", None)


def test_a_daily_alert_keeps_its_first_day(server):
    days = [(date.today() - timedelta(back)).isoformat() for back in range(130, 0, -1)]
    points = [{"date": day, "value": 25 * (at == 119)} for at, day in enumerate(days)]
    path, seen = server.series(points[:119], "incident", plan=FORECAST), []
    for day in (119, 122, 125, 126):
        server.push(path, points[: day + 1])
        until(server.is_idle)
        (alert,) = server.get("/v1/alerts", series_id=path.rpartition("/")[2])["alerts"]
        seen.append((alert["first"], alert["open"]))
    assert seen == [*[(days[119], True)] * 3, (days[119], False)]


def test_a_reported_count_over_the_threshold_is_flagged(server):
    district = District(server, [27])
    district.declare(threshold=26)
    assert district.states == [("above_threshold", True)]
    assert (district.row["status"], district.row["median"] < 26) == ("above_threshold", True)
    district.declare(threshold=27)
    assert (district.states, district.row["status"]) == ([("above_threshold", False)], "ok")
    unplanned = server.series(weekly([40]), "incident", threshold=30)
    (row,) = server.rows(f"{unplanned}/outlook")
    assert (row["status"], row["explanation"]) == (
        "above_threshold",
        "40 reported; over the threshold of 30",
    )


def test_a_district_gone_silent_has_an_alert_until_it_reports(server):
    district = District(server, [0, 0, 0], coming=1)
    assert district.states == [("below_expected", True)]
    assert (district.row["status"], district.row["reason"]) == ("overdue", "below_expected")
    district.report(22)
    assert (district.states, district.row["status"]) == ([("below_expected", False)], "ok")


def test_alerting_is_declared_changed_in_part_and_turned_off(server):
    district = District(server, [90] * 12, alerting={"fewest": 2})
    assert district.states == [("above_expected", True)]
    since = district.points[-12]["date"]
    declared = district.declare(alerting={"since": since})["alerting"]
    assert declared == {"sensitivity": "normal", "fewest": 2, "since": since}
    assert (district.row["status"], district.row["usual_upper"]) == ("ok", None)
    assert district.declare(alerting=None)["alerting"]["fewest"] == 3
    assert district.states == [("above_expected", True)]
    assert district.declare(alerting=False)["alerting"] is False
    assert (district.states, district.row["alert"]) == ([("above_expected", False)], None)


@pytest.mark.parametrize(
    "alerting", [{"sensitivity": "max"}, {"fewest": 0}, {"since": 0}, {"sinse": "2024-01-01"}, "no"]
)
def test_bad_alerting_is_refused(empty_server, alerting):
    reply = empty_server.http.put("/v1/series/a", json={"kind": "incident", "alerting": alerting})
    assert "alerting" in problem(reply, 422)["detail"]


def test_an_alert_is_acknowledged_and_outlives_its_runs(server):
    district, note = District(server, [200], coming=1), '=1+1 <b>"visited"</b>'
    url = f"/v1/alerts/{district.row['alert']}"
    seen = server.http.patch(url, json={"acknowledged": True, "note": note}).json()
    assert (seen["acknowledged"], seen["note"], seen["open"]) == (True, note, True)
    assert server.http.patch(url, json={"acknowledged": True}).json() == seen == server.get(url)
    assert district.row["acknowledged"]
    assert server.get("/v1/alerts", series_id=district.id, acknowledged=False)["alerts"] == []
    (line,) = csv_rows(server.http.get(f"/v1/alerts?series_id={district.id}&format=csv"))
    assert line["note"] == f"'{note}"
    for bad in ({"open": False}, {"acknowledged": None}, {"note": "\0"}):
        problem(server.http.patch(url, json=bad), 422)
    problem(server.http.patch("/v1/alerts/none", json={}), 404, "unknown_alert")

    opener = district.row["run_id"]
    district.report(20)
    with Database(server.database_url).write() as connection:
        runs.prune(connection, finished_before=now(), limit=10_000)
    problem(server.http.get(f"/v1/runs/{opener}"), 404)
    assert (server.get(url)["note"], server.get(url)["open"]) == (note, False)
    assert server.http.patch(url, json={"acknowledged": False}).json()["acknowledged_at"] is None
    server.http.delete(district.path).raise_for_status()
    problem(server.http.get(url), 404)


def test_alerts_are_paged_and_lead_the_outlook_by_their_size(server):
    prefix = secrets.token_hex(3)
    lasts = {"a": [], "b": [0, 0, 0], "c": [500, 520], "d": [5000], "e": [60]}
    for name, last in lasts.items():
        District(server, last, series_id=prefix + name)
    assert [row["series_id"][-1] for row in server.rows("/v1/outlook", prefix=prefix)] == [*"dceba"]
    page = server.get("/v1/alerts", prefix=prefix, limit=3)
    rest = server.get("/v1/alerts", prefix=prefix, cursor=page["next_cursor"])
    assert [one["series_id"][-1] for one in page["alerts"] + rest["alerts"]] == [*"edcb"]
    assert rest["next_cursor"] is None


def test_a_district_with_one_month_is_new(server):
    month = (date.today().replace(day=1) - timedelta(1)).replace(day=1).isoformat()
    path = server.series([{"date": month, "value": 900}], "incident", plan=FORECAST)
    until(server.is_idle)
    (row,) = server.rows(f"{path}/outlook")
    assert (row["status"], row["reason"], row["overdue"]) == ("no_forecast", "new", False)


HIGH, LOW, QUIET = "above_expected", "below_expected", "as_expected"
# The reason of each series of a reference file, in the order of the outlook.
REFERENCE = {
    "jump_ranked_last": [HIGH, QUIET],
    "past_epidemic_hides_jump": [HIGH],
    "jump_called_falling": [HIGH],
    "rare_disease": [HIGH, HIGH, HIGH, QUIET],
    "new_district": [HIGH, HIGH],
    "daily_cluster": [HIGH],
    "silent_district": [LOW, LOW, QUIET],
    "late_outbreak": [HIGH, "not_yet_reported"],
    "doubling": [HIGH, "rising"],
    "christmas_dip": [QUIET],
    "closed_season": [QUIET],
    "steady": [QUIET, QUIET],
}


@pytest.mark.parametrize("name", REFERENCE)
def test_the_reference_cases(empty_server, name):
    with shared(f"data/faults/outlook/{name}.csv").open(encoding="utf-8") as handle:
        header, *rows = csv.reader(handle)
    shift = date.today() - date(2026, 12, 21)
    lines = [header, *((one, date.fromisoformat(day) + shift, value) for one, day, value in rows)]
    file = "\n".join(",".join(map(str, line)) for line in lines)
    query = {"kind": "incident", "plan": '[{"kind": "forecast"}]'}
    empty_server.http.post("/v1/imports", params=query, content=file).raise_for_status()
    until(empty_server.is_idle)
    outlook = empty_server.rows("/v1/outlook")
    assert [row["reason"] for row in outlook] == REFERENCE[name]
    assert [bool(row["alert"]) for row in outlook] == [
        one in (HIGH, LOW) for one in REFERENCE[name]
    ]
    assert not any(row["reason"] == HIGH and row["direction"] == "falling" for row in outlook)
    assert name != "closed_season" or outlook[0]["usual_upper"] >= 100
