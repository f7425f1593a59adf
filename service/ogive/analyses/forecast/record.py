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
        return [Notice.of("no_record", ENSEMBLE)]
    notices, n = [], scores.n
    if (wis := scores.relative_wis) >= 1:
        notices.append(Notice.of("not_better_than_baseline.record", ENSEMBLE, n=n, wis=wis))
    elif not wis < 1:
        notices.append(Notice.of("no_baseline", ENSEMBLE))
    if scores.coverage_95 < _POOR_COVERAGE:
        notices.append(Notice.of("low_recent_coverage", ENSEMBLE, n=n, share=scores.coverage_95))
    return notices
