"""A pytest plugin that counts the tests left out for want of the reference data.

With `CI` set, it fails every other skip.
"""

import os

import pytest

from tests.support import ABSENT, SHARED, requested

# These modules take their cases from the reference data, so without the data their tests cannot
# be listed. With the data, test_skips.py holds these counts to the truth.
TESTS_IN = {
    "tests/analyses/test_trend_and_diffusion_reference.py": 13,
    "tests/engine/test_curve_references.py": 109,
}
# The modules that were seen to ask for the data as they were imported.
reading_on_import = set()


class LeftOut(pytest.Item):
    """Stands for one test of a module that could not be imported without the data."""

    def runtest(self):
        pytest.skip(f"{ABSENT}: {self.parent.nodeid}")


def _lacks_data(report):
    return report.skipped and ABSENT in str(report.longrepr) and not SHARED.exists()


def _fail_if_skipped_in_ci(report):
    if os.environ.get("CI") and report.skipped:
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    return report if _lacks_data(report) else _fail_if_skipped_in_ci(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    requested.clear()
    report = yield
    if requested:
        reading_on_import.add(collector.nodeid)
    if _lacks_data(report) and collector.nodeid in TESTS_IN:
        names = (f"left_out[{number}]" for number in range(TESTS_IN[collector.nodeid]))
        items = [LeftOut.from_parent(collector, name=name) for name in names]
        return pytest.CollectReport(collector.nodeid, "passed", None, items)
    return _fail_if_skipped_in_ci(report)


def pytest_terminal_summary(terminalreporter):
    if count := sum(map(_lacks_data, terminalreporter.stats.get("skipped", []))):
        terminalreporter.write_line(
            f"{count} tests were left out: there are no reference data in {SHARED}. "
            "See docs/data.md."
        )
