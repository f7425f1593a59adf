"""Every reference case about curves, from the engine's own starts."""

import json
import math
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from ogive.engine import (
    CURVES,
    Outcome,
    akaike_weights,
    early_r0,
    fit_curve,
    fit_gls,
)
from ogive.engine.fitting.robust import smoothed
from tests.support import paper_series, shared

CASES = {
    case["id"]: case
    for case in json.loads(shared("data/papers/reference.json").read_text("utf-8"))["cases"]
}
# Not about curves: the tests of the trends and of the diffusion run these.
ELSEWHERE = ("newspaper.", "loblolly.diffusion", "chick_weight.diffusion")
FROM_ONE = {"C0": (1, None)}
# In these the paper's search stopped on a ridge, where the data leave this parameter open. So it
# cannot be compared, and the other figures are compared with it held at the printed value.
ON_A_RIDGE = {
    "paper004.n19.richards": "a",
    "paper004.n19.von_bertalanffy": "K",
    "paper004.n19.gompertz": "K",
    "paper004.n19.sir": "N",
    "paper004.n40.von_bertalanffy": "K",
    "paper004.n40.gompertz": "K",
}


def same(*names, **renamed):
    return lambda p: {name: p[name] for name in names} | {k: p[v] for k, v in renamed.items()}


def richards_tau(p):
    return {
        "K": p["K"],
        "gamma": p["r"],
        "alpha": p["a"],
        "tau": p["ti"] + math.log(p["a"]) / p["rho"],
    }


def barred(p):
    nu = 1 - p["mu"]
    return {"gamma_bar": p["r"] * nu, "mu_bar": nu, "C0_bar": p["C0"] ** nu}


def rat43(p):
    return {"b1": p["K"], "b2": p["rho"] * p["ti"] + math.log(p["a"]), "b3": p["rho"], "b4": p["a"]}


# A case's formula: our model, its options, and the case's parameters in terms of ours.
FORMS = {
    "b1/(1+exp(b2-b3*t))": (
        "logistic",
        {},
        lambda p: {"b1": p["K"], "b2": p["r"] * p["ti"], "b3": p["r"]},
    ),
    "b1/(1+exp(b2-b3*t))**(1/b4)": ("richards", {}, rat43),
    "b1*(1-exp(-b2*t))": ("negative_exponential", {"fixed": {"t0": 0}}, same(b1="K", b2="r")),
    "b1*t**b2": (
        "generalized_growth",
        {"fixed": {"C0": 1e-100}, "origin": 0.0},
        lambda p: {"b1": (p["r"] * (1 - p["mu"])) ** (1 / (1 - p["mu"])), "b2": 1 / (1 - p["mu"])},
    ),
    "alpha*exp(-beta*exp(-gamma*t))": ("gompertz", {}, same("alpha", "beta", "gamma")),
    "C0*exp(gamma*t)": ("exponential", {}, same("C0", gamma="r")),
    "(gamma_bar*t+C0_bar)**(1/mu_bar)": ("generalized_growth", {"bounds": FROM_ONE}, barred),
    "K/(1+exp(-gamma*(t-tau)))": ("logistic", {}, same("K", gamma="r", tau="ti")),
    "K*exp(-exp(-gamma*(t-tau)))": ("gompertz", {}, same("K", gamma="r", tau="ti")),
    "K/(1+exp(-alpha*gamma*(t-tau)))**(1/alpha)": ("richards", {}, richards_tau),
    "dC/dt = gamma*C**mu*(1-C/K), C(0) = C0": (
        "generalized_logistic",
        {"bounds": FROM_ONE},
        same("K", "mu", "C0", gamma="r"),
    ),
    "dC/dt = gamma*C**mu*(1-(C/K)**alpha), C(0) = C0": (
        "generalized_richards",
        {"bounds": FROM_ONE | {"a": (0, 1)}},
        same("K", "mu", "C0", gamma="r", alpha="a"),
    ),
    "(C0**(1-mu)+(1-mu)*beta/gamma*(1-exp(-gamma*t)))**(1/(1-mu))": (
        "generalized_gompertz",
        {"bounds": FROM_ONE | {"mu": (0, 0.9999)}},
        same("K", "mu", "C0", beta="b", gamma="r"),
    ),
    "exp(r*t)": ("exponential", {"fixed": {"C0": 1}}, same("r")),
    "K*(1+a*exp(-r*a*(t-ti)))**(-1/a)": ("richards", {}, same("K", "ti", "a", "r")),
    "K*(1-exp(-r*(t-ti)/3)/3)**3": ("von_bertalanffy", {}, same("K", "ti", "r")),
    "K/(1+exp(-r*(t-ti)))": ("logistic", {}, same("K", "ti", "r")),
    "K*exp(-exp(-r*(t-ti)))": ("gompertz", {}, same("K", "ti", "r")),
    "N-S(t); dS/dt = -r*S*I/N, dI/dt = r*S*I/N-I/15, I(0) = 1, S(0) = N-1": (
        "sir",
        {"fixed": {"gamma": 1 / 15}},
        same("N", "r"),
    ),
    "I(t); dS/dt = -r*S*I/763, dI/dt = r*S*I/763-gamma*I, I(0) = 1, S(0) = 762": (
        "sir",
        {"fixed": {"N": 763}, "level": True},
        same("r", "gamma", "R0"),
    ),
}


def data_of(case):
    """t, the values, and the values after the window."""
    points, window = paper_series(case["data"]).points, case["window"]
    if window == "all rows":
        return points.positions, points.values, None
    n = window["n"]
    assert points.label(points.positions[0]) in (window["from"], f"t = {window['from']}")
    return window["t_first"] + np.arange(n), points.values[:n], points.values[n : n + 7]


def standard_errors(fit, form):
    """As reported; for a parameter that we do not report, by the delta method."""

    def at(theta):
        return np.array(list(form(replace(fit, theta=theta).estimates).values()))

    reported = {fit.estimates[name]: fit.parameters[name].se for name in fit.estimates}
    steps = 1e-4 * fit.uncertainty.linear.root.T
    slopes = [(at(fit.theta + step) - at(fit.theta - step)) / 2e-4 for step in steps]
    derived = zip(form(fit.estimates).items(), np.linalg.norm(slopes, axis=0), strict=True)
    return {name: reported.get(value, se) for (name, value), se in derived}


def fitted_figures(case, **held):
    model, options, form = FORMS[case["model"]]
    options = options | {"fixed": options.get("fixed", {}) | held}
    t, y, later = data_of(case)
    convention = case["convention"].split(",")[0]
    if convention in ("two_stage", "joint_ml"):
        order = 2 if "phi2" in case["expected"] else 1
        fit = fit_gls(t, y, model, ar=order, iterate=convention == "joint_ml", **options)
    else:
        fit = fit_curve(t, y, model, loss=convention, **options)
    assert fit.outcome is Outcome.CONVERGED
    found = {name: each.estimate for name, each in fit.uncertainty.figures.items()}
    figures = {name: getattr(fit, name) for name in ("sse", "sae", "rmse", "loglik", "aic", "aicc")}
    figures |= {"sigma": fit.rmse, "r2_centred": fit.r2, "r2_uncentred": 1 - fit.sse / (y @ y)}
    figures |= {name: each.estimate for name, each in fit.parameters.items() if "phi" in name}
    figures |= dict.fromkeys(("inflection", "t1", "peak_time"), found.get("ti"))
    figures |= {"t2": found.get("max_acceleration"), "t3": found.get("max_deceleration")}
    figures |= {"peak_active": found.get("peak_active")}
    figures |= {"innovation_variance": fit.parameters["sigma2"].estimate, **form(fit.estimates)}
    if any(name.startswith("se_") for name in case["expected"]):
        figures |= {f"se_{name}": se for name, se in standard_errors(fit, form).items()}
    if "holdout" in case["convention"]:
        misses = np.abs(np.round(fit.predict(t[-1] + np.arange(1, 8))) - later)
        figures |= {"holdout_rmse": math.sqrt(np.mean(misses**2)), "holdout_mae": misses.mean()}
        figures |= {"holdout_mape": np.mean(misses / later)}
    return fit, figures


def curve_with(model, **parameters):
    """A fit that has nothing left to estimate, to read the formulas off."""
    t = np.linspace(0, 40, 9)
    return fit_curve(t, parameters.get("K", 100) * (t + 1) / 50, model, fixed=parameters)


def times_of(fit):
    return {point: time.estimate for point, time in fit.inflections.items()}


def mixed_inflections(**inputs):
    times = times_of(curve_with("exponential_gompertz", x0=1, **inputs))
    return {"convex_to_concave": times["inflection"], **times}


def gompertz_times(**inputs):
    return dict(
        zip(("t2", "t1", "t3"), times_of(curve_with("gompertz", **inputs)).values(), strict=True)
    )


def growth_value(gamma, mu, C0, t):
    fit = curve_with("generalized_growth", r=gamma, mu=mu, C0=C0)
    return {"value": fit.predict(t), "C0_bar": barred(fit.estimates)["C0_bar"]}


def richards_inflection(K, alpha, gamma, C0):
    fit = curve_with("generalized_richards", K=K, a=alpha, r=gamma, C0=C0, mu=1)
    ti = fit.estimates["ti"]
    tau = ti + math.log(alpha) / (alpha * gamma)
    return {"inflection": ti, "value_at_inflection": fit.predict(ti), "tau_of_eq_17": tau}


def fading_figures(beta, gamma, mu, C0):
    found = curve_with("generalized_gompertz", b=beta, r=gamma, mu=mu, C0=C0).estimates
    return {"K": found["K"], "inflection": found["ti"]}


def smoother_ends():
    t, y, _ = data_of(CASES["cuba.smoothed"])
    means = smoothed(t.astype(float), y, 7)
    return {"first_four": means[:4], "last_four": means[-4:]}


FORMULAS = {
    "cuba.smoothed": smoother_ends,
    "paper004.table2.weights": lambda **scores: dict(
        zip(scores, akaike_weights(list(scores.values())), strict=True)
    ),
    "formula.003.case1_inflections": mixed_inflections,
    "formula.003.case2_inflections": mixed_inflections,
    "formula.000.biogas_times": gompertz_times,
    "formula.001.generalized_growth": growth_value,
    "formula.001.richards_inflection": richards_inflection,
    "formula.001.generalized_gompertz": fading_figures,
    "formula.004.richards_inflection": lambda K, a, rho, G0: {
        "ti": richards_inflection(K, a, rho / a, G0)["inflection"]
    },
    "formula.004.r0": lambda r, D: {"R0": early_r0(curve_with("exponential", r=r), D).estimate},
}


def stated_tolerance(case, name):
    return case["tolerance"].get(name, case["tolerance"].get("*"))


def near(case, name):
    """A figure with no stated tolerance takes one from its case, or fails."""
    expected = case["expected"][name]
    if tolerance := stated_tolerance(case, name):
        return pytest.approx(expected, rel=tolerance.get("rel", 0), abs=tolerance.get("abs", 0))
    if case["convention"] == "lar":
        return pytest.approx(expected, rel=case["tolerance"]["K"]["rel"])
    assert case["convention"] == "ols, holdout", f"{name} has no tolerance"
    if name in case["reproduced"]:
        return pytest.approx(case["reproduced"][name], rel=1e-4)
    # The paper cuts its digits off. On a ridge, its slightly different counts move them further.
    last_digit = 10.0 ** min(Decimal(str(expected)).normalize().as_tuple().exponent, 0)
    return pytest.approx(expected, abs=last_digit, rel=0.04 if case["id"] in ON_A_RIDGE else 0)


def assert_close(case, figures):
    assert case["expected"]
    for name in case["expected"]:
        assert figures[name] == near(case, name), name


def figures_on_the_ridge(case, fit):
    """The printed point must lie within the 95% likelihood region of our optimum."""
    name = ON_A_RIDGE[case["id"]]
    assert not fit.parameters[name].identified
    held, figures = fitted_figures(case, **{name: case["expected"][name]})
    assert -1e-6 < 2 * (fit.loglik - held.loglik) < 3.84
    if "r/3" in case.get("note", ""):
        figures["r"] /= 3
    return {name: figures[name] for name in case["expected"] if not stated_tolerance(case, name)}


@pytest.mark.parametrize("name", [name for name in CASES if not name.startswith(ELSEWHERE)])
def test_reference_case(name):
    case = CASES[name]
    if name in FORMULAS:
        assert_close(case, FORMULAS[name](**case.get("inputs", {})))
        return
    fit, figures = fitted_figures(case)
    if "sae_minimum" in case:
        assert fit.sae <= case["sae_minimum"] * (1 + 1e-6)
    if case.get("note", "").startswith("Not identifiable"):
        assert not all(each.identified for each in fit.parameters.values())
        assert any("identified" in notice.code for notice in fit.notices)
    if name in ON_A_RIDGE:
        figures |= figures_on_the_ridge(case, fit)
    assert_close(case, figures)


def test_the_cases_left_to_other_tests_are_trends_and_diffusions():
    left = [case for name, case in CASES.items() if name.startswith(ELSEWHERE)]
    assert {case["convention"].split(",")[0] for case in left} == {"sales", "diffusion_ml"}


def test_the_fitted_cases_reach_every_curve_that_has_data():
    without_data = {"exponential_gompertz", "two_phase"}
    assert {model for model, _, _ in FORMS.values()} == set(CURVES) - without_data
