"""What the learned forecasters read from a weekly or monthly history of counts.

With z = ln(1 + count), the features are the recent course of z, its size and noise, and what it
did at this season in earlier years. Each origin sees only its own past. NaN marks a period with
no count, and a feature that the history cannot give is 0.
"""

import math

import numpy as np

from ogive.engine.kernels.compiler import Integers, Kernel, Matrix, inner
from ogive.engine.kernels.lookback import (
    WEEKS_A_YEAR,
    YEARS_READ,
    mean_of_last,
    roughness,
    usual_change,
    usual_level,
    years_back,
)
from ogive.engine.types import Array

__all__: list[str] = []  # internal: the features change with the weights

STEPS = 13

_LAGS = (1, 2, 3, 4, 5, 6, 8)
_MEANS = (2, 4, 8, 13, 26, 52)
_MATCH_YEARS = 3

# Nothing older than this many periods is read.
PERIODS_READ = math.ceil((YEARS_READ + _MATCH_YEARS) * WEEKS_A_YEAR) + 6

NAMES = (
    *(f"lag_{lag}" for lag in _LAGS),
    *(f"mean_{span}" for span in _MEANS),
    *("level", "counting_noise", "zero", "zeros_13", "change_4", "change_13", "change_52"),
    *("bend_8", "bend_26", "change_correlation", "length", "monthly"),
    *("usual_arrival", "usual_arrival_4", "excess", "excess_4", "excess_year", "years", "match"),
    *(f"usual_change_{step}" for step in range(1, STEPS + 1)),
    *(f"usual_spread_{step}" for step in range(1, STEPS + 1)),
)
# The columns that are all 0 where the history is shorter than a year.
SEASON = slice(NAMES.index("usual_arrival"), len(NAMES))
_SEASON_START = SEASON.start


def features(counts: Array, origins: Integers, *, monthly: bool = False) -> Array:
    """A row of features for each origin, in the order of `NAMES`.

    `counts` is one history, or a matrix with a history for each origin; negative counts are read
    as 0. `origins` are positions in it, each of a known count. `monthly` says that the periods
    are months, not weeks.
    """
    histories, rows, ends = as_histories(counts, origins)
    logs = np.log1p(histories)
    described = np.zeros((ends.size, len(NAMES)))
    _describe(histories, logs, smoothed(logs, monthly), rows, ends, int(monthly), described)
    return described


def as_histories(counts: Array, origins: Integers) -> tuple[Array, Integers, Integers]:
    """The counts as a matrix, and the row and column of each origin in it."""
    histories = np.ascontiguousarray(np.maximum(np.atleast_2d(counts), 0.0), dtype=np.float64)
    ends = np.array(origins, dtype=np.int64)
    if len(histories) not in (1, ends.size):
        raise ValueError("Give one history, or one for each origin.")
    if ends.size and not 0 <= ends.min() <= ends.max() < histories.shape[1]:
        raise ValueError("Each origin must lie within its history.")
    rows = np.arange(ends.size) if len(histories) > 1 else np.zeros(ends.size, dtype=np.int64)
    if np.isnan(histories[rows, ends]).any():
        raise ValueError("The count at each origin must be known.")
    return histories, rows, ends


def smoothed(logs: Array, monthly: bool) -> Array:
    """Weeks averaged 1:2:1 with their neighbours, since seasons do not repeat to the week."""
    if monthly:
        return logs
    smooth = logs.copy()
    _smooth(logs, smooth)
    return smooth


@Kernel
def _smooth(logs: Matrix, smooth: Matrix) -> None:
    for row in range(logs.shape[0]):
        for at in range(1, logs.shape[1] - 1):
            mean = (logs[row, at - 1] + 2 * logs[row, at] + logs[row, at + 1]) / 4
            if not math.isnan(mean):
                smooth[row, at] = mean


@inner
def _change_correlation(z: Array, end: int) -> float:
    product, square = 0.0, 0.05
    for at in range(max(end - 25, 2), end + 1):
        change, before = z[at] - z[at - 1], z[at - 1] - z[at - 2]
        if not math.isnan(change * before):
            product, square = product + change * before, square + (change**2 + before**2) / 2
    return product / square


@inner
def _excess(z: Array, smooth: Array, end: int, span: int, monthly: int) -> float:
    total, known = 0.0, 0
    for at in range(max(end - span + 1, 0), end + 1):
        excess = z[at] - usual_level(smooth, at, monthly)
        if not math.isnan(excess):
            total, known = total + excess, known + 1
    return total / max(known, 1)


@inner
def _match(z: Array, smooth: Array, end: int, monthly: int) -> float:
    """The correlation of usual changes with real ones, over two months or four weeks."""
    span = 2 if monthly else 4
    product, real_square, usual_square = 0.0, 0.1, 0.1
    for at in range(end, max(end - years_back(_MATCH_YEARS, monthly), span - 1), monthly - 2):
        usual, _, years = usual_change(smooth, at - span, at, monthly)
        real = z[at] - z[at - span]
        if years and not math.isnan(real):
            product += usual * real
            real_square, usual_square = real_square + real**2, usual_square + usual**2
    return product / math.sqrt(real_square * usual_square)


@inner
def _course(counts: Array, z: Array, end: int, monthly: int, out: Array) -> None:
    column, latest = 0, z[end]
    for lag in _LAGS:
        # An unknown period repeats the one after it, so that a gap does not look like a jump.
        if end >= lag and not math.isnan(z[end - lag]):
            latest = z[end - lag]
        out[column], column = latest - z[end], column + 1
    for span in _MEANS:
        out[column], column = math.log1p(mean_of_last(counts, end, span)) - z[end], column + 1
    zeros = recent = known = 0
    for at in range(end, max(end - 2 * 52, -1), -1):
        if not math.isnan(z[at]):
            known += 1
            if at > end - 13:
                zeros, recent = zeros + (counts[at] < 0.5), recent + 1
    out[column] = z[end]
    out[column + 1] = 1 / math.sqrt(1 + mean_of_last(counts, end, 4))
    out[column + 2] = max(1 - counts[end], 0.0)
    out[column + 3] = zeros / recent
    out[column + 4] = roughness(z, end, 4, 1)
    out[column + 5] = roughness(z, end, 13, 1)
    out[column + 6] = roughness(z, end, 52, 1)
    out[column + 7] = roughness(z, end, 8, 2)
    out[column + 8] = roughness(z, end, 26, 2)
    out[column + 9] = _change_correlation(z, end)
    out[column + 10] = math.log(known)
    out[column + 11] = monthly


@inner
def _season(z: Array, smooth: Array, end: int, monthly: int, out: Array) -> None:
    years = usual_change(smooth, end, end + 1, monthly)[2]
    if not years:
        return
    out[0] = usual_change(smooth, end - 1, end, monthly)[0]
    out[1] = usual_change(smooth, end - 4, end, monthly)[0]
    out[2] = _excess(z, smooth, end, 1, monthly)
    out[3] = _excess(z, smooth, end, 4, monthly)
    out[4] = _excess(z, smooth, end, years_back(1, monthly), monthly)
    out[5] = math.log1p(years)
    out[6] = _match(z, smooth, end, monthly)
    for step in range(1, STEPS + 1):
        out[6 + step], out[6 + STEPS + step], _ = usual_change(smooth, end, end + step, monthly)


@Kernel
def _describe(
    counts: Matrix,
    logs: Matrix,
    smooth: Matrix,
    rows: Integers,
    ends: Integers,
    monthly: int,
    out: Matrix,
) -> None:
    for k in range(ends.size):
        row, end = rows[k], ends[k]
        _course(counts[row], logs[row], end, monthly, out[k])
        _season(logs[row], smooth[row], end, monthly, out[k, _SEASON_START:])
