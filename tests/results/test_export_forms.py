import json
from datetime import date, timedelta

import epiweeks
import numpy as np
import pytest

from ogive import ingest
from ogive.results.exports import dhis2, hubverse
from ogive.results.fans import LEVELS, Fan, store_fan


def fan(target, last_days, scale=100.0, whole=True):
    quantiles = np.tile(scale * LEVELS, (len(last_days), 1))
    quantiles = np.round(quantiles) if whole else quantiles
    return store_fan(
        Fan("ensemble", target, np.arange(len(last_days)), last_days, LEVELS, quantiles)
    )


def test_week_numbers_are_those_of_iso_and_of_the_cdc():
    for weeks in range(1600):
        sunday = date(2000, 1, 2) + timedelta(weeks=weeks)
        year, number, _ = sunday.isocalendar()
        assert dhis2.period_name(sunday, "week") == f"{year}W{number}"
        cdc = epiweeks.Week.fromdate(sunday)
        assert dhis2.period_name(cdc.enddate(), "week") == f"{cdc.year}SunW{cdc.week}"


@pytest.mark.parametrize(
    ("day", "frequency", "name"),
    [
        ("2024-03-15", "day", "20240315"),
        ("2021-01-03", "week", "2020W53"),
        ("2021-01-05", "week", "2021WedW1"),
        ("2024-02-29", "month", "202402"),
        ("2024-12-31", "quarter", "2024Q4"),
        ("2024-12-31", "year", "2024"),
    ],
)
def test_a_period_is_read_back_as_the_day_that_it_came_from(day, frequency, name):
    assert dhis2.period_name(date.fromisoformat(day), frequency) == name
    file = json.dumps({"dataValues": [{"orgUnit": "X", "period": name, "value": "1"}]})
    (series,) = ingest.read(file.encode(), ingest.ReadOptions()).series
    assert series.points.label(series.points.positions[0]) == day


@pytest.mark.parametrize(
    ("day", "frequency"),
    [
        ("2024-03-11", "week"),
        ("2024-02-29", "quarter"),
        ("2024-03-31", "year"),
        ("2024-03-31", None),
    ],
)
def test_a_period_that_dhis2_does_not_have_gets_no_name(day, frequency):
    assert dhis2.period_name(date.fromisoformat(day), frequency) is None


def test_counts_go_to_dhis2_whole_and_small_rates_with_no_exponent():
    third = [dhis2.Element(0.333, "e", None)]
    counts, rates = fan("incident", ["2024-01-01"]), fan("level", ["2024-01-01"], 1e-6, whole=False)
    assert dhis2.data_values(counts, ["20240101"], third, step=None)["value"] == ["33"]
    assert dhis2.data_values(rates, ["20240101"], third, step=None)["value"][0][:10] == "0.00000033"


def test_only_nowcasts_of_whole_earlier_weeks_join_a_hub_file():
    ahead = fan("epiweek", ["2024-01-13", "2024-01-20"])
    nowcasts = [
        fan("incident", ["2024-01-06"], 7),
        fan("weekly", ["2024-01-03", "2024-01-10"], 50),
        fan("epiweek", ["2024-01-06", "2024-01-13"], 33.3, whole=False),
    ]
    coming, before = hubverse.forecast_weeks(ahead, nowcasts)
    assert list(coming) == [date(2024, 1, 13), date(2024, 1, 20)]
    assert {end: quantiles[11] for end, quantiles in before.items()} == {date(2024, 1, 6): 17}
    assert hubverse.forecast_weeks(ahead, nowcasts[:2])[1] == {}
