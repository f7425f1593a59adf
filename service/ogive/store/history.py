"""When each stored value became known, and what it was before."""

from itertools import chain

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection

from ogive.engine.types import Array
from ogive.series import Points
from ogive.series.editions import Editions
from ogive.series.meaning import Meaning
from ogive.series.timing import Coverage, Mask, stored_early
from ogive.store import observations
from ogive.store.register import SeriesRecord

# As `Revision.known_day`.
_KNOWN_DAY = {
    "sqlite": "coalesce(known_on, julianday(substr(created_at, 1, 10)) - 1721424.5)",
    "postgresql": "coalesce(known_on, (created_at AT TIME ZONE 'UTC')::date - '0001-01-01' + 1)",
}
_OF_SERIES = "WHERE series_key = ? AND revision <= ?"
_ROWS = f"FROM observations {_OF_SERIES} AND path = '' AND position >= ?"
# SQLite has no NaN, and no value that is stored comes near this.
_NOTHING = 1e300
_RESTORED_TO_EMPTY = -1


def load_judged(
    connection: Connection, record: SeriesRecord, revision: int, meaning: Meaning
) -> tuple[Points, Mask]:
    """The points at a revision, and which of them were stored before their periods had ended.

    This rests on what the revisions record, so the answer never changes with the time of asking.
    """
    points, numbers = observations.load_with_revisions(connection, record, revision)
    none = np.zeros(len(points), dtype=bool)
    if meaning.kind == "level" or not (points.dated and len(points)):
        return points, none
    periods = Coverage.of(meaning)
    reach = float((periods.due(points.positions) - points.positions).max())
    day = _KNOWN_DAY[connection.dialect.name]
    any_ahead = f"SELECT revision FROM revisions {_OF_SERIES} AND last_position + ? > {day} LIMIT 1"
    if not _numbers(connection, any_ahead, (record.key, revision, reach), 1).size:
        return points, none
    if observations.get_revision(connection, record, revision).allow_future:
        return points, none
    return points, stored_early(points, periods, known_days(connection, record, numbers))


def known_days(connection: Connection, record: SeriesRecord, numbers: NDArray[np.int64]) -> Array:
    """The day as of which each of these revisions gave its values."""
    day = _KNOWN_DAY[connection.dialect.name]
    query = f"SELECT {day} FROM revisions {_OF_SERIES} ORDER BY revision"
    days = _numbers(connection, query, (record.key, int(numbers.max(initial=0))), 1)
    return np.asarray(days[numbers - 1, 0])


def load_history(
    connection: Connection, record: SeriesRecord, revision: int, since_position: float
) -> Editions:
    """The stored rows from `since_position` on, and every revision, up to `revision`."""
    query = (
        f"SELECT revision, coalesce(last_position, {_NOTHING}), CASE restored_from WHEN 0 THEN "
        f"{_RESTORED_TO_EMPTY} ELSE coalesce(restored_from, 0) END "
        f"FROM revisions {_OF_SERIES} ORDER BY revision"
    )
    numbers, clocks, restores = _numbers(connection, query, (record.key, revision), 3).T
    positions, revisions, values = _rows(connection, record, (record.key, revision, since_position))
    return Editions(
        positions,
        revisions.astype(np.int64),
        np.where(values == _NOTHING, np.nan, values),
        numbers.astype(np.int64),
        np.where(clocks == _NOTHING, np.nan, clocks),
        restores.astype(np.int64),
    )


def _rows(connection: Connection, record: SeriesRecord, wanted: tuple[float, ...]) -> Array:
    """Positions, revisions and values. There are thousands, so the database packs them first."""
    columns, order = ("position", "revision", f"coalesce(value, {_NOTHING})"), "position, revision"
    if connection.dialect.name == "postgresql":
        packed = " || ".join(f"float8send({column})" for column in columns)
        query = f"SELECT string_agg({packed}, '' ORDER BY {order}) {_ROWS}".replace("?", "%s")
        data = connection.exec_driver_sql(query, wanted).scalar() or b""
        return np.frombuffer(data, dtype=">f8").reshape(-1, 3).T.astype(np.float64, order="C")
    if (whole := observations.whole_rows(connection, record, _ROWS, wanted)) is not None:
        return whole
    query = f"SELECT {', '.join(columns)} {_ROWS} ORDER BY {order}"
    return _numbers(connection, query, wanted, 3).T


def _numbers(connection: Connection, query: str, wanted: tuple[float, ...], width: int) -> Array:
    """The result of a query whose `width` columns all hold numbers, straight from the driver."""
    query = query if connection.dialect.name == "sqlite" else query.replace("?", "%s")
    with connection.exec_driver_sql(query, wanted) as result:
        cells = chain.from_iterable(result.cursor.fetchall())
        return np.fromiter(cells, dtype=np.float64).reshape(-1, width)
