"""Choosing columns and rows, and splitting a file into series."""

import pytest

from tests.ingest.reading import imported, read_file, refusal, values, warnings

LONG = (
    "code,Región,sub:area,date,cases,deaths\n"
    "01,Bío Bío,,2020-03-01,1,0\n1,Maule,a:b,2020-03-01,2,0\n01,Bío Bío,,2020-03-02,3,1\n"
)
WIDE = "Province,Country,Lat,3/13/20,3/14/20\n,Spain,40.4,1,2\nHubei,China,30.9,3,\n"


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (["code:01"], [1, 3]),
        (["code:1"], [2]),
        (["REGION: bio bio"], [1, 3]),
        (["sub:area:"], [1, 3]),
        (["sub:area:a:b"], [2]),
        (["code:01", "date:2020-03-02"], [3]),
        (["code:01", "date:2020-03-01", "date:2020-03-02"], [1, 3]),
    ],
)
def test_where(where, expected):
    assert list(values(LONG, value_column="cases", where=where).values()) == expected


def test_a_slip_is_answered_with_what_the_file_has():
    assert "'Maule'" in refusal(LONG, "no_rows_selected", where=["Región:Maul"]).detail
    assert "are 'cases'" in refusal(LONG, "unknown_column", value_column="casse").detail
    assert warnings(LONG, value_column="cases", where=["code:1", "code:9"]) == ["where_unmatched"]


def test_the_value_column_is_never_guessed_among_several():
    assert "'cases', 'deaths'" in refusal(LONG, "ambiguous_column").detail
    file = "date,Total,Total\n2020-03-01,1,2\n"
    refusal(file, "ambiguous_column", value_column="Total")
    assert values(file, value_column="3") == {"2020-03-01": 2}


@pytest.mark.parametrize(
    ("file", "column"),
    [
        (LONG, "Región"),
        (WIDE, "Province"),
        ("series,date,cases\nA,2020-03-01,1\nB,2020-03-02,2\n", "series"),
        ("ward,date,cases\nA,2020-03-01,1\nB,2020-03-01,\n", "ward"),
        ("date,age,cases\n2020-03-01,0,1\n2020-03-01,9,2\n2020-03-02,0,1\n2020-03-02,9,2\n", "age"),
    ],
)
def test_several_series_are_not_pushed_as_one(file, column):
    problem = refusal(file, "several_series", value_column="cases")
    assert (problem.members["column"], problem.members["option"]) == (column, "where")


def test_one_date_twice():
    file = "date,cases,deaths\n2020-03-01,1,0\n2020-03-02,2,0\n2020-03-01,{},0\n"
    assert read_file(file.format(1), value_column="cases").report.repeated_values == 1
    problem = refusal(file.format(3), "duplicate_date", value_column="cases")
    assert problem.members["rows"] == [2, 4]
    assert "1 in row 2" in problem.detail
    assert "3 in row 4" in problem.detail
    refusal("place,3/13/20,3/13/20\nA,1,2\n", "duplicate_date")


def test_an_import_keeps_codes_as_text():
    found = imported(LONG, series_column=["code", "Región"], value_column="cases")
    assert list(found) == [("01", "Bío Bío"), ("1", "Maule")]


def test_a_wide_import_is_named_by_its_columns_of_text():
    reading = read_file(WIDE, many=True)
    assert reading.report.series_columns == ["Province", "Country"]
    found = [(series.key, len(series.points), series.blank_values) for series in reading.series]
    assert found == [(("", "Spain"), 2, 0), (("Hubei", "China"), 1, 1)]
    assert imported("code,3/13/20\n01,1\n02,2\n")["02",] == {"2020-03-13": 2}


def test_date_column_is_the_first_date_of_a_wide_file():
    assert values(WIDE, where=["Country:Spain"], date_column="3/14/20") == {"2020-03-14": 2}


def test_columns_named_for_years_beside_dates_are_not_dates():
    file = "date,2018,2019,2020\n2020-03-01,1,2,3\n2020-03-02,4,5,6\n"
    assert values(file, value_column="2019") == {"2020-03-01": 2, "2020-03-02": 5}
    refusal(file, "missing_series_column", many=True)


def test_an_import_asks_for_what_names_its_series():
    problem = refusal(LONG, "missing_series_column", many=True, value_column="cases")
    assert problem.members == {"option": "series_column"}
    assert (
        refusal(WIDE, "unnamed_series", many=True, series_column=["Province"]).members["row"] == 2
    )
    refusal(f"series,t,value\n{'x' * 301},1,1\n", "name_too_long", many=True)


def test_a_series_without_values_is_left_out_and_flagged():
    file = "series,t,value\nA,1,1\nB,1,\n"
    assert list(imported(file)) == [("A",)]
    assert warnings(file, many=True) == ["empty_series"]


def test_paths_are_ordered_and_lose_their_formula_guard():
    points = read_file("t,value,path\n2,4,b\n1,3,b\n1,1,'=a\n").series[0].points
    assert points.paths.tolist() == ["=a", "b", "b"]
    assert points.values.tolist() == [1, 3, 4]
