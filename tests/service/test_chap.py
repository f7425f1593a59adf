"""Chap's contract with an external model, with the files that Chap 2.5 writes."""

import csv
import subprocess
from datetime import date, timedelta

import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

from ogive.cli.commands import app
from ogive.errors import InvalidInput

MONDAYS = [date(2021, 1, 4) + timedelta(weeks=number) for number in range(120)]
WEEKS = [f"{monday}/{monday + timedelta(6)}" for monday in MONDAYS]
MONTHS = [f"{year}-{month:02}" for year in range(2014, 2024) for month in range(1, 13)]
MEANS = {"01": 20, "São José, Norte": 2000}


def write(folder, periods, ahead=3, **others):
    """Poisson counts at `MEANS`, and `others` as given, in a history and a future."""
    rng, past = np.random.default_rng(0), periods[:-ahead]
    cases = {name: rng.poisson(mean, len(past)).astype(float) for name, mean in MEANS.items()}
    cases |= others
    with (folder / "historic.csv").open("w", newline="", encoding="utf-8") as file:
        rows = [
            (t, count, 1.5, name, "-")
            for name in cases
            for t, count in zip(past, cases[name], strict=True)
        ]
        csv.writer(file).writerow(
            ["", "time_period", "disease_cases", "rainfall", "location", "parent"]
        )
        csv.writer(file).writerows((index, *row) for index, row in enumerate(rows))
    wanted = [(period, name) for name in cases for period in periods[-ahead:]]
    with (folder / "future.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerow(["", "time_period", "location"])
        csv.writer(file).writerows((index, *row) for index, row in enumerate(wanted))
    return wanted


def predict(folder):
    files = [str(folder / name) for name in ("historic.csv", "future.csv", "out.csv")]
    return CliRunner().invoke(app, ["chap", "predict", *files], catch_exceptions=False)


def read_samples(folder, wanted):
    header, *rows = csv.reader((folder / "out.csv").read_text(encoding="utf-8").splitlines())
    assert header == ["time_period", "location", *(f"sample_{number}" for number in range(100))]
    assert [tuple(row[:2]) for row in rows] == wanted
    samples = np.array([row[2:] for row in rows], dtype=float)
    assert np.isfinite(samples).all()
    assert samples.min() >= 0
    return samples


def test_the_model_folder_works_as_chap_runs_it(tmp_path):
    folder, wanted = tmp_path / "model", write(tmp_path, WEEKS)
    assert CliRunner().invoke(app, ["chap", "init", str(folder)]).exit_code == 0
    project = yaml.safe_load((folder / "MLproject").read_text())
    known = "name entry_points supported_period_type required_covariates max_prediction_periods"
    assert set(project) <= set(known.split())
    files = {"train_data": "historic.csv", "historic_data": "historic.csv", "model": "fitted"}
    files |= {"future_data": "future.csv", "out_file": "out.csv"}
    for step in ("train", "predict"):
        command = project["entry_points"][step]["command"].format(**files)
        subprocess.run(command, shell=True, cwd=tmp_path, check=True)
    assert (tmp_path / "fitted").exists()
    read_samples(tmp_path, wanted)


@pytest.mark.parametrize(
    "periods",
    [WEEKS, MONTHS, *([f"2023-{kind}{week:02}" for week in range(1, 53)] for kind in "WS")],
    ids=lambda periods: periods[0],
)
def test_samples_are_joint_paths_around_the_truth(tmp_path, periods):
    wanted = write(tmp_path, periods)
    assert predict(tmp_path).stderr == ""
    samples = read_samples(tmp_path, wanted)
    assert np.median(samples, axis=1) == pytest.approx(np.repeat(list(MEANS.values()), 3), rel=0.2)
    assert np.corrcoef(samples[4], samples[5])[0, 1] > 0.3


def test_a_place_with_late_few_or_old_reports_does_not_stop_the_others(tmp_path):
    late, new, closed = [50] * 115 + ["", ""], [""] * 116 + [7], [3, 5] * 30 + [""] * 57
    wanted = write(tmp_path, WEEKS, late=late, new=new, closed=closed)
    warned = predict(tmp_path).stderr
    assert ["late" in warned, "new" in warned, "closed" in warned] == [False, True, True]
    samples = read_samples(tmp_path, wanted)
    assert np.median(samples[6:9]) == pytest.approx(50, rel=0.1)
    assert (set(samples[9:12].ravel()), set(samples[12:].ravel())) == ({7}, {3, 5})


@pytest.mark.parametrize(
    ("periods", "options", "cause"),
    [
        ([str(monday) for monday in MONDAYS], {}, "line 2: .* is neither a week nor a month"),
        ([*MONTHS[:9], *WEEKS], {}, "line 11: .* is not on the calendar"),
        ([*MONTHS[:9], *WEEKS[:3]], {}, "future file is not on the calendar"),
        ([*MONTHS[:9], *MONTHS], {}, "line 11: .* twice"),
        ([*MONTHS[:9], *MONTHS[6:9]], {}, "is not after the last count"),
        (WEEKS, {"ahead": 14}, "reaches 13 weeks, not 14"),
        (WEEKS, {"silent": [""] * 117}, "silent.* has no reported count"),
        (WEEKS, {"odd": ["<5"] * 117}, "line 236: disease_cases is .*<5"),
    ],
)
def test_what_cannot_be_predicted_is_refused_with_its_cause(tmp_path, periods, options, cause):
    write(tmp_path, periods, **options)
    with pytest.raises(InvalidInput, match=cause):
        predict(tmp_path)
    assert not (tmp_path / "out.csv").exists()
