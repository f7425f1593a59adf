"""Compiled summaries of a weekly or monthly history up to one period. NaN is an unknown value.

`monthly` is 1 where the periods are months, and 0 where they are weeks.
"""

import math

from ogive.engine.kernels.compiler import inner
from ogive.engine.types import Array

__all__: list[str] = []

WEEKS_A_YEAR = 52.18
YEARS_READ = 8
_YEAR_DECAY = 0.85


@inner
def mean_of_last(values: Array, end: int, span: int) -> float:
    """The mean of the known values among the `span` that finish at `end`."""
    total, known = 0.0, 0
    for at in range(max(end - span + 1, 0), end + 1):
        if not math.isnan(values[at]):
            total, known = total + values[at], known + 1
    return total / known if known else math.nan


@inner
def roughness(z: Array, end: int, span: int, order: int) -> float:
    """The mean absolute first or second difference."""
    total, known = 0.0, 0
    for at in range(max(end - span + 1, order), end + 1):
        change = z[at] - z[at - 1] if order == 1 else z[at] - 2 * z[at - 1] + z[at - 2]
        if not math.isnan(change):
            total, known = total + abs(change), known + 1
    return total / max(known, 1)


@inner
def years_back(years: int, monthly: int) -> int:
    """The number of periods in so many years."""
    return 12 * years if monthly else int(years * WEEKS_A_YEAR + 0.5)


@inner
def usual_change(smooth: Array, start: int, stop: int, monthly: int) -> tuple[float, float, int]:
    """Over earlier years: the mean change from `start` to `stop`, its spread, and their number."""
    total = square = weights = 0.0
    weight, years = 1.0, 0
    for year in range(1, YEARS_READ + 1):
        back = years_back(year, monthly)
        if start < back:
            break
        # A smoothed week includes the next one, which must not lie after `start`.
        if stop - back <= start - 1 + monthly:
            change = smooth[stop - back] - smooth[start - back]
            if not math.isnan(change):
                total, square = total + weight * change, square + weight * change**2
                weights, years = weights + weight, years + 1
        weight *= _YEAR_DECAY
    if not years:
        return 0.0, 0.0, 0
    mean = total / weights
    return mean, math.sqrt(max(square / weights - mean**2, 0.0)), years


@inner
def usual_level(smooth: Array, at: int, monthly: int) -> float:
    """The mean of z at this season in earlier years, or NaN."""
    total = weights = 0.0
    weight = 1.0
    for year in range(1, YEARS_READ + 1):
        back = years_back(year, monthly)
        if at < back:
            break
        if not math.isnan(smooth[at - back]):
            total, weights = total + weight * smooth[at - back], weights + weight
        weight *= _YEAR_DECAY
    return total / weights if weights else math.nan
