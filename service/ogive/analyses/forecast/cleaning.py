"""Tell the user which counts the forecaster did not take as reported, and why."""

import math
from collections.abc import Sequence

import numpy as np

from ogive.analyses.forecast.past import times_of
from ogive.analyses.window import Window
from ogive.engine.forecasting import Correction, Past, Reason
from ogive.engine.types import Notice
from ogive.results.fans import ENSEMBLE
from ogive.results.tables import Table, cells
from ogive.wording import Message

_LATELY = {"day": 14, "week": 2, "month": 3}
_WEIGHTY = (Reason.NEGATIVE, Reason.WRONG_TOTAL, Reason.BACKLOG, Reason.NOT_YET_REPORTED)
_LISTED = (Reason.GAP, Reason.BATCH, Reason.MISSING, *_WEIGHTY)


def cleaning_table(corrections: Sequence[Correction], window: Window, past: Past) -> Table:
    """New counts per step of the series, as `reported` and as `used`."""
    kept = [
        each
        for each in corrections
        if each.reason in _LISTED and not math.isclose(each.used, each.reported)
    ]
    t = times_of(window, past, [each.day for each in kept])
    return {
        "model": [ENSEMBLE] * len(kept),
        "t": cells(t),
        "date": window.timeline.dates(t),
        "reported": cells(np.array([each.reported for each in kept]), 12),
        "used": cells(np.array([each.used for each in kept]), 5),
        "reason": [each.reason.name.lower() for each in kept],
        "explanation": [str(Message(f"cleaning.{each.reason.name.lower()}")) for each in kept],
    }


def cleaning_notices(corrections: Sequence[Correction], past: Past, window: Window) -> list[Notice]:
    if past.measure == "level":
        return []
    notices, steps, lately = [], len(past.values), _LATELY[past.period]
    recent = {each.reason for each in corrections if each.day >= steps - lately}
    periods = Message(f"periods.{past.period}")
    if names := [reason.name.lower() for reason in _WEIGHTY if reason in recent]:
        notices.append(
            Notice.of("recent_counts_cleaned", ENSEMBLE, steps=lately, periods=periods, names=names)
        )
    if Reason.SUDDEN_RISE in recent:
        notices.append(Notice.of("sudden_rise", ENSEMBLE))
    positive = np.flatnonzero(past.values > 0)
    idle = steps - 1 - int(positive[-1]) if positive.size else steps
    # A series that has never had a case has not stopped.
    if idle >= min(lately, steps) and window.points.values.any():
        notices.append(Notice.of("no_recent_counts", ENSEMBLE, steps=idle, periods=periods))
    return notices
