"""The forecasters, a file for each. `Member` is all that the combination knows of them.

To add one, give it a file here and list it in `combination.py`.
"""

from typing import Protocol

from ogive.engine.forecasting._reading import Reading
from ogive.engine.types import Array

__all__: list[str] = []


class Member(Protocol):
    def __call__(self, reading: Reading, periods: int, /) -> Array | None:
        """Quantiles of ln(1 + count) by origin, coming week or month, and hub level.

        None if the member does not forecast this kind of series.
        """
