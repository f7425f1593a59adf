"""What the pages say, read from a real server without a browser."""

import html
import json
import re
from datetime import date, timedelta

import pytest

from ogive.web.assets import PLOTLY_NAME
from ogive.web.charts import figure
from ogive.web.overview import PAGE_SIZE
from tests.processes import until
from tests.service.samples import daily, wave, weekly

EARLY = [2, 3, 5, 7, 11, 16, 25, 37, 55, 83, 124, 186]
GROWING = [12, 15, 21, 24, 31, 35, 44, 47, 55, 61, 64, 73]


def text_of(server, path, within="<main.*</main>", **query):
    response = server.http.get(path.removeprefix("/v1"), params=query)
    server.http.cookies.clear()
    assert response.status_code == 200, server.log[-3000:]
    part = re.search(within, response.text, re.DOTALL)[0]
    words = html.unescape(re.sub(r"<script.*?</script>|<[^>]*>", " ", part, flags=re.DOTALL))
    return " ".join(words.replace("\N{WORD JOINER}", "").replace("\N{EN DASH}", "-").split())


def headline(server, path, **query):
    return text_of(server, path, '<h2 class="headline".*?</h2>', **query)


def row(server, path):
    return text_of(server, "/", "<tbody>.*</tbody>", q=path.rpartition("/")[2])


def test_the_demo_lands_on_a_filled_overview(demo):
    shown = text_of(demo, "/", tag="cholera")
    assert all(words in shown for words in ("4 series", "Rising", "Falling", "Old data"))
    assert "plotly" not in demo.http.get("/").text


def test_the_overview_opens_with_counts_that_filter_it_and_follows_the_api(demo):
    def listed(**query):
        page = demo.http.get("/", params={"tag": "dengue", **query}).text
        return re.findall(r'<a href="/series/([\w-]+)"', page)

    for query in ({}, {"sort": "size"}, {"sort": "name"}, {"status": "above_usual"}):
        rows = demo.rows("/v1/outlook", tag="dengue", limit=PAGE_SIZE, **query)
        assert listed(**query) == [row["series_id"] for row in rows]
    assert listed()[:3] == ["dengue-north-lakes", "dengue-east-port", "dengue-south-plains"]
    assert listed(status="overdue") == ["dengue-south-plains", "dengue-west-hills"]
    assert listed(status="<b>", sort="<b>") == listed()
    counts = demo.get("/v1/outlook", tag="dengue")["counts"]
    shown = f"{counts['above_usual']} Above usual {counts['rising']} Rising unusually"
    assert f"{shown} 2 Overdue 0 Failed" in text_of(demo, "/", tag="dengue")


def test_a_spanish_page_has_no_english(demo):
    counts = [100 + 7 * day % 13 for day in range(58)]
    odd = demo.series(daily([*counts, 5000, 100]), "incident", plan=None, tags=["raro"])
    short = demo.series(daily([1]), "incident", plan=None, tags=["raro"])
    until(demo.is_idle)
    for path in ("/?tag=raro", odd, short):
        page = demo.http.get(path.removeprefix("/v1"), headers={"Accept-Language": "es"}).text
        page = re.sub(r"<script.*?</script>|<code>.*?</code>", "", page, flags=re.DOTALL)
        assert not re.findall(r"\b(?:the|of|and|with|is|are)\b.{30}", page), path
    assert "El recuento nuevo de 28 abr 2020" in text_of(demo, odd, lang="es")
    assert "Un pronóstico necesita al menos 3" in text_of(demo, short, lang="es")


def test_a_long_line_is_thinned_but_keeps_its_spikes_and_its_end():
    y = [float(at % 17) for at in range(50_000)]
    y[12_345] = 900.0
    trace = figure.line("", list(range(50_000)), y, {})
    assert len(trace["y"]) <= 4001
    assert trace["y"][trace["x"].index(12_345)] == 900
    assert trace["y"][-1000:] == y[-1000:]


def test_the_sentence_gives_the_forecast_and_its_95_percent_range(server):
    first = (date.today() - timedelta(40)).isoformat()
    path = server.series(daily([one["value"] for one in wave(40)], first), unit="cases")
    server.run(path, kind="forecast")
    week = server.rows(f"{path}/forecast", target="weekly")[0]
    pattern = r"About (\S+) new cases are expected next week, likely between (\S+) and (\S+)\."
    said = re.fullmatch(pattern, headline(server, path)).groups()
    median, lower, upper = (float(figure.replace(",", "")) for figure in said)
    assert median == pytest.approx(week["median"], rel=0.05)
    assert 0.9 * week["lower_95"] <= lower <= week["lower_95"]
    assert 1.1 * week["upper_95"] >= upper >= week["upper_95"]
    assert "Old data" not in row(server, path)


@pytest.mark.parametrize(
    ("points", "kind", "run", "english", "spanish"),
    [
        (
            daily(GROWING, every=7),
            "incident",
            "forecast",
            "in the week of 18-24 May 2020",
            "18-24 may",
        ),
        (daily(GROWING), "level", "forecast", "^Expect about .* on 19 Mar 2020", "19 mar 2020"),
        (daily(GROWING), "cumulative", "trend", "If .* a total of .* on 19 Mar 2020", "un total"),
        (
            [{"date": f"2020-{m:02}-01", "value": v} for m, v in enumerate(GROWING, start=1)],
            *("incident", "trend", "If .* in Jan 2021", "en ene 2021"),
        ),
        (
            [{"t": t / 2, "value": v} for t, v in enumerate(GROWING, start=1)],
            *("level", "fit", r"If .* at t = 6\.5", "en t = 6,5"),
        ),
    ],
    ids=["weekly", "level", "total", "monthly", "undated"],
)
def test_the_sentence_names_its_period_and_its_condition(demo, points, kind, run, english, spanish):
    path = demo.series(points, kind)
    demo.run(path, kind=run)
    assert re.search(english, headline(demo, path, lang="en"))
    assert spanish in headline(demo, path, lang="es")
    assert ("if the curves hold" in row(demo, path)) == english.startswith("If")


def test_a_forecast_behind_the_data_is_stale_on_both_pages(demo):
    path = demo.series(wave(25))
    demo.run(path, kind="forecast")
    assert "Stale" not in row(demo, path)
    demo.push(path, wave(26))
    assert "Stale" in row(demo, path)
    assert "It used data up to 25 Mar 2020; they now reach 26 Mar 2020" in text_of(demo, path)


def test_an_undetermined_final_size_is_not_a_number(demo):
    path = demo.series(daily(EARLY))
    demo.run(path, kind="fit", models=["logistic"])
    shown = text_of(demo, path)
    assert "The final size cannot be determined yet" in shown
    assert "K final size cannot be determined yet" in shown
    assert "Fastest growth cannot be determined yet" in shown


def test_a_determined_final_size_holds_the_truth(demo):
    path = demo.series(wave(90))
    demo.run(path, kind="gls", models=["gompertz"])
    limits = re.search(r"levels off at (\S+) to (\S+)\.", text_of(demo, path)).groups()
    lower, upper = (float(limit.replace(",", "")) for limit in limits)
    # A total of 5,000 counts has a standard deviation of 71.
    assert 4900 < lower < 5005 < upper < 5005 + 3 * 71


def test_a_curve_that_levels_off_too_soon_gives_no_final_size(demo):
    path = demo.series(wave(90))
    demo.run(path, kind="fit", models=["logistic"])
    assert "has already passed the final size" in text_of(demo, path)


def test_only_warnings_that_touch_the_forecast_light_the_sign(demo):
    counts = [100 + 7 * day % 13 for day in range(60)]
    for at, is_lit in ((20, False), (58, True)):
        path = demo.series(daily([*counts[:at], 5000, *counts[at + 1 :]]), "incident")
        assert demo.run(path, kind="forecast")["warnings"]
        assert ("warning" in row(demo, path)) == is_lit
    assert "Algunos recuentos recientes no se tomaron" in text_of(demo, path, lang="es")


def test_a_chosen_curve_does_not_replace_the_forecast(demo):
    path = demo.series(wave(40))
    demo.run(path, kind="forecast")
    fit = demo.run(path, kind="fit", models=["logistic", "gompertz"], end="2020-03-30")
    shown = text_of(demo, path, run=fit["id"], model="logistic")
    assert headline(demo, path, run=fit["id"]) == headline(demo, path)
    assert "Parameters · Logistic" in shown
    assert "This run left out the newest data" in shown


@pytest.mark.parametrize(
    "values", [[], [4], [0] * 30, [7] * 30, [-3, 1e90, -1e-90, 2, 5, 8]], ids=str
)
@pytest.mark.parametrize("kind", ["incident", "cumulative", "level"])
def test_awkward_series_have_pages(demo, values, kind):
    path = demo.series(daily(values) or None, kind)
    for run in ("fit", "trend", "diffusion", "forecast"):
        queued = demo.http.post(f"{path}/runs", json={"kind": run})
        if queued.is_success:
            demo.finished(queued.json()["id"])
        assert not re.search(r"\b(nan|inf|None)\b", row(demo, path) + text_of(demo, path))


def test_results_of_a_series_that_has_changed_shape_still_have_a_page(demo):
    path = demo.series(wave(40))
    for kind in ("forecast", "fit"):
        demo.run(path, kind=kind)
    demo.http.put(path, json={"kind": "level", "plan": []}).raise_for_status()
    assert "Stale" in text_of(demo, path)
    demo.run(path, kind="trend")
    demo.push(path, [point | {"path": "other"} for point in wave(5)])
    assert "Stale" in text_of(demo, path)
    assert "2 paths" in row(demo, path)


def test_a_deflated_projection_is_compared_in_its_own_money(demo):
    prices = demo.series(daily([1.0] * 11 + [2.0]), "level").rpartition("/")[2]
    path = demo.series(daily(GROWING), "level", unit="pesos")
    demo.run(path, kind="trend", models=["linear"], deflator=prices, index_base=1)
    assert "pesos in constant money" in headline(demo, path)
    assert "Last value: 36.5" in row(demo, path)


def test_search_tags_and_paging(server):
    names = [f"Town {number:02}" for number in range(PAGE_SIZE + 2)]
    body = "series,date,value\n" + "".join(f"{name},2020-03-01,1\n" for name in names)
    query = {"kind": "level", "series_column": "series", "prefix": "paged-", "tag": "a&b"}
    server.http.post("/v1/imports", params=query, content=body).raise_for_status()

    def listed(**query):
        return re.findall(r"Town \d\d", text_of(server, "/", tag="a&b", **query))

    assert listed() == listed(page="x") == names[:PAGE_SIZE]
    assert listed(page=2) == listed(page=99) == names[PAGE_SIZE:]
    assert listed(q="tOwn 1") == names[10:20]
    assert listed(q="%") == []
    assert 'href="?tag=a%26b&amp;page=2"' in server.http.get("/?tag=a%26b").text


def test_what_does_not_exist_is_an_html_404(demo):
    other = demo.get("/v1/series/cholera-england-july/runs")["runs"][0]["id"]
    for path in (
        "/series/<b>",
        "/series/cholera-broad-street?run=<b>",
        f"/series/cholera-broad-street?run={other}",
    ):
        response = demo.http.get(path)
        assert (response.status_code, response.headers["content-type"][:9]) == (404, "text/html")
        assert "<b>" not in response.text


def test_pages_allow_no_inline_script_and_stay_out_of_the_api(demo):
    for path in ("/", "/upload", "/series/cholera-broad-street"):
        assert "script-src 'self';" in demo.http.get(path).headers["content-security-policy"]
    assert not {"/", "/upload", "/static/{name}"} & set(demo.get("/openapi.json")["paths"])


def test_assets_are_compressed_and_cached(demo):
    plotly = demo.http.head(f"/static/{PLOTLY_NAME}").headers
    assert plotly["content-encoding"] == "gzip"
    assert "immutable" in plotly["cache-control"]
    known = {"If-None-Match": demo.http.get("/static/base.css").headers["etag"]}
    assert demo.http.get("/static/base.css", headers=known).status_code == 304
    assert demo.http.get("/static/pages.py").status_code == 404


def test_a_district_shows_its_nowcast_season_and_wave_as_the_api_gives_them(demo):
    path = "/v1/series/dengue-east-port"
    shown, (outlook,) = text_of(demo, path), demo.rows(f"{path}/outlook")
    assert f"Last week is about 60% complete: {outlook['reported']:.0f} reported" in shown
    assert f"{outlook['usual_lower']:.0f} to {outlook['usual_upper']:.0f}" in shown
    assert f"this wave has peaked is {outlook['chance_peaked']:.0%}" in shown
    remaining = demo.rows(f"{path}/wave_forecast")[0]
    assert ("too wide a range to plan on" in shown) == remaining["too_wide"]

    page = demo.http.get(path.removeprefix("/v1")).text
    views = json.loads(re.search(r'id="chart-forecast".*?json">(.*?)</script', page, re.DOTALL)[1])
    late = next(trace for trace in views[0]["data"] if trace["name"] == "Still to be reported")
    assert late["base"][-1] == outlook["reported"]
    assert late["base"][-1] + late["y"][-1] == outlook["completed"]
    assert '<details id="analysis" class="folded" >' in page


def test_a_page_leads_with_what_has_happened(demo):
    jump = demo.series(weekly([2] * 60 + [100]), "incident", unit="cases", plan=None)
    doubling = demo.series(weekly([5 * 2**week for week in range(8)]), "incident", plan=None)
    until(demo.is_idle)
    shown = text_of(demo, jump)
    reason = "100 cases against about 2 expected; first week"
    assert (
        shown.index(reason) < shown.index("rose from about 2 to 100") < shown.index("are expected")
    )
    assert reason in row(demo, jump)
    assert not re.search("Falling|to fall", shown + row(demo, jump))
    assert "Rising Doubling every 7 days over the last 8 weeks: +99% a week" in text_of(
        demo, doubling
    )
    assert "Forecast to rise" in row(demo, doubling)


def test_the_demo_has_a_cluster_a_rare_disease_and_a_silent_district(demo):
    reasons = {one["series_id"]: one["reason"] for one in demo.get("/v1/alerts")["alerts"]}
    assert reasons["dengue-north-lakes"] == reasons["polio-south-port"] == "above_expected"
    assert reasons["dengue-south-plains"] == "below_expected"
