"""Figures for a sentence, with no more digits than their range can bear."""

import math
from collections.abc import Callable


def round_for_reading(
    middle: float,
    lower: float | None,
    upper: float | None,
    *,
    whole: bool,
    ceiling: float | None = None,
) -> tuple[float, float | None, float | None]:
    """Two significant digits, or more where those would blur a narrow range, which only widens."""
    width = math.inf if lower is None or upper is None else upper - lower

    def rounded(value: float, towards: Callable[[float], int]) -> float:
        if not width:
            return value
        size = min(abs(value), width) or 1.0
        unit = max(10.0 ** (math.floor(math.log10(size)) - 1), 1.0 if whole else 0.0)
        result = towards(round(value / unit, 6)) * unit
        return ceiling if ceiling is not None and value <= ceiling < result else result

    return (
        rounded(middle, round),
        None if lower is None else rounded(lower, math.floor),
        None if upper is None else rounded(upper, math.ceil),
    )
