"""How often the bands of every target hold the outcome, by horizon, count and situation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from benchmarks.forecasting.outbreaks import Outbreak
from benchmarks.forecasting.routine import marks
from benchmarks.forecasting.runs import as_series, forecast_alone, hub_quantiles, unseen
from benchmarks.forecasting.situations import USUAL, Situation, situations
from ogive.engine.forecasting.counts import Mask
from ogive.engine.types import Array
from ogive.results.fans import Fan

_SIZES = ((20, "under 20"), (1000, "20 to 999"), (np.inf, "1,000 or more"))
# Neighbouring origins tell much the same, and the run takes minutes without these strides.
_USUAL_STRIDE, _VARIANT_STRIDE = 7, 3


def coverage(outbreaks: Sequence[Outbreak]) -> dict[tuple[str, str], Array]:
    """By group of cases and target: a row per outcome, of (in 50%, in 95%, above 95%)."""
    found: dict[tuple[str, str], list[Array]] = defaultdict(list)
    for situation in situations(outbreaks):
        stride = _USUAL_STRIDE if situation.name == USUAL else _VARIANT_STRIDE
        for origin in situation.origins[::stride]:
            series = as_series(situation.outbreak, situation.shown[situation.shown <= origin])
            with unseen(situation.outbreak.file):
                result = forecast_alone(
                    series, {"horizon": 4 if series.frequency == "week" else 28}
                )
            for fan in result.fans:
                if series.frequency == "week" and fan.target == "incident":
                    continue
                hits, weeks = _hits(fan, situation.outbreak, int(origin))
                for group, rows in _groups(situation, int(origin), weeks):
                    found[group, fan.target].append(hits[rows & np.isfinite(hits[:, 0])])
    return {key: np.concatenate(parts) for key, parts in found.items()}


def _hits(fan: Fan, outbreak: Outbreak, origin: int) -> tuple[Array, Array]:
    ends = np.array([date.fromisoformat(str(day)).toordinal() for day in fan.dates])
    offsets, origins = ends - outbreak.first - origin, np.array([origin])
    observed = outbreak.ahead(origins, offsets)[0]
    if fan.target != "cumulative":
        span = 1 if fan.target == "incident" else 7
        observed = np.maximum(observed - outbreak.ahead(origins, offsets - span)[0], 0)
    return marks(hub_quantiles(fan), observed), np.ceil(offsets / 7)


def _groups(situation: Situation, origin: int, weeks: Array) -> Iterator[tuple[str, Mask]]:
    totals = situation.outbreak.totals
    last_week = totals[origin] - totals[max(origin - 7, 0)]
    if origin >= 14 and last_week >= max(2 * (totals[origin - 7] - totals[origin - 14]), 20):
        yield "doubled in a week", weeks > 0
    if situation.name != USUAL:
        yield situation.name, weeks > 0
        return
    for week in (1, 2, 3, 4):
        yield f"week {week}", weeks == week
    yield next(f"last week {name}" for limit, name in _SIZES if last_week < limit), weeks > 0
