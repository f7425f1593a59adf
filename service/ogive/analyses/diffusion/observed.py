"""A window of a series as the positive paths that a diffusion can take."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from ogive.analyses.window import Window
from ogive.engine.diffusion import Sample
from ogive.engine.types import Array, Notice
from ogive.errors import InvalidInput
from ogive.series import Timeline
from ogive.wording import Message

MAX_FUNCTION_TIMES = 2000


@dataclass(frozen=True)
class Path:
    name: str
    t: Array
    values: Array


@dataclass(frozen=True)
class Observed:
    paths: list[Path]
    timeline: Timeline
    target: Literal["cumulative", "level"]
    notices: list[Notice]

    def sample(self) -> Sample:
        return Sample.of([(path.t, path.values) for path in self.paths])

    def function_times(self, horizon: int) -> Array:
        """The observed times, evenly thinned to a limit, and `horizon` steps past the last."""
        t = np.unique(np.concatenate([path.t for path in self.paths]))
        kept = np.linspace(0, t.size - 1, min(t.size, MAX_FUNCTION_TIMES)).round().astype(int)
        return np.concatenate([t[kept], self.timeline.future(t[-1], horizon)])


def observe(window: Window) -> Observed:
    """Sum new counts into totals, path by path, and start each path after its leading zeros."""
    points, paths, zeros = window.points, [], 0
    edges = np.r_[0, np.flatnonzero(points.paths[1:] != points.paths[:-1]) + 1, len(points)]
    for first, stop in pairwise(edges):
        name, values = points.paths[first], points.values[first:stop]
        values = np.cumsum(values) if window.kind == "incident" else values
        positive = np.trim_zeros(values, "f")
        begun = stop - positive.size
        zeros += begun - first
        if (positive <= 0).any():
            at = int(np.argmax(positive <= 0))
            which = Message("which_path.named", name=name) if name else Message("which_path.only")
            where = points.label(points.positions[begun + at])
            raise InvalidInput("nonpositive_value.at", which=which, value=positive[at], at=where)
        if positive.size:
            paths.append(Path(name, window.t[begun:stop], positive))
    if not paths:
        raise InvalidInput("nonpositive_value.all")
    notices = window.notices()
    if zeros:
        notices.append(Notice.of("leading_zeros", zeros=zeros))
    target: Literal["cumulative", "level"] = "level" if window.kind == "level" else "cumulative"
    return Observed(paths, _with_path_step(window.timeline, paths), target, notices)


def _with_path_step(timeline: Timeline, paths: list[Path]) -> Timeline:
    """Step as the paths do: their pooled times lie closer together if they interleave."""
    steps = np.concatenate([np.diff(path.t) for path in paths])
    if timeline.dated or not steps.size:
        return timeline
    return replace(timeline, step=float(f"{np.quantile(steps, 0.5, method='lower'):.12g}"))
