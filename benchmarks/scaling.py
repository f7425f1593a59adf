"""Time and memory of an import and its refresh, at ten times the series and the points."""

import tempfile
from pathlib import Path

from benchmarks.daily_loop import refresh, warm_server
from benchmarks.districts import district_totals


def main() -> None:
    print("series  days  seconds  peak MB")
    for count, days in ((100, 200), (1000, 200), (100, 2000)):
        totals = district_totals(count, days)
        with tempfile.TemporaryDirectory() as name:
            server = warm_server(Path(name), totals[:, :200])
            try:
                _, seconds, memory = refresh(server, totals)
            finally:
                server.stop()
        print(f"{count:6} {days:5} {seconds:8.1f} {memory:8.0f}")


if __name__ == "__main__":
    main()
