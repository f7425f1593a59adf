"""Weeks of past waves, each with what was known then and what came after."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, cached_property

import numpy as np
from numpy.random import Generator

from ogive.engine.types import Array
from ogive.engine.waves import _model as model
from ogive.engine.waves import _rule as rule
from ogive.engine.waves._features import describe
from training.reference import Record, outbreaks, surveillance
from training.waves import variants

# A wave's size is scored together with the cases of these last weeks.
_WEEKS_SO_FAR = 13
# The longest waves are those that the data leave unfinished. To drop them would teach that waves
# end soon, so one that was followed this long counts as if it ended with the data.
_FEWEST_WEEKS_FOLLOWED = 13
_YOUNG_WEEKS = 60
_SIMULATED = 1500


class Source(IntEnum):
    """Real waves are few, so variants of each are used too."""

    REPORTED = 0
    WITHOUT_PAST = 1
    OTHER_PACE = 2
    SUMMED = 3
    FROM_MONTHS = 4
    SIMULATED = 5


@dataclass(frozen=True)
class Examples:
    """A row for each week. `record` is the place in `records` of the series that it came from."""

    records: list[Record]
    features: np.ndarray
    record: np.ndarray
    source: np.ndarray
    recent: Array
    so_far: Array
    remaining: Array
    weeks_to_peak: Array
    is_finished: np.ndarray

    @cached_property
    def file(self) -> np.ndarray:
        """A number for each row's file."""
        return np.unique([one.file for one in self.records], return_inverse=True)[1][self.record]

    @cached_property
    def is_outbreak(self) -> np.ndarray:
        return np.array([not _is_routine(one) for one in self.records])[self.record]


def outcomes(counts: Array) -> tuple[Array, list[int]]:
    """For each week: what remained, the weeks to the peak, and whether its wave finished.

    They are NaN where too little of the wave is known. Beside them, the weeks when waves ended.
    """
    known = rule.filled(counts)
    peaks, ends = rule.peaks_and_ends(rule.smoothed(known))
    totals, found, first = known.cumsum(), np.full((counts.size, 3), np.nan), 0
    for number, peak in enumerate(peaks):
        is_finished = number < len(ends)
        end = ends[number] if is_finished else counts.size - 1
        weeks = np.arange(first, end + 1 - (0 if is_finished else _FEWEST_WEEKS_FOLLOWED))
        found[weeks, 0] = totals[np.minimum(weeks + model.HORIZON_WEEKS, end)] - totals[weeks]
        found[weeks, 1] = np.clip(peak - weeks, -model.HORIZON_WEEKS, model.HORIZON_WEEKS)
        found[weeks, 2], first = is_finished, end + 1
    return found, ends


@cache
def examples() -> Examples:
    """Every example, the same on each call."""
    random, records = np.random.default_rng(0), [*surveillance(), *outbreaks()]
    parts = []
    for record, source, counts, later, share in _histories(records, random):
        if np.isfinite(counts).sum() < model.FEWEST_WEEKS:
            continue
        known = rule.filled(counts)
        recent, so_far = (
            np.convolve(known, np.ones(span))[: known.size]
            for span in (model.RECENT_WEEKS, _WEEKS_SO_FAR)
        )
        is_usable = (recent >= model.FEWEST_CASES) & np.isfinite(counts + later[:, 0])
        is_usable[: model.FEWEST_WEEKS - 1] = False
        at = np.flatnonzero(is_usable & (random.random(counts.size) < share))
        labels = np.full(at.size, record), np.full(at.size, source)
        figures = recent[at], so_far[at], later[at, 0], later[at, 1], later[at, 2] == 1
        parts.append((describe(counts, at).astype(np.float32), *labels, *figures))
    return Examples(records, *map(np.concatenate, zip(*parts, strict=True)))


def _histories(
    records: list[Record], random: Generator
) -> Iterator[tuple[int, Source, Array, Array, float]]:
    """Each history's record, source, counts and outcomes, and the share of its weeks to use."""

    def whole(counts: Array, share: float) -> Iterator[tuple[Array, Array, float]]:
        yield counts, outcomes(counts)[0], share

    def young(counts: Array, share: float) -> Iterator[tuple[Array, Array, float]]:
        """Each wave as if the series began near its start."""
        later, ends = outcomes(counts)
        for first in np.maximum(np.array(ends, dtype=int) + random.integers(-6, 14, len(ends)), 0):
            yield counts[first:][:_YOUNG_WEEKS], later[first:][:_YOUNG_WEEKS], share

    def late_start(counts: Array) -> Array:
        return counts[random.integers(counts.size // 2) :]

    def variants_of(
        record: Record,
    ) -> Iterator[tuple[Source, Iterator[tuple[Array, Array, float]]]]:
        counts = record.counts
        if record.monthly:
            if np.isfinite(counts).mean() >= 0.85:
                weeks = late_start(variants.weeks_of_months(counts, random))
                yield Source.FROM_MONTHS, whole(weeks, 0.3)
            return
        yield Source.REPORTED, whole(counts, 1.0)
        if _is_routine(record):
            yield Source.WITHOUT_PAST, young(counts, 0.5)
        for pace in (random.uniform(0.55, 0.8), random.uniform(1.3, 2)):
            paced = variants.at_pace(counts, pace, random)
            yield Source.OTHER_PACE, young(paced, 0.3) if _is_routine(record) else whole(paced, 0.4)

    for place, record in enumerate(records):
        for source, found in variants_of(record):
            yield from ((place, source, *history) for history in found)
    files = [record.file for record in records]
    for file in sorted({file for file in files if file.startswith("w_")}):
        for summed in variants.sums([one for one in records if one.file == file], random):
            yield files.index(file), Source.SUMMED, *next(whole(late_start(summed), 0.7))
    for _ in range(_SIMULATED):
        counts = variants.simulated_outbreak(random)
        later, ends = outcomes(counts)
        weeks = ends[0] + 4 if ends else _YOUNG_WEEKS
        yield 0, Source.SIMULATED, counts[:weeks], later[:weeks], 0.6


def _is_routine(record: Record) -> bool:
    return record.file.startswith(("w_", "m_"))
