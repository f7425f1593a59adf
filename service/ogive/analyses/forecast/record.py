"""A forecast's recent record on its own series: on its rows, in tables, and as warnings.

Each past origin is forecast from the first edition that reached it, and scored on today's counts as
far as they are settled. A projection of curves has four origins, and uses today's counts.
"""

from collections.abc import Sequence
from dataclasses import replace

from ogive.analyses.contract import Result
from ogive.analyses.forecast.hindcasts import Trials, hindcasts_table, rounded, scores_table
from ogive.engine.scoring import Scores
from ogive.engine.types import Notice
from ogive.results.fans import ENSEMBLE
from ogive.results.tables import Cell
from ogive.series import Timeline

# Neighbouring forecasts miss together, so a sound band often covers 80% of a short record.
_POOR_COVERAGE = 0.7


def with_record(result: Result, trials: Sequence[Trials], timeline: Timeline) -> Result:
    """`trials` holds the ensemble's past forecasts of one target, or nothing."""
    scores = trials[0].overall if trials else None
    figures = rounded(scores) if scores else {}
    columns: dict[str, Cell] = {
        "recent_relative_wis": figures.get("relative_wis"),
        "recent_coverage_95": figures.get("coverage_95"),
        # Each past forecast was made, bands included, from the data before its own origin.
        "calibrated_on_record": False if scores else None,
    }
    tables = {"scores": scores_table(trials), "hindcasts": hindcasts_table(trials, timeline)}
    return Result(
        result.data_through,
        {**result.tables, **tables},
        [
            replace(fan, columns={**fan.columns, **columns}) if fan.model == ENSEMBLE else fan
            for fan in result.fans
        ],
        [*result.warnings, *_notices(scores)],
    )


def _notices(scores: Scores | None) -> list[Notice]:
    if scores is None:
        message = "The series is too short to show how earlier forecasts of it would have fared."
        return [Notice("no_record", message, ENSEMBLE)]
    notices = []
    if scores.relative_wis >= 1:
        message = (
            f"The last {scores.n} forecasts of this series did not beat the flat baseline, which "
            f"repeats the latest figures: relative WIS {scores.relative_wis:.2f}, where below 1 is "
            "better. Plan on the bands, not on the trend."
        )
        notices.append(Notice("not_better_than_baseline", message, ENSEMBLE))
    elif not scores.relative_wis < 1:
        message = "There is no relative WIS: the flat baseline had no history, or made no error."
        notices.append(Notice("no_baseline", message, ENSEMBLE))
    if scores.coverage_95 < _POOR_COVERAGE:
        message = (
            f"The 95% band held only {scores.coverage_95:.0%} of the last {scores.n} outcomes of "
            "this series. Allow for more than it shows."
        )
        notices.append(Notice("low_recent_coverage", message, ENSEMBLE))
    return notices
