"""Run a request from past origins, each time on the data up to that origin alone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from ogive.analyses.contract import Context, Request, Result
from ogive.analyses.forecast.hindcasts import BASELINE, Hindcast
from ogive.analyses.forecast.outcomes import flat_baselines, hindcasts
from ogive.analyses.window import Window, select_window
from ogive.engine.predictive import interpolate
from ogive.engine.types import HUB_LEVELS, EstimationError
from ogive.errors import InvalidInput
from ogive.results.fans import Fan


@dataclass(frozen=True)
class Rolled:
    """`failures` gives the cause for each position from which no forecast could be made."""

    hindcasts: list[Hindcast]
    failures: dict[float, str]


def choose_origins(window: Window, *, count: int, every: int, fewest_points: int) -> list[float]:
    """Positions, oldest first: the last observation at or before each `every` steps back."""
    wanted = window.t[-1] - window.timeline.step * (every * np.arange(1.0, count + 1) - 1e-6)
    found = np.unique(np.searchsorted(window.t, wanted, side="right") - 1)
    positions: list[float] = window.points.positions[found[found >= fewest_points - 1]].tolist()
    return positions


def roll(
    run: Callable[[Request, Context], Result],
    request: Request,
    context: Context,
    origins: Sequence[float],
    *,
    known_at: Callable[[float], Context] | None = None,
) -> Rolled:
    """Forecasts come from what was `known_at` each origin; outcomes from the whole window."""
    window = select_window(context.series, request)
    rolled = Rolled([], {})
    for done, position in enumerate(origins, start=1):
        then = known_at(position) if known_at else Context(context.series, context.related)
        points = then.series.points
        series = replace(context.series, points=points.where(points.positions <= position))
        end = date.fromordinal(int(position)) if points.dated else position
        earlier = request.model_copy(update={"end": end})
        try:
            known = select_window(series, earlier)
            fans = run(earlier, replace(then, series=series)).fans
        except (EstimationError, InvalidInput) as error:
            rolled.failures[position] = error.args[0]
        else:
            rolled.hindcasts.extend(_hindcasts(fans, known, window))
        context.progress(done / len(origins))
    return rolled


def _hindcasts(fans: Sequence[Fan], known: Window, window: Window) -> list[Hindcast]:
    """The fans and their baselines, on the time axis of the whole window."""
    origin = np.array([window.t_at(known.data_through)])
    flat: dict[str, Hindcast] = {}
    made = []
    for fan in fans:
        if fan.target == "epiweek":
            continue
        if fan.target not in flat:
            baseline = flat_baselines(known, fan.target, known.t[-1:], fan.t.size)
            (flat[fan.target],) = hindcasts(
                window, BASELINE, fan.target, origin, baseline, baseline
            )
        quantiles = interpolate(fan.quantiles, fan.levels, HUB_LEVELS)
        made.append(replace(flat[fan.target], model=fan.model, quantiles=quantiles))
    return [*made, *flat.values()]
