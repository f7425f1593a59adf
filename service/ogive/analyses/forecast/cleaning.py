"""Tell the user which counts the forecaster did not take as reported, and why."""

import math
from collections.abc import Sequence

import numpy as np

from ogive.analyses.forecast.counts import times_of
from ogive.analyses.window import Window
from ogive.engine.forecasting import Correction, Past, Reason
from ogive.engine.types import Notice
from ogive.results.fans import ENSEMBLE
from ogive.results.tables import Table, cells

_EXPLANATIONS = {
    Reason.GAP: "One report covers several steps, and is spread over them.",
    Reason.BATCH: "Zeros and then a large count look like a batch, which is spread over them.",
    Reason.MISSING: "No count. A day gets the mean of the nearest week; a longer step is left out.",
    Reason.NEGATIVE: "A negative count is a correction; the mean of those before stands in.",
    Reason.WRONG_TOTAL: "A rise and a fall cancel, so the total between them is passed over.",
    Reason.BACKLOG: "Far above every count near it, like a backlog; cut to the highest of those.",
    Reason.NOT_YET_REPORTED: "A final zero where cases were to be expected; left out as late.",
}
_LATELY = {"day": 14, "week": 2, "month": 3}
_WEIGHTY = (Reason.NEGATIVE, Reason.WRONG_TOTAL, Reason.BACKLOG, Reason.NOT_YET_REPORTED)


def cleaning_table(corrections: Sequence[Correction], window: Window, past: Past) -> Table:
    """New counts per step of the series, as `reported` and as `used`."""
    kept = [
        each
        for each in corrections
        if each.reason in _EXPLANATIONS and not math.isclose(each.used, each.reported)
    ]
    t = times_of(window, past, [each.day for each in kept])
    return {
        "model": [ENSEMBLE] * len(kept),
        "t": cells(t),
        "date": window.timeline.dates(t),
        "reported": cells(np.array([each.reported for each in kept]), 12),
        "used": cells(np.array([each.used for each in kept]), 5),
        "reason": [each.reason.name.lower() for each in kept],
        "explanation": [_EXPLANATIONS[each.reason] for each in kept],
    }


def cleaning_notices(corrections: Sequence[Correction], past: Past) -> list[Notice]:
    if past.measure == "level":
        return []
    notices, steps, lately = [], len(past.values), _LATELY[past.period]
    recent = {each.reason for each in corrections if each.day >= steps - lately}
    if names := [reason.name.lower() for reason in _WEIGHTY if reason in recent]:
        message = (
            f"Counts of the last {lately} {past.period}s were not taken as reported "
            f"({', '.join(names)}). The cleaning table lists them; if they are real, the forecast "
            "misses that change."
        )
        notices.append(Notice("recent_counts_cleaned", message, ENSEMBLE))
    if Reason.SUDDEN_RISE in recent:
        message = (
            "The last count is far above those before it. It is too soon to tell a take-off from "
            "a one-off, so it is taken as reported and the forecast allows for both."
        )
        notices.append(Notice("sudden_rise", message, ENSEMBLE))
    positive = np.flatnonzero(past.values > 0)
    idle = steps - 1 - int(positive[-1]) if positive.size else steps
    if idle >= min(lately, steps):
        message = (
            f"There is no new count in the last {idle} {past.period}s. The forecast takes that as "
            "real: if reporting has stopped, it does not hold."
        )
        notices.append(Notice("no_recent_counts", message, ENSEMBLE))
    return notices
