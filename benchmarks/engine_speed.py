"""The curve engine beside its peers, on the first 100 days of real national case counts.

Times are processor time on one core, the best of several rounds. Each row also counts the series
on which our error sum is no worse than the peer's, to one part in 10,000. Needs lmfit.
"""

import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

import lmfit  # type: ignore[import-untyped,import-not-found,unused-ignore]
import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import curve_fit, least_squares
from statsmodels.tsa.arima.model import ARIMA

from benchmarks.histories import national_cases
from ogive.analyses.contract import Context
from ogive.analyses.curves.gls import ANALYSIS, GlsRequest
from ogive.engine import Fit, compile_kernels, fit_batch, fit_curve, fit_gls
from ogive.engine.types import Array
from ogive.series import Points, Series

T = np.arange(1.0, 101.0)
Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Race:
    """Seconds for each series, and whether each pair of answers agrees."""

    ours: float
    peer: float
    agreed: NDArray[np.bool_]


def timed(work: Callable[[], Answer], rounds: int) -> tuple[float, Answer]:
    times = []
    for _ in range(rounds):
        began = time.process_time()
        answer = work()
        times.append(time.process_time() - began)
    return min(times), answer


def race(
    ours: Callable[[], Array],
    peer: Callable[[], Array],
    rounds: int = 8,
    agree: Callable[[Array, Array], NDArray[np.bool_]] = lambda a, b: a <= b * (1 + 1e-4),
) -> Race:
    """Each side returns a figure for each series. They take turns, to meet the same machine."""
    turns = [(timed(ours, 3), timed(peer, 1)) for _ in range(rounds)]
    (_, our_figures), (_, peer_figures) = turns[-1]
    our_time, peer_time = (min(turn[side][0] for turn in turns) for side in (0, 1))
    count = our_figures.size
    return Race(our_time / count, peer_time / count, agree(our_figures, peer_figures))


def gompertz(t: Array, K: float, r: float, ti: float) -> Array:
    return np.asarray(K * np.exp(-np.exp(-r * (t - ti))))


def gompertz_jacobian(t: Array, K: float, r: float, ti: float) -> Array:
    inner = np.exp(-r * (t - ti))
    share = np.exp(-inner)
    return np.column_stack((share, K * share * inner * (t - ti), -K * share * inner * r))


def first_start(fit: Fit, names: tuple[str, ...]) -> list[float]:
    """The engine's first data-driven start, in the published parameters."""
    start = Fit(fit.t, fit.y, fit.problem, fit.problem.starts()[0], fit.outcome).estimates
    return [start[name] for name in names]


def scipy_gompertz(y: Array, start: list[float]) -> Array:
    return np.asarray(curve_fit(gompertz, T, y, start, jac=gompertz_jacobian)[0])


def batch(rows: Array, starts: list[list[float]]) -> Race:
    def peer() -> Array:
        found = [scipy_gompertz(y, start) for y, start in zip(many, starts * 10, strict=True)]
        return np.array(
            [((gompertz(T, *p) - y) ** 2).sum() for p, y in zip(found, many, strict=True)]
        )

    many = np.tile(rows, (10, 1))
    return race(lambda: fit_batch(T, many, "gompertz", starts=1).sse, peer)


def single(rows: Array, starts: list[list[float]]) -> Race:
    def ours() -> Array:
        fits = [fit_curve(T, y, "gompertz") for y in rows]
        return np.array([fit.sse for fit in fits if fit.estimates])

    def peer() -> Array:
        given = zip(rows, starts, strict=True)
        return np.array([model.fit(y, t=T, K=K, r=r, ti=ti).chisqr for y, (K, r, ti) in given])

    model = lmfit.Model(gompertz)
    return race(ours, peer)


def two_stage(rows: Array, starts: list[list[float]]) -> Race:
    """The two sides estimate slightly different phi, so here K must agree, to 1%."""

    def peer_size(y: Array, start: list[float]) -> float:
        first = scipy_gompertz(y, start)
        residuals = y - gompertz(T, *first)
        phi = ARIMA(residuals / residuals.std(), order=(1, 0, 0), trend="n").fit().params[0]

        def whitened(p: Array) -> Array:
            errors = y - gompertz(T, *p)
            return np.concatenate(
                (errors[:1] * np.sqrt(1 - phi**2), errors[1:] - phi * errors[:-1])
            )

        return float(least_squares(whitened, first, method="lm", x_scale="jac").x[0])

    return race(
        lambda: np.array([fit_gls(T, y, "gompertz", ar=1).estimates["K"] for y in rows]),
        lambda: np.array(list(map(peer_size, rows, starts))),
        rounds=4,
        agree=lambda ours, peer: np.isclose(ours, peer, rtol=0.01),
    )


def equation(rows: Array) -> Race:
    """The series with the median ratio. The peer stops at 100 steps: its creeping flatters us."""
    model, names = "generalized_richards", ("K", "r", "mu", "a", "C0")
    starts = [first_start(fit_curve(T, y, model), names) for y in rows]

    def peer_sum(y: Array, start: list[float]) -> float:
        def residuals(p: Array) -> Array:
            size, r, mu, a, c0 = p

            def slope(_: float, c: Array) -> Array:
                return np.asarray(r * np.abs(c) ** mu * (1 - np.abs(c / size) ** a))

            solved = solve_ivp(slope, (0, T[-1]), [c0], "LSODA", T, rtol=1e-8, atol=1e-8)
            return np.asarray(solved.y[0] - y) if solved.success else -y

        bounds = ([1, 0, 0, 1e-3, 0], [np.inf, np.inf, 1, 200, np.inf])
        found = least_squares(
            residuals, start, bounds=bounds, x_scale="jac", diff_step=1e-5, max_nfev=100
        )
        return 2 * float(found.cost)

    def one(y: Array, start: list[float]) -> Race:
        return race(
            lambda: np.array([fit_curve(T, y, model).sse]),
            lambda: np.array([peer_sum(y, start)]),
            rounds=1,
        )

    races = sorted(map(one, rows, starts), key=lambda each: each.peer / each.ours)
    middle = races[(len(races) - 1) // 2]
    return Race(middle.ours, middle.peer, np.concatenate([each.agreed for each in races]))


def default_run(totals: Array) -> float:
    """Seconds for all of `{"kind":"gls"}`: five fits, profiles, checks, projections and tables."""
    days = date(2020, 1, 1).toordinal() + np.arange(totals.size)
    series = Series("place", "cumulative", "day", Points.sorted(days, totals, dated=True))
    return timed(lambda: ANALYSIS.run(GlsRequest(kind="gls"), Context(series)), 3)[0]


def main() -> None:
    compile_kernels()
    # The peers cannot finish a fit whose final size runs off, so those series are left out.
    fits = [
        fit
        for fit in (fit_curve(T, y, "gompertz") for y in national_cases(T.size))
        if fit.parameters["K"].identified
        and fit_gls(T, fit.y, "gompertz", ar=1).parameters["K"].estimate
    ]
    rows = np.array([fit.y for fit in fits])
    starts = [first_start(fit, ("K", "r", "ti")) for fit in fits]
    good = [[1.1 * fit.estimates[name] for name in ("K", "r", "ti")] for fit in fits]
    races: list[tuple[str, str, int, Callable[[], Race]]] = [
        (
            "Gompertz batch, same starts",
            "curve_fit with a Jacobian",
            25,
            lambda: batch(rows, starts),
        ),
        ("One self-started fit", "lmfit, started within 10%", 10, lambda: single(rows, good)),
        ("Two-stage AR(1) GLS", "SciPy and ARIMA", 30, lambda: two_stage(rows, starts)),
        ("Generalized Richards", "least_squares, solve_ivp", 50, lambda: equation(rows[::6])),
    ]
    print(f"{'work':29}{'peer':27}{'ours, us':>10}{'peer, us':>11}{'ratio':>7}{'target':>8}  agree")
    for work, peer, target, run in races:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            result = run()
        print(
            f"{work:29}{peer:27}{1e6 * result.ours:10.1f}{1e6 * result.peer:11.0f}"
            f"{result.peer / result.ours:6.0f}x{target:7}x  "
            f"{result.agreed.sum()}/{result.agreed.size}",
            flush=True,
        )
    seconds = [default_run(totals) for totals in national_cases(200)]
    print(f"A default gls run on 200 days: {1e3 * np.mean(seconds):.1f} ms on average")


if __name__ == "__main__":
    main()
