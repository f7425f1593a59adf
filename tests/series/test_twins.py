import pytest

from ogive.series.twins import near_twins


@pytest.mark.parametrize(
    "name",
    ["Rio Claro", "RÍO CLARO", "Río-Claro", "Río Clara", "Río Clarro", "Río Calro", "Río Clro"],
)
def test_one_name_spelt_two_ways(name):
    assert near_twins([name], ["Port", "Río Claro"]) == {name: "Río Claro"}
    assert near_twins(["Río Claro", name], []) == {name: "Río Claro"}


@pytest.mark.parametrize(
    "names",
    [
        ("Ward A", "Ward B"),
        ("Region II", "Region III"),
        ("district 12", "district 13"),
        ("zone 1, 12", "zone 11, 2"),
        ("Harbour, F", "Harbour, M"),
        ("Iran", "Iraq"),
        ("Eastmoor", "Westmoor"),
        ("東京", "京都"),
    ],
)
def test_names_that_differ_on_purpose(names):
    assert near_twins(names, []) == {}
