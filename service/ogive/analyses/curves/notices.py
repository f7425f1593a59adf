"""Warnings that need more than one fit to see: the data's kind, the calendar, the other models."""

import math
import statistics
from collections.abc import Iterator, Sequence

import numpy as np

from ogive.analyses.curves.request import CurveRequest
from ogive.analyses.curves.sample import Sample
from ogive.analyses.window import Window
from ogive.engine import Check, Fit, Notice
from ogive.results.fans import Fan
from ogive.wording.warnings import Code

_AT_ORIGIN = {"C0", "I0", "beta", "m", "b"}

CONDITIONAL = Notice(
    "conditional_on_curve",
    "These projections hold only if the series keeps to the fitted curves, and their bands are "
    "often too narrow. To plan the next weeks, use a run of kind forecast.",
)
NOT_EXPONENTIAL = Notice(
    "not_exponential",
    "Other curves fit far better, so the exponential's R0 and doubling time do not describe these "
    "data. Set end to the close of the early phase.",
    "exponential",
)


def about_sample(sample: Sample, request: CurveRequest) -> Iterator[Notice]:
    yield from sample.remarks
    if sample.waves == []:
        yield Notice(
            "no_waves",
            "The counts show no wave: they are steady, mildly seasonal or very few. Such a series "
            "has no final size and no peak. To plan the next weeks, use a run of kind forecast.",
        )
    if request.loss in ("poisson", "negative_binomial") and (np.diff(sample.y) < 0).any():
        yield Notice(
            "totals_lowered",
            "A count cannot be negative, so where the total falls, the likelihood takes the totals "
            "before it as no higher than the corrected one.",
        )


def about_series(window: Window, fits: Sequence[Fit]) -> Iterator[Notice]:
    if (lull := fits[0].lull) is not None:
        advice = "The lull was shallow and the counts have since halved, so this is taken as one."
        if fits[0].has_several_waves:
            advice = "Distrust the final sizes; fit one wave with wave, or with start and end."
        yield Notice(
            "second_wave",
            f"Growth picked up again after a lull around {_label(window, lull)}, and a curve "
            f"follows one wave only. {advice}",
        )
    origin = fits[0].origin
    if origin != 0 and any(_AT_ORIGIN & fit.estimates.keys() for fit in fits):
        yield Notice(
            "origin_moved",
            f"t = 0 is far from the data, so C0, I0, beta, m and b refer to t = {origin:.12g}.",
        )
    periods = np.diff(window.t) / window.timeline.step
    if any(fit.errors for fit in fits) and np.abs(periods - np.rint(periods)).max() > 0.01:
        yield Notice(
            "uneven_steps",
            f"The times are uneven. For the errors' correlation, each gap is rounded to a whole "
            f"number of steps of {window.timeline.step:g}.",
        )


def about_fit(window: Window, fit: Fit, *, has_an_end: bool) -> Iterator[Notice]:
    if not has_an_end:
        yield from (notice for notice in fit.notices if notice.code != Code.NOT_IDENTIFIED)
        return
    yield from fit.notices
    size, last = fit.parameters.get("K"), float(window.totals[-1])
    # A curve that has levelled off misses the last total by a hair half of the time.
    if window.kind != "level" and size and size.estimate and size.estimate < last * (1 - 1e-4):
        yield Notice(
            "k_below_total",
            f"The final size K, {size.estimate:.6g}, is below the {last:.6g} already reached. The "
            "curve levels off too soon: do not use K as a limit.",
            fit.model,
        )


def about_best_fit(fit: Fit, checks: Sequence[Check]) -> Iterator[Notice]:
    if any(check.test == "ljung_box" and check.passed is False for check in checks):
        advice = "Try other orders for ar and ma." if fit.is_gls else "Use a run of kind gls."
        message = f"The errors are correlated, so the intervals are too narrow. {advice}"
        yield Notice("correlated_errors", message, fit.model)


def about_projections(fans: Sequence[Fan]) -> Iterator[Notice]:
    for fan in fans:
        if fan.target not in ("cumulative", "level"):
            continue
        if np.isnan(fan.quantiles).any():
            message = "The curve grows beyond any number within the horizon; those steps are null."
            yield Notice("projection_overflows", message, fan.model)
        elif fan.target == "cumulative" and math.isclose(
            statistics.median(fan.quantiles[-1].tolist()), fan.floor, rel_tol=1e-12
        ):
            message = (
                "The curve stays below the last total, so its projection is held there. "
                "That is no evidence that new counts have stopped."
            )
            yield Notice("projection_held", message, fan.model)


def _label(window: Window, t: float) -> str:
    return window.timeline.by_end.date(t) or f"t = {t:.12g}"
