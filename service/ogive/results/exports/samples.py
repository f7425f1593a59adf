"""Joint paths of a forecast, drawn from its stored quantiles."""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ogive.engine.predictive import interpolate, joint_ranks, sample_quantiles
from ogive.engine.types import Array
from ogive.results.blocks import Block
from ogive.results.fans import Column, StoredFan, is_whole, long_block
from ogive.results.tables import DIGITS, cells, significant

# Stored quantiles end at 0.001 and 0.999, so more paths would tell no more.
MOST_SAMPLES = 1000

# The persistence of `joint_ranks` at which the errors are those of a random walk.
_RANDOM_WALK = 0.5
_PERSISTENCES = (0.05, 0.15, 0.3, 0.4, 0.5, 0.7, 1.0, 1.5, 2.5, 5.0, 20.0)
_TRIAL_STEPS, _TRIAL_PATHS = 28, 1000
_COMPARED = np.array([0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95])


def sample_blocks(
    chosen: Sequence[StoredFan], fans: Sequence[StoredFan], count: int, series_id: str
) -> Iterator[Block]:
    """`count` paths for each that is `chosen` of a run's `fans`, as `sample` and `value` rows."""
    by_model: dict[str, dict[str, StoredFan]] = defaultdict(dict)
    for fan in fans:
        by_model[fan["model"]][fan["target"]] = fan

    def by_step(fan: StoredFan) -> Iterator[Column]:
        yield from map(cells, sample_paths(fan, by_model[fan["model"]], count, series_id))

    return (long_block(fan, "sample", range(1, count + 1), by_step(fan)) for fan in chosen)


def sample_paths(fan: StoredFan, own: Mapping[str, StoredFan], count: int, series_id: str) -> Array:
    """Steps by row. At each, the paths are evenly spread quantiles; a copula joins the steps.

    `own` holds the same model's fans, by target. Each series has draws of its own.
    """
    ordered = _evenly_spread(fan, count)
    if fan["target"] == "cumulative" and "incident" in own:
        running = sample_paths(own["incident"], own, count, series_id).cumsum(axis=0)
        ranks = running.argsort(kind="stable").argsort()
    else:
        flow = own.get("weekly" if fan["target"] == "epiweek" else fan["target"], fan)
        persistence = _persistence(flow, own.get("cumulative"))
        seed = zlib.crc32(f"{series_id} {fan['columns'].get('path', [None])[0]}".encode())
        ranks = joint_ranks(len(ordered), count, persistence=persistence, seed=seed)
    paths = np.take_along_axis(ordered, ranks, axis=1)
    if fan["target"] == "cumulative":
        paths = np.maximum.accumulate(paths)
    return np.round(paths) if is_whole(fan) else significant(paths, DIGITS)


def _persistence(flow: StoredFan, total: StoredFan | None) -> float:
    """The one at which sums of the new counts are as uncertain as the run says the total is."""
    times = flow["columns"]["t"][:_TRIAL_STEPS]
    if total is None or flow["target"] == "cumulative" or times[-1] not in total["columns"]["t"]:
        return _RANDOM_WALK
    first, last = _at(total, _COMPARED)[[total["columns"]["t"].index(times[at]) for at in (0, -1)]]
    so_far = np.median(first) - np.median(_at(flow, _COMPARED)[0])
    ordered = _evenly_spread(flow, _TRIAL_PATHS)[: len(times)]
    sums = np.take_along_axis(ordered[None], _trial_ranks(len(times)), axis=2).sum(axis=1)
    # On a scale like the logarithm's, or the long upper tail would decide alone.
    errors = np.arcsinh(sample_quantiles(sums, _COMPARED)) - np.arcsinh(last - so_far)
    misses = errors.var(axis=1)
    if np.isnan(misses).any():
        return _RANDOM_WALK
    # Small counts give ties, which go to the one nearest a random walk.
    tried = zip(misses.tolist(), _PERSISTENCES, strict=True)
    return min(tried, key=lambda one: (one[0], abs(one[1] - _RANDOM_WALK)))[1]


@lru_cache(maxsize=8)
def _trial_ranks(steps: int) -> NDArray[np.int64]:
    each = [joint_ranks(steps, _TRIAL_PATHS, persistence=one, seed=0) for one in _PERSISTENCES]
    return np.array(each)


def _evenly_spread(fan: StoredFan, count: int) -> Array:
    levels = (np.arange(count) + 0.5) / count
    return _at(fan, levels.clip(fan["levels"][0], fan["levels"][-1]))


def _at(fan: StoredFan, levels: Array) -> Array:
    stored = np.array(fan["quantiles"], dtype=np.float64).T
    return interpolate(stored, np.array(fan["levels"]), levels)
