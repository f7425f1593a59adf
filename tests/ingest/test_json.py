import json

import pytest

from tests.ingest.reading import imported, read_file, refusal, values

DAY = '"date": "2020-03-01"'
RECORDS = [{"date": "2020-03-01", "value": 1.234}, {"date": "2020-03-02", "value": 2}]
BY_DATE = {"2020-03-01": 1.234, "2020-03-02": 2}


def own(*items):
    return '{"observations": [' + ", ".join(f"{{{item}}}" for item in items) + "]}"


def test_observations_are_ordered_and_null_is_missing():
    file = own(
        '"t": 2, "value": 4, "path": "b"',
        '"t": 1, "value": 3, "path": 7, "date": null',
        '"t": 2, "value": 4, "path": "b"',
        '"t": 3, "value": null',
    )
    reading = read_file(file)
    points = reading.series[0].points
    assert (points.paths.tolist(), points.positions.tolist()) == (["7", "b"], [1, 2])
    assert (reading.report.blank_values, reading.report.repeated_values) == (1, 1)


@pytest.mark.parametrize(
    ("text", "day"),
    [("2020-03-01T18:00:00Z", "2020-03-01"), ("2020-W53", "2021-01-03"), ("2020-02", "2020-02-29")],
)
def test_observations_take_iso_periods(text, day):
    assert values(own(f'"date": "{text}", "value": 1')) == {day: 1}


@pytest.mark.parametrize(
    ("item", "code", "place"),
    [
        *(
            (f'"date": "2020-03-02", "value": {bad}', "bad_number", "/value")
            for bad in ("NaN", "-Infinity", "true", '"1"', "1e101", "1" + "0" * 400, "[]")
        ),
        *(
            (f'"date": {bad}, "value": 1', "bad_date", "/date")
            for bad in ('"2020-02-30"', '"13/03/2020"', "20200313", '""')
        ),
        (f'{DAY}, "value": 2', "duplicate_date", ""),
        ('"date": "2020-04", "value": 2', "mixed_dates", "/date"),
        ('"t": 1, "value": 1', "bad_observation", "/t"),
        (f'{DAY}, "t": 1, "value": 1', "bad_observation", ""),
        (DAY, "bad_observation", "/value"),
        (f'{DAY}, "value": 1, "a/b": 1', "bad_observation", "/a~1b"),
        (f'{DAY}, "value": 1, "path": true', "bad_observation", "/path"),
        (f'{DAY}, "value": 1, "path": "\\u0000"', "bad_text", "/path"),
        (f'{DAY}, "value": 1, "path": "\\ud800"', "bad_text", "/path"),
    ],
)
def test_a_fault_in_observations_has_a_pointer(item, code, place):
    problem = refusal(own(f'{DAY}, "value": 1', item), code)
    assert problem.members["pointer"] == f"/observations/1{place}"


@pytest.mark.parametrize(
    ("file", "code"),
    [
        (own(), "no_observations"),
        ('{"observations": 3}', "bad_observation"),
        (own(f'{DAY}, "value": 1')[:-1], "bad_json"),
        (own(f'{DAY}, "value": 1, "value": 2'), "bad_json"),
        ("// counts\n" + own(), "bad_json"),
        ("[]", "no_table"),
        ('{"a": [{"t": 1, "x": 1}], "b": [{"t": 1, "y": 1}]}', "several_tables"),
    ],
)
def test_json_without_a_readable_table(file, code):
    assert refusal(file, code).status == 422


@pytest.mark.parametrize(
    "document",
    [
        RECORDS,
        {"meta": {"page": 1, "pages": 1}, "result": {"items": RECORDS}},
        [{"page": 1}, RECORDS],
        {"features": [{"attributes": record} for record in RECORDS]},
        {"date": list(BY_DATE), "value": list(BY_DATE.values())},
        {"columns": ["date", "value"], "data": list(BY_DATE.items())},
        list(BY_DATE.items()),
        BY_DATE,
        {"country": "Cuba", "timeline": {"cases": BY_DATE}},
    ],
)
def test_other_shapes(document):
    assert values(json.dumps(document)) == BY_DATE


def test_json_lines():
    assert values("\n".join(map(json.dumps, RECORDS))) == BY_DATE


def test_records_keyed_by_series():
    assert imported(json.dumps({"A": RECORDS, "B": RECORDS})) == {("A",): BY_DATE, ("B",): BY_DATE}


def test_a_dhis2_set_is_split_by_place_and_never_mixes_elements():
    entries = [
        {"dataElement": "e", "orgUnit": "X", "value": "1"},
        {"dataElement": "e", "orgUnit": "Y", "value": "2"},
        {"dataElement": "e", "orgUnit": "Y", "value": "9", "period": "2020W2", "deleted": True},
        {"dataElement": "f", "orgUnit": "X", "value": "3", "period": "2020W3"},
    ]
    file = json.dumps({"period": "2020W1", "completeDate": "2020-02-03", "dataValues": entries})
    problem = refusal(file, "several_series", many=True)
    assert (problem.members["column"], problem.members["pointer"]) == (
        "dataElement",
        "/dataValues/3",
    )
    found = imported(file, where=["dataElement:e"])
    assert found == {("X",): {"2020-01-05": 1}, ("Y",): {"2020-01-05": 2}}


def test_dhis2_analytics():
    headers = [{"name": name} for name in ("dx", "pe", "ou", "value")]
    file = json.dumps({"headers": headers, "rows": [["e", "2020Q1", "X", "1.0"]]})
    assert imported(file) == {("X",): {"2020-03-31": 1}}
