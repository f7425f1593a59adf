"""Files that could be read as something plausible and wrong, and what they leave out."""

import io
import json
import sys
import zipfile
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from tests.ingest.reading import imported, read_file, refusal, values, warnings, workbook


@pytest.mark.parametrize(
    "heading",
    ["Epi. Week (a)", "MorbidityWeek", "semanas_epidemiologicas", "week_of_onset", "Weeks", "EW"],
)
def test_a_column_of_weeks_is_used_however_it_is_named(heading):
    file = f"Year,{heading},Cases\n2022.0,7.0,31\n"
    assert values(file, week_system="cdc") == {"2022-02-19": 31}
    assert values(file, week_system="cdc", date_column=f"Year,{heading}") == {"2022-02-19": 31}
    assert warnings(file, date_column="Year", value_column="Cases") == ["column_passed_over"]


def test_a_finer_period_beside_the_dates_needs_a_choice():
    problem = refusal("date,week,cases\n2022-02,7,31\n", "ambiguous_column")
    assert problem.members == {"column": "week", "option": "date_column"}
    assert values("year,cases_this_week\n2022,7\n") == {"2022-12-31": 7}


def test_small_numbers_are_not_months_just_because_they_could_be():
    file, options = "year,minggu,cases\n2022,7,31\n", {"date_column": "year,minggu"}
    assert refusal(file, "ambiguous_date", **options).members["option"] == "date_format"
    assert values(file, date_format="month", **options) == {"2022-07-31": 31}
    assert values(file, week_system="iso", **options) == {"2022-02-20": 31}


@pytest.mark.parametrize(
    "option",
    [
        {"week_system": "cdc"},
        {"date_format": "mdy"},
        {"year": "2020"},
        {"date": "2020-01-01"},
        {"calendar": "buddhist"},
        {"sheet": "2"},
        {"member": "a.csv"},
    ],
)
def test_an_option_with_no_effect_is_flagged(option):
    reading = read_file("date,cases\n2022-02-07,31\n", **option)
    ((name, _),) = option.items()
    assert [(one.code, name in one.message) for one in reading.warnings] == [
        ("option_unused", True)
    ]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("age", 40), ("Edad en años", 40), ("case_id", 7), ("patient", 7), ("stamp", 20220207)],
)
def test_ages_ids_and_dates_are_not_values(heading, cell):
    file = f"onset,{heading}\n2022-02-07,{cell}\n"
    refusal(file, "no_value_column")
    assert values(file, value_column=heading) == {"2022-02-07": cell}


def test_a_column_for_each_series_leaves_out_the_dates_written_as_numbers():
    file = "month,key,Age 0-14,Age 15+\nFeb 2022,202202,1,2\nMar 2022,202203,3,4\n"
    assert list(imported(file, value_column="*")) == [("Age 0-14",), ("Age 15+",)]


def test_two_columns_with_one_name_are_not_merged():
    file = "date,Port,Hill,Port\n2022-02-07,1,2,\n2022-02-08,,3,4\n"
    assert (
        "Columns 2 and 4" in refusal(file, "ambiguous_column", many=True, value_column="*").detail
    )


def test_a_season_gives_each_week_or_month_its_year():
    weeks = "season,week,cases\n2021-22,52,1\n2021-22,1,2\n"
    assert values(weeks, week_system="cdc") == {"2022-01-01": 1, "2022-01-08": 2}
    refusal("season,week,cases\n2021-22,30,1\n", "bad_date", week_system="cdc")
    refusal("season,cases\n2021-22,1\n", "bad_date", week_system="cdc")
    months = "Year,Nov,Dec,Jan\n2021/2022,1,2,3\n"
    assert list(values(months)) == ["2021-11-30", "2021-12-31", "2022-01-31"]


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("Year,Nov,Dec,Jan\n2021,1,2,3\n", {}),
        ("year,month,cases\n2021,11,1\n2021,12,2\n2021,1,3\n", {}),
        ("place,Nov,Dec,Jan\nPort,1,2,3\n", {"year": "2021"}),
        ("date,cases\n30/11,1\n31/12,2\n31/01,3\n", {"year": "2021"}),
    ],
)
def test_months_that_wrap_round_under_one_year_are_refused_until_it_is_a_season(file, options):
    assert refusal(file, "ambiguous_date", **options).members["option"] == "year"
    assert list(values(file, year="2021-22")) == ["2021-11-30", "2021-12-31", "2022-01-31"]


def test_years_in_any_order_do_not_wrap():
    assert len(values("year,month,cases\n2022,2,1\n2022,1,1\n2021,12,1\n2021,11,1\n")) == 4
    assert len(values("year,month,cases\n2021,12,1\n2021,1,1\n")) == 2
    file = "series,year,month,cases\nA,2021,11,1\nA,2021,12,1\nB,2021,1,1\nB,2021,2,1\n"
    assert len(imported(file)) == 2


@pytest.mark.parametrize(
    ("file", "day"),
    [
        ("place,Week 6,Week 7,Week 8\nPort,,,4\n", "2022-02-27"),
        ("week,cases\n52,\n8,4\n9,\n7,\n", "2022-02-27"),
        ("month,cases\nFeb,4\n", "2022-02-28"),
        ("date,cases\n27/02,4\n", "2022-02-27"),
        ("date,cases\n27-Feb,4\n", "2022-02-27"),
    ],
)
def test_a_missing_year_is_asked_for_and_taken(file, day):
    with pytest.raises(Exception, match="year") as caught:
        values(file)
    assert caught.value.members["option"] == "year"
    assert values(file, year="2022", week_system="iso") == {day: 4}


def test_a_missing_date_is_asked_for_and_taken():
    file = "series,updated,cases\nPort,,4\n"
    assert refusal("series,cases\nPort,4\n", "no_date_column").members["option"] == "date"
    assert imported(file, date="2022-W08", value_column="cases") == {("Port",): {"2022-02-27": 4}}
    assert refusal(file, "bad_option", date="01/02/2022", value_column="cases").members == {
        "option": "date"
    }


def test_rows_can_be_left_out():
    file = "date,cases\n2022-02-07,4\nunknown,3\n,2\n2022-02-08,5\n"
    expected = {"2022-02-07": 4, "2022-02-08": 5}
    assert values(file, where_not=["date:unknown", "date:"]) == expected
    (notice,) = read_file(file, missing=["unknown", ""]).warnings
    assert (notice.code, "a count of 5" in notice.message) == ("undated_value", True)


@pytest.mark.parametrize("text", ["29/02/2567", "2567-02-29", "25670229", "29 Feb 2567"])
def test_buddhist_years(text):
    assert values(f"date,cases\n{text},4\n", calendar="buddhist") == {"2024-02-29": 4}


def test_years_that_may_be_buddhist():
    assert values("date,cases\n13/2/66,4\n", calendar="buddhist") == {"2023-02-13": 4}
    assert values("year,month,cases\n2566,2,4\n", calendar="buddhist") == {"2023-02-28": 4}
    assert refusal("date,cases\n13/02/2566,4\n", "bad_date").members["option"] == "calendar"
    assert "out of range" in refusal("date,cases\n13/02/2202,4\n", "bad_date").detail
    assert warnings("date,cases\n13/2/69,4\n") == ["century_assumed"]


@pytest.mark.parametrize("text", ["W8 2022-02-21 - 2022-02-27", "2022-02-21-2022-02-27"])
def test_a_range_is_dated_by_its_end(text):
    assert values(f"period,cases\n{text},4\n") == {"2022-02-27": 4}


def test_elapsed_time_is_in_hours():
    expected = {0: 1, 0.25: 2, 26.5: 3}
    assert values("Time,OD\n0:00:00,1\n0:15:00,2\n26:30:00,3\n") == expected
    rows = [[timedelta(hours=hours), value] for hours, value in expected.items()]
    assert values(workbook(Plate=[["Time", "OD"], *rows])) == expected


def dhis2(*periods):
    return "dataelement,period,orgunit,value\n" + "".join(f"e,{one},X,1\n" for one in periods)


@pytest.mark.parametrize(
    ("period", "last_day"),
    [
        ("2020Nov", "2020-10-31"),
        ("2020Feb", "2021-01-31"),
        ("2020Aug", "2021-07-31"),
        ("2020Sep", "2021-08-31"),
        ("2020Oct", "2021-09-30"),
        ("2020AprilS1", "2020-09-30"),
        ("2020AprilS2", "2021-03-31"),
        ("2020NovQ1", "2020-01-31"),
        ("2020NovQ4", "2020-10-31"),
        ("2020NovS1", "2020-04-30"),
        ("2020FriW1", "2020-01-09"),
    ],
)
def test_dhis2_periods(period, last_day):
    assert values(dhis2(period)) == {last_day: 1}


def test_months_written_like_financial_years_are_months_elsewhere():
    assert values("date,cases\n2020Sep,1\n") == {"2020-09-30": 1}
    assert list(values("date,cases\n2020Oct,1\n2020Nov,2\n")) == ["2020-10-31", "2020-11-30"]


def test_dhis2_omits_zeros_and_keeps_deleted_rows():
    file = "period,orgunit,value,deleted\n2022W1,X,1,false\n2022W2,X,9,true\n2022W3,X,2,false\n"
    assert list(values(file).values()) == [1, 2]
    (notice,) = read_file(file).warnings
    assert (notice.code, "absent=zero" in notice.message) == ("zeros_omitted", True)
    assert list(values(file, absent="zero").values()) == [1, 0, 2]
    assert warnings(file, absent="missing") == []


def test_a_dhis2_pivot_table():
    file = (
        "periodid,periodname,periodcode,perioddescription,Port\n"
        "2022W8,W8 2022-02-21 - 2022-02-27,2022W8,,4\n"
    )
    assert imported(file, value_column="*") == {("Port",): {"2022-02-27": 4}}
    file = "periodid,periodname,periodcode,perioddescription,Port\n202202,February 2022,202202,,4\n"
    assert imported(file, value_column="*") == {("Port",): {"2022-02-28": 4}}
    assert warnings(file, many=True, value_column="*") == ["zeros_omitted"]


def test_dhis2_names_come_from_its_metadata():
    document = {
        "headers": [{"name": name} for name in ("pe", "ou", "value")],
        "metaData": {"items": {"Xy1": {"name": "Port District"}}},
        "rows": [["2022W8", "Xy1", "4"], ["2022W8", "Xy2", "5"]],
    }
    found = read_file(json.dumps(document), many=True).series
    assert [(one.key, one.name) for one in found] == [(("Xy1",), "Port District"), (("Xy2",), None)]


@pytest.mark.parametrize(
    "document", [{}, {"dataValues": []}, {"headers": [{"name": "pe"}, {"name": "ou"}], "rows": []}]
)
def test_an_empty_reply_is_said_to_be_empty(document):
    assert "empty" in refusal(json.dumps(document), "no_observations", many=True).detail


def archive(*names):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as zipped:
        for value, name in enumerate(names):
            zipped.writestr(name, f"date,cases\n2022-02-07,{value}\n")
    return stream.getvalue()


def test_a_zip_as_downloaded():
    reading = read_file(archive("guide.pdf", "README.txt", "Metadata_x.csv", "out/counts.csv"))
    assert (reading.report.member, reading.series[0].points.values[0]) == ("out/counts.csv", 3)
    two = archive("a/2021.csv", "a/2022.csv")
    assert refusal(two, "unsupported_format").members == {"option": "member"}
    assert values(two, member="2022.CSV") == {"2022-02-07": 1}
    refusal(two, "unsupported_format", member="2023.csv")


def parquet(**columns):
    arrow, stream = pytest.importorskip("pyarrow"), io.BytesIO()
    pytest.importorskip("pyarrow.parquet").write_table(arrow.table(columns), stream)
    return stream.getvalue()


@pytest.mark.parametrize("day", [date(2022, 2, 7), datetime(2022, 2, 7, 8, 30), "07 Feb 2022"])
@pytest.mark.parametrize("value", [4, 1.234, Decimal("1.234")])
def test_parquet(day, value):
    file = parquet(date=[day, None], cases=[value, None])
    assert values(file) == {"2022-02-07": float(value)}


def test_parquet_that_cannot_be_read(monkeypatch):
    file = parquet(date=["2022-02-07", "soon", "2022-02-09"], cases=[1, 2, 3])
    assert refusal(file, "bad_date").members["row"] == 2
    refusal(file[:-20], "damaged_file")
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert "ogive[parquet]" in refusal(file, "unsupported_format").detail
