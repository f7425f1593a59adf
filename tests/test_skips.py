"""Tests that cannot run are counted, and in CI only absent reference data excuse one."""

import os
import subprocess
import sys

import pytest

from tests.skips import TESTS_IN, reading_on_import
from tests.support import ROOT, shared

NEEDS = """
import pytest
from tests.support import shared

def test_nothing(): pass
def test_data(): shared("data/missing.csv")
def test_browser(): pytest.skip("no browser")
"""
READS_ON_IMPORT = 'from tests.support import shared\nshared("data/missing.csv")\n'


def test_the_counts_of_the_modules_that_read_the_data_on_import(request):
    shared("data")
    counted = {
        name: len(pytest.Module.from_parent(request.session, path=ROOT / name).collect())
        for name in reading_on_import | TESTS_IN.keys()
    }
    assert counted == TESTS_IN, "update TESTS_IN in tests/skips.py"


def run_in_ci(folder, data):
    """What pytest prints for three tests, one counted module and one that nobody counted."""
    counted = folder / min(TESTS_IN)
    counted.parent.mkdir(parents=True)
    counted.write_text(READS_ON_IMPORT)
    (folder / "test_uncounted.py").write_text(READS_ON_IMPORT)
    (folder / "test_needs.py").write_text(NEEDS)
    variables = {"CI": "true", "OGIVE_SHARED": str(data), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    options = ["-q", "-p", "tests.skips", "--continue-on-collection-errors", "--rootdir", folder]
    return subprocess.run(
        [sys.executable, "-m", "pytest", *options, folder],
        cwd=ROOT,
        env=os.environ | variables,
        capture_output=True,
        text=True,
    ).stdout


def test_without_the_data_ci_counts_what_needs_them_and_fails_other_skips(tmp_path):
    printed, count = run_in_ci(tmp_path, tmp_path / "absent"), TESTS_IN[min(TESTS_IN)] + 1
    assert f"\n{count} tests were left out" in printed
    assert f"\n1 failed, 1 passed, {count} skipped, 1 error in" in printed
    assert "test_needs.py::test_browser" in printed
    assert "ERROR collecting test_uncounted.py" in printed


def test_with_the_data_ci_fails_every_skip(tmp_path):
    printed = run_in_ci(tmp_path, tmp_path)
    assert "\n2 failed, 1 passed, 2 errors in" in printed
