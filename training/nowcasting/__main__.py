"""Fit the nowcast's constants: python -m training.nowcasting

It prints the constants of all data sets, for `engine/nowcasting/_constants.py`. Those that leave
each set out go to `folds.json`, from which `benchmarks.nowcast_skill` measures skill.
"""

import json
from dataclasses import asdict

from training.nowcasting.fitting import FOLDS, draw_cases, fit
from training.nowcasting.simulated import sharp_outbreaks
from training.nowcasting.vintages import data_sets


def main() -> None:
    cases = {file: draw_cases(series) for file, series in data_sets().items()}
    simulated = [draw_cases(sharp_outbreaks(period)) for period in (1, 7)]
    print(f"FITTED = {fit([*cases.values(), *simulated])}", flush=True)
    folds = {
        left_out: asdict(fit([*(cases[file] for file in cases if file != left_out), *simulated]))
        for left_out in cases
    }
    FOLDS.write_text(json.dumps(folds, indent=1) + "\n")


if __name__ == "__main__":
    main()
