"""Runs of kind fit and gls, as a worker executes them."""

import csv
import json

import numpy as np
import pytest
from pydantic import ValidationError

from ogive.analyses.curves.catalogue import describe_models
from ogive.engine import CURVES, EstimationError
from ogive.errors import InvalidInput
from ogive.results.tables import to_rows
from tests.support import analyse, make_series, paper_series, shared

T = np.arange(1.0, 61.0)
COUNTS = np.random.default_rng(0).poisson(np.diff(2000 / (1 + np.exp(-0.12 * (np.r_[0, T] - 40)))))
TOTALS = np.cumsum(COUNTS)
both_kinds = pytest.mark.parametrize("kind", ["fit", "gls"])


def rows(result, table, key, model=None):
    found = to_rows(result.tables[table])
    return {row[key]: row for row in found if model in (None, row["model"])}


def fan(result, target, model="ensemble"):
    (found,) = (each for each in result.fans if (each.model, each.target) == (model, target))
    return found


def at(found, level):
    return found.quantiles[:, np.isclose(found.levels, level)].ravel()


def codes(result, model=None):
    return {notice.code for notice in result.warnings if model in (None, notice.model)}


def assert_sound(result, last):
    json.dumps(result.tables, allow_nan=False)
    weights = result.tables["weights"]["weight"]
    assert sum(weights) == pytest.approx(1)
    for each in result.fans:
        assert (np.diff(each.quantiles, axis=1) >= 0).all()
        assert (each.quantiles >= (last if each.target == "cumulative" else 0)).all()
        if each.target == "cumulative":
            assert (np.diff(each.quantiles, axis=0) >= 0).all()
            assert (at(each, 0.975) > at(each, 0.025)).all()
        if each.model == "ensemble":
            assert (each.columns["cone_lower"] <= at(each, 0.5)).all()
            assert (each.columns["cone_upper"] >= at(each, 0.5)).all()


def test_yucatan_gives_the_papers_two_stage_figures():
    request = {"kind": "gls", "models": ["gompertz"], "ar": 1, "end": "2020-05-31"}
    result = analyse(paper_series("yucatan_confirmed.csv"), request)
    found = rows(result, "parameters", "parameter")
    printed = {"K": (5205.6, 1), "beta": (9.207, 3), "gamma": (0.02724, 5), "phi1": (0.8607, 4)}
    for name, (value, digits) in printed.items():
        assert round(found[name]["estimate"], digits) == value
    assert (round(found["K"]["se"]), found["K"]["identified"]) == (703, False)
    points = rows(result, "inflections", "point")
    assert [round(row["t"], 1) for row in points.values()] == [46.2, 81.5, 116.8]
    assert points["inflection"]["date"] == "2020-06-02"
    assert points["inflection"]["value"] == pytest.approx(found["K"]["estimate"] / np.e)
    assert codes(result) == {"conditional_on_curve", "not_identified"}


def test_villa_clara_prefers_richards():
    result = analyse(
        paper_series("villa_clara_confirmed.csv"), {"kind": "fit", "end": "2020-05-23"}
    )
    found = rows(result, "weights", "model")
    assert round(found["richards"]["aicc"], 2) == 511.42
    assert max(found, key=lambda model: found[model]["weight"]) == "richards"
    assert {"k_below_total", "projection_held", "correlated_errors"} <= codes(result, "richards")
    assert "second_wave" not in codes(result)
    assert rows(result, "parameters", "parameter", "richards")["K"]["identified"]
    assert "reproduction" not in result.tables
    assert_sound(result, 216)


@pytest.mark.parametrize("name", ["yucatan_confirmed.csv", "cuba_confirmed.csv"])
def test_a_second_wave_is_flagged(name):
    result = analyse(paper_series(name), {"kind": "gls"})
    assert "second_wave" in codes(result)
    for model in ("logistic", "gompertz", "richards"):
        assert not rows(result, "parameters", "parameter", model)["K"]["identified"]


def test_a_final_size_well_below_the_last_total_is_not_identified():
    wave = np.round(1000 / (1 + np.exp(-0.3 * (T - 15))))
    result = analyse(make_series([*wave, 1200]), {"kind": "fit", "models": ["logistic"]})
    assert "k_below_total" in codes(result)
    assert not rows(result, "parameters", "parameter")["K"]["identified"]


def test_sir_on_active_cases_gives_the_course_of_the_epidemic():
    series = paper_series("influenza_1978_in_bed.csv", "level")
    result = analyse(series, {"kind": "fit", "population": 763})
    assert rows(result, "weights", "model")["sir"]["weight"] > 0.99
    found = rows(result, "reproduction", "quantity", "sir")
    assert found["R0"]["value"] == pytest.approx(3.7642, rel=1e-4)
    assert found["peak_active"]["value"] == pytest.approx(291.88, rel=1e-4)
    assert found["peak_active"]["date"] == found["Re_below_one"]["date"] == "1978-01-27"
    assert found["end_active"]["t"] > 14
    course = [row for row in to_rows(result.tables["reproduction"]) if row["quantity"] == "Re"]
    assert [row["value"] > 1 for row in course] == [t <= 6 for t in range(1, 29)]
    assert {each.target for each in result.fans} == {"level"}


def test_the_exponential_gives_r0_and_the_doubling_time():
    request = {"kind": "fit", "models": ["exponential"], "fixed": {"C0": 1}, "end": "2020-03-29"}
    result = analyse(paper_series("villa_clara_confirmed.csv"), request | {"infectious_period": 15})
    found = rows(result, "reproduction", "quantity")
    assert round(found["R0"]["value"], 2) == 3.52
    assert found["doubling_time"]["value"] == pytest.approx(np.log(2) / 0.16817571)


def test_the_infectious_period_of_a_weekly_series_is_in_days():
    result = analyse(make_series(TOTALS[::4], every=7), {"kind": "fit", "infectious_period": 14})
    assert rows(result, "parameters", "parameter", "sir")["gamma"]["estimate"] == 0.5
    assert "not_exponential" in codes(result)
    assert {each.target for each in result.fans} == {"cumulative", "incident"}


@both_kinds
def test_every_model_runs_and_projects(kind):
    result = analyse(make_series(TOTALS), {"kind": kind, "models": list(CURVES), "horizon": 20})
    assert {row["status"] for row in to_rows(result.tables["weights"])} == {"ok"}
    assert len(result.fans) == 3 * (len(CURVES) + 1)
    assert fan(result, "weekly").dates == ["2020-05-06", "2020-05-13"]
    assert_sound(result, TOTALS[-1])


def test_gls_carries_the_last_residual_and_least_squares_does_not():
    request = {"models": ["gompertz"], "horizon": 3}
    for kind, options in (("fit", {}), ("gls", {"ar": 1})):
        result = analyse(make_series(TOTALS), {"kind": kind, **request, **options})
        p = {name: row["estimate"] for name, row in rows(result, "parameters", "parameter").items()}
        steps = np.arange(1, 4)
        curve = p["K"] * np.exp(-np.exp(-p["r"] * (60 + steps - p["ti"])))
        carried = p.get("phi1", 0) ** steps * result.tables["fitted"]["residual"][-1]
        assert at(fan(result, "cumulative"), 0.5) == pytest.approx(curve + carried, abs=1)


def test_weekly_bands_come_from_joint_paths():
    result = analyse(make_series(TOTALS), {"kind": "gls"})
    weekly, daily = fan(result, "weekly"), fan(result, "incident")
    assert weekly.quantiles[0] == pytest.approx(fan(result, "cumulative").quantiles[6] - TOTALS[-1])
    assert at(weekly, 0.975)[1] < at(daily, 0.975)[7:].sum()


def test_the_ensemble_is_the_weighted_mixture():
    result = analyse(make_series(TOTALS[:36]), {"kind": "gls"})
    weights = {model: row["weight"] for model, row in rows(result, "weights", "model").items()}
    assert sorted(weights.values())[-2] > 0.05
    for level in (0.1, 0.5, 0.9):
        value = at(fan(result, "cumulative"), level)[-1]
        parts = [(fan(result, "cumulative", model), weight) for model, weight in weights.items()]
        below = sum(w * np.interp(value, each.quantiles[-1], each.levels) for each, w in parts)
        assert below == pytest.approx(level, abs=0.03)


def test_the_seed_alone_decides_the_draws():
    first, again, other = (
        fan(analyse(make_series(TOTALS), {"kind": "gls", "seed": seed}), "cumulative").quantiles
        for seed in (1, 1, 2)
    )
    assert (first == again).all()
    assert (first != other).any()


def test_new_counts_are_fitted_as_their_totals():
    totals = analyse(make_series(TOTALS), {"kind": "gls"})
    assert analyse(make_series(COUNTS, "incident"), {"kind": "gls"}).tables == totals.tables


@both_kinds
def test_a_total_that_falls_is_flagged_and_fitted(kind):
    result = analyse(make_series([400, 420, 415, 440]), {"kind": kind})
    richards = rows(result, "weights", "model")["richards"]
    assert (richards["status"], richards["weight"]) == ("failed", 0)
    assert "needs at least 5" in richards["reason"]
    assert {"total_falls", "model_failed", "too_few_for_aicc"} <= codes(result)
    assert_sound(result, 440)


@both_kinds
def test_one_wrong_high_total_is_not_frozen_in(kind):
    values = [*range(100, 320, 10), 520, 330, 338]
    result = analyse(make_series(values), {"kind": kind})
    assert "outlying_total" in codes(result)
    assert 338 <= at(fan(result, "cumulative"), 0.5)[0] < 450


@both_kinds
def test_the_exponential_phase_succeeds_with_no_final_size(kind):
    result = analyse(make_series([2, 3, 5, 7, 11, 16, 25, 37, 55, 83, 124, 186]), {"kind": kind})
    sizes = [row for row in to_rows(result.tables["parameters"]) if row["parameter"] == "K"]
    assert [(row["identified"], row["upper"]) for row in sizes] == [(False, None)] * 4
    assert_sound(result, 186)


@both_kinds
def test_a_perfect_curve_has_finite_weights_that_favour_the_simpler_model(kind):
    result = analyse(make_series(900 * np.exp(-np.exp(-0.08 * (T - 28)))), {"kind": kind})
    found = rows(result, "weights", "model")
    assert found["gompertz"]["weight"] > found["richards"]["weight"] > 0.1


@pytest.mark.parametrize("options", [{}, {"ar": 6, "iterate": True}, {"ar": 3, "ma": 2}])
def test_the_smooth_misfit_of_a_wrong_curve_does_not_break_the_error_process(options):
    values = 900 * np.exp(-np.exp(-0.08 * (T - 28)))
    request = {"kind": "gls", "models": ["logistic", "von_bertalanffy", "sir"], **options}
    result = analyse(make_series(values), request)
    assert "near_unit_root" in codes(result)
    assert_sound(result, values[-1])


@both_kinds
@pytest.mark.parametrize(
    ("values", "cause"), [([0] * 9, "zero"), ([5] * 9, "constant"), ([1], "few")]
)
def test_a_run_with_no_fit_fails_with_the_cause(kind, values, cause):
    with pytest.raises(EstimationError, match=cause):
        analyse(make_series(values), {"kind": kind})


def test_an_overflowing_projection_is_null_with_a_warning():
    request = {"kind": "fit", "models": ["exponential"], "horizon": 1000}
    result = analyse(make_series(3 ** T[:10] + T[:10]), request)
    quantiles = fan(result, "cumulative").quantiles
    assert np.isfinite(quantiles[0]).all()
    assert np.isnan(quantiles[-1]).all()
    assert "projection_overflows" in codes(result)


def test_calendar_years_move_the_origin_and_uneven_times_are_flagged():
    years = np.delete(1960 + T, 5) + np.r_[np.zeros(58), 0.4]
    result = analyse(make_series(TOTALS[1:], t=years), {"kind": "gls", "ar": 1})
    assert {"origin_moved", "uneven_steps"} <= codes(result)


@pytest.mark.parametrize(
    ("request_", "pointer"),
    [
        ({"fixed": {"K": 0}}, "/fixed/K"),
        ({"fixed": {"K": 100}}, "/fixed/K"),
        ({"bounds": {"K": [None, 100]}}, "/bounds/K"),
        ({"bounds": {"r": [2, 1]}}, "/bounds/r"),
        ({"fixed": {"r": 1}, "bounds": {"r": [0, 2]}}, "/bounds/r"),
        ({"fixed": {"a/b": 1}}, "/fixed/a~1b"),
        ({"models": ["generalized_growth"], "fixed": {"mu": 1.5}}, "/fixed/mu"),
        ({"population": 10}, "/population"),
        ({"models": ["gompertz"], "population": 1e6}, "/population"),
        ({"models": ["gompertz"], "infectious_period": 5}, "/infectious_period"),
        ({"models": ["sir"], "infectious_period": 5, "fixed": {"gamma": 1}}, "/infectious_period"),
        ({"smooth": 4}, "/smooth"),
        ({"smooth": 61}, "/smooth"),
        ({"kind": "gls", "smooth": 7}, "/smooth"),
        ({"kind": "gls", "loss": "lar"}, "/loss"),
    ],
)
def test_a_request_that_makes_no_sense_names_its_field(request_, pointer):
    with pytest.raises(InvalidInput) as refused:
        analyse(make_series(TOTALS), {"kind": "fit", **request_})
    assert refused.value.members["pointer"] == pointer


@pytest.mark.parametrize("field", [{"models": ["cubic"]}, {"models": []}, {"ar": -1}, {"ar": True}])
def test_the_schema_refuses_unknown_models_and_orders(field):
    with pytest.raises(ValidationError, match=next(iter(field))):
        analyse(make_series(TOTALS), {"kind": "gls", **field})


def test_the_catalogue_matches_what_a_default_run_reports():
    result = analyse(make_series(TOTALS), {"kind": "fit"})
    described = {
        entry["model"]: [parameter["name"] for parameter in entry["parameters"]] + ["sigma2"]
        for entry in describe_models()
        if entry["default"]
    }
    models = rows(result, "weights", "model")
    assert described == {m: list(rows(result, "parameters", "parameter", m)) for m in models}


def test_default_runs_cope_with_years_of_published_totals():
    with shared("data/as-published/jhu-confirmed-global.csv").open(encoding="utf-8") as handle:
        places = [[float(cell) for cell in row[4:]] for row in list(csv.reader(handle))[1:]]
    for totals in filter(any, places):
        for kind in ("fit", "gls"):
            assert_sound(analyse(make_series(totals), {"kind": kind}), totals[-1])


def test_active_cases_that_climb_again_are_a_second_wave():
    assert "second_wave" in codes(
        analyse(paper_series("cuba_active.csv", "level"), {"kind": "gls"})
    )
    one_wave = paper_series("influenza_1978_in_bed.csv", "level")
    assert "second_wave" not in codes(analyse(one_wave, {"kind": "gls"}))
