"""From the editions of a series to the final counts of its recent steps."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.kernels.compiler import Integers
from ogive.engine.nowcasting import _constants
from ogive.engine.nowcasting._evidence import Triangle, weigh_editions
from ogive.engine.nowcasting._one_offs import looks_late
from ogive.engine.nowcasting._periods import CompletedPeriods, complete_periods, shares_reported
from ogive.engine.nowcasting._steps import Nowcast, divide_periods
from ogive.engine.nowcasting._triangle import OPEN_PERIODS, choose_editions
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

# Rates and levels are scaled to counts so large that counting adds no error.
_LARGE_COUNT = 1e5


def nowcast(editions: ArrayLike, *, period: int = 1, is_count: bool = True) -> Nowcast | None:
    """Complete the newest edition of a series. None if nothing in it is expected to change.

    `editions` has a row for each edition, oldest first, and a column for each step. A row holds the
    new counts as they were then known, and NaN for the steps that it did not have. `period` is the
    number of steps after which reporting habits repeat: 7 for daily counts, else 1. `is_count` is
    False for rates and levels, whose size says nothing of how much they vary by chance.
    """
    counts = np.asarray(editions, dtype=np.float64)
    if counts.ndim != 2 or not counts.size or np.isinf(counts).any() or period < 1:
        raise EstimationError(Message("cannot_estimate.editions_shape"))
    clocks = counts.shape[1] - 1 - np.isfinite(counts)[:, ::-1].argmax(axis=1)
    if np.isnan(counts).all(axis=1).any() or (np.diff(clocks) < 0).any():
        raise EstimationError(Message("cannot_estimate.editions_order"))
    last = [len(counts) - 1]
    return nowcast_origins(counts.__getitem__, clocks, last, period=period, is_count=is_count)[0]


def nowcast_origins(
    read: Callable[[Integers], Array],
    clocks: Integers,
    origins: Sequence[int],
    *,
    period: int = 1,
    is_count: bool = True,
) -> list[Nowcast | None]:
    """As `nowcast`, from several editions at once, each with only those before it.

    `read` gives the rows of the editions with the indices asked for, which are only a few. `clocks`
    holds the column of each edition's last step, and never decreases. `origins` are the indices of
    the editions to complete. `period` and `is_count` are as for `nowcast`.
    """
    clocks = np.ascontiguousarray(clocks, dtype=np.int64)
    chosen = [choose_editions(clocks, origin, period) for origin in origins]
    wanted = np.unique(np.concatenate([origins, *chosen]))
    editions = read(wanted)

    def triangle_of(indices: Integers, unit: float) -> Triangle:
        rows = editions[np.searchsorted(wanted, indices)]
        return Triangle.of(rows / unit, clocks[indices], period)

    units = np.ones(len(origins))
    if not is_count:
        peaks = np.fmax.reduce(editions[np.searchsorted(wanted, origins)], axis=1, initial=0.0)
        units = np.where(peaks > 0, peaks / _LARGE_COUNT, 1.0)
    triangles, newest, ages = [], [], OPEN_PERIODS * period
    for origin, indices, unit in zip(origins, chosen, units.tolist(), strict=True):
        usual = triangle_of(indices, unit)
        own = usual if indices[0] == origin else triangle_of(np.r_[origin, indices[1:]], unit)
        newest.append(own.counts[0, :ages])
        # Late reports that add no new date reduce the remainder. No delay is learned from them.
        triangles.append(usual if looks_late(usual.counts[0, :ages], newest[-1], period) else own)

    evidence = weigh_editions(triangles, period)
    if not evidence.is_open.any():
        return [None] * len(origins)
    shares = shares_reported(evidence, _constants.FITTED)
    periods = complete_periods(evidence, shares, _constants.FITTED)
    reported = np.reshape(newest, shares.shape)
    periods = _less_arrivals(periods, np.nansum(evidence.reported, 2), np.nansum(reported, 2))
    return divide_periods(periods, reported, shares, evidence, units)


def _less_arrivals(periods: CompletedPeriods, before: Array, now: Array) -> CompletedPeriods:
    """The periods that were completed from the counts `before`, which have grown to `now`."""
    has_changed = np.abs(now - before) > 0
    if not has_changed.any():
        return periods
    expected = periods.median - before
    left = np.clip((periods.median - now) / np.where(expected == 0, np.inf, expected), 0, 1)
    return replace(
        periods,
        median=np.where(has_changed, now + left * expected, periods.median),
        width=periods.width * np.where(has_changed, np.sqrt(left), 1),
        floor=np.where(periods.floor == before, now, periods.floor),
    )
