from datetime import date, datetime

from tests.ingest.reading import imported, read_file, refusal, values, workbook

ROWS = [["Fecha", "Casos"], [date(2020, 3, 1), 1.234], [datetime(2020, 3, 2, 18), 2]]
EXPECTED = {"2020-03-01": 1.234, "2020-03-02": 2}


def test_typed_cells_are_not_in_doubt():
    file = workbook(Datos=[["Informe diario"], [], *ROWS, ["Total", 3.234]])
    assert values(file) == values(file, decimal="comma", date_format="%d/%m/%Y") == EXPECTED
    report = read_file(file).report
    assert (report.format, report.sheet, report.header_row) == ("xlsx", "Datos", 3)


def test_the_one_sheet_with_a_table_is_found():
    legend = [["Field", "Meaning"], ["Casos", "Confirmed cases"]]
    assert values(workbook(Cover=[["Report"]], Empty=[], Legend=legend, Data=ROWS)) == EXPECTED


def test_several_tables_need_a_sheet():
    file = workbook(Cases=ROWS, Deaths=ROWS[:2])
    assert refusal(file, "ambiguous_sheet").members == {"option": "sheet"}
    assert values(file, sheet="deaths") == values(file, sheet="2") == {"2020-03-01": 1.234}
    assert "'Cases', 'Deaths'" in refusal(file, "unknown_sheet", sheet="Beds").detail


def test_rows_are_numbered_as_the_sheet_shows_them():
    cells = {"C5": "date", "D5": "value", "C6": date(2020, 3, 1), "D6": "many"}
    members = refusal(workbook(S=cells), "bad_number").members
    assert (members["sheet"], members["row"], members["column"]) == ("S", 6, "value")


def test_a_merged_label_covers_its_rows_and_a_merged_count_does_not():
    rows = [["series", "t", "value"], ["A", 1, 5], [None, 2, None], [None, 3, 7]]
    assert imported(workbook(S=rows, merged=["A2:A4", "C2:C3"])) == {("A",): {1: 5, 3: 7}}


def test_dates_across_a_sheet():
    rows = [["Code", date(2020, 3, 1), date(2020, 3, 2)], ["01", 1.234, 2]]
    assert imported(workbook(S=rows)) == {("01",): EXPECTED}


def test_a_damaged_workbook_is_refused():
    assert refusal(workbook(S=ROWS)[:2000], "damaged_file").status == 422
    assert refusal(b"\xd0\xcf\x11\xe0" + bytes(600), "damaged_file").status == 422
