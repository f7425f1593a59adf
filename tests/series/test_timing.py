from datetime import date

import numpy as np
import pytest

from ogive.errors import InvalidInput
from ogive.series import Points, infer_frequency
from ogive.series.meaning import Meaning
from ogive.series.source import Source
from ogive.series.timing import Coverage, admit, distant_notices, stored_early

WEDNESDAY = date(2024, 5, 15).toordinal()


def points(text):
    """From `MM-DD=VALUE` in 2024."""
    days, values = zip(*(item.split("=") for item in text.split()), strict=True)
    positions = [date.fromisoformat(f"2024-{day}").toordinal() for day in days]
    return Points.sorted(positions, list(map(float, values)), dated=True)


def admitted(text, kind="incident", stated=None, **source):
    sent, source = points(text), Source(**source)
    frequency = stated or infer_frequency(sent.positions, dated=True)
    meaning = Meaning(kind, frequency, source.dated_by).completed(sent)
    periods = Coverage.of(meaning, names_periods=bool(stated))
    kept, _, notices = admit(sent, periods, source, WEDNESDAY)
    return kept.values.tolist(), [notice.code for notice in notices]


def test_a_day_is_allowed_for_time_zones_and_no_more():
    assert admitted("05-15=1 05-16=2 05-17=0") == ([1, 2], ["future_zeros"])
    with pytest.raises(InvalidInput, match="2024-05-17") as caught:
        admitted("05-15=1 05-16=2 05-17=3", rows=np.array([4, 2, 9]), pointer="/observations")
    assert (caught.value.members["row"], caught.value.members["pointer"]) == (9, "/observations/8")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("05-11=1 05-18=2", {}),
        ("05-09=1 05-16=2", {}),
        ("05-06=1 05-13=2", {"dated_by": "start"}),
        ("04-30=1 05-31=2", {}),
        ("04-01=1 05-01=2", {}),
        ("03-31=1 06-30=2", {}),
        ("05-11=1 05-18=2", {"kind": "cumulative", "stated": "week"}),
    ],
)
def test_a_period_under_way_is_passed_over(text, options):
    assert admitted(text, **options) == ([1], ["unfinished_period"])


def test_what_may_stand():
    assert admitted("05-08=1 05-15=2") == ([1, 2], [])
    assert admitted("04-01=1 05-01=2", "cumulative") == ([1, 2], [])
    assert admitted("05-06=1 05-13=2") == ([1, 2], ["maybe_unfinished"])
    assert admitted("05-31=1 06-30=2", "level") == ([1, 2], ["future_level"])
    with pytest.raises(InvalidInput, match="2024-05-25"):
        admitted("05-18=1 05-25=2")


def test_stored_counts_are_judged_by_the_day_on_which_each_was_stored():
    weeks = points("05-04=5 05-11=0 05-18=2 05-25=7 06-01=0")
    stored_on = weeks.positions + np.array([2, -3, -3, 2, -5])
    early = stored_early(weeks, Coverage.of(Meaning("incident", "week")), stored_on)
    assert early.tolist() == [False, False, True, False, True]


@pytest.mark.parametrize(
    ("days", "is_flagged"),
    [
        ([*range(20), 20 - 365], True),
        ([*range(0, 3000, 7), 3000 + 36 * 365], True),
        ([*range(20), 50], False),
        ([*range(100), *range(500, 600)], False),
        ([0, 31, 59, 90, 455], False),
    ],
)
def test_a_date_far_from_all_the_others(days, is_flagged):
    sent = Points.sorted(np.add(days, WEDNESDAY), days, dated=True)
    assert bool(distant_notices(sent, sent.positions)) == is_flagged
