"""All that is learned from the editions without fitted constants, for many origins together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ogive.engine.kernels.compiler import Integers
from ogive.engine.nowcasting._course import Course, read_course
from ogive.engine.nowcasting._delays import learn_shares, measure_drift, replay_editions
from ogive.engine.nowcasting._one_offs import remove_one_offs
from ogive.engine.nowcasting._triangle import OPEN_PERIODS, fill_absent, steps_read
from ogive.engine.types import Array


class Triangle(NamedTuple):
    counts: Array
    lags: Integers

    @classmethod
    def of(cls, editions: Array, clocks: Integers, period: int) -> Self:
        """`editions` has a row for each, newest first, that ends in the column in `clocks`."""
        counts = np.full((len(editions), steps_read(period)), np.nan)
        newest_first = editions[:, clocks[0] :: -1][:, : counts.shape[1]]
        np.maximum(newest_first, 0, out=counts[:, : newest_first.shape[1]])
        triangle = cls(counts, clocks[0] - clocks)
        fill_absent(*triangle)
        return triangle


@dataclass(frozen=True)
class Replay:
    """A backtest of the long-run shares on past editions, by origin and period back.

    Errors are of ln(1 + count): their median is `bias`, and their mean distance from it `scatter`.
    `chance` is the variance that counting alone would give. `editions` is how many were replayed,
    by weight, and `unchanged` the share of them that needed no revision.
    """

    bias: Array
    scatter: Array
    chance: Array
    editions: Array
    unchanged: Array


@dataclass(frozen=True)
class Evidence:
    """Arrays are indexed by origin, then by period back, then by step back within the period.

    `lately` and `usually` are the logs of the share reported, recently and in the long run.
    `is_open` says whether counts of that age are still revised, and `falls` whether any is revised
    downwards.
    """

    reported: Array
    lately: Array
    usually: Array
    drift: Array
    replay: Replay
    course: Course
    is_open: NDArray[np.bool_]
    falls: NDArray[np.bool_]


def weigh_editions(triangles: Sequence[Triangle], period: int) -> Evidence:
    """Also removes the one-off revisions from the triangles, in place."""
    origins, ages = len(triangles), OPEN_PERIODS * period
    lately, usually = np.ones((2, origins, steps_read(period)))
    drift, replay = np.zeros((origins, 1)), np.zeros((origins, 5, OPEN_PERIODS))
    is_open, falls = np.zeros((origins, OPEN_PERIODS), dtype=bool), np.zeros(origins, dtype=bool)
    for origin, (counts, lags) in enumerate(triangles):
        ordinary = np.empty((lags.size - 1, ages))
        if lags.size < 2 or not remove_one_offs(counts, lags, period, ordinary):
            continue
        oldest_revised = np.flatnonzero(ordinary.any(axis=0)).max(initial=-1)
        is_open[origin, : oldest_revised // period + 1] = True
        falls[origin] = ordinary.min() < 0
        learn_shares(counts, lags, period, lately[origin], usually[origin])
        drift[origin] = measure_drift(counts, lags, period)
        replay_editions(counts, lags, period, usually[origin], replay[origin])

    own = np.array([triangle.counts[0] for triangle in triangles])
    reported, lately, usually = (
        each[:, :ages].reshape(origins, OPEN_PERIODS, period) for each in (own, lately, usually)
    )
    return Evidence(
        reported,
        np.log(lately),
        np.log(usually),
        drift,
        Replay(*replay.swapaxes(0, 1)),
        read_course(reported, usually),
        is_open,
        falls,
    )
