import re

from hypothesis import given, settings
from hypothesis import strategies as st

from ogive.series.ids import ID_PATTERN, assign_ids

names = st.text("aAé -*東", max_size=3)
files = st.lists(st.tuples(names, names), min_size=1, max_size=6, unique=True)


def test_ids_read_like_the_names():
    keys = [("", "Korea, South"), ("Hubei", "China"), ("São Paulo", "")]
    assert assign_ids(keys, "jhu-", {}) == ["jhu-korea-south", "jhu-hubei-china", "jhu-sao-paulo"]


def test_a_change_of_case_or_a_registered_id_is_the_same_series():
    assert assign_ids([("MADRID",)], "", {"madrid": ["Madrid"]}) == ["madrid"]
    assert assign_ids([("Madrid",)], "", {"madrid": None}) == ["madrid"]


@settings(derandomize=True, max_examples=300)
@given(files, files)
def test_places_are_never_merged_and_keep_their_ids(first, later):
    ids = dict(zip(first, assign_ids(first, "", {}), strict=True))
    known = {series_id: key for key, series_id in ids.items()}
    later = list(dict.fromkeys(later + first[:2]))
    again = dict(zip(later, assign_ids(later, "", known), strict=True))
    assert (len(set(ids.values())), len(set(again.values()))) == (len(first), len(later))
    assert all(re.match(ID_PATTERN, series_id) for series_id in again.values())
    assert all(again[key] == ids[key] for key in again.keys() & ids.keys())
