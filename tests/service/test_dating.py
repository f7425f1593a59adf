"""The same counts give the same periods and figures, whichever day of each period dates them."""

import html
import json
import re
from datetime import date, timedelta

import numpy as np
import pytest

from ogive.series.timing import current_day
from tests.processes import until

DAY = timedelta(1)
MONTHS = {"month": 1, "quarter": 3}
RUNS = [
    {"kind": "forecast"},
    {"kind": "gls", "models": ["logistic"], "wave": "latest", "ar": 1},
    {"kind": "fit", "models": ["gompertz", "sir"], "population": 1e6, "below": 5},
    {"kind": "trend", "models": ["linear", "logistic"]},
    {"kind": "diffusion", "models": ["gompertz"], "quantiles": [0.3], "simulations": 1},
    {"kind": "backtest", "origins": 2},
]
# These date their rows as the series does. All other dates are the same in both series.
OWN_DATES = {"forecast", "nowcast", "hindcasts", "cleaning", "fitted", "functions"}
OWN_DATES |= {"quantiles", "simulations", "usual", "waves", "alarms"}
DATES = ("date", "origin", "start", "peak", "end")


def periods(frequency, count, *, weekday=0, last=date(2023, 12, 31)):
    """First and last days."""
    if frequency == "week":
        first = last - DAY * (7 * count + (last.weekday() - weekday) % 7)
        edges = [first + 7 * DAY * n for n in range(count + 1)]
    else:
        months = (12 * (last.year + 1) - MONTHS[frequency] * n for n in range(count, -1, -1))
        edges = [date(month // 12, month % 12 + 1, 1) for month in months]
    return [str(day) for day in edges[:-1]], [str(day - DAY) for day in edges[1:]]


def csv(days, values, heading="date"):
    return "\n".join([f"{heading},value", *map("{},{}".format, days, values)])


def outbreaks(rng, count):
    t = np.arange(count)
    peaks = (count * 0.3, count * rng.uniform(0.85, 1))
    return rng.poisson(8 + sum(400 * np.exp(-(((t - at) / 3) ** 2) / 2) for at in peaks)) + 1


def read(server, path, **query):
    reply = server.http.get(path, params=query)
    is_json = "json" in reply.headers["content-type"]
    return reply.json() if is_json else reply.text


def by_end(rows, table, end_of):
    if table not in OWN_DATES:
        return rows
    return [
        row | {name: end_of[row[name]] for name in DATES if row.get(name)}
        for row in rows
        if row.get("target") != "epiweek"
    ]


def page(server, path, series_id):
    """Its charts and words, without what names the series and its runs or quotes its own dates."""
    text = server.http.get(path).raise_for_status().text
    text = re.sub(r"\b[0-9a-f]{20}\b|>[0-9a-f]{8}<", "RUN", text.replace(series_id, "ID"))
    charts = re.findall(r'<script type="application/json">(.*?)</script>', text, re.DOTALL)
    left_out = r'<script.*?</script>|<div class="page-head".*?</nav>|\d\d:\d\d&nbsp;UTC'
    words = html.unescape(re.sub(rf"{left_out}|<[^>]*>", " ", text, flags=re.DOTALL))
    words = re.sub(r"\d{4}-\d\d-\d\d", "DAY", words)
    return [*map(json.loads, charts), *filter(None, map(str.strip, words.splitlines()))]


@pytest.mark.parametrize(
    ("seed", "frequency", "kind", "weekday"),
    [
        (1, "week", "incident", 6),
        (2, "week", "cumulative", 0),
        (3, "week", "level", 3),
        (4, "month", "incident", None),
        (5, "month", "cumulative", None),
        (6, "quarter", "incident", None),
    ],
)
def test_start_and_end_agree_everywhere(empty_server, seed, frequency, kind, weekday):
    server, rng = empty_server, np.random.default_rng(seed)
    count = int(rng.integers(40, 50)) + (120 if seed == 1 else 0)
    counts = outbreaks(rng, count)
    values = counts.cumsum() if kind == "cumulative" else counts
    firsts, lasts = periods(frequency, count, weekday=weekday)
    later = periods(frequency, 400, weekday=weekday, last=date(2028, 12, 31))
    end_of = dict(zip(*later, strict=True)) | dict(zip(firsts, lasts, strict=True))
    start, end = (server.series(None, kind, code="X", name="N") for _ in range(2))
    # The last periods are reported late, so that there is a nowcast.
    for known in range(count - 8, count + 1):
        sent = values[:known].copy()
        sent[-1] -= counts[known - 1] // 4
        server.push(start, csv(firsts, sent, "week_start" if frequency == "week" else "date"))
        server.push(end, csv(lasts, sent))
    assert [server.get(path)["dated_by"] for path in (start, end)] == ["start", "end"]

    exported = set()
    for request in RUNS:
        if kind == "level":
            request = {name: one for name, one in request.items() if name not in ("wave", "below")}
            request |= (
                {"models": ["gompertz"], "population": None} if "population" in request else {}
            )
        one, other = (server.run(path, **request) for path in (start, end))
        assert end_of[one["data_through"]] == other["data_through"]
        assert [w["code"] for w in one["warnings"]] == [w["code"] for w in other["warnings"]]
        assert list(one["tables"]) == list(other["tables"])
        for table in one["tables"]:
            ours, theirs = (server.rows(run["tables"][table]) for run in (one, other))
            assert by_end(ours, table, end_of) == theirs, (request["kind"], table)
        views = [{"target": "epiweek"}, {"format": "hubverse"}]
        views.append({"format": "dhis2", "data_element": "median:abcdefghijk"})
        for view in views if "forecast" in one["tables"] else ():
            ours, theirs = (read(server, run["tables"]["forecast"], **view) for run in (one, other))
            if "rows" in ours and isinstance(ours, dict):
                ours, theirs = ours["rows"], theirs["rows"]
            assert ours == theirs, (request["kind"], view)
            exported |= set() if "status" in ours else {view.get("format")}
        paths = [f"/series/{run['series_id']}?run={run['id']}" for run in (one, other)]
        assert page(server, paths[0], one["series_id"]) == page(
            server, paths[1], other["series_id"]
        )
    assert "dhis2" in exported
    assert ("hubverse" in exported) == (weekday == 6)

    ours, theirs = (server.rows(f"{path}/outlook")[0] for path in (start, end))
    differing = {name for name in ours if ours[name] != theirs[name]}
    assert differing == {"series_id", "run_id", "data_through"}
    ours, theirs = (read(server, f"{path}/usual").get("rows", []) for path in (start, end))
    assert by_end(ours, "usual", end_of) == theirs
    ids = [path.rpartition("/")[2] for path in (start, end)]
    assert page(server, f"/?q={ids[0]}", ids[0]) == page(server, f"/?q={ids[1]}", ids[1])


def test_a_week_dated_by_its_monday_is_that_iso_week_in_dhis2(server):
    firsts, _ = periods("week", 20, last=date(2024, 3, 11))
    assert date.fromisoformat(firsts[-1]).isocalendar() == (2024, 10, 1)
    path = server.series(csv(firsts, [50] * 20, "week_start"), "incident", code="X")
    server.run(path, kind="forecast")
    values = server.get(f"{path}/forecast", format="dhis2", data_element="median:abcdefghijk")[
        "dataValues"
    ]
    assert [one["period"] for one in values] == ["2024W11", "2024W12", "2024W13", "2024W14"]
    assert server.rows(f"{path}/outlook")[0]["period_end"] == "2024-03-17"


@pytest.mark.parametrize(("days_ago", "overdue"), [(20, False), (21, True)])
def test_a_feed_is_overdue_two_weeks_after_its_last_week_ended(server, days_ago, overdue):
    firsts = [current_day() - DAY * (days_ago + 7 * back) for back in range(5, -1, -1)]
    path = server.series(csv(firsts, range(6)), "incident", dated_by="start")
    assert server.rows(f"{path}/outlook")[0]["overdue"] == overdue


def test_months_dated_on_the_first_peak_in_the_month_of_the_most_cases(server):
    counts = [2, 8, 30, 110, 310, 480, 305, 112, 31, 9, 2]
    path = server.series(csv([f"2023-{n:02}-01" for n in range(1, 12)], counts), "incident")
    server.run(path, kind="fit", models=["logistic"])
    rows = {row["point"]: row for row in server.rows(f"{path}/inflections")}
    assert rows["inflection"]["date"] == "2023-06-15"


def test_the_dating_of_the_first_file_is_kept(server):
    firsts, _ = periods("week", 12)
    path = server.series(csv(firsts[:10], range(10), "week_start"), "incident")
    assert server.push(path, [{"date": firsts[10], "value": 3}])["dated_by"] == "start"
    contrary = server.push(path, csv(firsts[11:], [4], "week_ending"))
    assert contrary["dated_by"] == "start"
    assert [one["code"] for one in contrary["warnings"]] == ["dating_differs"]
    assert server.get(path)["dated_by_inferred"]


def test_a_header_settles_a_dating_that_was_only_assumed_and_that_can_be_undone(empty_server):
    server, (firsts, _) = empty_server, periods("week", 12)
    rows = [f"a,{day},{20 + at % 3}" for at, day in enumerate(firsts)]

    def send(heading):
        body = "\n".join([f"series,{heading},value", *rows])
        return server.http.post("/v1/imports?kind=incident&plan=[]", content=body).json()

    assert send("date")["series"][0]["dated_by"] == "end"
    before = server.run("/v1/series/a", kind="forecast")
    told = send("week_start")
    (change,) = told["series"]
    assert (change["dated_by"], change["revision"], told["updated"]) == ("start", 2, 1)
    assert [one["code"] for one in change["warnings"]] == ["meaning_changed"]
    assert server.get("/v1/series/a/forecast")["stale"]
    assert server.get(f"/v1/runs/{before['id']}")["dated_by"] == "end"
    assert send("week_start")["id"] is None
    (undone,) = server.http.post(f"/v1/imports/{told['id']}/undo").json()["series"]
    assert (undone["dated_by"], undone["revision"]) == ("end", 3)


def test_a_run_keeps_the_meaning_that_it_used(server):
    firsts, _ = periods("week", 20, weekday=6)
    path = server.series(csv(firsts, [50] * 20), "incident", code="X", plan=[{"kind": "forecast"}])
    old = server.run(path, kind="forecast")
    export = {"format": "dhis2", "data_element": "median:abcdefghijk"}
    sent = server.get(old["tables"]["forecast"], **export)
    changed = server.http.patch(path, json={"dated_by": "start"}).json()
    assert (changed["revision"], changed["dated_by_inferred"]) == (2, False)
    until(lambda: not server.get(f"{path}/forecast")["stale"])
    assert server.get(old["tables"]["forecast"], **export) == sent
    first = [
        one["dataValues"][0]["period"] for one in (sent, server.get(f"{path}/forecast", **export))
    ]
    assert first == ["2023W52", "2024SunW1"]
    assert [one["dated_by"] for one in server.get(f"{path}/revisions")["revisions"]] == [
        "start",
        "end",
    ]


@pytest.mark.parametrize(
    ("text", "query", "first"),
    [
        ("week,value\n2024-W10,1\n2024-W11,2", {}, "2024-03-04"),
        ("month,value\n2024-03,1\n2024-04,2", {}, "2024-03-01"),
        (
            csv([date(2024, 3, day) for day in range(4, 18)], range(14)),
            {"aggregate": "sum", "period": "week", "week_system": "iso"},
            "2024-03-04",
        ),
    ],
)
def test_named_periods_take_the_dating_that_is_declared(server, text, query, first):
    path = server.series(None, "incident", dated_by="start")
    stored = server.push(path, text, **query)
    assert (stored["first"], stored["points"], stored["warnings"]) == (first, 2, [])


def test_a_week_that_has_only_begun_is_passed_over_whatever_the_header(server):
    firsts = [current_day() - DAY * back for back in (16, 9, 2)]
    path = server.series(None, "incident", dated_by="start")
    stored = server.push(path, csv(firsts, [5, 6, 1]))
    assert (stored["points"], stored["warnings"][0]["code"]) == (2, "unfinished_period")


@pytest.mark.parametrize(("dated_by", "points"), [("start", 2), (None, 3)])
def test_a_total_on_the_first_waits_for_its_month_only_if_declared_so(
    empty_server, monkeypatch, dated_by, points
):
    monkeypatch.setattr("ogive.series.timing.current_day", lambda: date(2024, 3, 20))
    path = empty_server.series(None, "cumulative", dated_by=dated_by)
    stored = empty_server.push(path, csv(["2024-01-01", "2024-02-01", "2024-03-01"], [5, 9, 14]))
    assert stored["points"] == points
