"""Files past a limit are refused before they are laid out in memory."""

import gzip
import io
import json
import tracemalloc
import zipfile

import pytest

from ogive.ingest import ReadLimits
from ogive.settings import Settings
from tests.ingest.reading import read_file, refusal, values, workbook

SMALL = ReadLimits(unpacked_bytes=2**20, points=1000)


def test_the_defaults_are_those_of_the_service():
    setting = {name: field.default for name, field in Settings.model_fields.items()}
    assert ReadLimits() == ReadLimits(
        unpacked_bytes=setting["max_unpacked_bytes"],
        json_depth=setting["max_json_depth"],
        points=setting["max_points_per_import"],
        series=setting["max_series_per_import"],
    )


@pytest.mark.parametrize(
    "file",
    [
        "t,value\n1,1\n2,2\n3,3\n",
        "place,2018,2019,2020\nA,1,2,3\n",
        json.dumps({"observations": [{"t": t, "value": 1} for t in range(3)]}),
    ],
)
def test_points(file):
    assert len(values(file, limits=ReadLimits(points=3))) == 3
    assert refusal(file, "too_many_points", limits=ReadLimits(points=2)).status == 413


def test_only_the_rows_selected_count_as_points():
    file = "place,t,value\nA,1,1\nB,1,2\n"
    assert values(file, where=["place:B"], limits=ReadLimits(points=1)) == {1: 2}


def test_series():
    file = "series,t,value\nA,1,1\nB,1,2\n"
    assert len(read_file(file, many=True, limits=ReadLimits(series=2)).series) == 2
    assert refusal(file, "too_many_series", many=True, limits=ReadLimits(series=1)).status == 413


def test_nesting_ignores_brackets_in_strings():
    file = json.dumps({"observations": [{"t": 1, "value": 1, "path": '\\"[[[[{{\\'}]})
    assert values(file, limits=ReadLimits(json_depth=3)) == {1: 1}
    refusal(file, "json_too_deep", limits=ReadLimits(json_depth=2))


@pytest.mark.parametrize("corner", ["XFD1048576", "Z1000000", "H1000000"])
def test_a_sparse_sheet(corner):
    assert refusal(workbook(S={"A1": "date", corner: 1}), "unpacked_too_large").status == 413


def padded_workbook():
    stream = io.BytesIO(workbook(S=[["t", "value"], [1, 1]]))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2**25))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (padded_workbook, "unpacked_too_large"),
        (lambda: gzip.compress(bytes(2**25), 1), "unpacked_too_large"),
        (lambda: b"[" * 10**5, "json_too_deep"),
        (lambda: b"[" + b"{}," * 10**5 + b"{}]", "table_too_large"),
        (lambda: b'{"observations":[' + b'{"t":1},' * 10**5 + b"{}]}", "too_many_points"),
        (lambda: b"t,value\n" + b"\n" * 10**6, "table_too_large"),
        (lambda: b"t,value\n" + b"," * 2**22, "table_too_large"),
    ],
)
def test_a_refusal_takes_little_memory(make, code):
    data = make()
    tracemalloc.start()
    try:
        refusal(data, code, limits=SMALL)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 12 * 2**20
