"""The nowcast on made-up editions whose final counts are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from ogive.engine.nowcasting import looks_incomplete, nowcast, nowcast_origins
from ogive.engine.types import EstimationError
from tests.delays import late_editions

WEEKLY = [0.6, 0.85, 0.95]
DAILY = 1 - np.exp(-np.arange(1, 22) / 5)


def noisy(size, level=400, seed=0):
    return np.random.default_rng(seed).poisson(level, size)


def last_period(made, period=1):
    """The median, and the limits of the 95% band."""
    finals = made.reported[-period:].sum() + made.draw_remainders()[-period:].sum(axis=0)
    return np.quantile(finals, [0.5, 0.025, 0.975])


@pytest.mark.parametrize("growth", [-0.3, 0, 0.2])
@pytest.mark.parametrize(("period", "shares"), [(1, WEEKLY), (7, DAILY), (1, [1.3, 1.1])])
def test_steady_delays_are_undone(period, shares, growth):
    finals = np.round(500 * np.exp(growth * np.arange(-20 * period, 0) / period))
    made = nowcast(late_editions(finals, shares), period=period)
    for back in (1, 2):
        week = slice(-back * period, -(back - 1) * period or None)
        assert made.completed[week].sum() == pytest.approx(finals[week].sum(), rel=0.03)
    median, lower, upper = last_period(made, period)
    assert median == pytest.approx(made.completed[-period:].sum(), rel=0.001)
    assert lower < finals[-period:].sum() < upper


@pytest.mark.parametrize("period", [1, 7])
def test_the_band_holds_random_delays(period):
    held = []
    for seed in range(40):
        finals = noisy(12 * period, 60 / period, seed)
        made = nowcast(late_editions(finals, WEEKLY if period == 1 else DAILY, seed), period=period)
        _, lower, upper = last_period(made, period)
        held.append(lower <= finals[-period:].sum() <= upper)
        assert (made.draw_remainders() > -1e-9).all()
    assert np.mean(held) >= 0.9


@pytest.mark.parametrize("gaps", [(2,), (3, 1, 2), (7,), (10, 4, 9), (30,)])
def test_editions_may_come_at_uneven_intervals(gaps):
    rows = 149 - np.cumsum([0, *gaps * 20])
    editions = late_editions(np.full(150, 300), DAILY)[rows[rows > 20][::-1]]
    assert nowcast(editions, period=7).completed[-7:].sum() == pytest.approx(2100, rel=0.04)


@pytest.mark.parametrize(("period", "shares"), [(1, WEEKLY), (7, DAILY)])
def test_two_editions_are_enough(period, shares):
    editions = late_editions(np.full(20 * period, 500), shares)[[-1 - period, -1]]
    assert nowcast(editions, period=period).completed[-1] == pytest.approx(500, rel=0.1)


def test_a_weekday_habit_is_learned():
    """Nothing is entered at weekends, so Sunday's edition is Friday's."""
    editions = late_editions(np.full(140, 200), DAILY)
    for day in np.flatnonzero(np.arange(140) % 7 > 4):
        editions[day, : day + 1] = np.append(editions[day - 1, :day], 0)
    for end in (137, 140):
        made = nowcast(editions[:end], period=7)
        assert made.completed[-7:].sum() == pytest.approx(1400, rel=0.04)


def test_dates_left_out_until_their_first_report_count_as_zero():
    editions = late_editions(np.full(70, 50), [0.2, 0.2, 0.2, 0.6])
    editions[np.arange(1, 70), np.arange(69)] = 0
    sparse = np.where(editions == 0, np.nan, editions)
    assert nowcast(sparse, period=7).completed == pytest.approx(
        nowcast(editions, period=7).completed
    )


@pytest.mark.parametrize("mean_delay", [3, 7])
def test_the_end_of_a_short_outbreak_is_not_overshot(mean_delay):
    days = np.arange(50.0) - 14
    finals = np.round(400 / (np.exp(-days) + np.exp(0.17 * days))).astype(int)
    ratios = []
    for seed in range(5):
        editions = late_editions(finals, 1 - np.exp(-np.arange(1, 29) / mean_delay), seed)
        for end in range(20, 44):
            made = nowcast(editions[:end], period=7)
            ratios.append(made.completed[-7:].sum() / finals[end - 7 : end].sum())
    assert np.median(ratios) == pytest.approx(1, abs=0.05)
    assert 0.5 < min(ratios) < max(ratios) < 2


def typo(editions, period):
    editions[-1 - period, -1 - period] *= 10


def typo_made_and_mended(editions, period):
    editions[-1 - period, -1 - 2 * period] += 9


def two_typos(editions, period):
    editions[-1 - period, -1 - period] *= 10
    editions[-1 - 4 * period, -1 - 4 * period] = 0


def new_definition(editions, period):
    editions[-1:] = np.round(editions[-1:] * 1.3)


def new_definition_of_recent_weeks(editions, period):
    editions[-2:, -4 * period :] *= 2


def new_definition_and_typo(editions, period):
    editions[-3 * period :] = np.round(editions[-3 * period :] * 0.8)
    typo(editions, period)


ONE_OFFS = [
    typo,
    typo_made_and_mended,
    two_typos,
    new_definition,
    new_definition_of_recent_weeks,
    new_definition_and_typo,
]


@pytest.mark.parametrize("period", [1, 7])
@pytest.mark.parametrize("change", [lambda *_: None, *ONE_OFFS])
def test_a_one_off_change_is_not_a_delay(change, period):
    editions = late_editions(noisy(30 * period), [])
    change(editions, period)
    assert nowcast(editions, period=period) is None


@pytest.mark.parametrize("change", [typo, new_definition])
def test_nor_is_it_when_there_are_only_two_editions(change):
    editions = late_editions(noisy(30), [])[-2:]
    change(editions, 1)
    assert nowcast(editions) is None


@pytest.mark.parametrize(("period", "shares"), [(1, WEEKLY), (7, DAILY)])
@pytest.mark.parametrize("change", [typo, two_typos, new_definition, new_definition_and_typo])
def test_a_one_off_change_leaves_real_delays_as_they_are(change, period, shares):
    editions = late_editions(noisy(30 * period), shares, seed=1)

    def share():
        made = nowcast(editions, period=period)
        return made.reported[-period:].sum() / made.completed[-period:].sum()

    before = share()
    change(editions, period)
    assert share() == pytest.approx(before, abs=0.025)


@pytest.mark.parametrize(("caught_up", "expected"), [([950, 850], 1000), ([1000, 1000], 1000)])
def test_reports_that_come_without_a_new_date_are_not_added_twice(caught_up, expected):
    editions = late_editions(np.full(20, 1000), WEEKLY)
    editions = np.vstack([editions, [*[1000] * 18, *caught_up]])
    assert nowcast(editions).completed[-2:] == pytest.approx(expected, rel=0.02)


def test_a_new_definition_without_a_new_date_is_not_a_late_report():
    editions = late_editions(np.full(20, 1000), WEEKLY)
    made = nowcast(np.vstack([editions, editions[-1] * 1.3]))
    assert made.completed[-1] == pytest.approx(1300, rel=0.03)


def test_several_editions_to_a_date_are_compared_like_with_like():
    early, late = (late_editions(np.full(20, 1000), shares) for shares in ([0.3, 0.8], [0.6, 0.9]))
    editions = np.stack([early, late], axis=1).reshape(40, 20)
    for end in (39, 40):
        assert nowcast(editions[:end]).completed[-1] == pytest.approx(1000, rel=0.03)


def test_a_zero_where_hundreds_are_usual_is_a_missing_report():
    editions = late_editions(noisy(20), WEEKLY, seed=1)
    editions[-1, -1] = 0
    assert nowcast(editions).completed[-1] == pytest.approx(400, rel=0.15)


def test_the_unit_of_a_rate_does_not_matter():
    editions = late_editions(noisy(20), WEEKLY, seed=1)
    small, large = (nowcast(editions * unit, is_count=False) for unit in (1e-6, 1e3))
    assert small.completed * 1e9 == pytest.approx(large.completed)
    assert small.doubts[0] == pytest.approx(large.doubts[0])


@pytest.mark.parametrize(("period", "shares"), [(1, WEEKLY), (7, DAILY)])
def test_an_origin_reads_no_later_edition(period, shares):
    editions = late_editions(noisy(40), shares, seed=1)
    editions = np.delete(editions, [20, 29, 30], axis=0)
    clocks, origins = np.isfinite(editions).sum(axis=1) - 1, [36, 30, 12, 3]
    together = nowcast_origins(editions.__getitem__, clocks, origins, period=period)
    for origin, made in zip(origins, together, strict=True):
        alone = nowcast(editions[: origin + 1], period=period)
        np.testing.assert_allclose(made.completed, alone.completed)
        assert made.doubts[0] == pytest.approx(alone.doubts[0])


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    arrays(float, (16, 16), elements=st.sampled_from([np.nan, -5, 0, 0, 1, 3, 40, 1e9])),
    st.sampled_from([1, 7]),
    st.booleans(),
)
def test_any_editions_give_finite_counts(values, period, is_count):
    editions = np.where(np.tri(16, dtype=bool), values, np.nan)
    np.fill_diagonal(editions, np.nan_to_num(values.diagonal()))
    # These may show no delay, but they do once some weeks of late reports follow them.
    followed = late_editions(np.full(16 + 4 * period, 1000), WEEKLY)
    followed[:16], followed[16:, :16] = np.nan, editions[-1]
    followed[:16, :16] = editions
    alone, late = (nowcast(one, period=period, is_count=is_count) for one in (editions, followed))
    assert late is not None
    for made in filter(None, (alone, late)):
        known = np.isfinite(made.reported)
        assert known.any()
        assert (made.completed[known] >= 0).all()
        assert np.isfinite([*made.completed[known], made.doubts[0]]).all()
        assert np.isfinite(made.draw_remainders()).all()


@pytest.mark.parametrize("editions", [[], [1, 2], [[1, 2], [1, np.nan]], [[np.inf]], [[np.nan]]])
def test_what_is_not_a_table_of_editions_is_refused(editions):
    with pytest.raises(EstimationError):
        nowcast(editions)


@pytest.mark.parametrize(("period", "shares"), [(1, [0.4, 0.9]), (7, DAILY), (7, [0.1, 0.5])])
def test_a_single_edition_that_ends_in_a_cliff_looks_incomplete(period, shares):
    assert looks_incomplete(late_editions(noisy(10 * period), shares)[-1], period=period)


@pytest.mark.parametrize(
    ("counts", "period"),
    [
        (noisy(30), 1),
        (1e5 * 0.5 ** np.arange(10), 1),
        (1e4 * 0.9 ** np.arange(42), 7),
        (np.tile([100, 120, 110, 90, 100, 10, 0], 6), 7),
        ([3, 2, 4, 3, 4, 1], 1),
        ([200, 50, 300, 80, 250, 60, 280, 100], 1),
        ([0, 0, 0], 1),
        ([5], 1),
    ],
    ids=["flat", "halving", "falling", "weekends", "few", "erratic", "none", "one"],
)
def test_an_ordinary_fall_does_not(counts, period):
    assert not looks_incomplete(counts, period=period)
