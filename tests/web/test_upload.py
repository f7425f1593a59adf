import re

from playwright.sync_api import expect

from ogive.ingest import ReadOptions
from tests.support import ROOT

CASES = b"onset,age\n2021-05-01,31\n2021-05-01,8\n2021-05-03,66\n"


def test_every_reading_option_has_a_field():
    template = (ROOT / "service/ogive/web/templates/upload.html").read_text()
    assert set(ReadOptions.model_fields) <= set(re.findall(r'"(\w+)"', template))


def test_a_refusal_offers_the_option_that_settles_it(page, demo, complaints):
    page.goto("/upload")
    page.locator("#file").set_input_files({"name": "ward.csv", "mimeType": "", "buffer": CASES})
    page.get_by_role("radio", name="New counts").check()
    page.get_by_role("button", name="Check the file").click()
    page.get_by_role("button", name="Count them as cases").click()
    expect(page.locator("#preview")).to_contain_text("Points to add: 3")
    page.get_by_role("button", name="Store these data").click()
    page.wait_for_url("**/series/ward")
    points = demo.get("/v1/series/ward/observations")["observations"]
    assert [point["value"] for point in points] == [2, 0, 1]
    assert "422" in complaints.pop()
