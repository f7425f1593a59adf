"""What a year of daily revisions adds to a forecast run: python -m benchmarks.nowcast_speed

A run here is all that a worker computes: reading from SQLite, forecasting, and packing the tables.
The same last edition is stored twice: in one push, and after 364 earlier ones.
"""

import tempfile
import time
from collections.abc import Callable

import numpy as np

from ogive.analyses import analyse, parse_request
from ogive.app import wire
from ogive.changes.intake import declare, push
from ogive.ingest import ReadOptions, read
from ogive.jobs.backend import Backend
from ogive.jobs.inputs import load_context, pin
from ogive.settings import Settings
from ogive.store.codec.packing import pack
from ogive.store.migrate import migrate
from ogive.store.register import Registration
from tests.delays import FIRST, as_file, as_reports, late_editions

DAYS, REPEATS = 365, 40
LONGEST_DELAYS = (14, 42)


def stored_run(backend: Backend, name: str, text: str, options: ReadOptions) -> Callable[[], None]:
    (found,) = read(text.encode(), options).series
    request = parse_request({"kind": "forecast"})
    with backend.transaction() as transaction:
        record, _ = declare(transaction, name, Registration(kind="incident", plan=[]))
        record = push(transaction, record, found.points, found.frequency, found.source).record
        inputs = pin(transaction.connection, record, request)

    def run() -> None:
        result = analyse(request, load_context(backend.database, record, inputs))
        for table in result.stored().values():
            pack(table)

    return run


def least_milliseconds(runs: list[Callable[[], None]]) -> list[float]:
    """Of CPU time. The runs take turns, so that a busy machine slows them alike."""
    seconds = np.zeros((REPEATS, len(runs)))
    for repeat, index in np.ndindex(seconds.shape):
        started = time.thread_time()
        runs[index]()
        seconds[repeat, index] = time.thread_time() - started
    return list(1000 * seconds.min(axis=0))


def main() -> None:
    days = FIRST + np.arange(DAYS)
    finals = np.random.default_rng(0).poisson(300 + 200 * np.sin(days / 30))
    with tempfile.TemporaryDirectory() as folder:
        backend, _ = wire(Settings(database_url=f"sqlite:///{folder}/speed.db", workers=0))
        migrate(backend.database)
        for longest in LONGEST_DELAYS:
            shares = 1 - np.exp(-4 * np.arange(1, longest + 1) / longest)
            table = late_editions(finals, shares, seed=0)
            reports, by_report = as_reports(table, days), ReadOptions(report_date_column="reported")
            once, revised = least_milliseconds(
                [
                    stored_run(backend, f"once-{longest}", as_file(table[-1], days), ReadOptions()),
                    stored_run(backend, f"revised-{longest}", reports, by_report),
                ]
            )
            print(
                f"Delays of up to {longest} days, {len(reports.splitlines()) - 1} stored rows: "
                f"{once:.1f} ms in one push, {revised:.1f} ms revised "
                f"({revised - once:+.1f} ms, {revised / once:.2f} times)"
            )


if __name__ == "__main__":
    main()
