"""Whether the outlook's chances come true, and how often its flags are false.

Each routine series is forecast by weights that never saw its country. It is given a threshold as a
ministry might set one: the 80th percentile of its last two years.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from benchmarks.forecasting.runs import dated, run_forecast, unseen
from ogive.results.findings import Findings
from ogive.results.outlook.reading import history_of
from ogive.results.outlook.table import chance_of_exceeding, outlook_table
from ogive.results.tables import to_rows
from training.reference import Record, surveillance

ORIGINS_A_FILE = 250
EDGES = np.array([0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.001])


def origins() -> Iterator[tuple[Record, int]]:
    """At random, among the periods that have a year before them and a known one after."""
    files = defaultdict(list)
    for record in surveillance():
        known = np.isfinite(record.counts)
        places = np.flatnonzero(known[:-1] & known[1:])
        files[record.file] += [
            (record, at) for at in places if at >= (12 if record.monthly else 52)
        ]
    random = np.random.default_rng(0)
    for found in files.values():
        yield from (found[at] for at in random.permutation(len(found))[:ORIGINS_A_FILE])


def main() -> None:
    chances, flags = defaultdict(list), defaultdict(list)
    for record, origin in origins():
        known = np.flatnonzero(np.isfinite(record.counts[: origin + 1]))
        series = dated(record.days[known], record.counts[known], "incident")
        with unseen(record.file):
            made = run_forecast(series)
        parts = ({"kind": "forecast"}, made.data_through, made.warnings, made.stored())
        findings = Findings.by_end(*parts, series.meaning)
        table, _ = outlook_table(findings, history_of(series, findings))
        (row,), (last, came) = to_rows(table), record.counts[origin : origin + 2]
        threshold = float(np.quantile(series.points.values[-24 if record.monthly else -104 :], 0.8))
        above = chance_of_exceeding(findings.stored["forecast"], row, threshold)
        for name, chance, limit in (
            ("chance_rising", row["chance_rising"], last),
            ("chance_above_usual", row["chance_above_usual"], row["usual_upper"]),
            ("chance_above_threshold", above, threshold),
        ):
            if chance is not None:
                chances[name].append((chance, came > limit))
        if row["chance_above_usual"] is not None:
            is_raised = row["chance_above_usual"] > 0.5
            flags["above_usual"].append((is_raised, came > row["usual_upper"]))
        flags["above_threshold"].append((row["median"] > threshold, came > threshold))
        flags["rising"].append((row["direction"] == "rising", came > last))
        flags["falling"].append((row["direction"] == "falling", came < last))

    for name, pairs in chances.items():
        said, happened = np.array(pairs, dtype=np.float64).T
        bins = np.digitize(said, EDGES)
        brier = np.mean((said - happened) ** 2)
        print(
            f"{name}: {said.size} cases, Brier {brier:.3f}, {happened.var():.3f} at the mean rate"
        )
        for at in np.unique(bins):
            own = bins == at
            print(f"  said {said[own].mean():.0%}, came {happened[own].mean():.0%} of {own.sum()}")
    for name, pairs in flags.items():
        raised, happened = np.array(pairs, dtype=bool).T
        print(
            f"{name}: raised at {raised.sum()} of {raised.size}, false in "
            f"{1 - happened[raised].mean():.0%}; caught {raised[happened].mean():.0%} of "
            f"{happened.sum()}"
        )


if __name__ == "__main__":
    main()
