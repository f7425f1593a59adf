"""The outbreaks as users also have them: young, dying out, cut short, weekly or in batches."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.forecasting.outbreaks import Outbreak
from ogive.engine.forecasting.counts import Days

USUAL = "usual origins"
_REPORTING_DAYS = ([0], [0, 3], [0, 1, 2, 3, 4])


@dataclass(frozen=True)
class Situation:
    """Forecasts of `outbreak` from `origins`, given its totals on the days `shown` up to each."""

    name: str
    series: int
    outbreak: Outbreak
    shown: Days
    origins: Days


def situations(outbreaks: Sequence[Outbreak]) -> Iterator[Situation]:
    generator = np.random.default_rng(0)
    for series, outbreak in enumerate(outbreaks):
        usual = Situation(USUAL, series, outbreak, outbreak.days, outbreak.origins())
        yield usual
        if outbreak.days.size == outbreak.totals.size:
            yield from (each for each in _variants(usual, generator) if each.origins.size)


def _variants(usual: Situation, generator: np.random.Generator) -> Iterator[Situation]:
    outbreak, days = usual.outbreak, usual.shown
    recent = outbreak.totals - outbreak.totals[np.maximum(days - 21, 0)]
    open_ended = (days >= 3) & (days < days.size - 14)
    third = open_ended & (days % 3 == 0)
    young = third & (days < usual.origins.min()) & (recent >= 5)
    yield replace(usual, name="first weeks of an outbreak", origins=days[young])
    quiet = third & (days >= 21) & (recent < 10)
    yield replace(usual, name="under 10 in three weeks", origins=days[quiet])
    for origin in generator.choice(usual.origins, 8):
        shown = days[origin - generator.integers(3, 21) : origin + 1]
        yield replace(usual, name="3 to 20 days of history", shown=shown, origins=shown[-1:])
    weekly = days[usual.series % 7 :: 7]
    origins = weekly[3:][(open_ended & (recent >= 10))[weekly[3:]]][::2]
    yield replace(usual, name="weekly input", shown=weekly, origins=origins)
    if outbreak.disease == "covid":
        reporting = np.isin((days + usual.series) % 7, _REPORTING_DAYS[usual.series % 3])
        batched = replace(outbreak, totals=outbreak.totals[np.maximum.accumulate(days * reporting)])
        name = "reports on 1, 2 or 5 weekdays"
        yield replace(usual, name=name, outbreak=batched, origins=usual.origins[::6])
