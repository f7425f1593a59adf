"""`ogive chap`: the forecaster as an external model of Chap, which runs these commands on files."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from ogive import __version__

app = typer.Typer(no_args_is_help=True, help="Be a model of Chap, for weekly or monthly counts.")

Table = Annotated[Path, typer.Argument(exists=True, dir_okay=False)]
Written = Annotated[Path, typer.Argument(dir_okay=False)]

_PROJECT = """\
name: ogive
supported_period_type: any
required_covariates: []
max_prediction_periods: {longest}
entry_points:
  train:
    command: {train}
  predict:
    command: {predict}
"""


@app.command()
def init(folder: Annotated[Path, typer.Argument(file_okay=False)]) -> None:
    """Write a model folder for Chap. It calls this Python, so Chap may live in another."""
    from ogive.engine.forecasting.constants import FURTHEST

    quote = subprocess.list2cmdline if os.name == "nt" else shlex.join
    # Chap fills in whatever stands in braces.
    program = quote([sys.executable, "-m", "ogive", "chap"]).replace("{", "{{").replace("}", "}}")
    project = _PROJECT.format(
        longest=min(FURTHEST["week"], FURTHEST["month"]),
        train=json.dumps(program + " train {train_data} {model}"),
        predict=json.dumps(program + " predict {historic_data} {future_data} {out_file}"),
    )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "MLproject").write_text(project, encoding="utf-8")


@app.command()
def train(train_data: Table, model: Written) -> None:
    """Check the data. Nothing is learned from them: each prediction reads its own history."""
    from ogive.cli.chap_files import read_cases

    read_cases(train_data)
    model.write_text(json.dumps({"ogive": __version__}), encoding="utf-8")


@app.command()
def predict(
    historic_data: Table,
    future_data: Table,
    out_file: Written,
    samples: Annotated[int, typer.Option(min=1, max=1000, help="Joint paths.")] = 100,
) -> None:
    """Write samples for each location and period that the future file lists."""
    from ogive.cli.chap_files import read_cases, read_wanted, write_samples
    from ogive.cli.chap_model import draw

    wanted = read_wanted(future_data)
    write_samples(out_file, wanted, draw(read_cases(historic_data), wanted, samples))
