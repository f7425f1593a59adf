"""Whether the data have shown enough of a wave for its final size and peak to be trusted.

A profile likelihood assumes the curve. Before the counts have clearly fallen, a curve that fits
every point can still be far wrong about what follows, however narrow its profile.

The latest new counts must be under half of their highest, and the curve's 30% below its own. Whole
counts must number 30, and fall beyond Poisson noise. A lull makes two waves, unless the counts have
since halved and it stayed above a third of both peaks; a trough below a quarter always does. K must
not lie below a total that is still rising, nor the total 5% above K's upper limit. A level has no
new counts, so the rules on their fall do not apply to it.
"""

import functools
import math
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from ogive.engine.fitting._counts import are_whole, settled
from ogive.engine.fitting.frame import usual_step
from ogive.engine.fitting.solution import Solution
from ogive.engine.fitting.waves import second_wave
from ogive.engine.types import Array
from ogive.wording import Message

_WEEK = 7
_HALVED, _FALLING = 0.5, 0.85
_CURVE_SLOWED = 0.7
_FEWEST_CASES = 30
# The roots of two Poisson counts rarely differ by chance by this much, three standard deviations.
_BEYOND_CHANCE = 3 * math.sqrt(0.5)
# A trough is below this share of a peak on each side, and a peak above this share of the highest.
_TROUGH, _PEAK = 1 / 4, 0.3
_DEEP_LULL, _SMALL_PEAK = 1 / 3, 0.2
_DIP = 0.7
# The data are still rising if the last week added this share of their growth, and so many cases.
_STILL_RISING, _STRAY_CASES = 0.01, 10
_JUST_BELOW, _CLEARLY_BELOW = 0.005, 0.95


class Doubt(Enum):
    """Why a final size is not to be trusted, in words for a warning."""

    SEVERAL_WAVES = Message("size_doubt.several_waves")
    NOT_FALLEN = Message("size_doubt.not_fallen")
    FEW_CASES = Message("size_doubt.few_cases")
    OUTGROWN = Message("size_doubt.outgrown")


@dataclass(frozen=True)
class _Course:
    """What the data show, whatever the curve. `rises` are over the `week` up to each of `ends`."""

    lull: float | None
    doubt: Doubt | None
    ends: Array
    rises: Array
    week: float


def lull_in(solution: Solution) -> tuple[float | None, bool]:
    """The time of a lull after which growth picked up again, and whether it parts two waves."""
    course = _course_of(solution)
    return course.lull, course.doubt is Doubt.SEVERAL_WAVES


def doubt_about_size(solution: Solution, size: float | None, upper: float | None) -> Doubt | None:
    """Given the final `size` and its `upper` limit."""
    if _is_free_of_noise(solution):
        return None
    course, (t, y) = _course_of(solution), solution.course
    if course.doubt or solution.level:
        return course.doubt
    curve = solution.fitted if solution.paths is None else solution.predict(t)
    offset = solution.problem.frame.offset
    expected, recent = _rises(t, np.maximum(curve, offset), course.week)[1], course.rises[-1]
    if expected[-1] > _CURVE_SLOWED * expected.max():
        return Doubt.NOT_FALLEN
    growth = y[-1] - y[0]
    has_ended = size is not None and size < y[-1] - _JUST_BELOW * growth
    is_passed = upper is not None and upper - offset < _CLEARLY_BELOW * (y[-1] - offset)
    is_rising = recent > _STILL_RISING * growth and (recent > _STRAY_CASES or not are_whole(y))
    return Doubt.OUTGROWN if is_passed or (has_ended and is_rising) else None


def shows_peak(solution: Solution, time: float, *, is_size_given: bool) -> bool:
    """Whether the data bear out a peak at that time. With the size given, they need not fall."""
    if _is_free_of_noise(solution):
        return True
    course = _course_of(solution)
    if course.doubt and not (is_size_given and course.doubt is Doubt.NOT_FALLEN):
        return False
    if solution.level:
        return True
    at = min(int(np.searchsorted(course.ends, time + course.week / 2)), course.ends.size - 1)
    return not _is_below_peaks(course.rises, _DIP, _PEAK)[at]


def _is_free_of_noise(solution: Solution) -> bool:
    """A curve through a few whole counts is exact by accident."""
    return solution.is_exact and not are_whole(solution.y)


def _course_of(solution: Solution) -> _Course:
    t, y = solution.course
    return _course(t.tobytes(), (y - solution.problem.frame.offset).tobytes(), solution.level)


@functools.lru_cache(maxsize=1)
def _course(times: bytes, values: bytes, level: bool) -> _Course:
    """Cached by value, since a run fits several curves to the same data."""
    t, y = np.frombuffer(times), np.frombuffer(values)
    step = usual_step(t)
    if level:
        # A level, such as active cases, comes in waves as new counts do.
        summed = np.cumsum(np.maximum(y, 0) * np.diff(t, prepend=t[0]) / step)
        lull = second_wave(t, summed) if summed[-1] > 0 else None
        return _Course(lull, None if lull is None else Doubt.SEVERAL_WAVES, t, y, step)
    lull, totals = second_wave(t, y), settled(y)
    begun = t[max(int(np.argmax(totals > totals[0])) - 1, 0)]
    # Seven steps cancel the weekday pattern. A wave of few steps needs a shorter window too.
    week = step * min(math.ceil((t[-1] - begun) / step / 3), _WEEK)
    (ends, weekly), growth = _rises(t, totals, week), float(totals[-1] - totals[0])
    width = week * growth / weekly.max() if weekly.max() > 0 else week
    rises = _rises(t, totals, min(step * math.ceil(width / step / 2.5), week))[1]
    is_chance = math.sqrt(rises.max()) - math.sqrt(rises[-1]) < _BEYOND_CHANCE
    has_fallen = rises[-1] < _HALVED * rises.max() and weekly[-1] <= _FALLING * weekly.max()
    # Real waves are ragged. Once the counts have fallen, only a deep lull splits a wave.
    if lull is None:
        is_several = bool(_is_below_peaks(weekly, _TROUGH, _PEAK).any())
    else:
        is_several = not has_fallen or bool(_is_below_peaks(weekly, _DEEP_LULL, _SMALL_PEAK).any())
    doubt = None
    if is_several:
        doubt = Doubt.SEVERAL_WAVES
    elif not has_fallen:
        doubt = Doubt.NOT_FALLEN
    elif are_whole(y) and (is_chance or growth < _FEWEST_CASES):
        doubt = Doubt.FEW_CASES
    return _Course(lull, doubt, ends, weekly, week)


def _rises(t: Array, totals: Array, window: float) -> tuple[Array, Array]:
    """The ends of the windows that lie within the data, and the rise over each."""
    first = min(int(np.searchsorted(t, t[0] + window * (1 - 1e-9))), t.size - 1)
    return t[first:], np.maximum(totals[first:] - np.interp(t[first:] - window, t, totals), 0.0)


def _is_below_peaks(rises: Array, share: float, least: float) -> NDArray[np.bool_]:
    """Marks rises under `share` of a peak on each side. A peak is above `least` of the top."""
    peaks = np.minimum(np.maximum.accumulate(rises), np.maximum.accumulate(rises[::-1])[::-1])
    is_low = (rises < share * peaks) & (peaks > least * rises.max())
    if is_low.any() and are_whole(rises):
        is_low &= np.sqrt(peaks) - np.sqrt(rises) > _BEYOND_CHANCE
    return np.asarray(is_low)
