"""Orders of events that are hard to arrange through HTTP."""

import pytest

from ogive.app import wire
from ogive.changes import intake
from ogive.errors import Unavailable
from ogive.jobs import execution
from ogive.jobs.execution import execute
from ogive.settings import Settings
from ogive.store import lifecycle, runs
from ogive.store.latest import latest_of
from ogive.store.migrate import migrate
from ogive.store.register import Registration
from tests.support import make_series

PLAN = [{"kind": "trend", "models": ["linear"]}]


@pytest.fixture
def backend(database_url):
    wired, _ = wire(Settings(database_url=database_url, workers=0, refresh_delay_seconds=0))
    migrate(wired.database)
    yield wired
    wired.database.close()


def push_and_claim(backend, days):
    with backend.transaction() as transaction:
        record, _ = intake.declare(transaction, "s", Registration(kind="level", plan=PLAN))
        points = make_series([10 + day + day % 3 for day in range(days)]).points
        (run_id,) = intake.push(transaction, record, points).run_ids
        run = runs.get(transaction.connection, run_id)
        assert lifecycle.claim(transaction.connection, [run.key], "worker")
        return runs.get(transaction.connection, run_id)


def latest(backend):
    with backend.database.read() as connection:
        return latest_of(connection, "s", "parameters")


def test_a_slow_old_run_never_replaces_a_newer_result(backend):
    old, new = push_and_claim(backend, 10), push_and_claim(backend, 11)
    execute(backend.database, [new.key])
    execute(backend.database, [old.key])
    assert (latest(backend).run_id, latest(backend).stale_reason) == (new.id, None)


def test_publishing_tells_whether_the_run_became_the_latest(backend, monkeypatch):
    told = []

    def publish(*given, publish=execution.publish):
        told.append(publish(*given))
        return told[-1]

    monkeypatch.setattr(execution, "publish", publish)
    old, middle, new = (push_and_claim(backend, days) for days in (10, 11, 12))
    for run in (middle, old, new):
        execute(backend.database, [run.key])
    assert [(one.run.id, one.is_latest) for one in told] == [
        (middle.id, True),
        (old.id, False),
        (new.id, True),
    ]
    assert told[1].answers_for == set()
    assert {"parameters", "forecast", "outlook"} <= told[2].answers_for


def test_executing_twice_stores_one_result(backend):
    run = push_and_claim(backend, 10)
    seen = []
    for _ in range(2):
        execute(backend.database, [run.key])
        with backend.database.read() as connection:
            seen.append(runs.get(connection, run.id))
    assert seen[0] == seen[1]
    assert seen[0].status == "succeeded"


def test_a_cancelled_run_stores_nothing(backend):
    run = push_and_claim(backend, 10)
    with backend.database.write() as connection:
        lifecycle.cancel(connection, run.key)
    execute(backend.database, [run.key])
    assert latest(backend) is None


def test_a_lost_worker_cannot_pass_off_old_data_as_new(backend):
    lost = push_and_claim(backend, 10)
    with backend.database.write() as connection:
        lifecycle.interrupt(connection, lost.key, crashed=True)
    assert push_and_claim(backend, 11).id == lost.id
    with backend.database.write() as connection:
        assert not lifecycle.conclude(connection, lost, "succeeded", {})


def test_a_push_and_its_refresh_are_one_transaction(backend):
    def push_then_lose_the_database():
        with backend.transaction() as transaction:
            record, _ = intake.declare(transaction, "s", Registration(kind="level", plan=PLAN))
            intake.push(transaction, record, make_series([1, 2, 3]).points)
            backend.queue.enqueue(transaction.connection, transaction.tickets)
            raise Unavailable("database_unavailable.unexplained")

    with pytest.raises(Unavailable):
        push_then_lose_the_database()
    tables = ["series", "observations", "runs"]
    tables += [] if backend.database.is_sqlite else ["procrastinate_jobs"]
    with backend.database.read() as connection:
        counts = [connection.exec_driver_sql(f"SELECT count(*) FROM {t}").scalar() for t in tables]
    assert counts == [0] * len(tables)
