"""Strata, lists of cases, totals, and zeros that a file leaves out."""

from datetime import date, timedelta

import pytest

from ogive.errors import InvalidInput
from ogive.ingest import ReadOptions
from tests.ingest.reading import imported, read_file, refusal, values, warnings

STRATA = (
    "series,sex,date,cases\n"
    "Hill,F,2021-05-03,2\nHill,M,2021-05-03,2\nHill,F,2021-05-04,5\nPort,M,2021-05-03,1\n"
    "Port,F,2021-05-04,3\nPort,M,2021-05-04,4\n"
)
CASES = (
    "series,onset,age\n"
    "Hill,2021-05-01,31\nHill,2021-05-01,31\nHill,,8\nPort,2021-05-02,66\nHill,2021-05-04,5\n"
)


def counts(found):
    return {key[0]: list(series.values()) for key, series in found.items()}


@pytest.mark.parametrize(
    ("rows", "code", "column"),
    [
        ("2021-05-03,2,F\n2021-05-03,2,M\n", "several_series", "group"),
        ("2021-05-03,2,10\n2021-05-03,2,20\n", "duplicate_date", "group"),
        ("2021-05-03 08:00,2,F\n2021-05-03 20:00,2,F\n", "duplicate_date", "date"),
    ],
)
def test_rows_that_differ_anywhere_are_not_repeats(rows, code, column):
    file = "date,value,group\n" + rows
    problem = refusal(file, code)
    assert problem.members["column"] == column
    assert "aggregate=sum" in problem.detail
    assert values(file, aggregate="sum") == {"2021-05-03": 4}


def test_strata_are_added_and_totalled():
    found = imported(STRATA, aggregate="sum", total="Country")
    assert counts(found) == {"Hill": [4, 5], "Port": [1, 7], "Country": [5, 12]}
    assert values(STRATA, aggregate="sum") == found["Country",]
    assert warnings(STRATA, many=True, aggregate="sum", total="Country") == []
    refusal(STRATA, "bad_option", many=True, aggregate="sum", total="hill")


def test_a_wide_table_of_strata():
    file = "place,sex,5/13/21,5/14/21\nHill,F,1,2\nHill,M,3,4\n"
    found = imported(file, series_column=["place"], aggregate="sum")
    assert found == {("Hill",): {"2021-05-13": 4, "2021-05-14": 6}}
    refusal("place,5/13/21,5/13/21\nHill,1,1\n", "duplicate_date", aggregate="sum")
    refusal(file, "bad_option", aggregate="count")


@pytest.mark.parametrize("label", ["Total", "All ages", "Ambos sexos", "00+"])
def test_strata_beside_their_own_total_are_refused(label):
    file = "date,group,value\n" + "".join(
        f"2021-05-0{day},{group},{value}\n"
        for day in (1, 2)
        for group, value in (("young", 4 * day), ("old", 9), (label, 4 * day + 9))
    )
    problem = refusal(file, "total_among_strata", aggregate="sum")
    assert (problem.members["row"], problem.members["option"]) == (4, "where_not")
    assert list(values(file, aggregate="sum", where_not=[f"group:{label}"]).values()) == [13, 17]
    options = {"series_column": ["group"], "total": "Sum"}
    assert counts(imported(file, **options))["Sum"] == [13, 17]
    assert warnings(file, many=True, **options) == ["total_left_out"]


def test_different_indicators_are_never_added():
    file = "date,indicator,value\n2021-05-01,cases,9\n2021-05-01,deaths,1\n"
    assert "aggregate" not in refusal(file, "several_series", aggregate="sum").detail


def test_a_sum_that_lacks_a_part_says_so():
    file = "series,date,value\nA,2021-05-01,1\nB,2021-05-01,2\nA,2021-05-02,3\nB,2021-05-02,\n"
    assert warnings(file, aggregate="sum") == ["partial_sum"]
    assert warnings(file, many=True, total="All") == ["partial_sum"]
    assert warnings(file, many=True, total="All", zero=[""]) == []


def test_cases_are_counted_with_zeros_over_the_whole_file():
    assert "aggregate=count" in refusal(CASES, "no_value_column", many=True).detail
    assert counts(imported(CASES, aggregate="count")) == {
        "Hill": [2, 0, 0, 1],
        "Port": [0, 1, 0, 0],
    }
    (notice,) = read_file(CASES, aggregate="count").warnings
    assert (notice.code, notice.message[:5]) == ("undated_value", "Row 4")
    assert list(values(CASES, aggregate="count", through="2021-05-06").values()) == [
        2,
        1,
        0,
        1,
        0,
        0,
    ]


@pytest.mark.parametrize("heading", ["onset\n", "Cases\nonset\n", ""])
def test_a_list_of_dates_alone(heading):
    found = values(f"{heading}2021-05-01\n2021-05-03\n2021-05-01\n", aggregate="count")
    assert found == {"2021-05-01": 2, "2021-05-02": 0, "2021-05-03": 1}


def test_a_case_with_nothing_but_its_place_is_reported_as_undated():
    file = "place,onset,age\nHill,2021-05-01,3\nHill,,\nHill,2021-05-02,4\nSource: wards,,\n"
    assert warnings(file, aggregate="count") == ["undated_value"]
    file = "year,week,age\n2021,5,3\n2021,,4\n2021,NA,4\n2021,7,9\n"
    assert list(values(file, aggregate="count", week_system="iso").values()) == [1, 0, 1]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"period": "week", "week_system": "iso"}, {"2021-05-02": 3, "2021-05-09": 1}),
        ({"period": "week", "week_system": "cdc"}, {"2021-05-01": 2, "2021-05-08": 2}),
        ({"period": "month"}, {"2021-05-31": 4}),
    ],
)
def test_dates_are_gathered_into_periods(options, expected):
    assert values(CASES, aggregate="count", **options) == expected
    assert "partial_period" in warnings(CASES, aggregate="count", **options)


def test_a_period_that_goes_on_after_through_is_passed_over():
    options = {"aggregate": "count", "period": "week", "week_system": "iso"}
    assert values(CASES, through="2021-05-05", **options) == {"2021-05-02": 3}
    assert list(values(CASES, through="2021-05-20", **options).values()) == [3, 1, 0]


def test_a_mistyped_year_is_flagged_and_brings_no_decades_of_zeros():
    days = [date(2021, 5, 1) + timedelta(2 * step) for step in range(6)]
    file = "onset,age\n1921-05-03,4\n" + "".join(f"{day},4\n" for day in days)
    assert len(values(file, aggregate="count")) == 1 + 11
    assert warnings(file, aggregate="count") == ["distant_date"]


def test_many_cases_lose_their_ids_and_times_of_day_but_not_their_count():
    rows = (
        f"id{at},P{at % 3},2021-05-{1 + at % 7:02}T{at % 24:02}:{at % 60:02}:{at % 59:02},N{at}\n"
        for at in range(10_500)
    )
    found = imported(2 * ("case,series,onset,name\n" + "".join(rows)), aggregate="count")
    assert counts(found) == {f"P{place}": [1000] * 7 for place in range(3)}


@pytest.mark.parametrize("text", ["-", "", "nil"])
def test_a_text_that_means_zero(text):
    long = f"date,value\n2021-05-01,3\n2021-05-02,{text}\n2021-05-03,NA\n"
    assert values(long, zero=[text]) == {"2021-05-01": 3, "2021-05-02": 0}
    wide = f"place,5/13/21,5/14/21\nHill,1,{text}\nPort,{text},{text}\n"
    assert counts(imported(wide, zero=[text])) == {"Hill": [1, 0], "Port": [0, 0]}
    crossed = f"week,2020,2021\n52,1,{text}\n53,2,{text}\n"
    found = values(crossed, zero=[text], week_system="iso")
    assert found == {"2020-12-27": 1, "2021-01-03": 2, "2022-01-02": 0}


@pytest.mark.parametrize(
    ("dates", "filled"),
    [
        (("2021-W01", "2021-W02", "2021-W04"), "2021-01-24"),
        (("2021-01", "2021-03", "2021-04"), "2021-02-28"),
        (("2021-01-01", "2021-03-01", "2021-04-01"), "2021-02-01"),
        (("2021-01-02", "2021-01-09", "2021-01-23"), "2021-01-16"),
    ],
)
def test_absent_periods_are_zero_and_blank_ones_stay_missing(dates, filled):
    file = "series,date,value\nA,{},1\nA,{},\nB,{},2\n".format(*dates)
    found = imported(file, absent="zero")
    assert found["A",][filled] == 0
    assert (len(found["A",]), list(found["B",].values())) == (3, [0, 0, 0, 2])


@pytest.mark.parametrize(
    ("options", "option"),
    [
        ({"period": "week"}, "period"),
        ({"through": "2021-06-01"}, "through"),
        ({"total": "All"}, "total"),
        ({"aggregate": "count", "value_column": "value"}, "value_column"),
        ({"aggregate": "sum", "period": "week"}, "period"),
        ({"date": "2021-05-01", "date_column": "date"}, "date"),
    ],
)
def test_options_that_cannot_apply_are_refused(options, option):
    assert refusal("date,value\n2021-05,1\n", "bad_option", **options).members["option"] == option


@pytest.mark.parametrize(
    "options", [{"aggregate": "count"}, {"aggregate": "sum", "period": "week"}, {"absent": "zero"}]
)
def test_running_totals_are_not_counted_gathered_or_zeroed(options):
    ReadOptions(**options).check_kind("incident")
    with pytest.raises(InvalidInput, match="cumulative"):
        ReadOptions(**options).check_kind("cumulative")


def test_restated_counts_are_not_added_in_silence():
    file = "date,known,value\n" + "".join(
        f"2021-05-01,2021-05-0{day},{value}\n" for day, value in ((2, 5), (3, 8), (4, 9))
    )
    assert "report_date_column" in refusal(file, "duplicate_date").detail
    assert values(file, report_date_column="known") == {"2021-05-01": 9}
    assert warnings(file, report_date_column="known", aggregate="sum") == ["looks_restated"]


def test_an_undated_first_case_is_not_taken_for_the_header():
    reading = read_file("place,onset\nHill,NA\nHill,2021-05-01\n", aggregate="count")
    assert (reading.report.header_row, reading.warnings[0].code) == (1, "undated_value")


def test_counting_rows_that_hold_counts_is_flagged():
    assert warnings(STRATA, aggregate="count") == ["column_passed_over"]
