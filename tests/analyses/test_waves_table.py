"""The `waves` table, on each calendar."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from ogive.analyses.contract import RunRequest
from ogive.analyses.waves import waves_of, waves_table
from ogive.analyses.window import select_window
from ogive.results.tables import to_rows
from ogive.series import Points
from tests.support import make_series

COUNTS = [2, 9, 40, 95, 60, 21, 6, 2, 1, 3, 2, 12, 45, 130]


def window_of(series):
    return select_window(series, RunRequest(kind="fit"), several_paths=True)


def rows_of(series):
    window = window_of(series)
    return to_rows(waves_table(waves_of(window), window))


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
def test_a_finished_wave_and_one_that_is_rising(kind):
    values = COUNTS if kind == "incident" else np.cumsum(COUNTS)
    first, second = rows_of(make_series(values, kind, first="2024-01-06", every=7))
    assert list(first.values())[:6] == [1, "2024-01-06", "2024-01-27", "2024-03-02", 236, True]
    assert list(second.values()) == [2, "2024-03-09", None, None, 192, False, 10, None, None]


def test_months_are_dated_as_the_series_is():
    days = [date(2023 + month // 12, month % 12 + 1, 1).toordinal() for month in range(14)]
    points = Points.sorted(days, COUNTS, dated=True)
    series = replace(make_series(COUNTS, "incident"), points=points, frequency="month")
    assert [row["peak"] for row in rows_of(series)] == ["2023-04-01", None]


def test_numbers_have_waves_only_with_a_declared_frequency():
    series = make_series(COUNTS, "incident", t=7 * np.arange(14))
    assert waves_of(window_of(series)) is None
    first, _ = rows_of(replace(series, frequency="week"))
    assert (first["peak"], first["peak_t"], first["end_t"]) == (None, 21, 56)
    uneven = make_series(COUNTS[:6], "incident", t=[0, 2, 4, 5, 7, 9])
    assert waves_of(window_of(replace(uneven, frequency="week"))) is None


def test_levels_and_paths_are_not_searched():
    paths = make_series([1, 2, 5, 9], t=[1, 2, 1, 2], paths=["a", "a", "b", "b"])
    for series in (make_series(COUNTS, "level", every=7), replace(paths, frequency="day")):
        assert waves_of(window_of(series)) is None
        assert rows_of(series) == []
