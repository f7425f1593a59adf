"""Loading what an outlook is made from, and the row that was made."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from sqlalchemy import Connection

from ogive.results.findings import Findings, position_of, when_of
from ogive.results.finished import FinishedRun
from ogive.results.outlook.table import COLUMNS, SOURCES, outlook_table
from ogive.results.tables import Row, to_rows
from ogive.series import Points, Series
from ogive.series.history import History
from ogive.store import register, runs
from ogive.store.history import load_judged
from ogive.store.register import SeriesRecord
from ogive.store.runs import RunRecord


def load_series(connection: Connection, record: SeriesRecord) -> Series:
    """Without the counts that were stored too early, unless there are no others."""
    stored, early = load_judged(connection, record, record.revision, record.meaning)
    points = stored if early.all() else stored.where(~early)
    return Series(record.id, points=points, **vars(record.meaning))


def history_of(series: Series, result: Findings | None) -> History:
    """Dated by the ends of its periods, and on the scale of the result's forecast."""
    start = result.request.get("start") if result else None
    history = History.of(series, -np.inf if start is None else position_of(start)).by_end
    if not (result and result.is_deflated and result.ranking):
        return history
    rows = result.rows("fitted", model=result.ranking[0]["model"])
    positions = [position_of(when_of(row)) for row in rows]
    points = Points.sorted(positions, [row["observed"] for row in rows], dated=series.points.dated)
    meaning = replace(history.meaning, measure="amount")
    return replace(history, meaning=meaning, points=points, timeline=meaning.timeline(points))


def read_run(
    connection: Connection, record: SeriesRecord, run: RunRecord | None, tables: Sequence[str]
) -> tuple[FinishedRun | None, History]:
    """Some `tables` of a run, and the series on their scale."""
    result = None
    if run:
        in_money = ("fitted",) if run.request.get("deflator") else ()
        result = FinishedRun.load(connection, run, *tables, *in_money)
    return result, history_of(load_series(connection, record), result)


def row_of_run(connection: Connection, run_key: int, stored: dict[int, Any]) -> Row:
    """Its row among the `stored` outlook tables. A projection that only stands in for a missing
    forecast has none stored, nor have most runs of schema 0001, so theirs is made now."""
    if (table := stored.get(run_key)) is None:
        run = runs.get_by_key(connection, run_key)
        record = register.get(connection, run.series_id)
        if not record.points:
            return dict.fromkeys(COLUMNS)
        result, history = read_run(connection, record, run, SOURCES)
        assert result
        table, _ = outlook_table(result, history)
    return dict.fromkeys(COLUMNS) | to_rows(table)[0]
