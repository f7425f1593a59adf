"""Nowcasts and forecasts of real editions, by the reference scorer.

python -m benchmarks.nowcast_skill [nowcast | as-reported | two-editions | one-edition | final]

Each origin is a whole `forecast` run on the revisions up to it. The nowcast's constants were fitted
without the origin's data set, and the forecaster's weights without its country or disease: make
those first, as for `benchmarks.forecast_skill`.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.forecasting.runs import unseen
from ogive.engine.nowcasting import _constants
from ogive.engine.types import Array
from ogive.results.fans import HUB
from ogive.results.findings import Findings
from ogive.results.outlook.direction import is_end_in_doubt
from tests.delays import stored
from tests.support import SHARED, analyse, outlook_of
from training.nowcasting.fitting import FOLDS
from training.nowcasting.vintages import FOLDER, Vintages, data_sets

_CELLS = [(move, word) for move in ("rose", "fell") for word in ("falling", "rising", None)]
# By the first word of a data set's name, a file of the forecaster's that is left out with it.
_LEFT_OUT_WITH = {
    "colombia": "w_americas_",
    "germany": "w_de_",
    "nyc": "mpox_",
    "puerto": "w_americas_",
    "sweden": "covid_",
    "us": "w_us_",
}
_COLUMNS = ("file", "series", "as_of", "week", "quantile", "value")


def editions_seen(vintages: Vintages, origin: int, way: str) -> Array:
    clocks, counts = vintages.clocks, vintages.counts
    if way == "final":
        return np.where(np.arange(vintages.days.size) <= clocks[origin], counts[-1:], np.nan)
    if way == "two-editions":
        earlier = np.searchsorted(clocks, clocks[origin] - vintages.period, "right") - 1
        return counts[[earlier, origin]]
    return counts[origin if way == "one-edition" else 0 : origin + 1]


def run_at(vintages: Vintages, origin: int, way: str) -> tuple[Findings, str | None]:
    """The run's tables, and the direction that a user is shown."""
    series, context = stored(editions_seen(vintages, origin, way), days=vintages.days)
    request = {"kind": "forecast", "nowcast": way != "as-reported"}
    made = analyse(series, request, **context)
    found = Findings.by_end(
        request, made.data_through, made.warnings, made.stored(), series.meaning
    )
    outlook = outlook_of(series, found)
    return found, outlook.direction if outlook else None


def weekly_rows(found: Findings) -> list[tuple[int, float, float]]:
    """Week, level and value. The scorer counts a week that has no report as 0."""
    return [
        (week, round(level, 3), value or 0.0)
        for table, weeks in (("nowcast", (-1, 0)), ("forecast", (1, 2)))
        for week in weeks
        for level, value in zip(HUB, found.quantiles(table, "weekly", week, *HUB), strict=True)
    ]


def other_checks(found: Findings, vintages: Vintages, origin: int) -> list[tuple[str, bool]]:
    """Whether the bands that the scorer does not read held, and whether the warning was given."""
    last, period = vintages.clocks[origin], vintages.period
    finals = np.nan_to_num(vintages.counts[-1, : last + period + 1])
    days = found.rows("nowcast", target="incident")[-7:] if period > 1 else []
    bands = [
        ("the total so far", found.completed("cumulative"), finals[: last + 1].sum()),
        ("the total a week on", found.fan("cumulative")[period - 1], finals.sum()),
        *(("each of the last 7 days", row, finals[last + row["step"]]) for row in days),
    ]
    checks = [
        (f"95% band of {name}", row["lower_95"] <= final <= row["upper_95"])
        for name, row, final in bands
    ]
    reported = found.completed("weekly")["reported"]
    state = "under" if reported < 0.75 * vintages.final_week(origin, 0) else "over"
    return [*checks, (f"incomplete_end, last week {state} 75% in", is_end_in_doubt(found))]


def print_directions(said: dict[str, Counter[tuple[str, str | None]]]) -> None:
    print(f"\n{'':28}" + "".join(f"{f'{move}: {word}':>15}" for move, word in _CELLS))
    for name, counts in {**said, "all": sum(said.values(), Counter())}.items():
        cases = Counter(move for move, _ in counts.elements())
        print(
            f"{name:28}" + "".join(f"{f'{counts[cell]}/{cases[cell[0]]}':>15}" for cell in _CELLS)
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    ways = ("nowcast", "as-reported", "two-editions", "one-edition", "final")
    parser.add_argument("way", nargs="?", choices=ways, default=ways[0])
    way, folds = parser.parse_args().way, json.loads(FOLDS.read_text())
    rows: list[tuple[object, ...]] = [_COLUMNS]
    said: dict[str, Counter[tuple[str, str | None]]] = defaultdict(Counter)
    checks: dict[str, list[bool]] = defaultdict(list)
    for file, data_set in data_sets().items():
        constants, like = _constants.Constants(**folds[file]), _LEFT_OUT_WITH[file.split("_")[0]]
        with patch.object(_constants, "FITTED", constants), unseen(like):
            for vintages, origin in ((each, at) for each in data_set for at in each.origins):
                found, direction = run_at(vintages, origin, way)
                case = (file, vintages.name, vintages.published[origin])
                rows += [(*case, *row) for row in weekly_rows(found)]
                for name, outcome in other_checks(found, vintages, origin):
                    checks[name].append(outcome)
                change = vintages.final_week(origin, 1) - vintages.final_week(origin, 0)
                move = ("fell", "held", "rose")[int(np.sign(change)) + 1]
                said[Path(file).stem][move, direction] += 1
    with tempfile.NamedTemporaryFile("w", suffix=".csv", newline="") as handle:
        csv.writer(handle).writerows(rows)
        handle.flush()
        scorer = [sys.executable, SHARED / "score_nowcasts.py", FOLDER, handle.name]
        subprocess.run(scorer, check=True)
    print_directions(said)
    for name, outcomes in sorted(checks.items()):
        print(f"{name}: {np.mean(outcomes):.3f} of {len(outcomes)}")


if __name__ == "__main__":
    main()
