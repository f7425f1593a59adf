"""Rebuild the weights that ship in the package, or with --folds those that they are tested by."""

import argparse
import time

from ogive.engine.forecasting.network import SHIPPED
from training import forecast, waves
from training.reference import FOLD_WEIGHTS, FOLDS

# Each takes a fold, or None for all the data, and gives the network of that name.
TRAINERS = {"forecast": forecast.train, "waves": waves.train}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("--only", choices=list(TRAINERS), help="one network instead of all")
    parser.add_argument("--folds", action="store_true", help=f"write them under {FOLD_WEIGHTS}")
    arguments = parser.parse_args()
    for name in [arguments.only] if arguments.only else TRAINERS:
        for fold in FOLDS if arguments.folds else [None]:
            started = time.process_time()
            path = (FOLD_WEIGHTS / fold if fold else SHIPPED) / f"{name}.npz"
            TRAINERS[name](fold).save(path)
            size, seconds = path.stat().st_size / 1000, time.process_time() - started
            print(f"{path}: {size:.0f} kB, {seconds:.0f} s", flush=True)


if __name__ == "__main__":
    main()
