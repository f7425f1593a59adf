"""The learned forecast of a wave, on simulated waves and against the code that trains it."""

import numpy as np
import pytest
from scipy.special import expit, ndtri

from ogive.engine.forecasting.network import SHIPPED, network
from ogive.engine.types import EstimationError
from ogive.engine.waves import LEVELS, forecast_wave, weekly_counts
from ogive.engine.waves import _model as model
from ogive.engine.waves._features import describe


def wave(seed, *, size=20_000, rate=0.5, peak=15, weeks=40):
    mean = np.diff(size * expit(rate * (np.arange(weeks + 1) - 0.5 - peak)))
    return np.random.default_rng(seed).negative_binomial(50, 50 / (50 + mean)) * 1.0


def seasons(seed, years):
    return np.concatenate([wave([seed, year], weeks=52, peak=26) + 3 for year in range(years)])


def fan(medians, spread=0.15):
    return np.outer(medians, np.exp(spread * ndtri(LEVELS)))


def test_ranges_hold_the_size_and_peak_of_simulated_waves():
    held, random = [], np.random.default_rng(0)
    for seed in range(100):
        peak = random.integers(10, 20)
        counts = wave(seed, rate=random.uniform(0.35, 0.8), peak=peak)
        now = peak + random.integers(-5, 7)
        forecast = forecast_wave(counts[: now + 1])
        ranges = (forecast.remaining, counts[now + 1 :].sum()), (forecast.weeks_to_peak, peak - now)
        held.append([quantiles[0] <= truth <= quantiles[-1] for quantiles, truth in ranges])
    assert np.mean(held, axis=0).min() >= 0.9


def test_the_range_narrows_as_the_peak_passes():
    counts = wave(1)
    rising, fallen = (forecast_wave(counts[:weeks]) for weeks in (10, 23))
    assert rising.chance_peaked < 0.15
    assert fallen.chance_peaked > 0.85
    assert rising.remaining[-1] > 10 * counts[:10].sum()
    assert fallen.remaining[-1] < counts[:23].sum()
    assert fallen.weeks_to_peak[2] == pytest.approx(15 - 22, abs=1)


def test_earlier_seasons_tell_what_a_young_wave_will_bring():
    counts = seasons(2, 6)
    now = 5 * 52 + 19
    with_past, alone = forecast_wave(counts[:now]), forecast_wave(counts[5 * 52 : now])
    assert with_past.remaining[2] == pytest.approx(counts[now:].sum(), rel=0.35)
    assert np.ptp(np.log(with_past.remaining)) < np.ptp(np.log(alone.remaining))


def test_features_do_not_see_the_future():
    counts = seasons(3, 11)
    counts[[30, 200, 201]] = np.nan
    origins = np.array([1, 20, 53, 130, 202, 500, 560])
    alone = [describe(counts[: at + 1], np.array([at]))[0] for at in origins]
    np.testing.assert_allclose(describe(counts, origins), alone, atol=1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_any_forecast_is_ordered_and_agrees_with_itself(seed):
    random = np.random.default_rng(seed)
    counts = np.round(
        np.exp(random.normal(0, 0.5, random.integers(2, 200)).cumsum()) * 10 ** (seed % 7)
    )
    counts[-1] += 10
    ahead = fan(counts[-1] * random.uniform(0.4, 2) ** np.arange(1, 5)) if seed % 2 else None
    forecast = forecast_wave(counts, ahead=ahead)
    assert (np.diff(forecast.remaining, prepend=0) >= 0).all()
    assert (np.diff(forecast.weeks_to_peak) >= 0).all()
    assert (forecast.weeks_to_peak <= 0).tolist() == (forecast.chance_peaked >= LEVELS).tolist()


def test_a_forecast_rise_overrules_a_peak():
    counts = wave(4)[:19]
    ahead = fan(counts.max() * np.array([1.1, 1.6, 2.5, 4]))
    alone, agreed = forecast_wave(counts), forecast_wave(counts, ahead=ahead)
    assert alone.chance_peaked > 0.5
    assert agreed.chance_peaked <= 0.025
    assert (agreed.remaining >= ahead.sum(axis=0)).all()


def test_weeks_of_the_next_wave_are_not_added_to_this_one():
    counts = wave(5)[:26]
    ahead = fan([100, 60, 40, 30, 30, 60, 300, 2000, 9000, 30_000])
    forecast = forecast_wave(counts, ahead=ahead)
    assert ahead[:3, 2].sum() <= forecast.remaining[2] < ahead[:8, 2].sum()
    assert forecast.weeks_to_peak[2] < 0


def test_doubt_about_the_last_week_widens_the_range():
    sure, unsure = (forecast_wave(wave(6)[:22], doubt=doubt).remaining for doubt in (0, 0.5))
    assert np.sign(unsure - sure).tolist() == [-1, -1, 0, 1, 1]


@pytest.mark.parametrize(
    ("weekly", "options", "cause"),
    [
        ([500], {}, "2 weeks"),
        ([90, 40, 5, 3, 1], {}, "there are 9"),
        ([50, -1, 50], {}, "negative"),
        ([50, 60], {"ahead": [70, 80]}, "quantiles"),
        ([50, 60], {"doubt": np.nan}, "doubt"),
    ],
)
def test_what_the_model_is_not_for_is_refused(weekly, options, cause):
    with pytest.raises(EstimationError, match=cause):
        forecast_wave(weekly, **options)


def test_weeks_end_at_the_last_report_and_wait_for_a_late_batch():
    assert weekly_counts(range(18), np.arange(18)).tolist() == [6, 49, 98]
    batches = np.resize([700, 0, 0, 0, 0, 0, 0], 34)
    assert weekly_counts(range(34), batches)[-3:].tolist() == [700, 700, 700]
    late = weekly_counts(range(4), [300, 400, 500, 0], days_per_step=7)
    assert late.tolist() == [300, 400, 500, 500]


@pytest.mark.parametrize(("first", "weeks"), [(5, [5, 10, 20, 20]), (9000, [10, 20, 20])])
def test_a_first_total_is_a_week_only_if_it_is_small(first, weeks):
    totals = first + np.array([0, 10, 50])
    assert weekly_counts([0, 1, 3], totals, days_per_step=7, cumulative=True).tolist() == weeks


def test_the_weights_are_small():
    assert (SHIPPED / "waves.npz").stat().st_size <= 150_000


def test_inference_equals_the_training_code():
    torch = pytest.importorskip("torch", reason="PyTorch, of the extra `train`, is absent")
    from training.networks import Trainee
    from training.waves.fitting import read_outputs

    counts, origins, shipped = seasons(7, 4), np.arange(2, 200, 9), network("waves")
    features, recent = describe(counts, origins), counts[origins] + 10
    seeds, _, width = shipped.first.shape
    trainee = Trainee(features, model.OUTPUTS, width=width, seeds=seeds).requires_grad_(False)
    for name, weights in vars(shipped).items():
        getattr(trainee, name).copy_(torch.from_numpy(weights))
    raw = trainee(torch.tensor(features, dtype=torch.float32))
    logs, weeks, odds = read_outputs(raw, torch.tensor(recent))
    inferred = model.read_outputs(shipped(features), recent)
    for found, trained in zip(inferred, (logs, weeks, odds.sigmoid()), strict=True):
        np.testing.assert_allclose(found, trained.mean(dim=0), atol=1e-4)
