from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from ogive.engine.diffusion import (
    ESTIMATED,
    NoInteriorOptimum,
    Process,
    Sample,
    Start,
    diffusion_inflections,
    diffusion_parameters,
    fit_diffusion,
    fit_iteratively,
)
from ogive.engine.types import EstimationError

PAPER_CASES = [Process(3, 2.9, 0.15, 0.001), Process(5, 1.5, 0.15, 0.001)]
NOISY = Process(2, 1.2, 0.1, 0.01)
AT_ONE, SPREAD = Start(0, 0, 0), Start(0, 1, 0.04)
T = np.linspace(0, 10, 41)


def drawn(process, t=T, *, paths=5, seed=0, start=SPREAD):
    return [(t, x) for x in process.simulate(start, t, paths=paths, seed=seed)]


def ragged(process, seed=0):
    rng = np.random.default_rng(seed)
    times = [np.r_[0, np.sort(rng.uniform(0, 10, size))] for size in (8, 30, 15, 50, 1, 0)]
    return [drawn(process, t, paths=1, seed=10 * seed + i)[0] for i, t in enumerate(times)]


def scipy_loglik(paths, m=0.0, beta=1.0, c=0.0, sigma2=1.0):
    total = 0.0
    for t, x in paths:
        growth = m / beta * -np.diff(np.exp(-beta * t)) + (c - sigma2 / 2) * np.diff(t)
        total += stats.lognorm.logpdf(
            x[1:], np.sqrt(sigma2 * np.diff(t)), 0, x[:-1] * np.exp(growth)
        ).sum()
    return total


@pytest.mark.parametrize("name", ESTIMATED)
def test_the_maximum_is_that_of_a_general_optimizer(name):
    paths, free = ragged(NOISY), ESTIMATED[name]
    expected = optimize.minimize(
        lambda logs: -scipy_loglik(paths, **dict(zip(free, np.exp(logs), strict=True))),
        np.log([getattr(NOISY, parameter) for parameter in free]),
        method="Nelder-Mead",
        options={"xatol": 1e-6, "fatol": 1e-9},
    )
    fit = fit_diffusion(name, Sample.of(paths))
    assert fit.loglik == pytest.approx(-expected.fun, abs=1e-6)
    found = [getattr(fit.process, parameter) for parameter in free]
    assert found == pytest.approx(np.exp(expected.x), rel=1e-4)


def test_the_start_is_a_lognormal_sample():
    paths = drawn(NOISY, paths=12)
    firsts = [x[0] for _, x in paths]
    deviation, _, median = stats.lognorm.fit(firsts, floc=0)
    sample = Sample.of([*paths, ([4.0, 5.0], [90.0, 99.0])])
    assert astuple(sample.start) == pytest.approx((0, np.log(median), deviation**2))
    assert sample.start_loglik == pytest.approx(
        stats.lognorm.logpdf(firsts, deviation, 0, median).sum()
    )


@pytest.mark.parametrize("truth", PAPER_CASES)
@pytest.mark.parametrize("seed", range(6))
def test_both_estimators_recover_the_papers_cases(truth, seed):
    sample = Sample.of(drawn(truth, np.linspace(0, 10, 1001), paths=20, seed=seed, start=AT_ONE))
    turn = truth.inflections()["concave_to_convex"]
    iterated = fit_iteratively(sample, concave_to_convex=turn)
    assert iterated.process.inflections()["concave_to_convex"] == pytest.approx(turn)
    for fit in (fit_diffusion("mixed", sample), iterated):
        assert astuple(fit.process) == pytest.approx(astuple(truth), rel=0.07)


def test_errors_and_intervals_match_the_spread_over_seeds():
    truth = {name: getattr(NOISY, name) for name in ESTIMATED["mixed"]}
    truth |= {"mu_1": SPREAD.mu, "sigma2_1": SPREAD.sigma2} | NOISY.inflections()
    runs = []
    for seed in range(120):
        fit = fit_diffusion("mixed", Sample.of(drawn(NOISY, T[::2], paths=20, seed=seed)))
        runs.append(diffusion_parameters(fit) | diffusion_inflections(fit))
    for name, true in truth.items():
        value, se, lower, upper, _ = np.transpose([astuple(run[name]) for run in runs])
        assert se.mean() == pytest.approx(value.std(), rel=0.2), name
        assert 0.89 < np.mean((lower <= true) & (true <= upper)) < 1, name


def test_forecasts_from_a_short_path_cover_only_with_the_error_of_the_estimates():
    truth, t, covered = Process(0, 0, 0.1, 0.01), np.r_[0:8, 20.0], []
    for _, x in drawn(truth, t, paths=600):
        fit = fit_diffusion("lognormal", Sample.of([(t[:-1], x[:-1])]))
        given = t[-2:-1], x[-2:-1], t[-1:]
        laws = fit.predict(*given), fit.process.transition(*given)
        covered.append([abs(law.cdf(x[None, -1:]).item() - 0.5) < 0.475 for law in laws])
    widened, plug_in = np.mean(covered, axis=0)
    assert widened == pytest.approx(0.95, abs=0.025)
    assert plug_in < 0.8


@pytest.mark.parametrize("process", [*PAPER_CASES, NOISY])
def test_the_quantile_function_covers_simulated_paths_at_its_nominal_rate(process):
    levels, paths = np.array([0.025, 0.25, 0.5, 0.75, 0.975]), 20_000
    values, law = process.simulate(SPREAD, T, paths=paths, seed=3), process.marginal(SPREAD, T)
    shares = (values[:, :, None] <= law.quantiles(levels)).mean(axis=0)
    assert (np.abs(shares - levels) < 4 * np.sqrt(levels * (1 - levels) / paths)).all()
    assert values.mean(axis=0) == pytest.approx(law.mean, rel=0.01)


def test_the_mean_solves_the_drift_equation_and_the_mode_is_the_peak():
    law = NOISY.marginal(SPREAD, T)
    solved = integrate.solve_ivp(
        lambda t, x: (2 * np.exp(-1.2 * t) + 0.1) * x,
        (0, 10),
        [np.exp(1.02)],
        t_eval=T,
        rtol=1e-10,
        atol=1e-10,
    )
    assert law.mean == pytest.approx(solved.y[0])
    density = stats.lognorm(np.sqrt(law.variance), 0, np.exp(law.mu)).pdf
    assert (
        density(law.mode) > np.maximum(density(0.999 * law.mode), density(1.001 * law.mode))
    ).all()


@pytest.mark.parametrize(
    ("process", "count"), [(NOISY, 2), (replace(NOISY, c=0), 1), (replace(NOISY, c=0.31), 0)]
)
def test_inflections_are_where_the_mean_changes_curvature(process, count):
    t = np.linspace(0, 10, 10_001)
    convex = np.diff(process.marginal(AT_ONE, t).mean, 2) > 0
    changes = t[1:-2][np.diff(convex)]
    assert len(changes) == count
    assert list(process.inflections().values()) == pytest.approx(changes, abs=2e-3)


@pytest.mark.parametrize(("shift", "stretch", "unit"), [(1990, 1, 1e-6), (1.6e9, 86400, 1e10)])
def test_the_origin_of_t_and_the_unit_of_the_values_do_not_matter(shift, stretch, unit):
    paths = drawn(NOISY)
    plain = fit_diffusion("mixed", Sample.of(paths)).process
    moved = fit_diffusion("mixed", Sample.of([(shift + stretch * t, unit * x) for t, x in paths]))
    assert np.multiply(astuple(moved.process)[:4], stretch) == pytest.approx(
        astuple(plain)[:4], rel=1e-5
    )


def test_a_perfect_curve_gives_its_parameters():
    fit = fit_diffusion("mixed", Sample.of(drawn(replace(NOISY, sigma2=0), paths=1)))
    assert astuple(fit.process)[:3] == pytest.approx((2, 1.2, 0.1), rel=1e-6)
    assert np.isfinite(fit.loglik)


@pytest.mark.parametrize("name", ["mixed", "gompertz"])
@pytest.mark.parametrize("log_values", [0.3 * T, 0.02 * T**2, -0.1 * T])
def test_growth_that_does_not_slow_has_no_interior_optimum(name, log_values):
    with pytest.raises(NoInteriorOptimum):
        fit_diffusion(name, Sample.of([(T, np.exp(log_values))]))


def test_a_jump_in_the_first_step_leaves_beta_unbounded():
    values = np.exp(np.r_[0, 2, 1.99 + 0.1 * T[1:-1] + np.resize([0.0, 0.002], T.size - 2)])
    fit = fit_diffusion("mixed", Sample.of([(T, values)]))
    found = diffusion_parameters(fit)
    assert fit.at_bound == ("beta",)
    assert np.isnan([found["m"].value, found["beta"].value]).all()
    assert found["c"].value == pytest.approx(0.1, rel=0.02)


@pytest.mark.parametrize(
    ("paths", "cause"),
    [
        ([], "no path"),
        ([([0, 1, 2], [1, 2])], "as many of each"),
        ([([0, 1, 2], [1, 0, 2])], "positive"),
        ([([0, 1, 2], [1, 2, 3])], "at least 4 steps"),
        ([(T, np.ones(T.size))], "constant"),
        ([([0, 1], [1, 2 + i]) for i in range(9)], "3 different intervals"),
    ],
)
def test_refusals_name_the_cause(paths, cause):
    with pytest.raises(EstimationError, match=cause):
        fit_diffusion("mixed", Sample.of(paths))


def test_the_iterative_estimator_refuses_a_time_that_no_beta_gives():
    with pytest.raises(EstimationError, match="No beta"):
        fit_iteratively(Sample.of(drawn(NOISY)), concave_to_convex=500)
