"""Standard errors and 95% intervals, and the verdict on what the data pin down."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from ogive.engine.curves.curve import Quantity
from ogive.engine.fitting._identification import Doubt, doubt_about_size, shows_peak
from ogive.engine.fitting.linearisation import ENDLESS_SIZE, Linearisation, linearise
from ogive.engine.fitting.problem import Problem
from ogive.engine.fitting.profile import Point, Profile
from ogive.engine.fitting.solution import Solution
from ogive.engine.kernels.compiler import Matrix
from ogive.engine.types import Array

# On a search scale, a standard error this large means that the data say nothing.
_NO_INFORMATION = 30.0
# Past this margin the curve is far from linear, so no symmetric interval is given.
_BEYOND_LINEAR = 4.0
_WIDEST_RATIO = 5.0
_ENDLESS_TIME = math.asinh(100.0)
_EDGES = {"K": (math.asinh(math.log(1e-3)), ENDLESS_SIZE), "ti": (-_ENDLESS_TIME, _ENDLESS_TIME)}

_OF_THE_SIZE = ("K", "alpha", "rise", "N", "end_active")
_OF_THE_PEAK = {"ti", "max_acceleration", "max_deceleration", "concave_to_convex", "peak_active"}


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
    `doubt` is why the data cannot yet be trusted to show the final size, whatever its profile.
    """

    linear: Linearisation
    figures: Mapping[str, Estimate]
    size_profile: tuple[Point, ...]
    has_short_plateau: bool
    doubt: Doubt | None = None


def critical_value(solution: Solution, level: float = 0.975) -> float:
    return float(stdtrit(max(solution.n - solution.k + 1, 1), level))


def assess(solution: Solution) -> Uncertainty:
    linear, curve = linearise(solution), solution.problem.curve
    critical = solution.critical
    with np.errstate(invalid="ignore", over="ignore"):
        spreads = np.linalg.norm(linear.gradients.T @ linear.root, axis=1)
        wide_spreads = np.linalg.norm(linear.gradients.T @ linear.limit_root, axis=1)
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
            figure, points = _profiled(solution, linear, k, figure)
            size_profile = points if name == "K" else size_profile
        figures[name] = figure
    if is_short := _has_short_plateau(solution, figures):
        for name in {"K", "ti"} - {name for name, figure in figures.items() if figure.fixed}:
            figures[name] = Estimate(figures[name].estimate, lower=figures[name].lower)
    figures, size = _reconciled(solution, linear, figures), figures.get("K")
    doubt = None
    if size and not size.fixed:
        doubt = doubt_about_size(solution, size.estimate, size.upper)
    for name in _unsupported(solution, figures, doubt) & figures.keys():
        figures[name] = replace(figures[name], identified=figures[name].fixed)
    return Uncertainty(linear, figures, size_profile, is_short, doubt)


def _unsupported(
    solution: Solution, figures: Mapping[str, Estimate], doubt: Doubt | None
) -> set[str]:
    """The figures that rest on more of the curve than the data have shown."""
    names = set(_OF_THE_SIZE) if doubt else set()
    if "ti" not in figures:
        return names
    t, peak = solution.course[0], figures["ti"].estimate
    is_size_given = "K" in figures and figures["K"].fixed
    is_shown = peak is not None and shows_peak(solution, peak, is_size_given=is_size_given)
    for name in _OF_THE_PEAK & figures.keys():
        time = figures["ti" if name == "peak_active" else name].estimate
        if not is_shown or time is None or not t[0] <= time <= t[-1]:
            names.add(name)
    return names


def _has_short_plateau(solution: Solution, figures: Mapping[str, Estimate]) -> bool:
    """A curve of free shape mistakes two quiet days for the end, even in its profile."""
    size, peak = figures.get("K"), figures.get("ti")
    if not (size and size.estimate and not size.fixed and peak and peak.estimate is not None):
        return False
    t, offset = solution.course[0], solution.problem.frame.offset
    reached = solution.fitted[np.argmax(solution.t)] - offset
    after = int((t > peak.estimate).sum())
    return after <= min(t.size / 8, 7) and bool(reached > 0.9 * (size.estimate - offset))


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
        is_narrow = margin < (
            0.5 if quantity.scale in ("share", "floor") else math.log(_WIDEST_RATIO)
        )
    if margin > _BEYOND_LINEAR:
        return Estimate(value, se)
    return Estimate(value, se, _finite(low), _finite(high), is_narrow)


def _profiled(
    solution: Solution, linear: Linearisation, index: int, figure: Estimate
) -> tuple[Estimate, tuple[Point, ...]]:
    """The figure with its profile's limits and, for the final size, the profile to project from."""
    problem, critical = linear.problem, solution.critical
    quantity = problem.curve.quantities[index]
    if not np.isfinite(linear.gradients[:, index]).all():
        return Estimate(None), ()
    is_size, is_summed = quantity.name == "K", linear.summed_root is not None
    profile, sides = _walked(
        solution, linear, index, figure, linear.limit_root, far=is_size and not is_summed
    )
    ends: list[float | None] = []
    limits = zip((-1, 1), sides, _EDGES[quantity.name], _allowed(solution, quantity), strict=True)
    for sign, points, edge, bound in limits:
        crossing = profile.crossing(points, critical)
        inside = [point for point in points if point.z < critical][-1]
        is_open = sign > 0 and _is_endless(problem, inside.theta)
        if crossing is None or (crossing - edge) * sign > 0 or is_open:
            ends.append(_finite(bound) if bound or not quantity.is_positive else None)
        else:
            ends.append(problem.frame.value(quantity.scale, crossing))
    (lower, upper), floor = ends, problem.frame.offset if quantity.scale == "total" else 0.0
    is_narrow = (
        lower is not None
        and upper is not None
        and min(sides[0][-1].z, sides[1][-1].z) >= critical
        and upper - lower
        <= ((_WIDEST_RATIO - 1) * (lower - floor) if is_size else problem.frame.span)
    )
    profiled = replace(
        figure, lower=lower, upper=upper, identified=is_narrow and figure.se is not None
    )
    if is_size and is_summed:
        # Projections start from the last total, so the errors summed in it are already known.
        sides = _walked(solution, linear, index, figure, linear.wide_root, far=True)[1]
    return profiled, (*(point._replace(z=-point.z) for point in sides[0][:0:-1]), *sides[1])


def _walked(
    solution: Solution,
    linear: Linearisation,
    index: int,
    figure: Estimate,
    root: Matrix,
    *,
    far: bool,
) -> tuple[Profile, list[list[Point]]]:
    """The profile, widened to `root`, and its points on each side; into the tails if `far`."""
    problem, gradient, critical = linear.problem, linear.gradients[:, index], solution.critical
    narrow, wide = gradient @ linear.root, gradient @ root
    stride = math.sqrt(wide @ wide)
    if figure.se is not None:
        widening, direction = stride / math.sqrt(narrow @ narrow), root @ wide / stride
    else:
        ratios = np.linalg.norm(np.linalg.pinv(linear.root) @ root, axis=0)
        widening, stride, direction = float(ratios.max(initial=1.0)), 1.0, 0 * gradient
    errors, centre = (
        problem.errors(solution.theta),
        Point(float(linear.links[index]), 0.0, solution.theta),
    )
    unit = widening * math.sqrt(linear.variance)
    profile = Profile(problem, index, centre, float(errors @ errors), unit)
    reach = max(critical, min(critical_value(solution, 0.998), 6.0)) if far else critical
    pace = 1.02 * critical / (2 if reach > critical else 1)
    edges = zip((-1, 1), _EDGES[problem.curve.quantities[index].name], strict=True)
    return profile, [
        profile.walk(sign * direction, sign * stride, pace, reach, edge) for sign, edge in edges
    ]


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
            is_total = curve.quantities[curve.index[leader]].scale == "total"
            same = _lowered(led, solution.problem.frame.offset) if is_total else led
            figures[quantity.name] = figure if figure.fixed else same
        elif not (led.identified or figure.fixed or quantity.name in ("C0", "I0")):
            figures[quantity.name] = Estimate(None if led.estimate is None else figure.estimate)
    return figures


def _lowered(figure: Estimate, by: float) -> Estimate:
    value, lower, upper = (
        None if each is None else each - by
        for each in (figure.estimate, figure.lower, figure.upper)
    )
    return replace(figure, estimate=value, lower=lower, upper=upper)
