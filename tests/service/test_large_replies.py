"""Long replies are streamed. `benchmarks/reply_memory.py` measures the longest."""

import json
import zlib
from contextlib import contextmanager

import psutil
import pytest

from ogive.settings import MEGABYTE
from tests.service.samples import QUICK, on_sqlite, wave

MANY_LEVELS = ",".join(str(level / 200) for level in range(1, 200))


@contextmanager
def memory_cap(server, megabytes):
    """The server can get only so much more memory than it has now."""
    if not hasattr(psutil, "RLIMIT_DATA"):
        pytest.skip("this system cannot cap another process's memory")
    process = psutil.Process(server.process.pid)
    soft, hard = process.rlimit(psutil.RLIMIT_DATA)
    process.rlimit(psutil.RLIMIT_DATA, (process.memory_info().data + megabytes * MEGABYTE, hard))
    try:
        yield
    finally:
        process.rlimit(psutil.RLIMIT_DATA, (soft, hard))


def test_a_reply_larger_than_the_memory_allowed_arrives_whole(serve_process, serve, sqlite_url):
    server = serve_process(sqlite_url, workers=0)
    serve(sqlite_url)  # for its worker
    path = server.series(wave(60), series_id="vast", name="A long name " * 30)
    server.run(path, **QUICK, horizon=1000)
    url = f"/v1/forecasts?prefix=vast&target=incident&quantiles={MANY_LEVELS}"
    size, rows, end = 0, 0, b""
    plain = {"Accept-Encoding": "identity"}
    with memory_cap(server, 100), server.http.stream("GET", url, headers=plain) as reply:
        for chunk in reply.iter_raw():
            size, rows, end = size + len(chunk), rows + chunk.count(b"{"), (end + chunk)[-30:]
    assert size > 100 * MEGABYTE
    assert rows - 1 == 199 * 1000
    assert end.endswith(b'}],"next_cursor":null}')
    assert server.http.get(url, headers={"If-None-Match": reply.headers["etag"]}).status_code == 304


@on_sqlite
def test_a_streamed_reply_is_the_same_as_a_cached_one(server):
    path = server.series(wave(60))
    server.run(path, **QUICK, horizon=250)
    url = f"{path}/forecast?target=incident&model=ensemble&quantiles={MANY_LEVELS}"
    streamed = server.http.get(url, headers={"Accept-Encoding": "identity"})
    with server.http.stream("GET", url) as packed:
        body = b"".join(packed.iter_raw())
    assert ("content-length" in streamed.headers, "content-length" in packed.headers) == (
        False,
        True,
    )
    assert zlib.decompress(body, 31) == streamed.content
    assert len(json.loads(streamed.content)["rows"]) == 250 * 199
