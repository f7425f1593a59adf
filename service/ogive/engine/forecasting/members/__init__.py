"""The forecasters, a file for each. `Member` is all that the combination knows of them."""

from typing import NamedTuple, Protocol

from ogive.engine.forecasting.cleaning import Cleaned
from ogive.engine.forecasting.weeks import Weeks
from ogive.engine.types import Array


class Opinion(NamedTuple):
    """From each origin: the distribution of each coming period, and the present daily rate."""

    periods: Weeks
    rate: Array


class Member(Protocol):
    def __call__(self, cleaned: Cleaned, /) -> Opinion: ...
