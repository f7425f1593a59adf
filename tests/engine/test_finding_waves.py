"""Finding waves, in simulated series whose waves are known."""

import numpy as np
import pytest
from scipy.signal import find_peaks
from scipy.special import expit

from ogive.engine.types import EstimationError
from ogive.engine.waves import _rule as rule
from ogive.engine.waves import find_waves

MONTH = 30.4375
TWO_WAVES = ((20_000, 0.12, 70), (50_000, 0.10, 220))


def expected_counts(waves, steps, days_per_step=1):
    edges = (np.arange(steps + 1) - 0.5) * days_per_step
    return np.diff(sum(size * expit(rate * (edges - peak)) for size, rate, peak in waves))


def noisy(mean, seed, shape=30):
    return np.random.default_rng(seed).negative_binomial(shape, shape / (shape + mean)) * 1.0


@pytest.mark.parametrize("seed", range(20))
def test_the_rule_finds_the_peaks_that_scipy_calls_prominent(seed):
    level = np.exp(np.random.default_rng(seed).normal(0, 0.4, 300).cumsum())
    prominent = find_peaks(np.log1p(np.r_[0, level, 0]), prominence=np.log(3))[0] - 1
    assert rule.peaks_and_ends(level)[0] == prominent.tolist()


@pytest.mark.parametrize(("days_per_step", "days_off"), [(1, 7), (7, 9), (MONTH, MONTH)])
@pytest.mark.parametrize("seed", range(5))
def test_two_waves_are_found_at_any_frequency(days_per_step, days_off, seed):
    counts = noisy(expected_counts(TWO_WAVES, int(340 / days_per_step), days_per_step), seed)
    first, second = find_waves(range(counts.size), counts, days_per_step=days_per_step)
    assert [first.peak * days_per_step, second.peak * days_per_step] == pytest.approx(
        [70, 220], abs=days_off
    )
    assert (first.start, second.start, second.end) == (0, first.end + 1, counts.size - 1)
    assert first.size == pytest.approx(counts[: int(140 / days_per_step) + 1].sum(), rel=0.02)
    assert (second.before, first.size + second.size) == (first.size, counts.sum())
    assert first.finished
    assert second.finished


def weekend_dips(counts):
    return np.round(counts * np.resize([1.4, 1.3, 1.3, 1.3, 1.2, 0.4, 0.1], counts.size))


def weekly_batches(counts):
    totals = counts.cumsum()
    return np.diff(totals[np.arange(counts.size) // 7 * 7], prepend=0)


def month_of_silence(counts):
    return np.r_[counts[:170], np.zeros(28), counts[170:199].sum(), counts[199:]]


def backlog(counts):
    return counts + 3000 * (np.arange(counts.size) == 135)


def mistyped_total(counts):
    return counts + np.diff(90_000 * (np.arange(counts.size) == 135), prepend=0)


def removed_duplicates(counts):
    return counts - 15_000 * (np.arange(counts.size) == 240)


@pytest.mark.parametrize(
    "artefact",
    [weekend_dips, weekly_batches, month_of_silence, backlog, mistyped_total, removed_duplicates],
)
@pytest.mark.parametrize("cumulative", [False, True])
def test_artefacts_of_reporting_make_no_waves(artefact, cumulative):
    counts = artefact(noisy(expected_counts(TWO_WAVES, 300), 1))
    waves = find_waves(range(300), counts.cumsum() if cumulative else counts, cumulative=cumulative)
    assert [wave.peak for wave in waves] == pytest.approx([70, 220], abs=8)


@pytest.mark.parametrize("cumulative", [False, True])
def test_gaps_make_no_waves(cumulative):
    counts = noisy(expected_counts(TWO_WAVES, 300), 2)
    days = np.setdiff1d(np.flatnonzero(np.random.default_rng(0).random(300) < 0.5), range(180, 205))
    values = (counts.cumsum() if cumulative else counts)[days]
    waves = find_waves(days, values, cumulative=cumulative)
    assert [wave.peak for wave in waves] == pytest.approx([70, 220], abs=8)


@pytest.mark.parametrize("days", [21, 35, 50])
@pytest.mark.parametrize("seed", range(5))
def test_a_first_rise_is_one_unfinished_wave_with_no_peak(days, seed):
    counts = weekend_dips(noisy(expected_counts([(60_000, 0.12, 70)], days), seed))
    (wave,) = find_waves(range(days), counts)
    assert (wave.peak, wave.finished, wave.size) == (None, False, counts.sum())


@pytest.mark.parametrize(
    ("days_per_step", "steps", "mean", "season"),
    [
        (MONTH, 120, 190, 0.35),
        (7, 520, 200, 0.3),
        (7, 520, 2, 0),
        (1, 700, 30, 0.3),
        (1, 60, 50, 0),
    ],
)
def test_a_steady_series_with_mild_seasons_has_no_waves(days_per_step, steps, mean, season):
    expected = mean * (1 + season * np.cos(2 * np.pi * np.arange(steps) * days_per_step / 365.25))
    for seed in range(20):
        counts = noisy(expected, seed, shape=200)
        assert find_waves(range(steps), counts, days_per_step=days_per_step) == []


@pytest.mark.parametrize("days", [20, 120])
def test_a_total_from_earlier_waves_is_set_apart(days):
    totals = noisy(expected_counts([(20_000, 0.15, 35)], days), 3).cumsum()
    (alone,) = find_waves(range(days), totals, cumulative=True)
    (on_top,) = find_waves(range(days), 200_000 + totals, cumulative=True)
    assert (alone.before, alone.size) == (0, totals[-1])
    assert (on_top.before, on_top.size) == (200_000 + totals[0], totals[-1] - totals[0])


def test_rates_have_the_waves_of_their_counts():
    counts = noisy(expected_counts(TWO_WAVES, 300), 4)
    of_counts, of_rates = (find_waves(range(300), counts / by) for by in (1, 83_000))
    assert [(w.peak, w.end) for w in of_rates] == [(w.peak, w.end) for w in of_counts]


@pytest.mark.parametrize("seed", range(60))
def test_any_series_is_divided_whole(seed):
    rng = np.random.default_rng(seed)
    size, cumulative = rng.integers(0, 80), bool(seed % 2)
    t = rng.integers(1, rng.choice([2, 3, 40]), size).cumsum()
    counts = np.round(np.exp(rng.normal(0, 1, size).cumsum())) * rng.choice([1, 1, 1, 0, -1], size)

    def divided(t, counts):
        values = counts.cumsum() if cumulative else counts
        waves = find_waves(t, values, days_per_step=[1, 7, MONTH][seed % 3], cumulative=cumulative)
        if waves:
            assert [at for w in waves for at in t if w.start <= at <= w.end] == t.tolist()
            assert waves[0].before + sum(w.size for w in waves) == pytest.approx(counts.sum())
            assert all(w.finished for w in waves[:-1])
            assert all(w.peak is None or w.start <= w.peak <= w.end for w in waves)
        return waves

    divided(t, counts)
    # Such a series may well have no wave, but it has one once an outbreak follows it.
    outbreak = np.round(expected_counts([(1000 * np.abs(counts).max(initial=1), 0.2, 60)], 120))
    after = t.max(initial=0) + 1 + np.arange(120)
    waves = divided(np.r_[t, after], np.r_[counts, outbreak])
    assert [wave.peak for wave in waves[-1:]] == pytest.approx([after[60]], abs=1)


@pytest.mark.parametrize(
    ("t", "values", "cause"),
    [
        ([1, 2], [1], "one length"),
        ([1, 2], [1, np.nan], "finite"),
        ([2, 1], [1, 1], "increasing"),
        ([1, 1.5], [1, 1], "whole steps"),
    ],
)
def test_bad_input_is_refused(t, values, cause):
    with pytest.raises(EstimationError, match=cause):
        find_waves(t, values)
