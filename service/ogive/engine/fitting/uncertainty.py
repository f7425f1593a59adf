"""Standard errors and 95% intervals, and the verdict on what the data pin down."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from ogive.engine.curves.curve import Quantity
from ogive.engine.fitting.linearisation import ENDLESS_SIZE, Linearisation, linearise
from ogive.engine.fitting.problem import Problem, whitened
from ogive.engine.fitting.profile import Point, Profile
from ogive.engine.fitting.solution import Solution
from ogive.engine.types import Array

# On a search scale, a standard error this large means that the data say nothing.
_NO_INFORMATION = 30.0
# Past this margin the curve is far from linear, so no symmetric interval is given.
_BEYOND_LINEAR = 4.0
_WIDEST_RATIO = 5.0
_ENDLESS_TIME = math.asinh(100.0)
_EDGES = {"K": (math.asinh(math.log(1e-3)), ENDLESS_SIZE), "ti": (-_ENDLESS_TIME, _ENDLESS_TIME)}


@dataclass(frozen=True)
class Estimate:
    """An `estimate`, its `se` and its 95% limits `lower` and `upper`; None if unknown or open.

    `identified` says that the data hold it within useful limits, and `fixed` that it was given.
    """

    estimate: float | None
    se: float | None = None
    lower: float | None = None
    upper: float | None = None
    identified: bool = False
    fixed: bool = False


@dataclass(frozen=True)
class Uncertainty:
    """`figures` has every quantity that exists on the fitted curve.

    `size_profile` runs from small final sizes to large, with z negative below the estimate.
    `has_short_plateau` says that the curve levels off only within the last few points.
    """

    linear: Linearisation
    figures: Mapping[str, Estimate]
    size_profile: tuple[Point, ...]
    has_short_plateau: bool


def critical_value(solution: Solution, level: float = 0.975) -> float:
    return float(stdtrit(max(solution.n - solution.k + 1, 1), level))


def assess(solution: Solution) -> Uncertainty:
    linear, curve = linearise(solution), solution.problem.curve
    critical = critical_value(solution)
    with np.errstate(invalid="ignore", over="ignore"):
        spreads = np.linalg.norm(linear.gradients.T @ linear.root, axis=1)
        wide_spreads = np.linalg.norm(linear.gradients.T @ linear.wide_root, axis=1)
        drifts = np.abs(linear.gradients[linear.adrift]).sum(axis=0) > 0.05
    figures: dict[str, Estimate] = {}
    size_profile: tuple[Point, ...] = ()
    for k, quantity in enumerate(curve.quantities):
        link, name = float(linear.links[k]), quantity.name
        if (value := solution.problem.constraints.fixed_value(name)) is not None:
            figures[name] = Estimate(value, identified=True, fixed=True)
            continue
        if math.isnan(link):
            continue
        figure = Estimate(None)
        if not drifts[k] and spreads[k] < _NO_INFORMATION:
            margin = critical * float(wide_spreads[k])
            figure = _wald(solution, linear, quantity, link, float(spreads[k]), margin)
        if name in _EDGES and not (figure.fixed or solution.is_exact):
            figure, points = _profiled(solution, linear, k, figure, critical)
            size_profile = points if name == "K" else size_profile
        figures[name] = figure
    if is_short := _has_short_plateau(solution, figures):
        for name in {"K", "ti"} - {name for name, figure in figures.items() if figure.fixed}:
            figures[name] = Estimate(figures[name].estimate, lower=figures[name].lower)
    return Uncertainty(linear, _reconciled(solution, linear, figures), size_profile, is_short)


def _has_short_plateau(solution: Solution, figures: Mapping[str, Estimate]) -> bool:
    """A curve of free shape mistakes two quiet days for the end, even in its profile."""
    size, peak = figures.get("K"), figures.get("ti")
    if not (size and size.estimate and not size.fixed and peak and peak.estimate is not None):
        return False
    after = int((solution.t > peak.estimate).sum())
    return after <= min(solution.n / 8, 7) and bool(solution.fitted[-1] > 0.9 * size.estimate)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _allowed(solution: Solution, quantity: Quantity) -> tuple[float, float]:
    low, high = solution.problem.constraints.ranges.get(quantity.name, (-math.inf, math.inf))
    return max(low, quantity.least), min(high, quantity.most)


def _wald(
    solution: Solution,
    linear: Linearisation,
    quantity: Quantity,
    link: float,
    spread: float,
    margin: float,
) -> Estimate:
    """The interval is symmetric on the search scale, so a positive figure's stays positive."""
    frame, (least, most) = solution.problem.frame, _allowed(solution, quantity)
    value, low, high = (
        min(max(frame.value(quantity.scale, link + offset), least), most)
        for offset in (0.0, -margin, margin)
    )
    if not math.isfinite(value) or (quantity.is_positive and value == 0):
        return Estimate(None)
    if spread < 1e-8 * math.sqrt(linear.variance):
        # Nothing that is free moves it: it follows from fixed parameters, or from a bound.
        follows_fixed = not linear.at_bound and not linear.adrift.any()
        return Estimate(value, identified=follows_fixed, fixed=follows_fixed)
    if quantity.name in linear.at_bound:
        return Estimate(value)
    se = _finite(spread * frame.stretch(quantity.scale, link))
    if quantity.is_positive:
        is_narrow = high <= _WIDEST_RATIO**2 * low
    else:
        is_narrow = margin < (0.5 if quantity.scale == "share" else math.log(_WIDEST_RATIO))
    if margin > _BEYOND_LINEAR:
        return Estimate(value, se)
    return Estimate(value, se, _finite(low), _finite(high), is_narrow)


def _profiled(
    solution: Solution, linear: Linearisation, index: int, figure: Estimate, critical: float
) -> tuple[Estimate, tuple[Point, ...]]:
    problem, link = linear.problem, float(linear.links[index])
    quantity, gradient = problem.curve.quantities[index], linear.gradients[:, index]
    if not np.isfinite(gradient).all():
        return Estimate(None), ()
    narrow, wide = gradient @ linear.root, gradient @ linear.wide_root
    stride = float(np.linalg.norm(wide))
    if figure.se is not None:
        widening, direction = stride / float(np.linalg.norm(narrow)), linear.wide_root @ wide
        direction /= stride
    else:
        ratios = np.linalg.norm(np.linalg.pinv(linear.root) @ linear.wide_root, axis=0)
        widening, stride, direction = float(ratios.max(initial=1.0)), 1.0, 0 * gradient
    errors = whitened(problem.objective.whitening, problem.residuals(solution.theta))
    centre, unit = Point(link, 0.0, solution.theta), widening * math.sqrt(linear.variance)
    profile = Profile(problem, index, centre, float(errors @ errors), unit)
    # Projections draw on the final size's profile, far into its tails.
    reach = max(critical, min(critical_value(solution, 0.998), 6.0) * (quantity.name == "K"))
    pace = 1.02 * critical / (2 if reach > critical else 1)
    ends: list[float | None] = []
    sides = []
    limits = zip((-1, 1), _EDGES[quantity.name], _allowed(solution, quantity), strict=True)
    for sign, edge, bound in limits:
        points = profile.walk(sign * direction, sign * stride, pace, reach, edge)
        sides.append([point._replace(z=sign * point.z) for point in points])
        crossing = profile.crossing(points, critical)
        inside = [point for point in points if point.z < critical][-1]
        is_open = sign > 0 and _is_endless(problem, inside.theta)
        if crossing is None or (crossing - edge) * sign > 0 or is_open:
            ends.append(_finite(bound) if bound or not quantity.is_positive else None)
        else:
            ends.append(problem.frame.value(quantity.scale, crossing))
    lower, upper = ends
    is_narrow = (
        lower is not None
        and upper is not None
        and min(-sides[0][-1].z, sides[1][-1].z) >= critical
        and upper <= (_WIDEST_RATIO * lower if quantity.is_positive else lower + problem.frame.span)
    )
    identified = is_narrow and figure.se is not None
    profiled = replace(figure, lower=lower, upper=upper, identified=identified)
    return profiled, (*sides[0][:0:-1], *sides[1])


def _is_endless(problem: Problem, theta: Array) -> bool:
    """Whether the final size is in effect infinite, so that other limits mean nothing."""
    index = problem.curve.index.get("K")
    return index is not None and bool(problem.links(theta, index + 1)[index] > ENDLESS_SIZE)


def _reconciled(
    solution: Solution, linear: Linearisation, figures: dict[str, Estimate]
) -> dict[str, Estimate]:
    """Sizes and times lose their limits where K or ti, on which they depend, is unidentified."""
    curve = solution.problem.curve
    for k, quantity in enumerate(curve.quantities):
        leader = {"size": "K", "time": "ti"}.get(quantity.scale, "")
        if leader not in figures or quantity.name not in figures or quantity.name == leader:
            continue
        led, figure = figures[leader], figures[quantity.name]
        if linear.links[k] == linear.links[curve.index[leader]]:
            figures[quantity.name] = figure if figure.fixed else led
        elif not (led.identified or figure.fixed or quantity.name in ("C0", "I0")):
            figures[quantity.name] = Estimate(None if led.estimate is None else figure.estimate)
    return figures
