"""Series on which a curve once gave a wrong figure with confidence, and waves one at a time."""

from datetime import date, timedelta

import numpy as np
import pytest

from ogive.engine import fit_gls
from ogive.errors import InvalidInput
from ogive.results.tables import to_rows
from ogive.series import Points, Series
from tests.analyses.test_curve_runs import assert_sound, at, both_kinds, codes, fan, rows
from tests.support import analyse, make_series, shared

LATEST = {"kind": "gls", "wave": "latest"}


def day(t):
    return str(date(2020, 3, 1) + timedelta(t - 1))


def wave(days, K, r, ti):
    return np.diff(K / (1 + np.exp(-r * (np.arange(days + 1.0) - ti))))


def drawn(means, seed=0):
    return np.random.default_rng(seed).poisson(means)


def monthly(counts):
    months = [date(2019 + k // 12, k % 12 + 1, 1).toordinal() for k in range(len(counts))]
    return Series("test", "incident", "month", Points.sorted(months, counts, dated=True))


def figures(result, model):
    return rows(result, "parameters", "parameter", model)


def identified_ends(result):
    sizes = [row for row in to_rows(result.tables["parameters"]) if row["parameter"] in ("K", "ti")]
    return [row for row in sizes + to_rows(result.tables["inflections"]) if row["identified"]]


TWO_WAVES = drawn(wave(180, 9000, 0.15, 50) + wave(180, 14_000, 0.12, 130))


@pytest.mark.parametrize("seed", range(8))
def test_a_weekend_dip_before_the_peak_is_not_the_end(seed):
    means = wave(35, 60_000, 0.15, 55) * np.tile([1.2, 1.2, 1.2, 1.2, 1.2, 0.6, 0.4], 5)
    counts = drawn(np.random.default_rng(seed).gamma(20, means / 20), seed)
    assert not identified_ends(analyse(make_series(counts, "incident"), {"kind": "gls"}))


@pytest.mark.parametrize(("every", "days"), [(1, 80), (7, 84)])
def test_a_wave_that_has_fallen_is_identified_as_in_the_engine(every, days):
    totals = drawn(wave(days, 9000, 0.15, 50)).cumsum()[every - 1 :: every]
    found = figures(analyse(make_series(totals, every=every), LATEST), "logistic")
    engine = fit_gls(np.arange(1, totals.size + 1), totals, "logistic").parameters
    assert found["K"]["lower"] < 9000 < found["K"]["upper"]
    for name in ("K", "ti"):
        assert found[name]["identified"] is engine[name].identified is True
        assert found[name]["upper"] == pytest.approx(engine[name].upper, rel=1e-4)


def test_totals_that_open_on_earlier_waves_stand_on_a_baseline():
    series = make_series(200_000 + drawn(wave(80, 20_000, 0.15, 35)).cumsum())
    early = {"kind": "gls", "models": ["exponential"], "end": day(18), "infectious_period": 7}
    result = analyse(series, early)
    found = rows(result, "reproduction", "quantity")
    assert found["R0"]["value"] == pytest.approx(2.05, abs=0.15)
    assert found["doubling_time"]["value"] == pytest.approx(4.6, abs=0.6)
    assert "earlier_total" in codes(result)
    as_they_are = rows(analyse(series, early | {"baseline": False}), "reproduction", "quantity")
    assert as_they_are["doubling_time"]["value"] > 500
    for request in ({"kind": "gls"}, LATEST):
        result = analyse(series, request)
        assert figures(result, "logistic")["K"]["estimate"] == pytest.approx(220_000, abs=400)
        assert rows(result, "inflections", "point", "logistic")["inflection"]["date"] == day(35)
        assert_sound(result, series.points.values[-1])


@both_kinds
def test_a_window_that_starts_in_a_later_wave_gives_its_doubling_time(kind):
    rise = np.log(2) / 7
    series = make_series(drawn(wave(170, 9000, 0.2, 30) + wave(170, 4e5, rise, 190)).cumsum())
    request = {"kind": kind, "models": ["exponential"], "start": day(115), "end": day(150)}
    doubling = rows(analyse(series, request), "reproduction", "quantity")["doubling_time"]
    assert doubling["value"] == pytest.approx(7, abs=0.5)


def test_a_window_within_the_first_wave_has_no_baseline():
    request = {"kind": "gls", "start": day(45), "end": day(80)}
    result = analyse(make_series(TWO_WAVES.cumsum()), request)
    assert "baseline" not in figures(result, "logistic")


@pytest.mark.parametrize("kind", ["incident", "cumulative"])
@pytest.mark.parametrize(
    ("which", "total", "rise", "peak"), [(1, 9000, 9000, 50), ("latest", 23_000, 14_000, 130)]
)
def test_one_wave_is_fitted_on_top_of_the_total_before_it(kind, which, total, rise, peak):
    series = make_series(TWO_WAVES if kind == "incident" else TWO_WAVES.cumsum(), kind)
    result = analyse(series, {"kind": "gls", "wave": which})
    found, listed = figures(result, "logistic"), to_rows(result.tables["waves"])
    assert found["K"]["estimate"] == pytest.approx(total, rel=0.03)
    assert found.get("rise", found["K"])["estimate"] == pytest.approx(rise, rel=0.03)
    assert found["K"]["identified"]
    when = rows(result, "inflections", "point", "logistic")["inflection"]
    assert when["date_lower"] <= day(peak + 1)
    assert when["date_upper"] >= day(peak - 1)
    assert len(listed) == 2
    assert result.tables["fitted"]["date"][0] == listed[0 if which == 1 else 1]["start"]
    assert codes(result) & {"one_wave", "second_wave"} == {"one_wave"}
    assert_sound(result, result.tables["fitted"]["observed"][-1])


def test_the_peak_of_two_waves_is_not_put_between_them():
    result = analyse(make_series(TWO_WAVES, "incident"), {"kind": "gls"})
    assert not identified_ends(result)
    assert "second_wave" in codes(result)


def test_a_peak_before_the_data_is_not_identified():
    totals = np.round(9000 / (1 + np.exp(-0.1 * (np.arange(1, 61) + 5))))
    result = analyse(make_series(totals), {"kind": "fit", "baseline": False})
    assert not rows(result, "inflections", "point", "logistic")["inflection"]["identified"]


def test_a_wave_of_two_points_is_fitted_but_not_ranked():
    result = analyse(monthly([5, 60, 400, 90, 20, 4, 2, 1, 150]), LATEST)
    assert len(result.tables["waves"]["wave"]) == 2
    assert 1 not in result.tables["weights"]["weight"]
    assert not identified_ends(result)


@pytest.mark.parametrize("months", [54, 57, 60, 63])
def test_seasons_have_no_final_size_and_no_peak(months):
    series = monthly(drawn(190 * (1 + 0.4 * np.sin(np.arange(months) * np.pi / 6)), months))
    assert not identified_ends(analyse(series, {"kind": "gls"}))
    result = analyse(series, LATEST)
    assert "no_waves" in codes(result)
    assert result.tables["inflections"]["t"] == result.tables["waves"]["wave"] == []
    assert {figures(result, "gompertz")[name]["estimate"] for name in ("K", "alpha", "ti")} == {
        None
    }


@pytest.mark.parametrize("counts", [[0] * 30, [3], [0, 4]])
def test_the_default_plan_does_not_fail_where_there_is_nothing_to_fit(counts):
    result = analyse(make_series(counts, "incident"), LATEST)
    assert set(result.tables["weights"]["status"]) == {"failed"}
    assert {"no_waves", "model_failed"} <= codes(result)


@pytest.mark.parametrize("loss", ["ols", "negative_binomial"])
def test_one_cluster_after_a_year_of_zeros_is_not_identified(loss):
    series = make_series([0] * 60 + [4, 5] + [0] * 12, "incident", every=7)
    result = analyse(series, {"kind": "fit", "loss": loss})
    assert not identified_ends(result)
    assert None not in result.tables["fitted"]["fitted"]


def test_a_handful_of_cases_is_not_identified():
    counts = [0, 1, 0, 0, 1, 0, 2, 1, 2, 2, 1, 1, 1, 0, 1, 0, 1, 0, 0, 0, 0]
    result = analyse(make_series(counts, "incident"), {"kind": "gls"})
    assert not identified_ends(result)
    assert (figures(result, "logistic")["K"]["upper"] or np.inf) > 18


@pytest.mark.parametrize(("kind", "points"), [("fit", 5), ("gls", 5), ("gls", 3), ("trend", 4)])
def test_too_few_points_give_no_ranking(kind, points):
    series = make_series([110, 163, 214, 268, 319][:points], t=2019 + np.arange(points))
    result = analyse(series, {"kind": kind})
    fitted = [row for row in to_rows(result.tables["weights"]) if row["status"] == "ok"]
    assert len({row["weight"] for row in fitted}) == 1
    assert fitted[0]["weight"] != 1
    assert [each.model for each in result.warnings if each.code.startswith("too_few")] == [None]


@pytest.mark.parametrize("end", [15, 40])
def test_a_slow_second_phase_needs_the_two_phase_curve(end):
    t = np.arange(41.0)
    since = np.maximum(t - 1.2, 0)
    methane = 400 - 300 * np.exp(-0.5 * since) - 100 * np.exp(-0.05 * since)
    noisy = np.diff(methane, prepend=0) + np.random.default_rng(0).normal(0, 0.1, t.size) * (t > 1)
    series = make_series(noisy.cumsum(), t=t)
    default = analyse(series, {"kind": "gls", "end": end})
    assert not [row for row in identified_ends(default) if row.get("parameter") == "K"]
    request = {"kind": "gls", "end": end, "models": ["two_phase"]}
    found = figures(analyse(series, request), "two_phase")
    assert found["K"]["lower"] < 400 < (found["K"]["upper"] or np.inf)
    assert found["lag"]["estimate"] == pytest.approx(1.2, abs=0.02)


@pytest.mark.parametrize("baseline", [True, 0.1])
def test_a_blank_under_an_optical_density_is_a_baseline(baseline):
    t = np.arange(0, 20.5, 0.5)
    noise = np.random.default_rng(0).normal(0, 0.003, t.size)
    series = make_series(0.1 + 0.5 / (1 + np.exp(-0.8 * (t - 10))) + noise, "level", t=t)
    result = analyse(series, {"kind": "fit", "baseline": baseline})
    found = figures(result, "logistic")
    truth = {"baseline": 0.1, "K": 0.6, "rise": 0.5, "r": 0.8, "ti": 10}
    assert {name: found[name]["estimate"] for name in truth} == pytest.approx(truth, rel=0.02)
    assert all(found[name]["identified"] for name in truth)
    growth = rows(result, "growth", "quantity", "logistic")
    assert (growth["lag"]["t"], growth["max_rate"]["value"]) == pytest.approx((7.5, 0.1), rel=0.02)


@both_kinds
def test_replicates_of_length_at_age_are_pooled(kind):
    ages = np.tile(np.arange(1.0, 9), 3)
    lengths = 60 * (1 - np.exp(-0.3 * (ages + 0.5))) + np.random.default_rng(0).normal(0, 1, 24)
    series = make_series(lengths, "level", t=ages, paths=np.repeat(["a", "b", "c"], 8).tolist())
    result = analyse(series, {"kind": kind, "models": ["negative_exponential"]})
    found = figures(result, "negative_exponential")
    for name, truth in {"K": 60, "r": 0.3, "t0": -0.5}.items():
        assert found[name]["lower"] < truth < found[name]["upper"]
    assert result.tables["weights"]["n"] == [24]
    assert result.tables["fitted"]["path"][7:9] == ["a", "b"]
    assert at(fan(result, "level"), 0.5)[0] == pytest.approx(56.5, abs=1.5)


def test_the_catalogue_names_the_curve_of_fisheries():
    from ogive.analyses.curves.catalogue import describe_models

    uses = {entry["model"]: entry["use"] for entry in describe_models()}
    assert "von Bertalanffy curve of fisheries" in uses["negative_exponential"]
    assert "use negative_exponential" in uses["von_bertalanffy"]


@pytest.mark.parametrize("loss", ["poisson", "negative_binomial"])
def test_a_likelihood_ranks_the_true_curve_and_dates_the_fall(loss):
    request = {"kind": "fit", "loss": loss, "wave": 1, "below": 5, "end": day(85)}
    result = analyse(make_series(drawn(wave(85, 9000, 0.15, 50)), "incident"), request)
    weights = rows(result, "weights", "model")
    assert weights["logistic"]["weight"] + weights["richards"]["weight"] > 0.99
    fall = rows(result, "growth", "quantity", "logistic")["falls_below"]
    assert fall["t_lower"] < 50 + 2 * np.arccosh(np.sqrt(9000 * 0.15 / 20)) / 0.15 < fall["t_upper"]
    assert fall["date"] == day(round(fall["t"]))


@pytest.mark.parametrize(
    ("kind", "scale", "request_", "pointer"),
    [
        ("incident", 1, {"wave": 3}, "/wave"),
        ("level", 1, {"wave": "latest"}, "/wave"),
        ("level", 1, {"loss": "poisson"}, "/loss"),
        ("incident", 0.3, {"loss": "poisson"}, "/loss"),
        ("incident", 1, {"loss": "poisson", "smooth": 7}, "/smooth"),
        ("incident", 1, {"loss": "poisson", "baseline": 0.5}, "/baseline"),
        ("incident", 1, {"kind": "gls", "loss": "negative_binomial"}, "/loss"),
        ("incident", 1, {"baseline": 10**6}, "/baseline"),
        ("incident", 1, {"below": 5, "models": ["exponential"]}, "/below"),
        ("incident", 1, {"wave": 2, "fixed": {"K": 14_000}}, "/fixed/K"),
    ],
)
def test_an_option_that_does_not_suit_the_series_names_its_field(kind, scale, request_, pointer):
    with pytest.raises(InvalidInput) as refused:
        analyse(make_series(scale * TWO_WAVES, kind), {"kind": "fit", **request_})
    assert refused.value.members["pointer"] == pointer


def test_on_real_first_waves_an_identified_final_size_is_late_and_near_the_truth():
    shared("data/waves/first_wave_cuts.csv")
    from benchmarks.real_waves import cuts, judged

    early, late = (
        np.array([judged(cut, fit_gls) for cut in cuts() if cut.fraction in fractions])
        for fractions in ((0.15, 0.3), (0.9,))
    )
    assert early[:, [0, 3]].mean(axis=0).max() <= 0.05
    assert late[:, 0].mean() >= 0.5
    assert np.nanmean(np.r_[early[:, 1], late[:, 1]]) >= 0.75
