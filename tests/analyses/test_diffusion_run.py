import json

import numpy as np
import pytest
from scipy import stats

from ogive.analyses.diffusion.run import describe_models
from ogive.engine.diffusion import Process, Start
from ogive.errors import InvalidInput
from ogive.results.tables import to_rows
from tests.support import analyse, make_series

TRUTH = Process(2, 1.2, 0.1, 0.001)
TIMES = {"a": np.arange(0, 10.1, 0.5), "b": np.r_[0, np.arange(0.1, 7, 0.5)], "c": np.r_[0, 1, 4.0]}
VALUES = {
    name: TRUTH.simulate(Start(0, 2, 0.04), t, paths=1, seed=seed)[0]
    for seed, (name, t) in enumerate(TIMES.items())
}


def paths(kind="level", values=VALUES, times=TIMES):
    names = [name for name, t in times.items() for _ in t]
    joined = np.concatenate(list(values.values()))
    return make_series(joined, kind, t=np.concatenate(list(times.values())), paths=names)


def diffusion(series=None, **options):
    return analyse(series or paths(), {"kind": "diffusion", **options})


def mixed(result, table):
    return [row for row in to_rows(result.tables[table]) if row["model"] == "mixed"]


def estimates(result):
    return {row["parameter"]: row["estimate"] for row in mixed(result, "parameters")}


def codes(result):
    return {warning.code for warning in result.warnings}


def test_a_clean_run():
    result = diffusion()
    assert not result.warnings
    assert result.tables["weights"]["model"] == ["mixed", "gompertz", "lognormal"]
    assert [row["point"] for row in mixed(result, "inflections")] == [
        "inflection",
        "concave_to_convex",
    ]
    assert [row["observed"] for row in mixed(result, "fitted") if row["path"] == "c"] == list(
        VALUES["c"]
    )
    reported = {(row["model"], row["parameter"]) for row in to_rows(result.tables["parameters"])}
    assert {
        (one["model"], p["name"]) for one in describe_models() for p in one["parameters"]
    } <= reported


def test_each_path_is_forecast_from_its_own_last_value():
    result, widened = diffusion(horizon=3, plug_in=True), diffusion(horizon=3)
    m, beta, c, sigma2 = (estimates(result)[name] for name in ("m", "beta", "c", "sigma2"))
    assert len(result.fans) == 4 * 3
    for fan, wider in zip(result.fans[3:6], widened.fans[3:6], strict=True):
        s, y = TIMES[fan.columns["path"]][-1], VALUES[fan.columns["path"]][-1]
        assert (fan.model, fan.target) == ("mixed", "level")
        assert fan.t == pytest.approx(s + np.array([0.5, 1, 1.5]))
        t = fan.t[:, None]
        growth = m / beta * (np.exp(-beta * s) - np.exp(-beta * t)) + (c - sigma2 / 2) * (t - s)
        expected = stats.lognorm.ppf(fan.levels, np.sqrt(sigma2 * (t - s)), 0, y * np.exp(growth))
        assert fan.quantiles == pytest.approx(expected)
        assert (np.ptp(wider.quantiles, axis=1) > np.ptp(fan.quantiles, axis=1)).all()


def test_new_counts_are_summed_path_by_path_and_totals_never_fall():
    counts = {name: np.diff(values, prepend=0) for name, values in VALUES.items()}
    result = diffusion(paths("incident", counts))
    assert estimates(result) == pytest.approx(estimates(diffusion()), rel=1e-5)
    for fan in result.fans:
        assert fan.target == "cumulative"
        assert fan.quantiles.min() >= fan.floor == pytest.approx(VALUES[fan.columns["path"]][-1])
        assert (np.diff(fan.quantiles, axis=0) >= 0).all()


def test_functions_quantiles_and_simulations_agree():
    result = diffusion(horizon=1, quantiles=[0.5, 0.1], simulations=2000)
    last = mixed(result, "functions")[-1]
    tenth, median = (row["value"] for row in mixed(result, "quantiles")[-2:])
    drawn = np.array([row["value"] for row in mixed(result, "simulations") if row["t"] == 10.5])
    assert last["mode"] < last["median"] == median < last["mean"]
    assert drawn.size == 2000
    assert drawn.mean() == pytest.approx(last["mean"], rel=0.02)
    assert np.mean(drawn < tenth) == pytest.approx(0.1, abs=0.025)


def test_the_seed_fixes_the_simulation():
    first, again, other = (
        diffusion(simulations=2, seed=seed).tables["simulations"] for seed in (1, 1, 2)
    )
    assert first == again != other


def test_the_iterative_estimator_turns_where_it_is_told():
    turn = TRUTH.inflections()["concave_to_convex"]
    result = diffusion(estimator="iterative", concave_to_convex=turn)
    assert mixed(result, "inflections")[1]["t"] == pytest.approx(turn)
    assert mixed(result, "parameters")[0]["se"] is None
    assert codes(result) == {"no_standard_errors"}
    assert "inflection_disagrees" in codes(diffusion(estimator="iterative", concave_to_convex=3.0))


def test_the_turning_time_of_a_dated_series_is_a_date():
    result = diffusion(
        make_series(VALUES["a"], "level"), estimator="iterative", concave_to_convex="2020-03-10"
    )
    assert mixed(result, "inflections")[1]["date"] == "2020-03-10"


def test_one_path_with_leading_zeros():
    result = diffusion(make_series(np.r_[np.zeros(20), VALUES["a"]]))
    assert {"leading_zeros", "fixed_start"} <= codes(result)
    assert mixed(result, "fitted")[0]["date"] == "2020-03-21"
    assert estimates(result)["sigma2_1"] is None


def test_a_late_path_does_not_count_towards_the_start():
    result = diffusion(paths(times=TIMES | {"c": TIMES["c"] + 0.01}))
    assert "staggered_starts" in codes(result)
    assert estimates(result)["mu_1"] == pytest.approx(
        np.log([VALUES["a"][0], VALUES["b"][0]]).mean()
    )


def test_calendar_years_hide_only_the_published_m():
    result = diffusion(paths(times={name: t + 1990 for name, t in TIMES.items()}))
    assert codes(result) == {"parameter_out_of_range"}
    moved, plain = estimates(result), estimates(diffusion())
    assert moved.pop("m") is None
    assert plain.pop("m") == plain["m_start"]
    assert moved == pytest.approx(plain, rel=1e-5)


def test_quickening_growth_leaves_the_lognormal_process():
    result = diffusion(make_series(np.exp(0.01 * np.arange(20) ** 2)))
    assert result.tables["weights"]["status"] == ["ok", "failed", "failed"]
    assert {"no_interior_optimum", "correlated_residuals"} <= codes(result)


def test_noise_that_dies_down_is_flagged():
    steps = 0.05 + np.random.default_rng(0).normal(size=60) * np.repeat([0.2, 0.01], 30)
    assert "changing_variance" in codes(diffusion(make_series(np.exp(np.cumsum(steps)), "level")))


@pytest.mark.parametrize("seed", range(15))
def test_wild_data_give_clean_tables(seed):
    rng = np.random.default_rng(seed)
    t = np.cumsum(rng.exponential(size=rng.integers(3, 15)) ** 3 + 1e-6)
    series = make_series(np.exp(rng.choice([0.1, 8]) * rng.normal(size=t.size)), "level", t=t)
    json.dumps(diffusion(series, simulations=2).tables, allow_nan=False)


@pytest.mark.parametrize(
    ("series", "options", "cause"),
    [
        (
            paths(),
            {"simulations": 5000, "horizon": 14},
            "limit of 200,000 simulated values. Ask for at most 4,081",
        ),
        (paths(), {"horizon": 7000}, "limit of 20,000 forecast steps"),
        (paths(), {"estimator": "iterative"}, "go together"),
        (paths(), {"concave_to_convex": 4.0}, "go together"),
        (paths(), {"estimator": "iterative", "concave_to_convex": 11.0}, "no later than t = 10"),
        (
            paths(),
            {"estimator": "iterative", "concave_to_convex": 4.0, "models": ["gompertz"]},
            "mixed",
        ),
        (paths(values=VALUES | {"c": [3, 0, 5]}), {}, "path c is 0 at t = 1"),
        (make_series(np.zeros(9)), {}, "Every value is zero"),
    ],
)
def test_refusals_name_the_cause(series, options, cause):
    with pytest.raises(InvalidInput, match=cause):
        diffusion(series, **options)
