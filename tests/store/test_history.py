import numpy as np
import pytest

from ogive.changes import intake, restoring
from ogive.ingest import ReadOptions, read
from ogive.jobs.backend import Transaction
from ogive.series import Points
from ogive.settings import Settings
from ogive.store import observations
from ogive.store.database import Database
from ogive.store.history import load_history
from ogive.store.migrate import migrate
from ogive.store.register import Registration

FILE = b"""date,known,value
2020-03-01,2020-03-01,0.1
2020-03-01,2020-03-02,5
2020-03-02,2020-03-02,2
2020-03-02,2020-03-03,2
2020-03-03,2020-03-04,1
"""


def test_the_history_of_a_series_as_arrays(database_url):
    database = Database(database_url)
    migrate(database)
    (found,) = read(FILE, ReadOptions(report_date_column="known")).series
    first = found.points.positions[0]
    with database.write() as connection:
        transaction = Transaction(connection, Settings(), [])
        record, _ = intake.declare(transaction, "x", Registration(kind="incident", plan=[]))
        record = intake.push(transaction, record, found.points, None, found.source).record
        for revision in (2, 0):
            record = restoring.restore(transaction, record, revision).record
        pushed = load_history(connection, record, 3, -np.inf)
        late = load_history(connection, record, 5, first + 1)
        assert load_history(connection, record, 5, first + 9).values.size == 0
    database.close()
    np.testing.assert_equal(vars(pushed), vars(found.source.reports.editions()))
    assert pushed.values.tolist() == [0.1, 5, 2, 1]
    np.testing.assert_equal(late.positions - first, [1, 1, 2, 2])
    np.testing.assert_equal(late.revisions, [2, 5, 3, 4])
    np.testing.assert_equal(late.values, [2, np.nan, 1, np.nan])
    np.testing.assert_equal(late.clocks - first, [0, 1, 2, 1, np.nan])
    assert late.restores.tolist() == [0, 0, 0, 2, -1]
    assert late.standing().size == 0


@pytest.mark.parametrize(
    ("values", "paths"),
    [([0, 7, -3, 2**62], [""]), ([1, 2.5, 1e19], [""]), ([1, 2, 3], ["", "a"]), ([1, 2], ["a"])],
)
def test_every_revision_loads_as_it_stood_however_many_follow(database_url, values, paths):
    database, random = Database(database_url), np.random.default_rng(0)
    migrate(database)
    standing, stood = {}, {}
    with database.write() as connection:
        transaction = Transaction(connection, Settings(), [])
        record, _ = intake.declare(transaction, "x", Registration(kind="level", plan=[]))
        while record.revision < 40:
            place = str(random.choice(paths)), 737_000.0 + random.integers(8)
            if place in standing and len(standing) > 1 and random.random() < 0.3:
                del standing[place]
                record = intake.withdraw(transaction, record, *place).record
            else:
                standing[place] = float(random.choice(values))
                columns = np.array([place[1]]), np.array([standing[place]])
                point = Points(*columns, np.array([place[0]], dtype=object), True)
                record = intake.push(transaction, record, point).record
            stood[record.revision] = dict(standing)
            assert observations.load(connection, record).by_place() == standing
        for revision, points in stood.items():
            assert observations.load(connection, record, revision).by_place() == points
    database.close()
