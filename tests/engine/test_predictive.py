import numpy as np
import pytest
from scipy import stats

from ogive.engine.predictive import draw_quantiles, interpolate, joint_ranks, sample_quantiles

LEVELS = np.array([0.01, 0.2, 0.5, 0.77, 0.99])


def test_quantiles_are_numpys():
    samples = np.random.default_rng(0).gamma(2, size=(3, 101))
    assert sample_quantiles(samples, LEVELS) == pytest.approx(np.quantile(samples, LEVELS, 1).T)
    hazen = np.quantile(samples, LEVELS, 1, method="hazen").T
    assert draw_quantiles(np.sort(samples), LEVELS) == pytest.approx(hazen)


def test_interpolation_is_exact_for_a_normal_and_keeps_stored_levels():
    normal, wanted = stats.norm(40, 7), np.array([0.01, 0.123, 0.5, 0.9])
    found = interpolate(normal.ppf(LEVELS), LEVELS, wanted)
    assert found == pytest.approx(normal.ppf(wanted))
    assert found[2] == 40


def test_joint_ranks_have_exact_margins_and_the_stated_correlation():
    ranks = joint_ranks(4, 20_000, persistence=0.4, seed=1)
    assert (np.sort(ranks) == np.arange(20_000)).all()
    scores = stats.norm.ppf((ranks + 0.5) / 20_000)
    assert np.corrcoef(scores)[0] == pytest.approx(np.arange(1, 5) ** -0.4, abs=0.02)
