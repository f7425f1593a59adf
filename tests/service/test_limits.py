import io
import sys
import zipfile
from datetime import date, timedelta

import openpyxl
import psutil
import pytest

from ogive.settings import MEGABYTE
from tests.service.samples import QUICK, daily, problem, wave


def workbook_that_unpacks_to(size):
    plain, packed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(plain)
    with (
        zipfile.ZipFile(plain) as source,
        zipfile.ZipFile(packed, "w", 8, compresslevel=1) as target,
    ):
        for name in source.namelist():
            with target.open(name, "w") as part:
                part.write(source.read(name))
                for _ in range(size // MEGABYTE if "sheet1" in name else 0):
                    part.write(b" " * MEGABYTE)
    return packed.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux's prlimit")
def test_default_limits_refuse_abuse_and_pass_real_use_under_a_memory_cap(
    serve_process, sqlite_url
):
    server = serve_process(sqlite_url, workers=0)
    path = server.series(wave(30))
    process = psutil.Process(server.process.pid)
    process.rlimit(psutil.RLIMIT_DATA, (process.memory_info().data + 600 * MEGABYTE,) * 2)

    def push(content):
        return server.http.post(f"{path}/observations", content=content)

    problem(push(b"1" * MEGABYTE for _ in range(70)), 413, "body_too_large")
    problem(push(b"1" * 65 * MEGABYTE), 413, "body_too_large")
    problem(push(workbook_that_unpacks_to(300 * MEGABYTE)), 413)
    assert push(b'{"observations":' + b"[" * MEGABYTE).status_code in (413, 422)
    problem(push("t,value\n" + "".join(f"{t},1\n" for t in range(200_001))), 413)
    problem(server.http.post(f"{path}/runs", content=b"[" * 100 + b"]" * 100), 422, "json_too_deep")
    problem(server.http.post(f"{path}/runs", content=b"[" * 100_000), 422)

    days = ",".join(str(date(2020, 1, 22) + timedelta(day)) for day in range(1000))
    counts = ",".join(str(100_000 + day) for day in range(1000))
    wide = f"county,{days}\n" + "".join(f"c{county},{counts}\n" for county in range(3000))
    assert len(wide) > 20 * MEGABYTE
    imported = server.http.post("/v1/imports?kind=cumulative&plan=[]", content=wide)
    assert imported.json()["added"] == 3_000_000


def test_limits_can_be_set(serve, sqlite_url):
    server = serve(
        sqlite_url,
        workers=0,
        max_queued_runs=2,
        max_points_per_series=40,
        max_series_per_import=1,
        max_horizon=5,
    )
    path = server.series(wave(40), plan=[QUICK])
    one_more = {"observations": daily([1], "2021-01-01")}
    problem(server.http.post(f"{path}/observations", json=one_more), 413, "too_many_points")
    two = "series,date,value\na,2020-01-01,1\nb,2020-01-01,1\n"
    problem(server.http.post("/v1/imports?kind=level", content=two), 413)
    problem(server.http.post(f"{path}/runs", json=QUICK | {"horizon": 6}), 422, "limit_exceeded")

    first, _ = server.submit(path, **QUICK), server.submit(path, **QUICK)
    full = server.http.post(f"{path}/runs", json=QUICK)
    problem(full, 429, "queue_full")
    assert int(full.headers["retry-after"]) > 0
    assert server.push(path, daily([2]))["changed"] == 1
    server.http.post(f"/v1/runs/{first}/cancel")
    assert server.http.post(f"{path}/runs", json=QUICK).status_code == 202
