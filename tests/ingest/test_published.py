"""Real files, and invented ones in the shapes that other publishers use."""

import json
from datetime import date

import numpy as np
import pytest

from tests.ingest.reading import imported, pairs, read_file, refusal, values, warnings
from tests.support import shared


@pytest.mark.parametrize(
    "name",
    [
        "jhu-confirmed-global.csv",
        "italy-dpc-national.csv",
        "spain-isciii-regions.csv",
        "france-sidep-national.csv",
    ],
)
def test_a_real_file_needs_only_its_value_column_and_rows(name):
    expected = json.loads(shared("data/as-published/expected.json").read_text("utf-8"))[name]
    reading = read_file(
        shared(f"data/as-published/{name}").read_bytes(),
        value_column=expected.get("value_column"),
        where=[f"{column}:{text}" for column, text in expected["select"].items()],
    )
    (series,) = reading.series
    found, report = list(pairs(series).items()), reading.report.model_dump()
    assert len(found) == expected["points"]
    for point, edge in ((found[0], "first"), (found[-1], "last")):
        assert point == (expected[edge]["date"], expected[edge]["value"])
    for fact in (report.keys() & expected.keys()) - {"value_column"}:
        assert report[fact] == expected[fact], fact
    if expected["kind"] == "incident":
        assert series.points.values.sum() == expected["total"]
    else:
        falls = np.flatnonzero(np.diff(series.points.values) < 0) + 1
        assert [found[at][0] for at in falls] == expected["decreases_on"]
    assert reading.warnings == []


def test_real_files_import_under_their_own_names():
    wide = imported(shared("data/as-published/jhu-confirmed-global.csv").read_bytes())
    assert len(wide) == 7
    assert {("", "Korea, South"), ("", "Taiwan*"), ("Hubei", "China")} <= wide.keys()
    data = shared("data/as-published/spain-isciii-regions.csv").read_bytes()
    reading = read_file(data, many=True, series_column=["CCAA Codigo ISO"], value_column="Casos")
    assert len(reading.series) == 19
    assert [(row.row, row.reason) for row in reading.report.passed_over] == [(762, "a note")]


def test_measurements_with_three_decimals_against_t_are_not_thousands():
    assert values(shared("data/papers/nist_danwood.csv").read_bytes())[1.309] == 2.138


def test_who():
    file = (
        "Date_reported,Country_code,Country,New_cases,Cumulative_cases\n"
        "2020-01-05,NA,Namibia,,0\n2020-01-12,NA,Namibia,3,3\n2020-01-05,NE,Niger,1,1\n"
    )
    found = imported(file, series_column=["country_code"], value_column="New_cases")
    assert found == {("NA",): {"2020-01-12": 3}, ("NE",): {"2020-01-05": 1}}


def test_ecdc_year_week():
    file = "country,weekly_count,year_week\nAustria,12,2020-09\nAustria,13,2020-10\n"
    assert values(file) == {"2020-03-01": 12, "2020-03-08": 13}
    assert warnings(file) == ["week_system_assumed"]


def test_cdc_year_and_week_columns():
    file = "Area,Current MMWR Year,MMWR WEEK,Cases\nTEXAS,2014,53,4\nTEXAS,2015,1,5\n"
    assert values(file) == {"2015-01-03": 4, "2015-01-10": 5}
    assert warnings(file) == []


def test_two_week_systems_side_by_side_need_a_choice():
    file = "ISO_YEAR,ISO_WEEK,MMWR_YEAR,MMWR_WEEK,INF_A\n2015,1,2014,53,4\n"
    assert refusal(file, "no_date_column").members["option"] == "date_column"
    assert values(file, date_column="ISO_YEAR,ISO_WEEK") == {"2015-01-04": 4}
    assert values(file, date_column="MMWR_YEAR,MMWR_WEEK") == {"2015-01-03": 4}


def test_a_latin_american_monthly_bulletin():
    file = (
        "MINISTERIO DE SALUD\n\nAÑO;MES;CASOS\n2020;ENERO;850\n2020;Febrero;1.234\nTOTAL;;2.084\n"
    )
    assert values(file.encode("cp1252")) == {"2020-01-31": 850, "2020-02-29": 1234}


def test_the_date_of_the_extract_is_not_the_date_of_the_count():
    file = "FECHA_CORTE;FECHA_RESULTADO;N\n20220101;20200306;1\n20220101;20200307;3\n"
    assert values(file) == {"2020-03-06": 1, "2020-03-07": 3}


def test_eurostat_flags():
    file = "unit,geo\\TIME_PERIOD\t2020-01 \t2020-02 \t2020-03 \nNR,AT\t12 \t13 p\t: c\n"
    assert imported(file) == {("NR,AT",): {"2020-01-31": 12, "2020-02-29": 13}}
    assert warnings(file) == ["flagged_values"]


def test_world_bank_even_where_values_look_like_years():
    file = (
        '"Data Source","World Development Indicators",\n\n"Last Updated Date","2024-01-01",\n\n'
        '"Country Name","Country Code","1960","1961","1962",\n'
        '"Aruba","ABW","","","",\n"Cuba","CUB","1990","1991","1992",\n'
    )
    expected = {"1960-12-31": 1990, "1961-12-31": 1991, "1962-12-31": 1992}
    assert values(file, where=["Country Code:CUB"]) == expected


def test_dhis2_csv():
    file = (
        "dataelement,period,orgunit,value,storedby,lastupdated\n"
        "a,202001,X,4,me,2021-01-01\na,202002,X,5,me,2021-01-02\n"
    )
    assert imported(file) == {("X",): {"2020-01-31": 4, "2020-02-29": 5}}


def test_a_column_for_each_place():
    file = "Fecha,Madrid,Cataluña,Notas\n2020-03-01,1,2,\n2020-03-02,2,,x\nTotal,3,2,\n"
    assert "value_column=*" in refusal(file, "missing_series_column", many=True).detail
    assert imported(file, value_column="*") == {
        ("Madrid",): {"2020-03-01": 1, "2020-03-02": 2},
        ("Cataluña",): {"2020-03-01": 2},
    }
    codes = imported("date,01001,28079,28080\n2020-03-01,1,2,3\n", value_column="*")
    assert list(codes) == [("01001",), ("28079",), ("28080",)]


def test_weeks_across_and_years_down():
    file = "Año,SE 1,SE 2,SE 53,Total\n2019,1,2,,3\n2020,4,5,6,15\nTotal,5,7,6,18\n"
    found = values(file, week_system="cdc")
    assert list(found.values()) == [1, 2, 4, 5, 6]
    assert {date.fromisoformat(day).strftime("%a") for day in found} == {"Sat"}
    assert found["2021-01-02"] == 6


def test_years_across_and_months_down():
    file = "Mes,2019,2020\nEnero,1,3\nFebrero,2,\nTotal,3,3\n"
    assert values(file) == {"2019-01-31": 1, "2019-02-28": 2, "2020-01-31": 3}
