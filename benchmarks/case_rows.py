"""Two million case rows through a running service: the peak memory, beside that of pandas."""

import gzip
import subprocess
import sys
import tempfile
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import psutil

from tests.processes import Server

CASES = 2_000_000
DISTRICTS, DAYS = 300, 730
TARGET_MB = 1000

_PANDAS = """
import resource, sys, pandas
pandas.read_csv(sys.argv[1]).groupby(["district", "onset"]).size()
usage = resource.getrusage(resource.RUSAGE_SELF)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000)
"""


def write_cases(path: Path) -> Counter[str]:
    """Ten columns, three of which never repeat. Returns the cases of each district."""
    random = np.random.default_rng(0)
    days = [str(date(2022, 1, 1) + timedelta(day)) for day in range(DAYS + 30)]
    places, onsets = random.integers(DISTRICTS, size=CASES), random.integers(DAYS, size=CASES)
    reports = onsets + random.geometric(0.25, CASES).clip(max=30) - 1
    rows = zip(places.tolist(), onsets.tolist(), reports.tolist(), strict=True)
    with gzip.open(path, "wt", compresslevel=1) as file:
        file.write("case_id,name,district,sex,age,onset,reported,entered,outcome,phone\n")
        file.writelines(
            f"C{at:08},Person {at * 7919 % 10**7},d{place:03},{'FM'[at % 2]},{at % 89},"
            f"{days[onset]},{days[report]},{days[report]} {at % 24:02}:{at % 59:02}:00,recovered,"
            f"555{at:07}\n"
            for at, (place, onset, report) in enumerate(rows)
        )
    return Counter(f"d{place:03}" for place in places.tolist())


def measure(file: Path, cases: Counter[str], **options: str) -> tuple[float, float]:
    """The processor seconds of the import, and the peak size of a fresh server in MB."""
    query = {"kind": "incident", "plan": "[]", "aggregate": "count", "date_column": "onset"}
    query |= {"series_column": "district", **options}
    with tempfile.TemporaryDirectory() as folder:
        server = Server(f"sqlite:///{folder}/ogive.db", folder, workers=0)
        try:
            process = psutil.Process(server.process.pid)
            before = sum(process.cpu_times()[:2])
            reply = server.http.post(
                "/v1/imports", params=query, content=file.read_bytes(), timeout=None
            )
            assert reply.is_success, reply.text
            seconds = sum(process.cpu_times()[:2]) - before
            status = Path(f"/proc/{process.pid}/status").read_text()
            peak = int(status.partition("VmHWM:")[2].split()[0]) / 1000
            for name in list(cases)[:5]:
                points = server.get(f"/v1/series/{name}/observations")["observations"]
                assert sum(point["value"] for point in points) == cases[name]
        finally:
            server.stop()
    return seconds, peak


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "cases.csv.gz"
        cases = write_cases(file)
        seconds, peer = map(
            float, subprocess.check_output([sys.executable, "-c", _PANDAS, file]).split()
        )
        print(f"pandas, read and count: {seconds:.0f} s, {peer:.0f} MB")
        peaks = []
        for name, options in (
            ("by day", {}),
            ("by day, with report dates", {"report_date_column": "reported"}),
        ):
            seconds, peak = measure(file, cases, **options)
            print(f"Ogive, {name}: {seconds:.0f} s, {peak:.0f} MB ({peak / peer:.2f} of pandas)")
            peaks.append(peak)
    return int(max(peaks) > TARGET_MB)


if __name__ == "__main__":
    sys.exit(main())
