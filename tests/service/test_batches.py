"""Refreshes are claimed and stored in batches, and each still has a fate of its own."""

import os
import signal
import threading

import pytest
from sqlalchemy import select

from ogive.app import wire
from ogive.changes import intake
from ogive.jobs.execution import execute
from ogive.jobs.workers import supervision
from ogive.jobs.workers.claiming import claim_next
from ogive.jobs.workers.presence import Presence
from ogive.jobs.workers.supervision import Shutdown, Supervisor, hand_back
from ogive.settings import Settings
from ogive.store import lifecycle, results, runs
from ogive.store.migrate import migrate
from ogive.store.register import Registration
from ogive.store.schema import latest
from tests.processes import until
from tests.quick_workers import ForkedWorker
from tests.support import make_series

QUICK = {"kind": "trend", "models": ["linear"]}
SLOW = {"kind": "backtest", "origins": 1000, "every": 1}


@pytest.fixture
def backend(database_url):
    settings = Settings(
        database_url=database_url, workers=0, refresh_delay_seconds=0, max_run_seconds=4
    )
    wired, _ = wire(settings)
    migrate(wired.database)
    yield wired
    wired.database.close()


def queue(backend, series_id, *plan, days=30):
    """The keys of the runs that a push queues."""
    with backend.transaction() as transaction:
        declared = Registration(kind="incident", plan=list(plan))
        record, _ = intake.declare(transaction, series_id, declared)
        points = make_series([10 + day % 50 + day % 3 for day in range(days)]).points
        ids = intake.push(transaction, record, points).run_ids
        return [runs.get(transaction.connection, one).key for one in ids]


def standing(backend, keys):
    with backend.database.read() as connection:
        return [(run.status, run.attempts) for run in runs.get_many(connection, keys)]


def test_forecasts_go_ahead_of_older_refreshes(backend):
    queued = [queue(backend, name, {"kind": "gls"}, {"kind": "forecast"}) for name in "abc"]
    curves, forecasts = zip(*queued, strict=True)
    taken = [claim_next(backend, "worker", 3) for _ in range(3)]
    assert taken == [list(forecasts), list(curves), []]


def test_a_push_cancels_no_run_that_an_earlier_one_promised(backend):
    (first,) = queue(backend, "a", QUICK)
    assert claim_next(backend, "lost", 1) == [first]
    (second,) = queue(backend, "a", QUICK, days=31)
    with backend.transaction() as transaction:
        hand_back(transaction, first, crashed=True)
    (third,) = queue(backend, "a", QUICK, days=32)
    assert third in (first, second)
    while keys := claim_next(backend, "worker", 1):
        execute(backend.database, keys)
    assert [status for status, _ in standing(backend, [first, second])] == ["succeeded"] * 2
    with backend.database.read() as connection:
        assert set(connection.scalars(select(latest.c.run_key))) == {third}


def test_a_run_that_has_lost_a_worker_goes_alone(backend):
    keys = [key for name in "abc" for key in queue(backend, name, QUICK)]
    assert claim_next(backend, "lost", 2) == keys[:2]
    with backend.transaction() as transaction:
        for key in keys[:2]:
            hand_back(transaction, key, crashed=True)
    assert sorted(claim_next(backend, "worker", 3) for _ in keys) == [[key] for key in keys]


def test_each_run_of_a_batch_ends_in_its_own_way(backend, monkeypatch):
    good = queue(backend, "a", QUICK, {**QUICK, "horizon": 3})
    (short,) = queue(backend, "b", QUICK, days=1)
    cancelled, unstorable, late = (queue(backend, name, QUICK)[0] for name in "cde")
    keys = claim_next(backend, "worker", 9)

    def may_begin(key):
        with backend.database.write() as connection:
            lifecycle.cancel(connection, cancelled) if key == unstorable else None
        return key != late

    def save(connection, key, bodies, save=results.save):
        save(connection, key, bodies)
        assert key != unstorable

    monkeypatch.setattr(results, "save", save)
    assert not execute(backend.database, keys, may_begin)
    assert keys == [*good, short, cancelled, unstorable, late]
    statuses = [status for status, _ in standing(backend, keys)]
    assert statuses == ["succeeded", "succeeded", "failed", "cancelled", "failed", "running"]
    with backend.database.read() as connection:
        assert sorted(results.load_many(connection, keys, "parameters")) == good


def test_a_slow_run_frees_its_batch_and_alone_is_timed_out_cancelled_or_blamed(
    backend, monkeypatch
):
    monkeypatch.setattr(supervision, "RunProcess", ForkedWorker)
    supervisor = Supervisor(backend, Shutdown(), Presence(backend))

    def cancel(key):
        with backend.database.write() as connection:
            lifecycle.cancel(connection, key)

    def kill(_):
        os.kill(supervisor._process.pid, signal.SIGKILL)

    fates = [(lambda key: None, ("failed", 1)), (cancel, ("cancelled", 1)), (kill, ("queued", 1))]
    try:
        for number, (act, fate) in enumerate(
            fates[::2] if backend.database.is_sqlite else fates[1:]
        ):
            assert supervisor.wait_until_ready()
            warming = queue(backend, f"w{number}", QUICK)
            supervisor.see_through(claim_next(backend, supervisor.id, 1))
            assert standing(backend, warming) == [("succeeded", 1)]
            keys = queue(backend, f"s{number}", QUICK, SLOW, {**QUICK, "horizon": 3}, days=1200)
            assert claim_next(backend, supervisor.id, 3) == keys
            seeing = threading.Thread(target=supervisor.see_through, args=[keys])
            seeing.start()
            until(lambda keys=keys: standing(backend, keys[2:]) == [("queued", 0)])
            assert standing(backend, keys[:2]) == [("queued", 0), ("running", 1)]
            act(keys[1])
            seeing.join()
            assert standing(backend, keys) == [("queued", 0), fate, ("queued", 0)]
            for key in keys:
                cancel(key)
    finally:
        supervisor.close()
