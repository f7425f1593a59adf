"""The curve engine beside its peers, on the first 100 days of real national case counts.

python -m benchmarks.engine_speed

Both sides work out the same figures, one series at a time as the service does. The peers get a
Jacobian, and for nothing the first of the starts that the engine finds for itself. Each side's time
is the least processor time of equally many calls, taken in turn. A series on which the peer stops
short of our optimum is counted and not timed. Exits with status 1 if the answers differ on any
other series, or unless most agree. Needs lmfit.
"""

import sys
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np

from benchmarks import engine_peers as peers
from benchmarks.engine_peers import NAMES, RICHARDS_NAMES, Answer, T
from benchmarks.histories import national_cases
from ogive.analyses import analyse, parse_request
from ogive.analyses.contract import Context
from ogive.engine import Fit, compile_kernels, fit_curve, fit_gls
from ogive.engine.fitting.linearisation import linearise
from ogive.engine.types import Array
from ogive.series import Points, Series
from ogive.store.codec.packing import pack

# Error sums closer than this are the same optimum.
SAME_SUM = 1e-4


@dataclass(frozen=True)
class Race:
    """The figures must agree to the share `within`. It takes the series that it `suits`."""

    work: str
    peer_name: str
    ours: Callable[[Array], Answer]
    peer: Callable[[Array, list[float]], Answer]
    within: float = 0.01
    rounds: int = 5
    suits: Callable[[Array], bool] = lambda _: True
    model: str = "gompertz"
    names: Sequence[str] = NAMES


def estimates(y: Array) -> Answer:
    fit = fit_curve(T, y, "gompertz")
    return Answer(fit.sse, [fit.estimates[name] for name in NAMES])


def standard_errors(y: Array) -> Answer:
    """`Fit.parameters` would add the profiles, so this takes only its first step."""
    fit = fit_curve(T, y, "gompertz")
    linear, curve = linearise(fit), fit.problem.curve
    spreads = np.linalg.norm(linear.gradients.T @ linear.root, axis=1)
    errors = [
        spreads[k] * fit.problem.frame.stretch(curve.quantities[k].scale, linear.links[k])
        for k in (curve.index[name] for name in NAMES)
    ]
    return Answer(fit.sse, [*(fit.estimates[name] for name in NAMES), *errors])


def profiles(y: Array) -> Answer:
    fit = fit_curve(T, y, "gompertz")
    figures = [fit.parameters[name] for name in peers.PROFILED]
    ends = np.array([(one.estimate, one.lower, one.upper) for one in figures], dtype=np.float64)
    return Answer(fit.sse, (ends[:, 1:] - ends[:, :1]).ravel().tolist())


def two_stage(y: Array) -> Answer:
    found = fit_gls(T, y, "gompertz", ar=1).estimates
    return Answer(0.0, [found[name] for name in NAMES])


def equation(y: Array) -> Answer:
    return Answer(fit_curve(T, y, "generalized_richards").sse, [])


def has_inner_optimum(y: Array) -> bool:
    """Most of these fits end at a limit of a or C0, towards which the peer only creeps."""
    found = fit_curve(T, y, "generalized_richards").estimates
    return 0.1 < found["a"] < 100 and found["C0"] > 1e-3


RACES = (
    Race("Gompertz estimates", "SciPy leastsq", estimates, peers.estimates),
    Race("... and standard errors", "SciPy curve_fit", standard_errors, peers.standard_errors),
    Race("... and profiles of K and ti", "SciPy leastsq, brentq", profiles, peers.profiles),
    Race("... and profiles of K and ti", "lmfit conf_interval", profiles, peers.by_lmfit, rounds=2),
    Race("Two-stage AR(1) GLS estimates", "SciPy, ARIMA", two_stage, peers.two_stage, rounds=2),
    Race(
        "Generalized Richards estimates",
        "SciPy odeint, trf",
        equation,
        peers.equation,
        rounds=1,
        suits=has_inner_optimum,
        model="generalized_richards",
        names=RICHARDS_NAMES,
    ),
)


def first_start(y: Array, model: str, names: Sequence[str]) -> list[float]:
    """The engine's first data-driven start, in the published parameters."""
    fit = fit_curve(T, y, model)
    start = Fit(fit.t, fit.y, fit.problem, fit.problem.starts()[0], fit.outcome).estimates
    return [start[name] for name in names]


def in_turn(sides: Sequence[Callable[[], Answer]], rounds: int) -> tuple[list[float], list[Answer]]:
    """The least seconds of each side, and its answer."""
    seconds, answers = np.empty((rounds, len(sides))), {}
    for turn in range(rounds):
        for side, work in enumerate(sides):
            began = time.process_time()
            answers[side] = work()
            seconds[turn, side] = time.process_time() - began
    return seconds.min(axis=0).tolist(), list(answers.values())


def run(race: Race, rows: Sequence[Array]) -> bool:
    """Print its row, and say whether the answers agree."""
    timed, short, differ = [], 0, 0
    for y in filter(race.suits, rows):
        start = first_start(y, race.model, race.names)
        sides = [partial(race.ours, y), partial(race.peer, y, start)]
        seconds, (ours, peer) = in_turn(sides, race.rounds)
        if peer.sse > ours.sse * (1 + SAME_SUM):
            short += 1
        elif ours.sse <= peer.sse * (1 + SAME_SUM) and np.allclose(
            ours.figures, peer.figures, rtol=race.within, atol=0
        ):
            timed.append(seconds)
        else:
            differ += 1
            print(f"  ours: {ours}\n  peer: {peer}")
    our_time, peer_time = 1e3 * np.mean(timed or [[np.nan] * 2], axis=0)
    print(
        f"{race.work:32}{race.peer_name:23}{our_time:9.2f}{peer_time:10.2f}"
        f"{peer_time / our_time:7.1f}x{len(timed):7}{short:12}{differ:8}",
        flush=True,
    )
    return not differ and len(timed) > short


def default_run(totals: Array) -> float:
    """Seconds for the default plan's `gls` run, from the check to the packed tables."""
    days = date(2020, 1, 1).toordinal() + np.arange(totals.size)
    series = Series("place", "cumulative", "day", Points.sorted(days, totals, dated=True))

    def work() -> Answer:
        result = analyse(parse_request({"kind": "gls", "wave": "latest"}), Context(series))
        for table in (*result.stored().values(), [*map(vars, result.warnings)]):
            pack(table)
        return Answer(0.0, [])

    return in_turn([work], 2)[0][0]


def has_limits(y: Array) -> bool:
    """Where the final size runs off, there are no answers to compare."""
    figures = fit_curve(T, y, "gompertz").parameters
    return all(
        None not in (figures[name].se, figures[name].lower, figures[name].upper)
        for name in peers.PROFILED
    ) and bool(fit_gls(T, y, "gompertz", ar=1).parameters["K"].estimate)


def main() -> int:
    compile_kernels()
    cases = national_cases(T.size)
    rows = [y for y in cases if has_limits(y)]
    print(f"{len(rows)} of {len(cases)} series have a final size with limits")
    print(f"{'work':32}{'peer':23} ours, ms  peer, ms   ratio  agree  peer short  differ")
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        agreed = [run(race, rows) for race in RACES]
    seconds = [default_run(totals) for totals in national_cases(200)]
    print(f"The default gls run on 200 days, packed: {1e3 * np.mean(seconds):.1f} ms on average")
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main())
