"""Warnings that need more than one fit to see: the data's kind, the calendar, the other models."""

import math
import statistics
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from ogive.analyses.curves.request import CurveRequest
from ogive.analyses.curves.sample import Sample
from ogive.analyses.window import Window
from ogive.engine import Check, Fit, Notice
from ogive.results.fans import Fan
from ogive.wording import Message
from ogive.wording.warnings import Code

_AT_ORIGIN = {"C0", "I0", "beta", "m", "b"}

CONDITIONAL = Notice.of("conditional_on_curve")
NOT_EXPONENTIAL = Notice.of("not_exponential", "exponential")


def about_sample(sample: Sample, request: CurveRequest) -> Iterator[Notice]:
    yield from sample.remarks
    if sample.waves == []:
        yield Notice.of("no_waves")
    if request.loss in ("poisson", "negative_binomial") and (np.diff(sample.y) < 0).any():
        yield Notice.of("totals_lowered")


def about_series(window: Window, fits: Sequence[Fit]) -> Iterator[Notice]:
    if (lull := fits[0].lull) is not None:
        advice = Message("lull.several_waves" if fits[0].has_several_waves else "lull.shallow")
        yield Notice.of("second_wave", at=_label(window, lull), advice=advice)
    origin = fits[0].origin
    if origin != 0 and any(_AT_ORIGIN & fit.estimates.keys() for fit in fits):
        yield Notice.of("origin_moved", t=origin)
    periods = np.diff(window.t) / window.timeline.step
    if any(fit.errors for fit in fits) and np.abs(periods - np.rint(periods)).max() > 0.01:
        yield Notice.of("uneven_steps", step=window.timeline.step)


def about_fit(window: Window, fit: Fit, *, has_an_end: bool) -> Iterator[Notice]:
    if not has_an_end:
        yield from (notice for notice in fit.notices if notice.code != Code.NOT_IDENTIFIED)
        return
    yield from fit.notices
    size, last = fit.parameters.get("K"), float(window.totals[-1])
    # A curve that has levelled off misses the last total by a hair half of the time.
    if window.kind != "level" and size and size.estimate and size.estimate < last * (1 - 1e-4):
        yield Notice.of("k_below_total", fit.model, size=size.estimate, last=last)


def about_best_fit(fit: Fit, checks: Sequence[Check]) -> Iterator[Notice]:
    if any(check.test == "ljung_box" and check.passed is False for check in checks):
        advice = Message("decorrelate.orders" if fit.is_gls else "decorrelate.gls")
        yield Notice.of("correlated_errors", fit.model, advice=advice)


def about_projections(fans: Sequence[Fan]) -> Iterator[Notice]:
    for fan in fans:
        if fan.target not in ("cumulative", "level"):
            continue
        if np.isnan(fan.quantiles).any():
            yield Notice.of("projection_overflows", fan.model)
        elif fan.target == "cumulative" and math.isclose(
            statistics.median(fan.quantiles[-1].tolist()), fan.floor, rel_tol=1e-12
        ):
            yield Notice.of("projection_held", fan.model)


def _label(window: Window, t: float) -> Message:
    if day := window.timeline.by_end.date(t):
        return Message("position.day", day=date.fromisoformat(day))
    return Message("position.t", t=t)
