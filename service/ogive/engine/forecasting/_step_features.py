"""The learned forecaster's inputs: a row for each origin and step ahead.

To the general features it adds where z = ln(1 + count) stands in its own range, and what the
series' own past says of that step: by the season, by a regression and by similar moments.
"""

import math

import numpy as np

from ogive.engine.forecasting.features import NAMES, STEPS, as_histories, features, smoothed
from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.kernels.lookback import mean_of_last, roughness, usual_level, years_back
from ogive.engine.types import Array

_CHANGES = NAMES.index("usual_change_1")
_NEIGHBOURS = np.array([-1, 0, 1, 0])
_TO_SPREAD = np.array([0, 0, 0, STEPS])
_OF_ORIGIN = 22
_OF_STEP = 12
_TERMS = 5
# Rows of the table that is kept for each history.
_USUAL, _MEAN_2, _MEAN_4, _MEAN_YEAR = 0, 1, 2, 3


def step_features(counts: Array, origins: Integers, steps: Integers, *, monthly: bool) -> Array:
    """Indexed by origin, step and feature. `steps` has a row for each origin."""
    histories, rows, ends = as_histories(counts, origins)
    logs = np.log1p(histories)
    own = np.zeros((steps.size, _OF_ORIGIN + _OF_STEP))
    flat = np.array(steps, dtype=np.int64).ravel()
    _describe(histories, logs, smoothed(logs, monthly), rows, ends, flat, int(monthly), own)

    general = features(counts, origins, monthly=monthly)
    shared = general[:, None, [*range(_CHANGES + 1), _CHANGES + 3]]
    # The usual change to the step and to its two neighbours, and its spread.
    around = np.clip(steps[..., None] + _NEIGHBOURS, 1, STEPS - monthly) + _TO_SPREAD
    return np.concatenate(
        [
            np.broadcast_to(shared, (*steps.shape, shared.shape[-1])),
            general[np.arange(ends.size)[:, None, None], _CHANGES - 1 + around],
            np.stack([np.log(steps), steps == 1, steps], axis=-1),
            np.where(np.isnan(own), 0.0, own).reshape(*steps.shape, -1),
        ],
        axis=-1,
    )


@inner
def _remembered(monthly: int) -> int:
    return 120 if monthly else 312


@inner
def _running_mean(z: Array, span: int, out: Array) -> None:
    total, known = 0.0, 0
    for at in range(z.size):
        if not math.isnan(z[at]):
            total, known = total + z[at], known + 1
        if at >= span and not math.isnan(z[at - span]):
            total, known = total - z[at - span], known - 1
        out[at] = total / known if known else math.nan


@inner
def _extreme(z: Array, end: int, span: int, sign: float) -> float:
    """How far the highest (`sign` 1) or lowest (-1) of the last `span` values is from the last."""
    furthest = 0.0
    for at in range(max(end - span + 1, 0), end):
        if sign * (z[at] - z[end]) > furthest:
            furthest = sign * (z[at] - z[end])
    return sign * furthest


@inner
def _standing(z: Array, mean_2: Array, end: int, monthly: int, out: Array) -> None:
    """Where the last value lies among the recent and the older ones."""
    year, memory = years_back(1, monthly), _remembered(monthly)
    for column, span in enumerate((3, 6, 13, year, memory)):
        out[column] = mean_of_last(z, end, span) - z[end]
    square = below = known = 0.0
    for at in range(max(end - memory + 1, 0), end + 1):
        if not math.isnan(z[at]):
            square, known = square + (z[at] - z[end] - out[4]) ** 2, known + 1
            # A smooth rank, so that rounding errors between equal values cannot move it.
            below += min(max(0.5 + 20 * (z[end] - z[at]), 0.0), 1.0)
    out[5], out[6] = math.sqrt(square / known), below / known
    for column, span in enumerate((8, 26, 52, memory)):
        out[7 + column] = _extreme(z, end, span, 1.0)
    out[11], out[12] = _extreme(z, end, 8, -1.0), _extreme(z, end, year, -1.0)
    peak = end
    for at in range(end, max(end - 26, -1), -1):
        if mean_2[at] > mean_2[peak] + 1e-9:
            peak = at
    out[13] = math.log1p(end - peak)
    if end >= 2 and not math.isnan(z[end - 1] + z[end - 2]):
        low, high = min(z[end - 1], z[end - 2]), max(z[end - 1], z[end - 2])
        out[14] = min(max(z[end], low), high) - z[end]


@inner
def _motion(counts: Array, z: Array, end: int, out: Array) -> None:
    """Growth, the time since the last case, and noise beside that of counting."""
    for column, span in enumerate((2, 4)):
        now, before = mean_of_last(counts, end, span), mean_of_last(counts, end - span, span)
        out[column] = math.log1p(span * now) - math.log1p(span * before)
    idle = 0
    for at in range(end, max(end - 52, -1), -1):
        if counts[at] >= 0.5:
            break
        idle += not math.isnan(counts[at])
    out[2] = math.log1p(idle)
    out[3] = math.log(roughness(z, end, 4, 2) + 0.03)
    out[4] = math.log(roughness(z, end, 13, 1) + 0.03)
    out[5] = math.log(roughness(z, end, 13, 2) + 0.03)
    # The second differences of the roots of Poisson counts average about 1.
    total = known = 1.0
    for at in range(max(end - 25, 2), end + 1):
        first, middle, last = counts[at - 2] + 0.375, counts[at - 1] + 0.375, counts[at] + 0.375
        if first + middle + last > 1.5:
            total += abs(math.sqrt(first) - 2 * math.sqrt(middle) + math.sqrt(last))
            known += 1
    out[6] = math.log(total / known)


@inner
def _season(
    z: Array, smooth: Array, usual: Array, end: int, step: int, monthly: int, out: Array
) -> None:
    """The usual level at the step, sharp and blurred, and what the last two years did."""
    year, blur = years_back(1, monthly), 1 if monthly else 3
    out[0] = usual[end + step] - z[end]
    last = min(end + step + blur, end + year)
    out[1] = mean_of_last(usual, last, last - (end + step - blur) + 1) - z[end]
    for years in (1, 2):
        back = years_back(years, monthly)
        if end >= back:
            out[1 + years] = smooth[end + step - back] - smooth[end - back]
    if end + step >= year:
        out[4] = smooth[end + step - year] - z[end]


@inner
def _past_changes(z: Array, end: int, step: int, monthly: int, out: Array) -> None:
    """The log of the mean absolute change over this step, in the long run and lately."""
    for column, decay in enumerate((0.985, 0.88)):
        total, weights, weight = 0.3, 1.0, 1.0
        for at in range(end - step, max(end - _remembered(monthly), -1), -1):
            weight *= decay
            if not math.isnan(z[at + step] - z[at]):
                total, weights = total + weight * abs(z[at + step] - z[at]), weights + weight
        out[column] = math.log(total / weights + 0.02)


@inner
def _terms(z: Array, table: Matrix, at: int, step: int, terms: Array) -> None:
    terms[0] = z[at - 1] - z[at] if at else 0.0
    terms[1] = table[_MEAN_4, at] - z[at]
    terms[2] = table[_MEAN_YEAR, at] - z[at]
    terms[3] = table[_USUAL, at + step] - z[at]
    terms[4] = table[_USUAL, at + step] - table[_USUAL, at]
    for i in range(_TERMS):
        if math.isnan(terms[i]):
            terms[i] = 0.0


@inner
def _regression(
    z: Array, table: Matrix, end: int, step: int, monthly: int, work: Matrix, out: Array
) -> None:
    """A ridge regression of the change over this step: its forecast and its log error."""
    work[:] = 0.0
    terms, weight, weights = work[_TERMS + 1], 1.0, 1.0
    work[_TERMS, _TERMS] = 0.1
    for at in range(end - step, max(end - _remembered(monthly), -1), -1):
        weight *= 0.99 if monthly else 0.996
        terms[_TERMS] = z[at + step] - z[at]
        if not math.isnan(terms[_TERMS]):
            _terms(z, table, at, step, terms)
            weights += weight
            for i in range(_TERMS + 1):
                for j in range(i + 1):
                    work[i, j] += weight * terms[i] * terms[j]
    for i in range(_TERMS):
        work[i, i] += 3 * work[_TERMS, _TERMS] / weights + 1e-3
    # Eliminating each term from the sums of products, and from the present row, leaves the
    # residual sum of squares in the last corner, and minus the forecast in that row.
    _terms(z, table, end, step, terms)
    terms[_TERMS] = 0.0
    for k in range(_TERMS):
        for i in range(k + 1, _TERMS + 2):
            for j in range(k + 1, min(i, _TERMS) + 1):
                work[i, j] -= work[i, k] * work[j, k] / work[k, k]
    out[0] = -terms[_TERMS]
    out[1] = 0.5 * math.log(max(work[_TERMS, _TERMS], 0.0) / weights + 1e-3)


@inner
def _analogues(
    z: Array, mean_2: Array, end: int, step: int, monthly: int, spread: float, out: Array
) -> None:
    """What followed moments of like level and growth: its mean, its spread, and their number."""
    growth = mean_2[end] - mean_2[end - 2] if end >= 2 else math.nan
    reach = 0.15 + 0.25 * spread
    weights, total, square = 1.0, 0.0, 0.0
    for at in range(end - step, max(end - _remembered(monthly), 1), -1):
        level, faster = mean_2[at] - mean_2[end], mean_2[at] - mean_2[at - 2] - growth
        distance = (level**2 + (faster / 0.6) ** 2) / reach**2
        change = z[at + step] - mean_2[at]
        if distance < 20 and not math.isnan(change):
            weight = math.exp(-distance / 2)
            weights, total = weights + weight, total + weight * change
            square += weight * change**2
    out[0] = total / weights + mean_2[end] - z[end]
    out[1] = math.sqrt(max(square / weights - (total / weights) ** 2, 0.0))
    out[2] = math.log(weights)


@Kernel
def _describe(
    counts: Matrix,
    logs: Matrix,
    smooth: Matrix,
    rows: Integers,
    ends: Integers,
    steps: Integers,
    monthly: int,
    out: Matrix,
) -> None:
    year, each = years_back(1, monthly), steps.size // max(ends.size, 1)
    table = np.empty((4, logs.shape[1] + year))
    work = np.empty((_TERMS + 2, _TERMS + 1))
    for k in range(ends.size):
        row, end = rows[k], ends[k]
        z, first = logs[row], out[k * each]
        if k == 0 or row != rows[k - 1]:
            for at in range(table.shape[1]):
                table[_USUAL, at] = usual_level(smooth[row], at, monthly)
            _running_mean(z, 2, table[_MEAN_2])
            _running_mean(z, 4, table[_MEAN_4])
            _running_mean(z, year, table[_MEAN_YEAR])
        _standing(z, table[_MEAN_2], end, monthly, first)
        _motion(counts[row], z, end, first[15:])
        for index in range(k * each, (k + 1) * each):
            for column in range(_OF_ORIGIN):
                out[index, column] = first[column]
            step, own = steps[index], out[index, _OF_ORIGIN:]
            _season(z, smooth[row], table[_USUAL], end, step, monthly, own)
            _past_changes(z, end, step, monthly, own[5:])
            _regression(z, table, end, step, monthly, work, own[7:])
            _analogues(z, table[_MEAN_2], end, step, monthly, first[5], own[9:])
