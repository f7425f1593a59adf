"""What a request fits: its window or one wave of it, the total underneath, and any replicates."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ogive.analyses.curves.request import CurveRequest, refusal
from ogive.analyses.waves import waves_of
from ogive.analyses.window import Window, select_window
from ogive.engine.fitting.frame import mean_course
from ogive.engine.types import Array, Notice
from ogive.engine.waves import Wave
from ogive.series import Points, Series
from ogive.wording import Message

# A wave that has just begun borrows earlier points, so that the exponential can be fitted.
_FEWEST_POINTS = 3
# With fewer points than this, an earlier total is taken as reported instead of estimated.
_FEWEST_TO_ESTIMATE = 8
# As shares of a window's growth: a wave that is in it, and an earlier total that matters.
_IN_THE_WINDOW, _NEGLIGIBLE = 0.1, 0.01
_WAVES_FOUND = {0: "waves_found.none", 1: "waves_found.one"}


@dataclass(frozen=True)
class Sample:
    """`t`, `y` and `paths` are fitted, and `window` has them as one path: the replicates' mean.

    `whole` is the request's window, and `waves` are its waves, or None if it cannot have any.
    `baseline` is as the engine takes it.
    """

    whole: Window
    waves: list[Wave] | None
    window: Window
    t: Array
    y: Array
    paths: NDArray[np.object_] | None = None
    baseline: float | bool = False
    remarks: tuple[Notice, ...] = ()

    @property
    def floor(self) -> float:
        """The baseline, or the most that it can be if it is estimated."""
        return float(self.y.min() if self.baseline is True else self.baseline)


def select_sample(series: Series, request: CurveRequest) -> Sample:
    whole = select_window(series, request, several_paths=True)
    if (waves := waves_of(whole)) is None:
        if request.wave is not None:
            raise refusal("invalid_request.wave_undated", "wave")
        sample = _pooled(whole) if whole.points.has_several_paths else _all_of(whole, None)
    elif request.wave is None:
        sample = _above_earlier_waves(_all_of(whole, waves), series, request)
    else:
        sample = _one_wave(_all_of(whole, waves), series, request)
    return sample if request.baseline is None else replace(sample, baseline=request.baseline)


def _all_of(window: Window, waves: list[Wave] | None) -> Sample:
    return Sample(window, waves, window, window.t, window.totals)


def _pooled(whole: Window) -> Sample:
    points, y = whole.points, whole.points.values
    if whole.kind == "incident":
        firsts = np.flatnonzero(points.paths[1:] != points.paths[:-1]) + 1
        y = np.concatenate([path.cumsum() for path in np.split(y, firsts)])
    mean = Points.sorted(*mean_course(points.positions, y), dated=points.dated)
    window = whole.as_one_path(mean, whole.timeline)
    return Sample(whole, None, window, whole.t, y, points.paths)


def _one_wave(sample: Sample, series: Series, request: CurveRequest) -> Sample:
    whole, waves = sample.whole, sample.waves or []
    number = request.wave if isinstance(request.wave, int) else len(waves)
    if number > len(waves):
        found = Message(_WAVES_FOUND.get(len(waves), "waves_found.several"), count=len(waves))
        raise refusal("invalid_request.no_such_wave", "wave", number=number, found=found)
    if not waves:
        return sample
    stop = int(np.searchsorted(whole.t, waves[number - 1].end, side="right"))
    first = int(np.searchsorted(whole.t, waves[number - 1].start))
    first = max(min(first, stop - _FEWEST_POINTS), 0)
    if len(waves) > 1:
        at, totals = whole.points.positions[first:stop], whole.totals[first:stop]
        points = Points.sorted(at, totals, dated=whole.points.dated)
        window = whole.as_one_path(points, replace(whole.timeline, origin=float(at[0])))
        since, until = (points.label(position) for position in (at[0], at[-1]))
        notice = Notice.of("one_wave", number=number, waves=len(waves), since=since, until=until)
        sample = replace(sample, window=window, t=window.t, y=totals, remarks=(notice,))
    if first:
        # A correction within the wave may take the total below where it began.
        return replace(sample, baseline=float(whole.totals[first - 1 : stop].min()))
    return _above_earlier_waves(sample, series, request)


def _above_earlier_waves(sample: Sample, series: Series, request: CurveRequest) -> Sample:
    """A window of totals may begin on top of earlier waves, whose cases no curve explains."""
    if series.kind != "cumulative" or request.baseline is not None:
        return sample
    history, waves = sample.whole, sample.waves or []
    if request.start is not None:
        history = select_window(series, request.model_copy(update={"start": None}))
        waves = waves_of(history) or []
    first, growth = float(sample.y[0]), float(sample.y[-1] - sample.y[0])
    reached = (wave for wave in waves if wave.before + wave.size - first > _IN_THE_WINDOW * growth)
    before = min(next((wave.before for wave in reached), 0.0), first)
    if not (growth > 0 and before > _NEGLIGIBLE * growth):
        return sample
    baseline = before if sample.t.size < _FEWEST_TO_ESTIMATE else True
    at = history.points.label(sample.window.points.positions[0])
    remarks = (*sample.remarks, Notice.of("earlier_total", total=first, at=at))
    return replace(sample, baseline=baseline, remarks=remarks)
