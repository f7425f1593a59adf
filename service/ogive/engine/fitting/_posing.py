"""From a caller's data and options to the problem that the solver takes."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.curves import curve_named
from ogive.engine.curves._baseline import on_a_baseline
from ogive.engine.fitting._counts import are_whole
from ogive.engine.fitting.constraints import Bounds, Fixed
from ogive.engine.fitting.frame import Frame, checked_times, framed, mean_course
from ogive.engine.fitting.problem import Problem
from ogive.engine.kernels.compiler import Integers
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message

# An estimated baseline is first taken to lie this share of the data's range below their lowest.
_FIRST_GUESS = 0.02


@dataclass(frozen=True)
class Data:
    """Checked observations. `paths` numbers the replicate of each, if there are several."""

    t: Array
    y: Array
    paths: Integers | None
    frame: Frame
    baseline: float | bool

    @classmethod
    def of(
        cls,
        t: ArrayLike,
        y: ArrayLike,
        paths: ArrayLike | None,
        baseline: float | bool,
        origin: float | None,
    ) -> "Data":
        numbers = None if paths is None else _path_numbers(t, y, paths)
        if numbers is None and baseline is False:
            times, values, frame = framed(t, y, origin)
            return cls(times, values, None, frame, baseline)
        times, values = np.array(t, dtype=np.float64), np.array(y, dtype=np.float64)
        course_t, course_y = (times, values) if numbers is None else mean_course(times, values)
        offset = _offset(course_y, baseline)
        frame = framed(course_t, course_y - offset, origin)[2]
        return cls(times, values, numbers, replace(frame, offset=offset), baseline)

    def problem(
        self, model: str, y: Array, fixed: Fixed | None, bounds: Bounds | None, *, level: bool
    ) -> Problem:
        """To fit `y`, which is the values or a smoothed form of them."""
        curve = curve_named(model, level=level)
        if self.baseline is not False:
            # SIR's active cases do not end at K, so a constant under them is no part of it.
            curve = on_a_baseline(curve, ends_at_size=curve is curve_named(model))
        if not isinstance(self.baseline, bool):
            fixed = {**(fixed or {}), "baseline": self.frame.offset}
        return Problem.of(curve, self.t, y, self.frame, fixed, bounds)


def _path_numbers(t: ArrayLike, y: ArrayLike, paths: ArrayLike) -> Integers | None:
    times, labels = np.asarray(t, dtype=np.float64), np.asarray(paths)
    if times.ndim != 1 or not times.shape == labels.shape == np.shape(y):
        raise EstimationError(Message("cannot_estimate.paths_shape"))
    is_same_path = labels[1:] == labels[:-1]
    if is_same_path.all():
        return None
    checked_times(np.unique(times))
    numbers = np.concatenate(([0], np.cumsum(~is_same_path)))
    if numbers[-1] >= len(set(labels.tolist())) or (np.diff(times)[is_same_path] <= 0).any():
        raise EstimationError(Message("cannot_estimate.paths_order"))
    return numbers


def _offset(y: Array, baseline: float | bool) -> float:
    if baseline is False or not y.size or not np.isfinite(y).all() or y.min() == y.max():
        # `framed` refuses such values, with a clearer message.
        return 0.0
    if baseline is True:
        guess = float(y.min() - _FIRST_GUESS * np.ptp(y))
        return float(math.floor(guess)) if are_whole(y) else guess
    if not -math.inf < baseline < y.max():
        raise EstimationError(Message("cannot_estimate.baseline", highest=y.max()))
    return float(baseline)
