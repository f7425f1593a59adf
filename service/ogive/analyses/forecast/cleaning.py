"""Tell the user which counts the forecaster did not take as reported, and why."""

from collections.abc import Sequence

import numpy as np

from ogive.analyses.window import Window
from ogive.engine.forecasting import Correction, DailyCounts, Reason
from ogive.engine.forecasting.constants import LONGEST_SILENCE
from ogive.engine.types import Notice
from ogive.results.fans import ENSEMBLE
from ogive.results.tables import Table, cells

_EXPLANATIONS = {
    Reason.GAP: "One report covers several days, and is spread over them.",
    Reason.BATCH: "Zeros and then a large count look like a batch, which is spread over them.",
    Reason.MISSING: "There is no count; the mean of the nearest week stands in.",
    Reason.NEGATIVE: "A negative count is a correction; the mean of the nearest week stands in.",
    Reason.WRONG_TOTAL: "A rise and a fall cancel, so the total between them is passed over.",
    Reason.BACKLOG: "Far above every count near it, like a backlog; cut to the highest of those.",
    Reason.NOT_YET_REPORTED: "A final zero where cases were to be expected; left out as late.",
}
_WEIGHTY = (Reason.NEGATIVE, Reason.WRONG_TOTAL, Reason.BACKLOG, Reason.NOT_YET_REPORTED)


def cleaning_table(corrections: Sequence[Correction], window: Window, counts: DailyCounts) -> Table:
    """New counts per step of the series, as `reported` and as `used`."""
    period, last = window.days_per_step or 1, len(counts) - 1
    kept = [each for each in corrections if (last - each.day) % period == 0]
    kept = [each for each in kept if not abs(each.used * period - each.reported) < 1e-6]
    back = np.array([(last - each.day) / period for each in kept])
    t = window.t[-1] - back * window.timeline.step
    return {
        "model": [ENSEMBLE] * len(kept),
        "t": cells(t),
        "date": window.timeline.dates(t),
        "reported": [None if np.isnan(each.reported) else each.reported for each in kept],
        "used": cells(np.array([each.used * period for each in kept]), 5),
        "reason": [each.reason.name.lower() for each in kept],
        "explanation": [_EXPLANATIONS[each.reason] for each in kept],
    }


def cleaning_notices(corrections: Sequence[Correction], counts: DailyCounts) -> list[Notice]:
    notices = []
    recent = {each.reason for each in corrections if each.day >= len(counts) - 14}
    if names := [reason.name.lower() for reason in _WEIGHTY if reason in recent]:
        message = (
            f"Counts of the last two weeks were not taken as reported ({', '.join(names)}). The "
            "cleaning table lists them; if they are real, the forecast misses that change."
        )
        notices.append(Notice("recent_counts_cleaned", message, ENSEMBLE))
    if not (counts.values[-LONGEST_SILENCE - 1 :] > 0).any():
        positive = np.flatnonzero(counts.values > 0)
        days = len(counts) - 1 - int(positive[-1]) if positive.size else len(counts)
        message = (
            f"There is no new count in the last {days} days. The forecast takes that as real: "
            "if reporting has stopped, it does not hold."
        )
        notices.append(Notice("no_recent_counts", message, ENSEMBLE))
    return notices
