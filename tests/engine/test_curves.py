"""Each curve against its formula or its equation, and its Jacobian against differences."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from ogive.engine import CURVES, effective_reproduction, fit_curve

T = np.arange(1.0, 61.0)


def solved(slope, start, t=T):
    return solve_ivp(slope, (0, t[-1]), start, t_eval=t, method="DOP853", rtol=1e-12, atol=1e-12).y


def sir(r, gamma, N, I0, t=T):
    def slope(_, state):
        infections = r * state[0] * state[1] / N
        return -infections, infections - gamma * state[1]

    return solved(slope, [N - I0, I0], t)


def richards(K, rho, ti, a):
    return K * np.maximum(1 + a * np.exp(-rho * (T - ti)), 0) ** (-1 / a)


def generalized_richards(K, r, mu, C0, a=1):
    return solved(lambda _, c: r * c**mu * (1 - (c / K) ** a), [C0])[0]


FORMULAS = {
    "exponential": lambda C0, r: C0 * np.exp(r * T),
    "generalized_growth": lambda C0, r, mu: solved(lambda _, c: r * c**mu, [C0])[0],
    "logistic": lambda K, r, ti: K / (1 + np.exp(-r * (T - ti))),
    "gompertz": lambda K, r, ti: K * np.exp(-np.exp(-r * (T - ti))),
    "richards": richards,
    "von_bertalanffy": lambda K, r, ti: K * (1 - np.exp(-r * (T - ti) / 3) / 3) ** 3,
    "negative_exponential": lambda K, r, t0: K * (1 - np.exp(-r * (T - t0))),
    "generalized_logistic": generalized_richards,
    "generalized_richards": generalized_richards,
    "generalized_gompertz": lambda C0, b, r, mu: solved(
        lambda t, c: b * c**mu * np.exp(-r * t), [C0]
    )[0],
    "exponential_gompertz": lambda x0, m, beta, c: (
        x0 * np.exp(m / beta * (np.exp(-beta * T[0]) - np.exp(-beta * T)) + c * (T - T[0]))
    ),
    "sir": lambda r, gamma, N: N - sir(r, gamma, N, 1)[0],
    "two_phase": lambda K, f, r1, r2, lag: (
        K * np.maximum(1 - f * np.exp(-r1 * (T - lag)) - (1 - f) * np.exp(-r2 * (T - lag)), 0)
    ),
}
TRUTHS = [
    ("exponential", {"C0": 3, "r": 0.08}),
    ("exponential", {"C0": 300, "r": -0.05}),
    ("generalized_growth", {"C0": 3, "r": 0.8, "mu": 0.6}),
    ("logistic", {"K": 900, "r": 0.2, "ti": 33}),
    ("gompertz", {"K": 900, "r": 0.08, "ti": 28}),
    *(("richards", {"K": 900, "rho": 0.15, "ti": 25.2, "a": a}) for a in (-0.4, 0.01, 0.4, 3)),
    ("von_bertalanffy", {"K": 900, "r": 0.2, "ti": 22}),
    ("negative_exponential", {"K": 900, "r": 0.05, "t0": 4}),
    ("generalized_logistic", {"K": 2000, "r": 0.55, "mu": 0.76, "C0": 2}),
    ("generalized_richards", {"K": 2000, "r": 0.7, "mu": 0.8, "C0": 2, "a": 0.5}),
    ("generalized_richards", {"K": 500, "r": 1.0, "mu": 0.6, "C0": 5, "a": 4}),
    ("generalized_gompertz", {"C0": 3, "b": 0.9, "r": 0.05, "mu": 0.8}),
    ("exponential_gompertz", {"x0": 2, "m": 0.6, "beta": 0.12, "c": 0.01}),
    ("sir", {"r": 0.4, "gamma": 0.15, "N": 5000}),
    ("two_phase", {"K": 400, "f": 0.7, "r1": 0.4, "r2": 0.04, "lag": 2.4}),
]
every_truth = pytest.mark.parametrize(("model", "truth"), TRUTHS)


def test_every_curve_is_checked():
    assert {model for model, _ in TRUTHS} == set(CURVES)
    assert len(CURVES) == 13


@every_truth
def test_a_perfect_curve_gives_back_its_parameters(model, truth):
    y = FORMULAS[model](**truth)
    fit = fit_curve(T, y, model)
    assert fit.fitted == pytest.approx(y, abs=1e-7 * y.max())
    assert {name: fit.parameters[name].estimate for name in truth} == pytest.approx(truth, rel=1e-5)
    assert np.isfinite(fit.aicc)
    assert [notice.code for notice in fit.notices] == ["exact_fit"]


@every_truth
def test_each_parameter_can_be_fixed(model, truth):
    y = FORMULAS[model](**truth) + np.random.default_rng(0).normal(0, 0.5, T.size)
    free = fit_curve(T, y, model)
    for name, value in truth.items():
        fit = fit_curve(T, y, model, fixed={name: value})
        assert fit.estimates[name] == pytest.approx(value, rel=1e-8)
        assert free.sse * (1 - 1e-9) <= fit.sse <= ((y - FORMULAS[model](**truth)) ** 2).sum()
        assert fit.k == free.k - 1


@pytest.mark.parametrize("level", [False, True])
@every_truth
def test_jacobians_match_differences(model, truth, level):
    fit = fit_curve(T, FORMULAS[model](**truth), model)
    problem = fit_curve(T, fit.y, model, level=level).problem
    theta = fit.theta - np.random.default_rng(1).uniform(0, 0.01, fit.theta.size)
    for step, slope in zip(1e-5 * np.eye(theta.size), problem.trace(theta)[1:], strict=True):
        difference = (problem.trace(theta + step)[0] - problem.trace(theta - step)[0]) / 2e-5
        assert slope == pytest.approx(difference, abs=1e-4 * np.abs(slope).max())


@every_truth
def test_the_named_points_are_extremes_of_the_rate_and_its_slope(model, truth):
    fit = fit_curve(T, FORMULAS[model](**truth), model)
    for point, time in fit.inflections.items():
        if (model, point) == ("sir", "inflection"):
            continue
        rates = fit.rate(time.estimate + 0.05 * np.arange(-2, 3))
        series = rates[2:] - rates[:-2] if point.startswith("max_") else rates[1:-1]
        sign = -1 if point in ("max_deceleration", "concave_to_convex") else 1
        assert np.argmax(sign * series) == 1, point


@pytest.mark.parametrize("model", ["logistic", "gompertz"])
def test_the_vectorised_exponential_keeps_full_precision(model):
    truth = {"K": 900, "r": 0.13, "ti": 30}
    fit = fit_curve(T, FORMULAS[model](**truth), model)
    expected = FORMULAS[model](**{name: fit.estimates[name] for name in truth})
    assert fit.fitted == pytest.approx(expected, rel=1e-12, abs=0)


def test_richards_passes_through_gompertz():
    y = FORMULAS["gompertz"](900, 0.08, 28)
    for a in (-1e-9, 0.0, 1e-9):
        fit = fit_curve(T, y, "richards", fixed={"a": a})
        assert fit.fitted == pytest.approx(y, abs=1e-5)


@pytest.mark.parametrize(
    ("general", "special"),
    [
        ("generalized_gompertz", "gompertz"),
        ("generalized_logistic", "logistic"),
        ("generalized_growth", "exponential"),
    ],
)
def test_generalized_forms_reach_mu_of_one(general, special):
    y = FORMULAS[special](**dict(reversed(TRUTHS))[special])
    fit = fit_curve(T, y, general)
    assert fit.estimates["mu"] == pytest.approx(1, abs=1e-6)
    assert fit.is_exact


def test_generalized_gompertz_contains_a_late_sharp_gompertz_wave():
    assert fit_curve(T, FORMULAS["gompertz"](900, 0.2, 45), "generalized_gompertz").is_exact


def test_a_stiff_equation_matches_an_implicit_solver():
    fixed = {"K": 100.0, "r": 2.0, "mu": 0.9, "C0": 0.01, "a": 50.0}
    fit = fit_curve(T, T, "generalized_richards", fixed=fixed)
    expected = solve_ivp(
        lambda _, c: 2 * c**0.9 * (1 - (c / 100) ** 50),
        (0, 60),
        [0.01],
        t_eval=T,
        method="LSODA",
        rtol=1e-11,
        atol=1e-13,
    )
    assert fit.fitted == pytest.approx(expected.y[0], rel=1e-7)


def test_the_course_of_an_sir_epidemic_matches_the_full_system():
    fine = np.arange(0, 150, 0.002)
    susceptible, active = sir(0.4, 0.15, 5000, 1, fine)
    fit = fit_curve(T, sir(0.4, 0.15, 5000, 1)[1], "sir", level=True)
    found = {name: figure.estimate for name, figure in fit.uncertainty.figures.items()}
    assert found["R0"] == pytest.approx(0.4 / 0.15, rel=1e-6)
    assert found["K"] == pytest.approx(5000 - susceptible[-1], rel=1e-5)
    assert found["ti"] == pytest.approx(fine[active.argmax()], abs=0.002)
    assert found["peak_active"] == pytest.approx(active.max(), rel=1e-6)
    assert found["end_active"] == pytest.approx(fine[active >= 1][-1], abs=0.003)
    expected = 0.4 / 0.15 * susceptible[::5000] / 5000
    assert effective_reproduction(fit, fine[::5000]) == pytest.approx(expected, rel=1e-6)
    assert effective_reproduction(fit, found["ti"]) == pytest.approx([1], rel=1e-6)


def test_sir_estimates_its_first_cases_when_they_are_bounded():
    fit = fit_curve(T, 5000 - sir(0.4, 0.15, 5000, 40)[0], "sir", bounds={"I0": (0, None)})
    assert fit.estimates["I0"] == pytest.approx(40, rel=1e-5)
