"""Encodings, separators, headers and the rows that are not data."""

import gzip
import io
import zipfile

import pytest

from tests.ingest.reading import imported, read_file, refusal, values, warnings

CLEAN = "date,value\n2020-03-01,1\n2020-03-02,2\n"
EXPECTED = {"2020-03-01": 1, "2020-03-02": 2}


def zipped(**files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    "file",
    [
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", " ", " , ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",,\n", "\n,\n")),
        CLEAN.strip(),
        CLEAN.upper(),
        CLEAN + "\x1a",
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Cases, by day, in 2020\n\n" + CLEAN,
        "[Daily cases]\n# a comment, with a comma\n" + CLEAN,
        "Source:,Ministry\nDate:,2020-04-01\nRows,2\n\n" + CLEAN,
        CLEAN + "Total,43320\n",
        CLEAN + "\nSource: Ministry, 2020\n* Provisional, and, as ever, subject to change\n",
        CLEAN.replace("value\n", "value\n(day),(persons)\n"),
        CLEAN.replace("1\n", "1\ndate,value\n"),
        CLEAN.partition("\n")[2],
        "date,value\n2020-03-02,2\n2020-03-01,1\n2020-03-02,2.0\n2020-03-01,\n",
        '"","when","how many"\n"1","2020-03-01","1"\n"2","2020-03-02","2"\n',
        'date,value,note\n2020-03-01,1,"two\nlines"\n2020-03-02,2,other\n',
        "place,2020-03-01,2020-03-02,Total\nA,1,2,3\n\nSource,Ministry\n",
        "place,43891,43892\nA,1,2\n",
        gzip.compress(CLEAN.encode(), mtime=0),
        pytest.param(zipped(table=CLEAN), id="zip"),
    ],
)
def test_an_ordinary_file_gives_the_same_series_as_a_clean_one(file):
    assert values(file) == EXPECTED


def test_decimal_commas_do_not_pass_for_the_delimiter():
    assert values("A, b\nC, d\n2020-03-01;1,5\n2020-03-02;2,5\n")["2020-03-02"] == 2.5


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Añasco", each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(("Región Ñuble", each) for each in ("utf-32", "latin-1", "cp850", "mac-roman")),
        ("Côte d\u2019Ivoire", "cp1252"),
        ("SÃO PAULO", "cp1252"),
        ("Московская область и город Москва", "cp1251"),
    ],
)
def test_names_survive_their_encoding(name, encoding):
    file = f"series,date,value\n{name},2020-03-01,1\n{name},2020-03-02,2\n"
    assert imported(file.encode(encoding)) == {(name,): EXPECTED}


def test_a_guessed_code_page_is_flagged_and_can_be_named():
    file = "series,date,value\nŁódź,2020-03-01,1\n".encode("cp1250")
    assert warnings(file) == ["encoding_guessed"]
    assert list(imported(file, encoding="windows-1250")) == [("Łódź",)]
    assert refusal(file, "bad_encoding", encoding="utf-8").members["row"] == 2


def test_a_stray_byte_does_not_garble_utf8():
    file = "series,date,value\nPerú,2020-03-01,1\nPerú,2020-03-02,2\n".encode() + b"N\xfamero\n"
    assert imported(file) == {("Perú",): EXPECTED}


def test_the_report_lists_some_rows_passed_over_and_counts_all():
    report = read_file("Title\n" + CLEAN + "Total,3\n" + "\n" * 30).report
    assert (report.header_row, report.rows_passed_over, len(report.passed_over)) == (2, 32, 20)
    first = [(row.row, row.reason) for row in report.passed_over[:3]]
    assert first == [(1, "above the header"), (5, "a total"), (6, "blank")]


def test_doubtful_rows_are_flagged():
    assert warnings(CLEAN + "Unknown,7\n") == ["undated_value"]
    file = "date,a,b\n2020-03-01,1,2\n2020-03-02,1,2\n2020-03-03,2\n"
    assert warnings(file, value_column="a") == ["ragged_rows"]
    assert warnings("series,3/13/20,3/14/20\nA,1,2\nB,2\n", many=True) == ["ragged_rows"]


def test_rows_grouped_under_a_name_are_flagged():
    assert warnings("date,value\nBo\n2020-03-01,1\nKono\n2020-03-02,1\n") == ["grouped_rows"]
    file = "ward,t,value\nA,1,1\n,2,2\nB,1,3\n,2,4\n"
    assert warnings(file, where=["ward:A"]) == ["grouped_rows"]


@pytest.mark.parametrize(
    ("file", "code", "row"),
    [
        (CLEAN + "2020-03-03,1,234\n", "too_many_cells", 4),
        (CLEAN + "2020-03-03;3\n", "bad_date", 4),
        ('date,value,note\n2020-03-01,1,"oops\n2020-03-02,2,\n', "unclosed_quote", 2),
        ("2020-02-29,5\n" + CLEAN, "ambiguous_header", 1),
        (CLEAN.replace("2\n", "\x002\n"), "bad_encoding", 3),
        ("place,2020-03-01,2020-03-0x,2020-03-03\nA,1,2,3\n", "bad_date", 1),
        (CLEAN + "\ndate,deaths\n2020-03-03,0\n", "several_tables", 5),
        ("place,2010,2011\nA,1,2\nplace,2012,2013\nB,3,4\n", "several_tables", 3),
        ("date,note,,onset,value\n2020-03-01,x,,2020-03-05,2\n", "ambiguous_column", None),
        ("year,month,value\n2020,Jan,1\n,Feb,2\n", "bad_date", 3),
        ("place,3/13/20,3/14/20\nA,1,2\nB,<5,<5\n", "bad_number", 3),
        ("", "no_observations", None),
        ("date,value\n", "no_observations", None),
        ("date,value\n2020-03-01,\n", "no_observations", None),
        ("2020-03-01\n2020-03-02\n", "no_table", None),
        ("<!DOCTYPE html><title>404</title>", "unsupported_format", None),
        ("%PDF-1.7", "unsupported_format", None),
        pytest.param(zipped(a=CLEAN, b=CLEAN), "unsupported_format", None, id="two files"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "damaged_file", None),
    ],
)
def test_a_broken_file_is_refused_where_it_breaks(file, code, row):
    assert refusal(file, code).members.get("row") == row


def test_header_row_settles_the_header():
    assert values("2020-02-29,5\n" + CLEAN, header_row=2) == EXPECTED


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("encoding", "rot13"),
        ("encoding", "unicode_escape"),
        ("delimiter", "ab"),
        ("header_row", 99),
        ("where", ["no colon"]),
        ("series_column", ["date"]),
    ],
)
def test_a_bad_option_is_named(option, value):
    assert refusal(CLEAN, "bad_option", **{option: value}).members["option"] == option
