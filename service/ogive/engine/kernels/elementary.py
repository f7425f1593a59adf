"""Small functions that stay exact where the obvious formula cancels."""

import math

from ogive.engine.kernels.compiler import inner, reordered
from ogive.engine.types import Array


@reordered
def dot(left: Array, right: Array) -> float:
    total = 0.0
    for i in range(left.size):
        total += left[i] * right[i]
    return total


@inner
def copy(source: Array, target: Array) -> None:
    for i in range(source.size):
        target[i] = source[i]


@inner
def put(target: Array, values: tuple[float, ...]) -> None:
    """As many of the values as the target has room for."""
    for i in range(min(target.size, len(values))):
        target[i] = values[i]


@inner
def decay(x: float) -> tuple[float, float, float]:
    """e^x, e^x - 1 and e^x - 1 - x e^x, from one exponential that cannot overflow."""
    if abs(x) < 1e-2:
        tail = x * x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x / 720))))
        return 1 + x + tail, x + tail, tail - x * (x + tail)
    x = min(x, 300.0)
    power = math.exp(x)
    return power, power - 1, power - 1 - x * power


@inner
def power_log(a: float, u: float) -> tuple[float, float]:
    """ln(1 + a u)/a and its derivative in a, both continuous through a = 0."""
    z = a * u
    if abs(z) < 1e-3:
        value = u * (1 - z * (1 / 2 - z * (1 / 3 - z * (1 / 4 - z / 5))))
        return value, -u * u * (1 / 2 - z * (2 / 3 - z * (3 / 4 - z * 4 / 5)))
    value = math.log(1 + z) / a
    return value, (u / (1 + z) - value) / a


@inner
def power_exp(a: float, u: float) -> float:
    """(e^(a u) - 1)/a, the inverse of `power_log`."""
    return u if a == 0 else math.expm1(a * u) / a


@inner
def power_exp_by_a(a: float, u: float) -> float:
    return -decay(a * u)[2] / a**2 if abs(a) > 1e-100 else u * u / 2


@inner
def size_link(log_size: float) -> float:
    """The search scale of a size: logarithmic near the data, and compressed far from them."""
    return math.asinh(log_size)


@inner
def time_link(t: float) -> float:
    """The search scale of a time: linear within the data, and logarithmic far from them."""
    return math.asinh(t - 0.5)
