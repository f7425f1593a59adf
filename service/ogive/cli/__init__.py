"""The `ogive` command."""

import os
import sys


def main() -> None:
    # Runs are small and many; threads inside BLAS would only fight the other workers.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")

    from ogive.cli.commands import app
    from ogive.cli.failure import describe
    from ogive.errors import Problem

    try:
        app(prog_name="ogive")
    except Problem as problem:
        sys.exit(describe(problem.document()))
