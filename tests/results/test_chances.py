"""The chance that a step of a stored fan exceeds a value."""

import numpy as np
import pytest
from scipy import stats

from ogive.results.fans import LEVELS, Fan, chance_above, store_fan, table_rows


def stored(*distributions, first_step=1):
    quantiles = np.array([each.ppf(LEVELS) for each in distributions])
    t = np.arange(float(len(quantiles)))
    fan = Fan("ensemble", "weekly", t, [None] * t.size, LEVELS, quantiles, first_step=first_step)
    return store_fan(fan)


@pytest.mark.parametrize("value", [75.5, 100, 121.3])
def test_it_is_exact_for_a_normal_distribution(value):
    normal = stats.norm(100, 10)
    assert chance_above(stored(normal), value) == pytest.approx(normal.sf(value), abs=1e-5)


@pytest.mark.parametrize("value", [0, 1, 2, 3.5, 6])
def test_a_whole_count_must_be_exceeded_and_not_just_reached(value):
    poisson = stats.poisson(2)
    assert chance_above(stored(poisson), value) == pytest.approx(poisson.sf(value), abs=0.03)


def test_it_is_never_certain_and_unknown_outside_the_steps():
    fan = stored(stats.norm(100, 1))
    assert [chance_above(fan, 0), chance_above(fan, 1e9)] == pytest.approx([0.999, 0.001])
    assert chance_above(fan, 100, step=2) is None
    assert chance_above(fan, np.nan) is None


def test_a_nowcast_counts_its_steps_up_to_zero():
    fan = stored(stats.norm(50, 1), stats.norm(100, 1), first_step=-1)
    assert chance_above(fan, 100, step=0) == pytest.approx(0.5)
    assert [row["step"] for row in table_rows("nowcast", [fan])] == [-1, 0]
    assert [row["step"] for row in table_rows("nowcast", [fan], quantiles=[0.5])] == [-1, 0]
