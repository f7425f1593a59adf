"""The shifts that calibrate the wave network's quantiles, from its errors out of fold.

python -m benchmarks.wave_widening

Needs the weights of every fold, from `python -m training --folds`. It reads every week of every
real wave, unfinished ones too, with each file weighted alike.
"""

import numpy as np

from ogive.engine.forecasting.network import Network
from ogive.engine.types import Array
from ogive.engine.waves import _model as model
from training.reference import FOLD_WEIGHTS, FOLDS, fold_of
from training.waves.examples import Source, examples


def widening(quantiles: Array, truth: Array, weights: Array) -> Array:
    """For each level, the shift away from the median that leaves the right share outside."""
    shifts = [
        np.quantile(truth - column, level, weights=weights, method="inverted_cdf")
        for column, level in zip(quantiles.T, model.LEVELS, strict=True)
    ]
    outward = np.sign(model.LEVELS - 0.5)
    return np.where(outward * shifts > 0, shifts, 0.0)


def main() -> None:
    rows = examples()
    folds = np.array([fold_of(record.file) for record in rows.records])[rows.record]
    is_real = rows.source == Source.REPORTED
    logs, waits = np.zeros((2, folds.size, model.LEVELS.size))
    for fold in FOLDS:
        kept = is_real & (folds == fold)
        raw = Network.load(FOLD_WEIGHTS / fold / "waves.npz")(rows.features[kept])
        logs[kept], waits[kept], _ = model.read_outputs(raw, rows.recent[kept])
    weights = 1 / np.maximum(np.bincount(rows.file, is_real), 1)[rows.file]
    truths = np.log1p(rows.remaining), rows.weeks_to_peak

    for left_out in (*FOLDS, None):
        kept = is_real & (folds != left_out)
        found = (
            widening(quantiles[kept], truth[kept], weights[kept]).round(2)
            for quantiles, truth in zip((logs, waits), truths, strict=True)
        )
        print(f"without fold {left_out}:" if left_out else "remaining, peak:", *found)

    lower, *_, upper = (logs + model.REMAINING_WIDENING).T
    groups = {
        "finished waves": rows.is_finished,
        "  with under 30 cases in 3 weeks": rows.is_finished & (rows.recent < 30),
        "all waves, the unfinished as far as they went": is_real,
        "  of emerging outbreaks": rows.is_outbreak,
    }
    print("Share of weeks when more remained than the 95% range allows, and less:")
    for name, group in groups.items():
        kept = is_real & group
        more, less = truths[0] > upper, (truths[0] < lower) & rows.is_finished
        shares = (np.average(missed[kept], weights=weights[kept]) for missed in (more, less))
        print(f"{name:48}", *(f"{share:.3f}" for share in shares))


if __name__ == "__main__":
    main()
