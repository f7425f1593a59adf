"""Warnings about a fit, in words that say what to do."""

from collections.abc import Iterator, Mapping

from ogive.engine.fitting.problem import Outcome
from ogive.engine.fitting.solution import Solution
from ogive.engine.fitting.uncertainty import Estimate, Uncertainty
from ogive.engine.types import Notice

_NEAR_UNIT_ROOT = 0.97
_WITH_THE_SIZE = ("K", "ti", "alpha", "rise")


def about_fit(
    solution: Solution, uncertainty: Uncertainty, error_terms: Mapping[str, Estimate]
) -> Iterator[tuple[str, str]]:
    """Codes and messages."""
    return ((one.code, one.message) for one in _notices(solution, uncertainty, error_terms))


def _notices(
    solution: Solution, uncertainty: Uncertainty, error_terms: Mapping[str, Estimate]
) -> Iterator[Notice]:
    figures, curve = uncertainty.figures, solution.problem.curve
    at_bound = uncertainty.linear.at_bound
    if solution.outcome is Outcome.OUT_OF_STEPS:
        yield Notice.of("not_converged")
    if uncertainty.has_short_plateau:
        yield Notice.of("not_identified.short_plateau")
    elif uncertainty.doubt and figures["K"].upper is not None:
        yield Notice.of("not_identified.doubt", doubt=uncertainty.doubt.value)
    elif "K" in figures and not figures["K"].identified and "K" not in at_bound:
        yield _about_final_size(figures["K"])
    elif "ti" in figures and not figures["ti"].identified and "ti" not in at_bound:
        yield Notice.of("not_identified.inflection")
    others = [name for name in curve.parameters if name in figures and name not in at_bound]
    if unknown := [name for name in others if figures[name].estimate is None]:
        yield Notice.of("not_estimable.parameters", names=unknown)
    if vague := [
        name
        for name in others
        if name not in (*unknown, *_WITH_THE_SIZE) and not figures[name].identified
    ]:
        yield Notice.of("weakly_identified", names=vague)
    if at_bound:
        yield Notice.of("at_bound", names=[*at_bound])
    if unsure := [name for name, term in error_terms.items() if term.se is None]:
        yield Notice.of("not_estimable.error_terms", names=unsure)
    yield from _about_errors(solution, uncertainty)


def _about_errors(solution: Solution, uncertainty: Uncertainty) -> Iterator[Notice]:
    if solution.loss == "poisson" and uncertainty.linear.noise:
        yield Notice.of("overdispersed")
    if uncertainty.linear.replicates_differ:
        yield Notice.of("replicates_differ")
    if solution.is_exact:
        yield Notice.of("exact_fit")
    if solution.errors and (root := solution.errors.persistence) > _NEAR_UNIT_ROOT:
        yield Notice.of("near_unit_root", root=root)


def _about_final_size(size: Estimate) -> Notice:
    if size.lower is None:
        return Notice.of("not_identified.size")
    if size.upper is None:
        return Notice.of("not_identified.size_open", lower=size.lower)
    return Notice.of("not_identified.size_wide", lower=size.lower, upper=size.upper)
