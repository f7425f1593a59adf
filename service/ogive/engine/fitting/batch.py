"""Least squares on many series at once, with no Python between one and the next."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ogive.engine.curves import curve_named
from ogive.engine.fitting.frame import Frame, checked_times, origin_of
from ogive.engine.fitting.problem import IDENTITY, NO_SPRINGS, OUTCOMES, TOLERANCE, Outcome
from ogive.engine.kernels.sketch import sketch_of
from ogive.engine.kernels.solver import Objective, search_rows
from ogive.engine.types import Array, EstimationError
from ogive.wording import Message


@dataclass(frozen=True)
class Batch:
    """Each series' `estimates`, `sse` and `outcomes`; NaN if it has no growth or a missing value.

    The estimates are where each search ended, whether or not the data determine them.
    """

    estimates: Mapping[str, Array]
    sse: Array
    outcomes: tuple[Outcome, ...]


def fit_batch(
    t: ArrayLike,
    y: ArrayLike,
    model: str,
    *,
    starts: int | None = None,
    origin: float | None = None,
) -> Batch:
    """Fit `model` to each row of `y` at times `t`, from its first `starts` starts or from all.

    `origin` is as in `fit_curve`.
    """
    curve, times, values = curve_named(model), checked_times(t), np.array(y, np.float64, order="C")
    size = len(curve.coordinates)
    if curve.presets:
        raise EstimationError(Message("cannot_estimate.batch_presets", model=model))
    if values.ndim != 2 or values.shape[1] != times.size:
        raise EstimationError(Message("cannot_estimate.batch_shape", points=times.size))
    if times.size <= size:
        raise EstimationError(Message("cannot_estimate.few_for_batch", model=model, least=size + 1))
    if starts is not None and not 1 <= starts <= curve.starts:
        raise EstimationError(Message("cannot_estimate.starts", most=curve.starts, model=model))
    lowest, highest = values.min(axis=1), values.max(axis=1)
    usable = np.isfinite(lowest) & np.isfinite(highest) & (highest > np.maximum(lowest, 0))
    sizes = np.maximum(highest, -lowest)[usable]
    start = origin_of(times, origin)
    unit = Frame(start, float(times[-1]) - start, 1.0)
    scaled, (lower, upper) = unit.scaled(times), curve.box
    trace, report, sketch = (
        curve.trace.address,
        curve.report.address,
        sketch_of(scaled, scaled, 0.0),
    )
    template = Objective(trace, report, sketch, scaled, scaled, lower, upper, IDENTITY, NO_SPRINGS)
    found = np.empty((sizes.size, len(curve.parameters) + 2))
    found[:, 0] = np.log(sizes)
    room = np.empty((starts or curve.starts, size))
    search_rows(
        template, curve.seed.address, values[usable] / sizes[:, None], room, TOLERANCE, found
    )
    table = np.full((usable.size, found.shape[1]), np.nan)
    for k, quantity in enumerate(curve.parameters.values()):
        with np.errstate(over="ignore"):
            column = unit.value(quantity.scale, found[:, k])
            table[usable, k] = column * sizes if quantity.scale == "size" else column
    table[usable, -2], table[usable, -1] = found[:, -2] * sizes**2, found[:, -1]
    codes = np.nan_to_num(table[:, -1], nan=OUTCOMES.index(Outcome.FAILED)).astype(int)
    table[codes == OUTCOMES.index(Outcome.FAILED)] = np.nan
    estimates = dict(zip(curve.parameters, table.T[:-2], strict=True))
    return Batch(estimates, table[:, -2], tuple(OUTCOMES[code] for code in codes.tolist()))
