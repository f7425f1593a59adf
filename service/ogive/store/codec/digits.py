"""Arrays of short decimals as small whole numbers, and those as bits. Part of the stored form."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Whole = NDArray[np.int64]

_SCALES = np.array([float(10**decimals) for decimals in range(23)])
_EXACT = 2.0**48
# Each difference can double a number.
_MOST_DIFFERENCES = 6
# A number's token is its count of bits. One that ends in up to 8 zeros, and has up to 24 bits
# without them, has a token of its own for that pair.
_PLAIN_TOKENS, _MOST_ZEROS, _MOST_BITS = 64, 8, 24
_ONE, _LAST_BIT = np.uint64(1), np.uint64(63)


class Decimals(NamedTuple):
    """`whole` / 10^`places` gives the values, but for those at the flat indices `misfits`."""

    whole: Whole
    places: int
    misfits: list[int]


def as_decimals(values: Floats) -> Decimals | None:
    """None unless most of the values are short decimals."""
    top = float(np.abs(values).max())
    if not top < _EXACT:
        return None
    places = int(np.count_nonzero(top * _SCALES < _EXACT)) - 1
    whole = np.rint(values * _SCALES[places]).astype(np.int64)
    misfits = np.flatnonzero(whole / _SCALES[places] != values)
    if misfits.size > values.size / 3:
        return None
    whole.flat[misfits] = 0
    divisor = str(np.gcd(np.gcd.reduce(whole, axis=None), 10 ** min(places, 18)))
    spare = len(divisor) - len(divisor.rstrip("0"))
    return Decimals(whole // 10**spare, places - spare, misfits.tolist())


def from_decimals(whole: Whole, places: int) -> Floats:
    return np.asarray(whole / _SCALES[places])


def nearest(values: Floats, places: int) -> Whole:
    """The values as whole numbers at so many decimal places; 0 for any that is too large."""
    with np.errstate(all="ignore"):
        scaled = np.rint(values * _SCALES[places])
    return np.where(np.abs(scaled) < _EXACT, scaled, 0).astype(np.int64)


def differenced(whole: Whole) -> tuple[Whole, list[int]]:
    """Differences, for as long as they take fewer bits, and how many were taken along each axis."""
    orders, least = [0] * whole.ndim, _bits(whole)
    for axis in reversed(range(whole.ndim)):
        while orders[axis] < whole.shape[axis] - 1 and sum(orders) < _MOST_DIFFERENCES:
            trial, before = whole.copy(), _onwards(whole, axis, orders[axis])
            _onwards(trial, axis, orders[axis] + 1)[:] -= before[:-1]
            if not (bits := _bits(trial)) < least:
                break
            whole, least = trial, bits
            orders[axis] += 1
    return whole, orders


def summed(steps: Whole, orders: list[int]) -> Whole:
    """The inverse of `differenced`."""
    whole = steps.copy()
    for axis, order in enumerate(orders):
        for first in reversed(range(order)):
            part = _onwards(whole, axis, first)
            part[:] = part.cumsum(axis=0)
    return whole


def _onwards(whole: Whole, axis: int, first: int) -> Whole:
    return whole.swapaxes(0, axis)[first:]


def _bits(whole: Whole) -> int:
    return int(np.frexp(whole)[1].sum())


def to_bits(numbers: Whole) -> tuple[bytes, bytes]:
    """A token for each number, which deflates well, and the bits that are left, which do not."""
    short, zeros = numbers.copy(), np.zeros(numbers.size, np.int64)
    at = np.flatnonzero(numbers)
    for _ in range(_MOST_ZEROS):
        if not (at := at[short[at] % 10 == 0]).size:
            break
        short[at] //= 10
        zeros[at] += 1
    zeros[np.abs(short) >= 2 ** (_MOST_BITS - 1)] = 0
    short = np.where(zeros, short, numbers)
    # The sign goes last. The first bit of the size is always 1, so it is left out.
    sizes = np.abs(short)
    widths = np.frexp(sizes)[1].astype(np.int64)
    widths -= sizes < (1 << widths) >> 1
    tokens = np.where(zeros, _PLAIN_TOKENS + (zeros - 1) * _MOST_BITS + widths, widths)
    rest = ((sizes << 1 | (short < 0)) & ((1 << widths) - 1)).astype(np.uint64)
    word, shift, length = _places(widths)
    words = np.zeros(length // 8 + 2, "<u8")
    np.add.at(words, word, rest << shift)
    np.add.at(words, word + 1, rest >> _ONE >> (_LAST_BIT - shift))
    return tokens.astype(np.uint8).tobytes(), words.tobytes()[:length]


def from_bits(tokens: bytes, bits: bytes) -> Whole:
    codes = np.frombuffer(tokens, np.uint8).astype(np.int64)
    zeros, widths = np.divmod(codes - _PLAIN_TOKENS + _MOST_BITS, _MOST_BITS)
    is_plain = codes < _PLAIN_TOKENS
    zeros, widths = np.where(is_plain, 0, zeros), np.where(is_plain, codes, widths)
    word, shift, length = _places(widths)
    words = np.frombuffer(bits + bytes(16 - length % 8), "<u8")
    joined = words[word] >> shift | words[word + 1] << _ONE << (_LAST_BIT - shift)
    rest = joined.astype(np.int64) & ((1 << widths) - 1)
    sizes = (rest | 1 << widths) >> 1
    return np.asarray(np.where(rest & 1, -sizes, sizes) * 10**zeros)


def _places(widths: Whole) -> tuple[Whole, NDArray[Any], int]:
    """The 64-bit word and the bit at which each number starts, and the length in bytes."""
    starts = widths.cumsum() - widths
    return starts >> 6, (starts & 63).astype(np.uint64), (int(widths.sum()) + 7) // 8
