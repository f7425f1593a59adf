"""The header `Ogive-Language`."""

from tests.service.samples import QUICK, daily, on_sqlite

SPANISH = {"Ogive-Language": "es"}
DASHED = "series,date,value\nA,2021-05-01,1\nA,2021-05-02,-\n"


@on_sqlite
def test_a_refusal_gains_its_words_and_offers_only_on_request(server):
    def refused(headers):
        path, file = "/v1/series/s/observations", "date,value\n03/04/2020,1\n"
        return server.http.post(path, content=file, headers=headers).json()

    plain, english, spanish = map(refused, ({}, {"Ogive-Language": "en"}, SPANISH))
    offers = [{"option": "date_format", "value": None}]
    assert english.pop("localized") == {"message": plain["detail"], "offers": offers}
    assert spanish.pop("localized") == {
        "message": "Fila 2, columna 'date': '03/04/2020' se puede leer con el día primero o con el "
        "mes primero, y las demás fechas no lo aclaran. Indique `date_format`: dmy o mdy.",
        "offers": offers,
    }
    assert plain == english == spanish == refused({"Accept-Language": "es"})


@on_sqlite
def test_refusals_of_routes_and_bodies_are_translated_too(server):
    lost = server.http.get("/v1/nowhere", headers=SPANISH).json()
    assert (lost["status"], lost["title"]) == (404, "Not found")
    assert lost["localized"]["message"].endswith("Consulte /docs.")
    declared = {"kind": "level", "plan": [{"kind": "fit", "as_of": 1}], "colour": 1}
    wrong = server.http.put("/v1/series/s", json=declared, headers=SPANISH).json()
    assert "plan/0: un plan sigue los datos más recientes" in wrong["localized"]["message"]
    assert "colour: este nombre no se admite aquí." in wrong["localized"]["message"]


@on_sqlite
def test_warnings_of_pushes_and_imports_gain_the_same(server):
    query = {"kind": "level", "dry_run": True}
    for path in ("/v1/series/s/observations", "/v1/imports"):
        plain, spanish = (
            server.http.post(path, params=query, content=DASHED, headers=headers).json()
            for headers in ({}, SPANISH)
        )
        assert spanish["warnings"][0].pop("localized") == {
            "message": "Los guiones se leyeron como datos ausentes. Si significan cero, indique "
            "`zero=-`.",
            "offers": [{"option": "zero", "value": "-"}],
        }
        assert spanish == plain


@on_sqlite
def test_a_failed_run_gains_its_cause(server):
    run = server.finished(server.submit(server.series(daily([0] * 30)), **QUICK))
    asked = server.http.get(f"/v1/runs/{run['id']}", headers={"Ogive-Language": "en"}).json()
    assert asked["error"].pop("localized")["message"] == run["error"]["detail"]
    assert asked == run


@on_sqlite
def test_a_dashboard_reads_the_warnings_of_tables_and_the_outlook_in_its_language(server):
    path = server.series(daily([5, 7, 6, 8, 7]), "incident")
    run = server.run(path, kind="forecast")
    for url in (f"{path}/forecast", run["tables"]["forecast"], f"{path}/outlook"):
        # The plain reply is cached first, and must not answer for the Spanish one.
        plain = server.http.get(url)
        revalidating = SPANISH | {"If-None-Match": plain.headers.get("etag", "")}
        spanish = server.http.get(url, headers=revalidating).json()
        said = {one["code"]: one.pop("localized")["message"] for one in spanish["warnings"]}
        assert said["short_history"].startswith("Solo hay 5 recuentos nuevos, en 5 días.")
        assert spanish == plain.json() == server.get(url)
