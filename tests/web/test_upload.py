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


def test_a_refusal_and_a_warning_are_in_spanish_with_the_same_offers(page, complaints):
    file = b"Parte diario\nfecha;casos\n2021-05-01;1.234\n2021-05-02;-\n"
    page.goto("/upload?lang=es")
    page.locator("#file").set_input_files({"name": "sala.csv", "mimeType": "", "buffer": file})
    page.locator("[name=kind][value=incident]").check()
    page.get_by_role("button", name="Comprobar el archivo").click()
    refusal = page.locator("#preview .alert small")
    expect(refusal).to_be_visible()
    expect(refusal).to_contain_text("Fila 3, columna 'casos': '1.234' puede llevar un separador")
    offers = page.locator(".offers button")
    expect(offers).to_have_text(["Separador decimal: Punto", "Separador decimal: Coma"])
    assert "422" in complaints.pop()

    offers.last.click()
    expect(page.locator("#preview .warning small")).to_contain_text("Si significan cero")
    expect(offers).to_have_text(["Marcas de cero: -"])
    expect(page.locator("#preview")).to_contain_text("1 (encima del encabezado)")


def test_an_offer_without_a_value_leads_to_its_field(page, complaints):
    file = b"date,a,b\n2021-05-01,1,2\n"
    page.goto("/upload")
    page.locator("#file").set_input_files({"name": "two.csv", "mimeType": "", "buffer": file})
    page.get_by_role("radio", name="New counts").check()
    page.get_by_role("button", name="Check the file").click()
    offers = page.locator(".offers button")
    expect(offers).to_have_text(["Value column…", "Rows of one date: Count them as cases"])
    offers.first.click()
    expect(page.locator("[name=value_column]")).to_be_focused()
    assert "422" in complaints.pop()
