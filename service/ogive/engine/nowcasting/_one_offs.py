"""Take one-off revisions out of a reporting triangle, so that they are not learned as delays.

The chain ladder assumes that revisions recur. Two kinds do not: a change of definition, which
rescales settled counts too, and a corrected typo, which is an outlier among the revisions at its
age. Outliers are found by median and median absolute deviation (MAD), as in the Hampel identifier.
The other rules and all the thresholds are our own, with no published source.

A `change` is the log of a development factor: ln((1 + new) / (1 + old)) for one date in two
successive editions. It is indexed by link and age, which `_triangle` defines, and is NaN where
either edition lacks the count or both have 0.
"""

import math

import numpy as np

from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.nowcasting._medians import middle, sort_known
from ogive.engine.nowcasting._triangle import OPEN_PERIODS
from ogive.engine.types import Array

# A smaller change is an error of floating point.
_NO_CHANGE = 1e-9
# A typo differs from the median change by a factor of 2 and this many MADs.
_TYPO, _TYPO_MADS = math.log(2), 6.0
# A change is also an outlier beyond this many times the next largest at its age, plus a margin.
_ISOLATED, _MARGIN = 3.0, 0.05
_FEWEST_TO_COMPARE = 3
# The newest period may gain late reports alone. If it gains more than this, a typo was corrected.
_DROPPED_DIGIT = math.log(6)
# In a delay, the newest period changes this many times as much as any other.
_FADING = 1.5
# Editions with fewer cases than this, such as those before an outbreak, cannot show a delay.
_FEWEST_CASES = 10


@Kernel
def remove_one_offs(counts: Matrix, lags: Integers, period: int, ordinary: Matrix) -> int:
    """Correct the older editions of a triangle as if every one-off change had always been known.

    The changes that remain go to `ordinary`, with 0 in the place of the others. Returns whether
    they show a delay: a revision that recurs, or a first one that looks like late reports.
    """
    links, ages = ordinary.shape
    changes, one_off = np.empty((links, ages)), np.zeros((links, ages))
    shifts, work = np.empty(links), np.empty((3, max(links, ages)))
    for link in range(links):
        lag = lags[link + 1]
        _changes(counts[link + 1, lag : lag + ages], counts[link, lag : lag + ages], changes[link])
    _redefinitions(counts, lags, ages, shifts, work)
    for link in range(links):
        for age in range(ages):
            change, before = changes[link, age], counts[link + 1, lags[link + 1] + age]
            is_ordinary = abs(shifts[link]) <= _MARGIN and abs(change) > _NO_CHANGE
            ordinary[link, age] = change if is_ordinary else 0.0
            if shifts[link] and not math.isnan(change):
                one_off[link, age] = math.log((1 + before * math.exp(shifts[link])) / (1 + before))
    for age in range(ages):
        _find_outliers(counts, lags, age, changes, one_off, ordinary, work)
    is_delayed = _recurs(ordinary, lags) or _is_first_delay(counts, lags, period, changes)
    _apply(counts, lags, one_off)
    return int(is_delayed)


@Kernel
def looks_late(before: Array, after: Array, period: int) -> int:
    """Whether counts, by age, have changed as late reports would change them."""
    changes = np.empty(before.size)
    _changes(before, after, changes)
    newest = np.nansum(changes[:period])
    is_alone = 0 < newest < _DROPPED_DIGIT and np.nansum(np.abs(changes[period:])) == 0
    return int(is_alone or _fades_with_age(changes, period))


@inner
def _changes(before: Array, after: Array, changes: Array) -> None:
    for age in range(changes.size):
        if before[age] == after[age]:
            changes[age] = 0.0 if before[age] else math.nan
        else:
            changes[age] = math.log((1 + after[age]) / (1 + before[age]))


@inner
def _redefinitions(counts: Matrix, lags: Integers, ages: int, shifts: Array, work: Matrix) -> None:
    """By link, the log of the factor by which even the settled counts were changed."""
    ratios, ordered = work[0, : ages - ages // 2], work[1]
    for link in range(shifts.size):
        for index in range(ratios.size):
            date = lags[link + 1] + ages // 2 + index
            before = counts[link + 1, date]
            ratios[index] = counts[link, date] / before if before > 0 else math.nan
        factor = middle(ordered, sort_known(ratios, ordered))
        shifts[link] = math.log(factor) if factor > 0 else math.nan
    known = sort_known(shifts, ordered)
    usual = middle(ordered, known) if known >= _FEWEST_TO_COMPARE else 0.0
    for link in range(shifts.size):
        shifts[link] = shifts[link] - usual if abs(shifts[link] - usual) > _NO_CHANGE else 0.0


@inner
def _find_outliers(
    counts: Matrix,
    lags: Integers,
    age: int,
    changes: Matrix,
    one_off: Matrix,
    ordinary: Matrix,
    work: Matrix,
) -> None:
    """Move to `one_off` the excess of each change that is unlike the others at this age."""
    links = len(changes)
    left, sizes, ordered = work[0, :links], work[1, :links], work[2]
    for link in range(links):
        left[link] = changes[link, age] - one_off[link, age]
    known = sort_known(left, ordered)
    if known < _FEWEST_TO_COMPARE:
        return
    usual = middle(ordered, known)
    for link in range(links):
        sizes[link] = abs(left[link] - usual)
    sort_known(sizes, ordered)
    typo = _TYPO + _TYPO_MADS * middle(ordered, known)
    isolated = _MARGIN + _ISOLATED * ordered[known - 2]
    for link in range(links):
        date = lags[link + 1] + age
        chance = 2 / math.sqrt(min(counts[link, date], counts[link + 1, date]) + 1)
        if sizes[link] > min(typo + chance, isolated):
            one_off[link, age] += left[link] - usual
            ordinary[link, age] = 0.0


@inner
def _recurs(ordinary: Matrix, lags: Integers) -> bool:
    """Whether two links changed counts, other than by making and undoing one error."""
    seen = -1
    for link in range(len(ordinary)):
        for age in range(ordinary.shape[1]):
            if ordinary[link, age]:
                if seen >= 0 and seen != lags[link + 1] + age:
                    return True
                seen = lags[link + 1] + age
                break
    return False


@inner
def _is_first_delay(counts: Matrix, lags: Integers, period: int, changes: Matrix) -> bool:
    """Whether the newest link looks like a delay, and earlier ones had too few cases to tell."""
    counted = 0.0
    for link in range(1, len(changes)):
        for date in range(lags[link + 1], lags[link + 1] + period):
            counted += counts[link, date] if counts[link, date] > 0 else 0.0
    return counted < _FEWEST_CASES and _fades_with_age(changes[0], period)


@inner
def _fades_with_age(changes: Array, period: int) -> bool:
    """Whether two or more counts were revised in one direction, and the newest period most."""
    net = 0.0
    for change in changes:
        net += 0.0 if math.isnan(change) else change
    way = 1.0 if net > 0 else -1.0
    moved, newest, most = 0, 0.0, 0.0
    for back in range(OPEN_PERIODS):
        total = 0.0
        for change in changes[back * period : (back + 1) * period]:
            moved += change * way > _NO_CHANGE
            total += 0.0 if math.isnan(change) else change * way
        if back:
            most = max(most, total)
        else:
            newest = total
    return moved >= 2 and newest > _FADING * most


@inner
def _apply(counts: Matrix, lags: Integers, one_off: Matrix) -> None:
    links, ages = one_off.shape
    for date in range(counts.shape[1]):
        factor = 1.0
        for link in range(links):
            age = date - lags[link + 1]
            if 0 <= age < ages and one_off[link, age]:
                factor *= math.exp(one_off[link, age])
            if factor != 1 and counts[link + 1, date] >= 0:
                counts[link + 1, date] = max((1 + counts[link + 1, date]) * factor - 1, 0.0)
