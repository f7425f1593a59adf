"""The dashboard in Chromium. Every test also fails on a console error or a request off the host."""

import csv
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.in_process import invoke
from tests.processes import until
from tests.service.samples import BROAD_STREET, daily, wave, weekly, years

SEPTEMBER = "/series/cholera-england-september"
MARKUP = '<a href="/x">x</a><img src=x></script>&amp;'


def drawn(page):
    page.wait_for_selector("body:has(.chart):not(:has(.chart:not([data-drawn])))")


def plotted(page, chart, name):
    return page.eval_on_selector(
        f"#chart-{chart} .plot", "(plot, name) => plot.data.find((t) => t.name === name).y", name
    )


def choose_file(page, name, content, kind):
    page.goto("/upload")
    page.set_input_files("#file", {"name": name, "mimeType": "text/csv", "buffer": content})
    page.get_by_label(kind).check()


def expect_refusal(complaints, status):
    """Chromium logs every error status, even one that the page handles."""
    assert f"status of {status}" in complaints.pop()


@pytest.mark.smoke
def test_upload_run_and_read_the_chart(page, demo):
    choose_file(page, "Golden Square.csv", BROAD_STREET, "New counts")
    page.get_by_label("Unit, in the plural").fill("deaths")
    page.get_by_role("button", name="Check the file").click()
    expect(page.locator("#preview")).to_contain_text(re.compile("daily.*19 Aug 1854.*30 Sep 1854"))
    assert demo.http.get("/v1/series/golden-square").status_code == 404

    page.get_by_role("button", name="Store these data").click()
    expect(page.locator("#headline")).to_contain_text("new deaths are expected in the week of 1")
    expect(page.locator("[data-watch]")).to_have_count(0)
    drawn(page)
    rows = demo.rows("/v1/series/golden-square/forecast", model="ensemble", target="incident")
    assert sum(plotted(page, "forecast", "Reported")) == 616
    assert plotted(page, "forecast", "Forecast") == [row["median"] for row in rows]

    page.get_by_label("Method").select_option("fit")
    page.get_by_text("Choose the curves").click()
    page.get_by_role("checkbox", name="Gompertz", exact=True).check()
    page.get_by_role("button", name="Start run").click()
    page.wait_for_url(re.compile(r"run=\w+#analysis"))
    drawn(page)
    (turn,) = [
        r for r in demo.rows("/v1/series/golden-square/inflections") if r["point"] == "inflection"
    ]
    label = page.locator("#chart-curves .annotation-text", has_text="Fastest growth")
    expect(label).to_contain_text(f"{int(turn['date'][-2:])} Sep 1854")


def test_a_run_is_refused_at_its_field_or_watched_and_cancelled(page, demo, complaints):
    page.goto(demo.series(wave(2400)).removeprefix("/v1"))
    page.get_by_label("Steps ahead").fill("500")
    page.get_by_role("button", name="Start run").click()
    expect(page.get_by_label("Steps ahead")).to_be_focused()
    expect(page.locator("#run-problem")).to_contain_text("reaches 28 days")
    expect_refusal(complaints, 422)

    page.get_by_label("Steps ahead").fill("")
    page.get_by_label("Method").select_option("backtest")
    page.get_by_text("Choose the curves").click()
    for box in page.get_by_role("checkbox").all():
        box.check()
    page.get_by_role("button", name="Start run").click()
    expect(page.locator("#started progress")).to_have_attribute("value", re.compile("."))
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#history")).to_contain_text("Cancelled")


def test_an_import_asks_for_what_the_file_leaves_open(page, demo, complaints):
    rows = [
        f"{place};03/04/2020;5;1" for place in ("Mérida", MARKUP.replace('"', "").replace(";", ""))
    ]
    choose_file(page, "a.csv", "\n".join(["lugar;fecha;a;b", *rows]).encode(), "Levels")
    page.get_by_label("Many series").check()
    page.get_by_label("Start of each id").fill("mx-")
    page.get_by_label("Name columns").fill("lugar")
    answers = {"value_column": "a", "date_format": "DD/MM/YYYY"}
    while answers:
        page.get_by_role("button", name="Check the file").click()
        field = page.locator("[aria-invalid]")
        expect(field).to_be_focused()
        expect_refusal(complaints, 422)
        field.fill(answers.pop(field.get_attribute("name")))
    page.get_by_role("button", name="Check the file").click()
    expect(page.locator("#preview")).to_contain_text("3 Apr 2020")
    expect(page.locator("#preview a, #preview img")).to_have_count(0)

    page.get_by_label("Unit, in the plural").fill("beds")
    expect(page.locator("#store")).to_be_hidden()
    page.get_by_role("button", name="Check the file").click()
    page.get_by_role("button", name="Store these data").click()
    expect(page.locator(".board tbody tr")).to_have_count(2)
    assert demo.get("/v1/series/mx-merida")["unit"] == "beds"


def test_switches_work_by_keyboard_and_offers_follow_them(page, demo):
    page.goto(SEPTEMBER)
    drawn(page)
    assert page.locator(".chart").evaluate_all("(all) => all.map((one) => one.id.slice(6))") == [
        *("alarms", "forecast", "waves", "hindcasts", "curves", "weights", "reproduction"),
        *("residuals", "acf", "pacf"),
    ]
    chart = page.locator("#chart-forecast")
    chart.get_by_label("New by day").focus()
    for key in ("ArrowRight", "Tab", "ArrowRight", "Tab", "ArrowRight"):
        page.keyboard.press(key)
    expect(chart.locator(".ytitle")).to_have_text("deaths per week")
    assert chart.locator(".plot").evaluate("(plot) => plot.layout.yaxis.type") == "log"
    assert len(plotted(page, "forecast", "Reported")) == 39

    api = chart.get_by_role("link", name="API URL").get_attribute("href")
    medians = [row["median"] for row in demo.rows(api)]
    assert plotted(page, "forecast", "Forecast")[1:] == medians
    with page.expect_download() as table:
        chart.get_by_role("link", name="CSV", exact=True).click()
    lines = Path(table.value.path()).read_text().splitlines()
    assert [float(row["median"]) for row in csv.DictReader(lines)] == medians
    with page.expect_download() as image:
        chart.get_by_role("button", name="Image").click()
    assert Path(image.value.path()).read_bytes().startswith(b"\x89PNG")


def test_a_phone_in_spanish_and_paper(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto("/")
    page.get_by_role("link", name="Español").click()
    for path in ("/upload", "/", SEPTEMBER):
        page.goto(path)
        if path == SEPTEMBER:
            drawn(page)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
    expect(page.locator("#headline")).to_contain_text("Se esperan")
    expect(page.locator("#chart-forecast .xaxislayer-above")).to_contain_text("ago")

    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator("#chart-forecast .main-svg").first).to_have_attribute("width", "680")
    expect(page.locator("#new-run")).to_be_hidden()
    expect(page.locator("details:not([open])")).to_have_count(0)


@pytest.mark.parametrize("kind", ["trend", "diffusion"])
def test_trends_and_diffusions_have_charts_in_which_users_text_stays_text(page, demo, kind):
    points = daily([10, 14, 21, 26, 35, 39, 47, 50, 55, 56, 59, 60])
    if kind == "diffusion":
        points = [
            point | {"value": point["value"] + shift, "path": f"{MARKUP}{shift}"}
            for shift in range(3)
            for point in points
        ]
    path = demo.series(points, "level", name=MARKUP, unit=MARKUP, tags=[MARKUP])
    demo.run(path, kind=kind)
    page.goto(path.removeprefix("/v1"))
    drawn(page)
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.locator(f"#chart-{kind} .ytitle")).to_have_text(f"Value ({MARKUP})")
    expect(page.locator(".plot a, main img")).to_have_count(0)
    assert 60 in plotted(page, kind, "Reported" if kind == "trend" else "Observed paths")


def test_pages_keep_themselves_current(page, demo):
    path = demo.series(daily([1]), "level", tags=["wall"])
    page.clock.install()
    page.goto("/?tag=wall")
    demo.push(path, daily([1, 4321]))
    page.clock.run_for(61_000)
    expect(page.locator(".latest")).to_contain_text("4,321")

    page.goto(path.removeprefix("/v1"))
    demo.push(path, daily([1, 4321, 5000, 6000, 6500]))
    demo.run(path, kind="trend")
    page.clock.run_for(61_000)
    expect(page.locator("#headline")).to_contain_text("If the fitted curves hold")


def test_a_newcomer_with_a_key_is_told_what_to_do(page, serve, sqlite_url):
    server = serve(sqlite_url, workers=0)
    key = invoke("keys", "create", "--scope", "write", database_url=sqlite_url).stdout.strip()
    assert server.http.get("/").status_code == 401
    page.goto(server.url.replace("//", f"//anyone:{key}@"))
    page.get_by_role("link", name="Upload a file").click()
    page.set_input_files("#file", {"name": "a.csv", "mimeType": "text/csv", "buffer": BROAD_STREET})
    page.get_by_label("New counts").check()
    page.get_by_role("button", name="Check the file").click()
    expect(page.locator("#store")).to_be_visible()


def test_the_api_docs_work_offline(page):
    page.goto("/docs")
    expect(page.get_by_text("/v1/forecasts").first).to_be_visible()


def test_an_alert_is_drawn_and_acknowledged_with_a_note(page, demo):
    path = demo.series(weekly(years(20, [200])), "incident", plan=[{"kind": "forecast"}])
    until(demo.is_idle)
    page.goto(path.removeprefix("/v1"))
    drawn(page)
    rows = demo.rows(f"{path}/alarms")
    assert plotted(page, "alarms", "Alarm limit") == [row["limit"] for row in rows]
    assert plotted(page, "alarms", "Alarm") == [row["observed"] for row in rows if row["alarm"]]
    page.get_by_label("Note", exact=True).fill(MARKUP)
    page.get_by_role("button", name="Acknowledge").click()
    expect(page.locator("#acknowledge q")).to_have_text(MARKUP)
    (row,) = demo.rows(f"{path}/outlook")
    assert (row["acknowledged"], demo.get(f"/v1/alerts/{row['alert']}")["note"]) == (True, MARKUP)
