from datetime import date, timedelta

import pytest
from epiweeks import Year

from tests.ingest.reading import read_file, refusal, values, warnings


def column(*texts, heading="date"):
    return f"{heading};value\n" + "".join(f"{text};{at}\n" for at, text in enumerate(texts, 1))


@pytest.mark.parametrize(
    "text",
    [
        *("2020-03-13", "2020/3/13", "2020.03.13", "20200313", "2020年3月13日", "X2020.03.13"),
        *("13/03/2020", "3/13/20", "13.03.2020", "13-3-20", "13. 3. 2020"),
        *("13 Mar 2020", "13-MAR-20", "13mar2020", "March 13, 2020", "Friday, March 13th, 2020"),
        *("13 de marzo de 2020", "VIERNES 13 DE MARZO DEL 2020", "13-mar.-2020", "13 mars 2020"),
        *("2020-03-13T18:00:00", "2020-03-13 23:59:59.5-05:00", "2020-03-13T00:00Z"),
        *("3/13/2020 5:00 PM", "13/03/2020 12:00:00 a. m.", "Fri, 13 Mar 2020 10:00:00 GMT"),
        *("43903", "43903.75", "1584057600", "1584057600000", "2020-W11-5"),
        *("07/03/2020 - 13/03/2020", "2020-03-07/2020-03-13"),
    ],
)
def test_ways_to_write_a_day(text):
    assert values(column(text)) == {"2020-03-13": 1}


@pytest.mark.parametrize(
    ("text", "last_day", "frequency"),
    [
        *((text, "2020-02-29", "month") for text in ("2020-02", "202002", "2020M02", "02/2020")),
        *((text, "2020-02-29", "month") for text in ("Feb 2020", "FEBRERO DE 2020", "2020-Feb")),
        *((text, "2020-06-30", "quarter") for text in ("2020Q2", "2020-T2", "Q2 2020", "2T2020")),
        ("2020", "2020-12-31", "year"),
        ("2020April", "2021-03-31", "year"),
        ("2020S1", "2020-06-30", "irregular"),
        ("202002B", "2020-04-30", "irregular"),
        ("2020BiW2", "2020-01-26", "irregular"),
        ("2020-W53", "2021-01-03", "week"),
        ("2020W1", "2020-01-05", "week"),
        ("2020SunW1", "2020-01-04", "week"),
        ("2020WedW1", "2020-01-07", "week"),
    ],
)
def test_a_period_is_dated_by_its_last_day(text, last_day, frequency):
    assert values(column(text)) == {last_day: 1}
    assert read_file(column(text)).series[0].frequency == frequency


@pytest.mark.parametrize("system", ["iso", "cdc"])
def test_weeks_agree_with_epiweeks(system):
    weeks = [week for year in range(1995, 2035) for week in Year(year, system).iterweeks()]
    file = "year,week,cases\n" + "".join(f"{week.year},{week.week},1\n" for week in weeks)
    assert list(values(file, week_system=system)) == [str(week.enddate()) for week in weeks]


def test_a_week_that_the_year_lacks_is_refused():
    assert refusal(column("2021-W52", "2021-W53"), "bad_date").members["row"] == 3


def test_weeks_of_no_stated_system_are_refused_unless_week_53_tells():
    problem = refusal("year,week,cases\n2015,1,3\n", "ambiguous_week")
    assert problem.members == {"row": 2, "column": "year,week", "option": "week_system"}
    assert values("year,week,cases\n2014,53,3\n") == {"2015-01-03": 3}


def test_epidemiological_weeks_are_the_americas_with_a_warning():
    file = "Año,Semana epidemiológica,Casos\n2023,1,4\n"
    assert values(file) == {"2023-01-07": 4}
    assert warnings(file) == ["week_system_assumed"]


def test_one_date_past_the_12th_settles_the_order_even_in_rows_not_selected():
    file = "place,date,value\nA,03/04/2020,1\nB,13/04/2020,2\n"
    assert values(file, where=["place:A"]) == {"2020-04-03": 1}


@pytest.mark.parametrize("pattern", ["%d/%m/%Y", "%m/%d/%Y"])
def test_regular_spacing_settles_the_order(pattern):
    days = [date(2020, 3, 1) + timedelta(step) for step in range(9)]
    months = [date(year, month, 1) for year in (2019, 2020) for month in range(1, 13)]
    for truth in (days, months):
        file = column(*(day.strftime(pattern) for day in truth))
        assert list(values(file)) == [str(day) for day in truth]
        assert warnings(file) == ["date_order_inferred"]


@pytest.mark.parametrize(
    "texts",
    [
        ("01/02/2020", "01/03/2020", "01/04/2020"),
        ("01/02/2020", "03/04/2020", "04/09/2020"),
        ("05/03/2020", "06/03/2020"),
        ("05/03/2020",),
        ("20-03-01", "20-03-02"),
        ("Mar-20", "Mar-21", "Mar-22"),
    ],
)
def test_dates_that_fit_two_readings_are_refused(texts):
    problem = refusal(column(*texts), "ambiguous_date")
    assert problem.members == {"row": 2, "column": "date", "option": "date_format"}


@pytest.mark.parametrize(
    ("text", "date_format", "day"),
    [
        ("05/03/2020", "%d/%m/%Y", "2020-03-05"),
        ("05/03/2020 10:00", "%m/%d/%Y", "2020-05-03"),
        ("05/03/2020 10:00", "%m/%d/%Y %H:%M", "2020-05-03"),
        ("05.03.20", "DD.MM.YY", "2020-03-05"),
        ("05/03/2020", "mdy", "2020-05-03"),
        ("20-03-05", "ymd", "2020-03-05"),
        ("05032020", "%d%m%Y", "2020-03-05"),
        ("dic-20", "%b-%y", "2020-12-31"),
        ("2020~05", "%G~%V", "2020-02-02"),
        ("10959", "excel", "1930-01-01"),
    ],
)
def test_date_format_settles_it(text, date_format, day):
    assert values(column(text), date_format=date_format) == {day: 1}


@pytest.mark.parametrize("date_format", ["%d/%m", "%Y%Y", "%Y-%Q", "soon", "%Y %m %b"])
def test_a_useless_date_format_is_refused(date_format):
    problem = refusal(column("2020-03-01"), "bad_option", date_format=date_format)
    assert problem.members == {"option": "date_format"}


@pytest.mark.parametrize(
    "bad", ["31/02/2020", "03/15/2020", "15/03/0202", "15 Marhc 2020", "", "x"]
)
def test_a_value_with_a_bad_date_is_never_dropped(bad):
    assert refusal(column("13/03/2020", bad, "14/03/2020"), "bad_date").members["row"] == 3


def test_days_without_a_year_and_seasons_are_refused():
    refusal(column("1-Mar", "2-Mar"), "bad_date")
    refusal(column("2010-11", "2011-12"), "bad_date")


def test_a_year_among_months_is_refused():
    assert refusal(column("2020-01", "2020-02", "2020"), "mixed_dates").members["row"] == 4


def test_dates_half_converted_by_a_spreadsheet_are_refused():
    refusal(column("2020-11-03", "2020-12-03", "13/03/2020", "14/03/2020"), "mixed_dates")
    assert len(values(column("2020-03-11", "2020-03-12", "13/03/2020", "14/03/2020"))) == 4


def test_local_midnights_written_in_utc_are_flagged():
    assert warnings(column("2020-02-29T23:00:00.000Z", "2020-03-01T23:00:00Z")) == [
        "utc_timestamps"
    ]


@pytest.mark.parametrize(
    ("file", "day"),
    [
        ("Year,Month,Day,Cases\n2020,March,1,4\n", "2020-03-01"),
        ("dia,mes,año,casos\n1,3,2020,4\n", "2020-03-01"),
        ("Año,Trimestre,Valor\n2020,II,4\n", "2020-06-30"),
        ("year,cases\n2020,4\n", "2020-12-31"),
        ("Week start,Week end,Cases\n2020-03-01,2020-03-07,4\n", "2020-03-07"),
        ("date,last_updated,Cases\n2020-03-01,2020-03-07,4\n", "2020-03-01"),
    ],
)
def test_the_columns_that_hold_the_date(file, day):
    assert values(file) == {day: 4}


def test_two_columns_of_dates_need_a_choice():
    file = "onset,admission,cases\n2020-03-01,2020-03-04,1\n"
    assert refusal(file, "ambiguous_column").members == {"option": "date_column"}
    assert values(file, date_column="Admission") == {"2020-03-04": 1}


def test_t_is_used_as_it_is():
    assert values("t,value\n1990,1991\n1991,1992\n") == {1990: 1991, 1991: 1992}
    assert values("t,value\n1584057600,1\n") == {1584057600: 1}
    assert values("year,value\n1990,1\n", t_column="year") == {1990: 1}
    assert values("date,t,value,path\n,0.5,1,\n") == {0.5: 1}


def test_day_numbers_are_t_unless_they_start_again():
    assert values("day,cases\n1,3\n2,4\n") == {1: 3, 2: 4}
    refusal("week,cases\n51,3\n52,4\n1,5\n", "no_date_column")
    assert refusal("n,cases\n1,3\n", "bad_date", date_column="n").members["option"] == "t_column"
