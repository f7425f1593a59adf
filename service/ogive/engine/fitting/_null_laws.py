"""P-values of the test statistics whose laws are known only from simulations."""

import functools
import math
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from ogive.engine.types import Array

# Past the table, the log of a critical distance is one of these plus a quadratic in log n.
_INTERCEPTS = np.array(
    [
        -1.17114969,
        -1.03298277,
        -0.95518114,
        -0.81912169,
        -0.6607348,
        -0.49861004,
        -0.35446139,
        -0.31737193,
        -0.26969888,
        -0.1979977,
        -0.11709649,
        -0.06398777,
        -0.0281863,
        0.04129756,
    ]
)
_LINEAR, _QUADRATIC = -0.45068579, -0.00356741


def dickey_fuller_p_value(tau: float) -> float:
    """With no constant. MacKinnon, "Approximate asymptotic distribution functions for unit-root
    and cointegration tests".
    """
    if tau < -19.04:
        return 0.0
    if tau <= -1.04:
        return float(ndtr(0.6344 + tau * (1.2378 + tau * 0.032496)))
    return float(ndtr(0.4797 + tau * (0.93557 + tau * (-0.06999 + tau * 0.033066))))


def lilliefors_p_value(distance: float, n: int) -> float:
    """Up to 0.1, from Dallal and Wilkinson, "An analytic approximation to the distribution of
    Lilliefors's test statistic for normality". Above that, from a table that starts at n = 8.
    """
    size = min(n, 100)
    scaled = distance * (n / size) ** 0.49 * math.sqrt(size + 2.78019)
    constant = -0.122119 + 0.974598 / math.sqrt(size) + 1.67997 / size
    p_value = math.exp(-7.01256 * scaled**2 + 2.99587 * scaled + constant)
    if p_value <= 0.1:
        return p_value
    return float(np.interp(distance, _critical_distances(n), 1 - _table()[0, 1:] / 100))


def _critical_distances(n: int) -> Array:
    sizes, *by_percentile = _table()[1:].T
    if n > sizes[-1]:
        return np.exp(_INTERCEPTS + _LINEAR * math.log(n) + _QUADRATIC * math.log(n) ** 2)
    return np.array([np.interp(n, sizes, distances) for distances in by_percentile])


@functools.cache
def _table() -> Array:
    return np.loadtxt(Path(__file__).with_name("lilliefors.csv"), delimiter=",")
