import pytest

from tests.ingest.reading import read_file, refusal, values, warnings


def column(*texts):
    return "date\tvalue\n" + "".join(
        f"2020-03-{at:02}\t{text}\n" for at, text in enumerate(texts, 1)
    )


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (("1.234", "1.5"), [1.234, 1.5]),
        (("1.234", "0.125"), [1.234, 0.125]),
        (("1.234", "1,5"), [1234, 1.5]),
        (("1.234", "1.234.567"), [1234, 1234567]),
        (("1,234", "1,234.5"), [1234, 1234.5]),
        (("1,234", "901,00"), [1.234, 901]),
        (("850", "990", "1.234"), [850, 990, 1234]),
        (("987", "1,234", "2,345"), [987, 1234, 2345]),
        (("9876", "10.234"), [9876, 10234]),
        (("1 234", "1\u202f234,5", "1'234"), [1234, 1234.5, 1234]),
        (("12,34,567",), [1234567]),
        (("\u22125", "+5", "1e3", "1.5E-2", ".5", "'-2"), [-5, 5, 1000, 0.015, 0.5, -2]),
        (("\uff11\uff0e\uff15", "\u0663"), [1.5, 3]),
    ],
)
def test_the_whole_column_settles_the_marks(texts, expected):
    assert list(values(column(*texts)).values()) == expected


@pytest.mark.parametrize(
    "texts",
    [("1.234",), ("1,234", "2,345"), ("1.234", "2", "3"), ("101.234", "100"), ("1.250", "1300")],
)
def test_marks_that_nothing_settles_are_refused(texts):
    problem = refusal(column(*texts), "ambiguous_number")
    assert problem.members == {"row": 2, "column": "value", "option": "decimal"}


def test_measurements_against_t_fall_back_on_a_decimal_point_with_a_warning():
    assert values("t,value\n1,2.138\n") == {1: 2.138}
    assert warnings("t,value\n1,2.138\n") == ["decimal_assumed"]


def test_decimal_settles_them():
    assert values(column("1.234"), decimal="comma") == {"2020-03-01": 1234}
    assert values(column("1.234"), decimal=".") == {"2020-03-01": 1.234}


def test_rows_not_selected_count_as_evidence():
    file = "place;date;value\nA;2020-03-01;1.234\nB;2020-03-01;1.234.567\n"
    assert values(file, where=["place:A"]) == {"2020-03-01": 1234}


def test_the_odd_convention_out_is_refused():
    assert refusal(column("1.5", "2,5", "3.5"), "bad_number").members["row"] == 3


@pytest.mark.parametrize("text", ["<5", "12%", "inf", "true", "1_000", "1.2.3", "1 23", "#DIV/0!"])
def test_what_is_not_a_number_is_refused(text):
    problem = refusal(column("1", text), "bad_number")
    assert problem.members == {"row": 3, "column": "value", "option": "missing"}
    assert values(column("1", text), missing=[text]) == {"2020-03-01": 1}


@pytest.mark.parametrize("text", ["1e101", "-1e999", "9" * 5000])
def test_numbers_too_large_to_square_are_refused(text):
    assert refusal(column("1", text), "number_too_large").members["row"] == 3


def test_missing_is_not_zero():
    file = column("0", "", "NA", "NaN", "s/d", "-", "-999")
    reading = read_file(file, missing=["-999"])
    assert reading.series[0].points.values.tolist() == [0]
    assert reading.series[0].blank_values == reading.report.blank_values == 6
    assert warnings(file) == ["dash_as_missing"]
