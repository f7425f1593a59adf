"""The `ogive` command."""

import sys

from ogive.tuning import tune_interpreter


def main() -> None:
    tune_interpreter()

    from ogive.cli.commands import app
    from ogive.cli.failure import describe
    from ogive.errors import Problem

    try:
        app(prog_name="ogive")
    except Problem as problem:
        sys.exit(describe(problem.document()))
